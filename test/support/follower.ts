// The program that follows a remote job, and standalone's daemons, as plain processes.
import { randomUUID } from "node:crypto";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { reportInLog } from "../../src/application/decide/remote-report.ts";
import { HOST, scratchDirectory, startCommandOf, startProcess } from "./spark-process.ts";
import { merge } from "./specs.ts";
import { submit } from "./submit.ts";

export const getJson = async (port, route): Promise<any> =>
  (await fetch(`http://${HOST}:${port}${route}`, { headers: { accept: "application/json" } })).json();

/** One attempt. Each call of the result starts the command of one more of its pods. */
export function attempt(version, changes, firstVolumes?) {
  const base = {
    sparkVersion: version,
    mainClass: undefined,
    driver: { memory: "512m" },
    executor: { memory: "512m" },
  };
  const submission = submit({ mainClass: undefined, ...merge(base, changes) }, { submissionId: randomUUID() });
  return (task = "submit", id?, { volumes = firstVolumes, host = HOST } = {}) => {
    const env = { FIRESTEEL_TASK: task, ...(id && { FIRESTEEL_ID: id }) };
    const follower = startCommandOf(version, submission, { volumes, env, host });
    const reports = async (text) => reportInLog((await follower.prints(text)).output);
    return { kill: follower.kill, log: () => follower.output, reports, result: () => reports('"result"') };
  };
}

const daemon = (version, name, args, env) =>
  startProcess(
    version,
    [`${sparkHome(version)}/bin/spark-class`, `org.apache.spark.deploy.${name}`, "--host", HOST, ...args],
    env,
  );

export function startMaster(version, restPort = 6066) {
  const SPARK_MASTER_OPTS = `-Dspark.master.rest.enabled=true -Dspark.master.rest.port=${restPort}`;
  return daemon(version, "master.Master", [], { SPARK_MASTER_OPTS }).prints("I have been elected leader");
}

/** Returns the directory that has a folder for each of its drivers. */
export async function startWorker(version, env = {}) {
  const SPARK_WORKER_DIR = scratchDirectory();
  const args = ["--cores", "8", "--memory", "8g", `spark://${HOST}:7077`];
  await daemon(version, "worker.Worker", args, { SPARK_WORKER_DIR, ...env }).prints("Successfully registered");
  return SPARK_WORKER_DIR;
}
