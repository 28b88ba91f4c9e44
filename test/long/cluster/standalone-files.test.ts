// The pod that follows a standalone job serves the job's files to real workers.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { FILES_DIR } from "../../../src/spark/pod/upload.ts";
import { attempt, getJson, startMaster, startWorker } from "../../support/follower.ts";
import { reportIn, serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { HOST, killProcesses, scratchDirectory } from "../../support/spark-process.ts";
import { merge } from "../../support/specs.ts";

const KEY = /files-[\da-f]{32}/;
const ODD_NAME = "é 100% a+b.txt";
// Addresses of the loopback device that are not the worker's.
const [STRANGER, OTHER_POD] = ["127.0.0.9", "127.0.0.2"];

let built, volume;
beforeAll(async () => {
  built = await serveJobFiles();
  const read = (name) => readFileSync(join(built.root, name));
  volume = {
    "my job.jar": read("job.jar"),
    "a library.jar": read("library.jar"),
    [ODD_NAME]: "odd",
    "_3/data.txt": "below",
    "modules.zip": read("modules.zip"),
    "unnamed.txt": "not the job's",
  };
});
afterEach(killProcesses);
afterAll(() => built.close());

const inPod = (name) => `file://${FILES_DIR}/${name.split("/").map(encodeURIComponent).join("/")}`;

function job(version, args, changes = {}) {
  const spec = {
    master: `spark://${HOST}:7077`,
    awaitUpload: true,
    totalExecutorCores: 1,
    mainClass: "fixture.Job",
    mainApplicationFile: inPod("my job.jar"),
    arguments: args,
    deps: {
      jars: [inPod("a library.jar")],
      files: [inPod(ODD_NAME), inPod("_3/data.txt"), `${built.url}/job.py`],
      archives: [`${inPod("modules.zip")}#unpacked`],
    },
  };
  return attempt(version, merge(spec, changes), { "uploaded-files": volume });
}

const READ = ["read-files", ODD_NAME, "data.txt", "unpacked/from_zip.py"];
const SEEN = { jars: ["library"], texts: ["odd", "below", 'WORD = "from a zip"\n'] };

/** The driver's command, which the worker writes down, has the URLs. */
const urlOf = (work, id) =>
  eventually(() => new URL(/http:[^,"]*\/files-\w+\//.exec(readFileSync(join(work, id, "stderr"), "utf8"))![0]));

/** All that the server says to these bytes. */
async function send({ hostname, port }, text, localAddress = HOST) {
  const socket = connect({ host: hostname, port: Number(port), localAddress });
  let answer = "";
  socket.on("data", (chunk) => (answer += chunk)).on("error", () => undefined);
  socket.write(text);
  await new Promise((resolve) => socket.on("close", resolve));
  return answer;
}

const statusOf = async (url, path, { method = "GET", from = HOST } = {}) =>
  Number((await send(url, `${method} ${path} HTTP/1.1\r\n\r\n`, from)).split(" ")[1]);

async function startCluster(version) {
  await startMaster(version);
  return startWorker(version);
}

describe.for(["4.3.0", "3.5.10"])("on Spark %s", (version) => {
  test.for([
    [7077, HOST],
    [6066, "::1"],
  ] as const)("driver and executor get the pod's files, through port %i from %s", async ([port, host]) => {
    const work = await startCluster(version);
    const follower = job(version, READ, { master: `spark://${HOST}:${port}` })("submit", undefined, { host });
    const report = await follower.result();
    const output = (name) => readFileSync(join(work, report.id, name), "utf8");
    expect(report, output("stderr")).toEqual({ ...report, result: "Succeeded", files: undefined });
    expect(reportIn(output("stdout"))).toMatchObject({ driver: SEEN, executor: SEEN });
    expect(output("stderr")).toMatch(KEY);
    expect(follower.log()).not.toMatch(KEY);
  });
});

test("only the named files are served, only to workers, and only with the key", async () => {
  const work = await startCluster("4.3.0");
  const sparkConf = { "spark.firesteel.files.allowFrom": "fd00::/8, 127.0.0.4/30" };
  const follower = job("4.3.0", ["wait"], { sparkConf })();
  const url = await urlOf(work, (await follower.reports('"phase":"Running"')).id);
  const [key, named] = [url.pathname, `${url.pathname}_3/data.txt`];
  const idle = send(url, "GET /");

  expect(await send(url, `GET ${named} HTTP/1.1\r\n\r\n`)).toMatch(/^HTTP\/1.1 200 .*\r\n\r\nbelow$/s);
  const others = ["/", key, `${key}_3/`, `${key}unnamed.txt`, `${key}_3/../unnamed.txt`, `${key}%2e%2e/%zz`];
  for (const path of [...others, "/_3/data.txt", `/files-${"0".repeat(32)}/_3/data.txt`])
    expect(await statusOf(url, path), path).toBe(404);
  for (const method of ["PUT", "DELETE"]) expect(await statusOf(url, named, { method })).toBe(404);
  expect(await send(url, `GET ${named} HTTP/1.1\r\nLong: ${"a".repeat(9000)}\r\n\r\n`)).toBe("");
  expect(await idle).toBe("");

  expect(await statusOf(url, named, { from: "127.0.0.7" })).toBe(200);
  expect(await statusOf(url, named, { from: "127.0.0.8" })).toBe(403);
  expect(await statusOf(url, named, { from: STRANGER })).toBe(403);
  expect(await follower.reports(`"address":"${STRANGER}"`)).toMatchObject({ files: "Refused", phase: "Running" });
  expect(JSON.stringify(await getJson(8080, "/json/"))).not.toMatch(KEY);
});

test("a supervised driver gets its files again, also from a later pod behind the same address", async () => {
  await startCluster("4.3.0");
  const signal = join(scratchDirectory(), "go");
  const sparkConf = { "spark.firesteel.files.host": HOST, "spark.firesteel.files.port": "17078" };
  const follow = job("4.3.0", ["fail-until", signal], { supervise: true, sparkConf });
  const lost = follow();
  const { id } = await lost.reports('"phase":"Running"');
  await eventually(() => expect(existsSync(`${signal}.tried`)).toBe(true));
  await lost.kill();
  writeFileSync(signal, "");
  expect(await follow("attach", id, { host: OTHER_POD }).result()).toMatchObject({ id, result: "Succeeded" });
});

test("a later pod that cannot serve the files says so, submits nothing, and can stop the job", async () => {
  await startCluster("4.3.0");
  const follow = job("4.3.0", ["wait"]);
  const empty = { volumes: { "uploaded-files": {} } };
  expect(await follow("attach", undefined, empty).result()).toMatchObject({
    result: "Refused",
    message: expect.stringMatching(/data.txt is no file in this pod.*submit the job again/),
  });

  const lost = follow();
  const { id } = await lost.reports('"phase":"Running"');
  await lost.kill();
  for (const pod of [empty, { host: OTHER_POD }]) {
    const later = follow("attach", undefined, pod);
    expect(await later.reports('"phase":"Running"')).toMatchObject({ id, files: "Lost" });
    await later.kill();
  }
  expect((await getJson(8080, "/json/")).activedrivers).toMatchObject([{ id }]);
  expect(await follow("stop", id, empty).result()).toMatchObject({ result: "Stopped" });
  expect((await getJson(8080, "/json/")).activedrivers).toEqual([]);
});

test("a worker that cannot fetch from the pod fails the job, with the address and without the key", async () => {
  await startMaster("4.3.0");
  await startWorker("4.3.0", { SPARK_DAEMON_JAVA_OPTS: "-Djava.net.preferIPv4Stack=true" });
  const follower = job("4.3.0", ["wait"])("submit", undefined, { host: "::1" });
  expect(await follower.result()).toMatchObject({ result: "Failed", files: "Unfetched", address: "[::1]:7078" });
  expect(follower.log()).not.toMatch(KEY);
});

test("a driver that runs on without anyone fetching its files is reported", async () => {
  await startCluster("4.3.0");
  const follower = job("4.3.0", ["wait"], { mainApplicationFile: `${built.url}/job.jar`, deps: { jars: [] } })();
  expect(await follower.reports('"files"')).toMatchObject({ phase: "Running", files: "Unfetched" });
});
