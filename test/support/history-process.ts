// The chart's history server as a plain process on loopback, and event logs for it to find.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { sparkHome } from "../../dev/cluster/spark-layers.ts";
import { renderChart } from "./helm.ts";
import { QUICK_JVM } from "./specs.ts";

export const DAY_MS = 24 * 60 * 60_000;
const NOBODY = 65534;

export const soon = <T>(check: () => T) => vi.waitFor(check, { timeout: 240_000, interval: 200 });

/** Outside the run's own temporary directory, which an unprivileged server cannot enter. */
export function scratch() {
  const root = mkdtempSync("/tmp/firesteel-history-");
  chmodSync(root, 0o777);
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  return root;
}

/** Without hidden ones. */
export const namesIn = (directory) =>
  readdirSync(directory)
    .filter((name) => !name.startsWith("."))
    .sort();

export function put(file, content, ageDays = 0) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
  const time = new Date(Date.now() - ageDays * DAY_MS);
  utimesSync(file, time, time);
}

/** `isUnprivileged`: root could write anywhere. */
export function startSpark(version, args, { isUnprivileged = false } = {}) {
  const cwd = scratch();
  const child = spawn(join(sparkHome(version), "bin/spark-submit"), args, {
    cwd,
    ...(isUnprivileged && process.getuid?.() === 0 && { uid: NOBODY, gid: NOBODY }),
    env: {
      PATH: process.env.PATH,
      JAVA_HOME,
      JDK_JAVA_OPTIONS: `${QUICK_JVM} -Djava.io.tmpdir=${cwd}`,
      SPARK_HOME: sparkHome(version),
      SPARK_LOCAL_IP: "127.0.0.1",
      SPARK_SCALA_VERSION: version.startsWith("3") ? "2.12" : "2.13",
    },
  });
  const exited = once(child, "close").then(([code]) => code);
  const running = { output: "", cwd, exited, kill: (signal: any = "SIGKILL") => (child.kill(signal), exited) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (running.output += chunk));
  onTestFinished(() => running.kill());
  return running;
}

/** With the chart's own files and arguments. `logs` takes the place of the claim. */
export async function startChartServer(logs, { server = {} as any, ...history } = {}, options = {} as any) {
  const root = scratch();
  const properties = {
    "spark.history.fs.logDirectory": `file://${logs}`,
    "spark.history.store.path": join(root, "store"),
    "spark.jars.ivy": join(root, "ivy"),
    "spark.history.ui.port": "0",
    "spark.history.fs.update.interval": "1s",
    "spark.history.fs.cleaner.interval": "1s",
    ...server.properties,
  };
  const objects = await renderChart({ history: { claim: "logs", ...history, server: { properties } } });
  const own = (wanted) => objects.find(({ kind, metadata }) => kind === wanted && metadata.name.endsWith("-history"));
  for (const [name, text] of Object.entries(own("ConfigMap").data)) put(join(root, name), text);
  const [, ...args] = own("StatefulSet").spec.template.spec.containers[0].args;
  const running = startSpark(
    options.version ?? "4.3.0",
    args.map((arg) => arg.replace("/etc/history", root)),
    options,
  );
  const url = async () => {
    const port = () => /service 'HistoryServerUI' on port (\d+)/.exec(running.output)?.[1];
    await Promise.race([soon(() => expect(port()).toBeDefined()), running.exited]);
    expect(port(), running.output).toBeDefined();
    return `http://127.0.0.1:${port()}`;
  };
  return Object.assign(running, { url });
}

export const toLines = (events) => events.map((event) => `${JSON.stringify(event)}\n`).join("");

export function startEvents(id, properties = {}) {
  const environment = {
    "JVM Information": {},
    "Hadoop Properties": {},
    "System Properties": {},
    "Classpath Entries": {},
  };
  return [
    { Event: "SparkListenerLogStart", "Spark Version": "4.3.0" },
    { Event: "SparkListenerEnvironmentUpdate", "Spark Properties": properties, ...environment },
    { Event: "SparkListenerApplicationStart", "App Name": id, "App ID": id, Timestamp: 1000, User: "spark" },
  ];
}

export const endEvent = (Timestamp = 2000) => ({ Event: "SparkListenerApplicationEnd", Timestamp });

/** A job of `count` stages, each with one task on an executor of its own. The first spills, and has the highest peak. */
export function* stageEvents(count, executors) {
  const Details = "org.apache.spark.sql.Dataset.collect(Dataset.scala:1504)\n".repeat(40);
  for (let id = 0; id < count; id++) {
    const [time, executor] = [2000 + 10 * id, String(1 + Math.min(id, executors - 1))];
    const ids = { "Stage ID": id, "Stage Attempt ID": 0 };
    const info = { ...ids, "Stage Name": "collect", "Number of Tasks": 1, "RDD Info": [], "Parent IDs": [], Details };
    const stage = { ...info, "Submission Time": time, Accumulables: [] };
    const place = { "Executor ID": executor, Host: "h", Locality: "ANY", Speculative: false, Accumulables: [] };
    const times = { "Launch Time": time, "Getting Result Time": 0, "Finish Time": time + 5 };
    const task = { "Task ID": id, Index: 0, Attempt: 0, ...place, ...times, Failed: false, Killed: false };
    const costs = ["Executor Deserialize Time", "Executor Run Time", "Result Size"];
    const metrics = {
      ...Object.fromEntries([...costs, "Result Serialization Time", "Disk Bytes Spilled"].map((name) => [name, 1])),
      "JVM GC Time": 0,
      "Memory Bytes Spilled": id === 0 ? 2 ** 30 : 0,
    };
    const ofExecutor = { Timestamp: time, "Executor ID": executor };
    if (id < executors)
      yield {
        Event: "SparkListenerExecutorAdded",
        ...ofExecutor,
        "Executor Info": { Host: "h", "Total Cores": 1, "Log Urls": {} },
      };
    yield { Event: "SparkListenerStageSubmitted", "Stage Info": stage };
    yield { Event: "SparkListenerTaskStart", ...ids, "Task Info": task };
    yield {
      Event: "SparkListenerTaskEnd",
      ...ids,
      "Task Type": "ResultTask",
      "Task End Reason": { Reason: "Success" },
      "Task Info": task,
      "Task Executor Metrics": { JVMHeapMemory: (id === 0 ? 7000 : 500) * 2 ** 20 },
      "Task Metrics": metrics,
    };
    yield { Event: "SparkListenerStageCompleted", "Stage Info": { ...stage, "Completion Time": time + 6 } };
    if (id < executors - 1)
      yield { Event: "SparkListenerExecutorRemoved", ...ofExecutor, "Removed Reason": "Executor killed by driver." };
  }
}
