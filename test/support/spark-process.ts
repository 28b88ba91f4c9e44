// Real Spark as plain processes in the cluster's namespaces. It shows what a pod's command does, and nothing of the pod.
import { once } from "node:events";
import { chmodSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { readScript } from "../../dev/cluster/artifacts.ts";
import { SYSTEM_PATH } from "../../dev/cluster/host.ts";
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { DISK_DIR, inside, runInside } from "../../dev/cluster/sandbox.ts";
import { NODE_IP } from "../../dev/node/layout.ts";
import { kill, start } from "../../dev/processes.ts";
import { IN_A_TERMINAL } from "./cli.ts";
import { eventually, Hopeless } from "./kube.ts";
import { QUICK_JVM } from "./specs.ts";

export const HOST = "127.0.0.1";

const started: any[] = [];

// Open to the cluster's ids, which work in it, and which clear it when the cluster goes down.
const SCRATCH = join(DISK_DIR, "scratch");
await runInside(["mkdir", "-p", "-m", "777", SCRATCH]);

function opened(directory) {
  mkdirSync(directory, { recursive: true });
  chmodSync(directory, 0o777);
  return directory;
}

export const scratchDirectory = () => opened(mkdtempSync(`${SCRATCH}/`));

export function writeFiles(directory, files) {
  for (const [name, content] of Object.entries<any>(files)) {
    opened(dirname(join(directory, name)));
    writeFileSync(join(directory, name), content);
  }
  return directory;
}

/** Without privilege, and in a process namespace of its own: servers such as YARN's send signals, and detach their children. */
export function startProcess(version, argv, env = {}) {
  const cwd = scratchDirectory();
  const base = {
    PATH: `${JAVA_HOME}/bin:${SYSTEM_PATH}`,
    LANG: "C.UTF-8",
    HOME: cwd,
    JAVA_HOME,
    JDK_JAVA_OPTIONS: `${QUICK_JVM} -Djava.io.tmpdir=${cwd}`,
    SPARK_HOME: sparkHome(version),
    SPARK_SCALA_VERSION: version.startsWith("3") ? "2.12" : "2.13",
    SPARK_LOCAL_IP: HOST,
    SPARK_WORKER_DIR: cwd,
  };
  const isolated = ["unshare", "--pid", "--fork", "--kill-child", "--mount-proc", `--wd=${cwd}`, "tini", "--"] as const;
  const child = start(inside([...isolated, ...argv]), { env: { ...base, ...env } });
  const running = {
    output: "",
    stdin: child.stdin,
    stdout: child.stdout,
    exited: once(child, "exit").then(([code]) => code),
    /** With its process group. */
    kill: () => (kill(child), running.exited),
    prints: (text) =>
      eventually(() => {
        const isOver = child.exitCode !== null && child.stdout?.readableEnded && !running.output.includes(text);
        if (isOver) throw new Hopeless(`It ended without printing ${text}:\n${running.output.slice(-4000)}`);
        expect(running.output.includes(text), running.output.slice(-4000)).toBe(true);
        return running;
      }),
  };
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => (running.output += chunk));
  started.push(running);
  return running;
}

/** The Spark container's command, with its mounts as directories. `volumes` has the files of those that are not the attempt's. */
export function startCommandOf(version, { pod, driver, prerequisites }, { volumes = {}, env = {}, host = HOST } = {}) {
  const root = scratchDirectory();
  const { data, binaryData } = prerequisites[0];
  const contentOf = (key) => data[key] ?? Buffer.from(binaryData[key], "base64");
  const moved = new Map([["/dev/termination-log", join(root, "termination-log")]]);
  for (const { name, mountPath } of driver.volumeMounts) {
    const { items = [] } = pod.spec.volumes.find((volume) => volume.name === name).configMap ?? {};
    const own = Object.fromEntries(items.map(({ key, path }) => [path, contentOf(key)]));
    moved.set(mountPath, writeFiles(opened(join(root, name)), volumes[name] ?? own));
  }
  const move = (text) => [...moved].reduce((result, [from, to]) => result.replaceAll(from, to), text);
  const properties = data["spark.properties"];
  writeFiles(moved.get("/opt/spark/conf"), { "spark.properties": move(properties) });

  const variables = driver.env.map(({ name, value }) => [name, value === undefined ? host : move(value)]);
  const expand = (text) =>
    text.replace(/\$\$|\$\(SPARK_DRIVER_BIND_ADDRESS\)/g, (found) => (found === "$$" ? "$" : host));
  const argv = [
    ...(driver.tty ? IN_A_TERMINAL : []),
    "bash",
    "--norc",
    "-c",
    readScript("spark-entrypoint.sh"),
    "entrypoint",
    ...driver.args.map(expand).map(move),
  ];
  return Object.assign(startProcess(version, argv, { ...Object.fromEntries(variables), ...env }), { move });
}

/** The same for a driver pod that the operator has made. */
export async function startDriver(space, pod, env = {}) {
  const configMap = await space.attemptConfigMap(
    `sparkoperator.k8s.io/submission-id=${pod.metadata.labels["sparkoperator.k8s.io/submission-id"]}`,
  );
  const submission = { pod, driver: pod.spec.containers[0], prerequisites: [configMap] };
  return startCommandOf(pod.metadata.labels["spark-version"], submission, {
    env: { SPARK_LOCAL_IP: NODE_IP, ...env },
    host: NODE_IP,
  });
}

export async function killProcesses() {
  await Promise.all(started.splice(0).map((each) => each.kill()));
}
