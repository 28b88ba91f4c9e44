// Compiles and packs the test jobs, and serves them to pods over HTTP from inside the cluster's network.
import { once } from "node:events";
import {
  cpSync,
  createReadStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream";
import { fileURLToPath } from "node:url";
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { run } from "../../dev/processes.ts";
import { HOST_IP } from "./target.ts";

const FIXTURES = fileURLToPath(new URL("../fixtures", import.meta.url));

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

function jar(file, directory, ...flags) {
  mkdirSync(dirname(file), { recursive: true });
  return run([join(JAVA_HOME, "bin/jar"), "--create", "--file", file, ...flags, "-C", directory, "."]);
}

/** A jar with one resource, by which a job can tell that it is on the class path. */
function markerJar(root, file, name) {
  write(join(root, "markers", name, `${name}.marker`), name);
  return jar(join(root, file), join(root, "markers", name));
}

function publish(root, name, dependencies: string[] = []) {
  const coordinate = (id) => `<groupId>test.firesteel</groupId><artifactId>${id}</artifactId><version>1.0</version>`;
  const listed = dependencies.map((id) => `<dependency>${coordinate(id)}</dependency>`).join("");
  const stem = `maven/test/firesteel/${name}/1.0/${name}-1.0`;
  write(
    join(root, `${stem}.pom`),
    `<project><modelVersion>4.0.0</modelVersion>${coordinate(name)}<dependencies>${listed}</dependencies></project>`,
  );
  return markerJar(root, `${stem}.jar`, name);
}

async function buildJvmFiles(root) {
  const classes = join(root, "classes");
  await run([
    join(JAVA_HOME, "bin/javac"),
    "--release=11",
    "-proc:none",
    "-cp",
    `${sparkHome("3.5.10")}/jars/*`,
    "-d",
    classes,
    join(FIXTURES, "Job.java"),
    join(FIXTURES, "Stuck.java"),
    join(FIXTURES, "Workloads.java"),
  ]);
  await Promise.all([
    jar(join(root, "job.jar"), classes, "--main-class", "fixture.Job"),
    markerJar(root, "library.jar", "library"),
    publish(root, "package", ["transitive", "excluded"]),
    publish(root, "transitive"),
    publish(root, "excluded"),
  ]);
}

async function buildPythonFiles(root) {
  write(join(root, "data.txt"), "from a file");
  write(join(root, "zipped/from_zip.py"), 'WORD = "from a zip"\n');
  await jar(join(root, "modules.zip"), join(root, "zipped"), "--no-manifest");

  // What venv-pack makes: a virtual environment that borrows the image's interpreter.
  const environment = join(root, "environment");
  write(join(environment, "pyvenv.cfg"), "home = /usr/bin\n");
  // The published images have the first, and those made without conda have one of Debian's.
  for (const minor of ["3.10", "3.11", "3.12", "3.13"])
    write(join(environment, `lib/python${minor}/site-packages/from_environment.py`), 'WORD = "from an environment"\n');
  mkdirSync(join(environment, "bin"));
  symlinkSync("/usr/bin/python3", join(environment, "bin/python"));
  await run(["tar", "-C", environment, "-czf", join(root, "environment.tar.gz"), "."]);
}

export async function serveJobFiles() {
  const root = mkdtempSync(join(tmpdir(), "job-files-"));
  for (const script of ["job.py", "job.R"]) cpSync(join(FIXTURES, script), join(root, script));
  await Promise.all([buildJvmFiles(root), buildPythonFiles(root)]);
  const requests: { method?: string; url?: string; from?: string }[] = [];
  const server = createServer(({ method, url = "", socket }, response) => {
    requests.push({ method, url, from: socket.remoteAddress });
    // A test can tell its own requests by putting /for/<name> before the path.
    const file = join(root, new URL(url, "http://files").pathname.replace(/^\/for\/[^/]+/, ""));
    if (existsSync(file) && statSync(file).isFile()) {
      response.writeHead(200, { "content-length": statSync(file).size });
      if (method === "HEAD") response.end();
      else pipeline(createReadStream(file), response, () => {});
    } else response.writeHead(404).end();
  });
  await once(server.listen(0, HOST_IP), "listening");
  const url = `http://${HOST_IP}:${(server.address() as any).port}`;
  return {
    root,
    url,
    requests,
    python: (...args) => ({ type: "Python", mainApplicationFile: `${url}/job.py`, arguments: args }),
    jvm: (...args) => ({
      type: "Java",
      mainApplicationFile: `${url}/job.jar`,
      mainClass: "fixture.Job",
      arguments: args,
    }),
    workload: (...args) => ({
      type: "Java",
      mainApplicationFile: `${url}/job.jar`,
      mainClass: "fixture.Workloads",
      arguments: args,
    }),
    close: () => server.close().closeAllConnections(),
  };
}

/** What a job printed after "REPORT ". */
export function reportIn(output) {
  return JSON.parse(/^REPORT (.*)$/m.exec(output)?.[1] ?? "null");
}

export async function reportOf(space, name = "app") {
  return reportIn(await space.log(`${name}-driver`));
}
