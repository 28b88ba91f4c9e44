// A history in which the driver has a log and executors, and the operator a memory.
import { programOf } from "../../../src/application/decide/halt.ts";
import { eventsBetween } from "../../../src/application/view/events.ts";
import { explainMissingExecutors } from "../../../src/diagnosis/refused-executors.ts";
import { RunningLog } from "../../../src/diagnosis/running-log.ts";
import { History } from "./history.ts";

const NO_SECRETS = { values: [], areAllKnown: true };

export const idOf = (digit) => `${String(digit).repeat(8)}-0000-4000-8000-000000000000`;
const titleOf = (name, digit) => `${name ? `${name} ` : ""}[id = ${idOf(digit)}, runId = ${idOf(0)}]`;
const record = (level, text) => `26/01/01 00:00:00 ${level} ${text}`;

/** As Spark 3.5 and 4.3 write them. */
export const SAYS = {
  context: record("INFO", "SparkContext: Running Spark version 4.3.0"),
  localMaster: record("INFO", "Executor: Starting executor ID driver on host app-driver"),
  someStart: record(
    "WARN",
    "ResolveWriteToStream: spark.sql.adaptive.enabled is not supported in streaming DataFrames/Datasets and will be disabled.",
  ),
  start: (name, digit = 1, checkpoint = "s3a://lake/checkpoint") =>
    [
      record("INFO", `ResolveWriteToStream: Checkpoint root ${checkpoint} resolved to ${checkpoint}.`),
      SAYS.someStart,
      record(
        "INFO",
        `MicroBatchExecution: Starting ${titleOf(name, digit)}. Use ${checkpoint} to store the query checkpoint.`,
      ),
    ].join("\n"),
  death: (name, digit = 1, words = "no such topic") =>
    [
      record("ERROR", `MicroBatchExecution: Query ${titleOf(name, digit)} terminated with error`),
      `java.lang.IllegalStateException: ${words}`,
      "\tat etl.Orders.write(Orders.java:7)",
    ].join("\n"),
  jobStarts: record("INFO", "SparkContext: Starting job: count at Main.java:9"),
  jobFinishes: record("INFO", "DAGScheduler: Job 4 finished: count at Main.java:9, took 812.5 ms"),
  contextStops: record("INFO", "SparkContext: Successfully stopped SparkContext (Uptime: 26370 ms)"),
  mainThrows: (mainClass = "com.example.Main", words = "the ledger is empty") =>
    [
      `Exception in thread "main" java.lang.IllegalStateException: ${words}`,
      `\tat ${mainClass}.main(Main.java:12)`,
      "\tat org.apache.spark.deploy.JavaMainApplication.start(SparkApplication.scala:52)",
      "\tat org.apache.spark.deploy.SparkSubmit.main(SparkSubmit.scala)",
    ].join("\n"),
  threadDies: (thread = "task-result-getter-1", error = "java.lang.OutOfMemoryError: Java heap space") =>
    `Exception in thread "${thread}" ${error}\n\tat java.base/java.nio.ByteBuffer.allocate(ByteBuffer.java:363)`,
  watchdog: (end, threads = "uploader") =>
    `WARNING: Firesteel: main has ${end}, and these threads keep the driver alive: ${threads}`,
  silence: (id) =>
    [
      record(
        "WARN",
        `HeartbeatReceiver: Removing executor ${id} with no recent heartbeats: 131000 ms exceeds timeout 120000 ms`,
      ),
      record(
        "ERROR",
        `TaskSchedulerImpl: Lost executor ${id} on 10.0.0.7: Executor heartbeat timed out after 131000 ms`,
      ),
    ].join("\n"),
  quota: [
    record("WARN", "ExecutorPodsSnapshotsStoreImpl: Exception when notifying snapshot subscriber."),
    'io.fabric8.kubernetes.client.KubernetesClientException: Failure executing: POST at: https://10.0.0.1:443/api/v1/namespaces/jobs/pods. Message: pods "app-exec-3" is forbidden: exceeded quota: few, requested: pods=1, used: pods=3, limited: pods=3. Received status: Status(apiVersion=v1, code=403).',
    "\tat io.fabric8.kubernetes.client.KubernetesClientException.copyAsCause(KubernetesClientException.java:238)",
  ].join("\n"),
};

export class RunningHistory extends History {
  /** Seconds from the history's start to each request for the log. */
  readonly scans: number[] = [];
  readonly warnings: string[] = [];
  isLogReadable = true;
  readonly #startMs = this.nowMs;
  #log: { line: string; timeMs: number; number: number }[] = [];
  #count = 0;
  #scans: any;

  /** With its driver running. */
  static of(spec = {}, executors = 0) {
    const history = new RunningHistory(spec).settle();
    history.kubelet();
    return history.addExecutors(executors).settle();
  }

  get diagnosis() {
    return this.app.status.diagnosis;
  }

  say(...texts) {
    for (const line of texts.join("\n").split("\n"))
      this.#log.push({ line, timeMs: this.nowMs, number: ++this.#count });
    return this;
  }

  rotateLog() {
    this.#log = [];
    return this;
  }

  restartOperator() {
    this.#scans = undefined;
    return this.settle();
  }

  addExecutors(count, status: any = { phase: "Running" }, spec: any = { nodeName: "node" }) {
    for (let index = 0; index < count; index++) {
      const name = `app-exec-${++this.#count}`;
      const driver = this.pods[0].metadata;
      const labels = { ...driver.labels, "spark-role": "executor" };
      const metadata = { ...driver, name, uid: name, labels, finalizers: [], creationTimestamp: this.time() };
      this.pods = [...this.pods, { metadata, spec, status }];
    }
    return this;
  }

  removeExecutors(count) {
    this.pods = this.pods.slice(0, -count);
    return this;
  }

  settle() {
    this.refresh("app");
    this.refresh("pods");
    for (let steps = 0; this.step() !== "rest"; steps++) if (steps > 30) throw new Error("It does not come to rest");
    return this;
  }

  /** The operator wakes only when it has asked to. */
  wait(seconds) {
    const endMs = this.nowMs + seconds * 1000;
    for (this.settle(); (this.wakeMs ?? Infinity) <= endMs; this.settle()) this.nowMs = this.wakeMs!;
    this.nowMs = endMs;
    return this;
  }

  #scan({ pod, scans, shortSinceMs = Infinity, placeholders = {} }) {
    const scannedMs = this.nowMs;
    this.scans.push((scannedMs - this.#startMs) / 1000);
    if (!this.isLogReadable) return { ...scans, scannedMs };
    const lines = this.#log.filter(({ number }) => number > (scans.cursor ?? 0));
    const log = new RunningLog(scans, programOf(this.app, pod));
    for (const { line, timeMs } of lines) log.add(line, timeMs);
    const whileShort = lines.flatMap(({ line, timeMs }) => (timeMs >= shortSinceMs ? line : [])).join("\n");
    const refusal = explainMissingExecutors(whileShort, { placeholders: {}, secrets: NO_SECRETS }) ?? scans.refusal;
    const findings = log.facts({ placeholders, secrets: NO_SECRETS }, scannedMs);
    return { ...scans, ...findings, refusal, cursor: this.#count, scannedMs, caughtUpMs: scannedMs };
  }

  protected override recall() {
    return this.#scans;
  }

  protected override launch(attempt, app) {
    this.rotateLog();
    super.launch(attempt, app);
  }

  protected override take(step, facts) {
    if (step.kind === "scanLog" || step.kind === "remember") {
      this.#scans = step.kind === "remember" ? step.scans : this.#scan(step);
      return { ...facts, scans: this.#scans };
    }
    const before = this.app.status;
    const after = super.take(step, facts);
    if (before !== this.app.status)
      for (const { type, reason } of eventsBetween(before, this.app.status))
        if (type === "Warning" && !reason.startsWith("Spark")) this.warnings.push(reason);
    return after;
  }
}
