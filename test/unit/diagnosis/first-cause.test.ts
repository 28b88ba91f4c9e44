// Orders of events that one node cannot cause, in the words of the corpus's real logs.
import { expect, test } from "vitest";
import { jobFactsOf } from "../../../src/application/decide/job-facts.ts";
import { explainDriverLog } from "../../../src/diagnosis/driver-failure.ts";
import { RunningLog } from "../../../src/diagnosis/running-log.ts";
import { MINIMAL } from "../../support/specs.ts";
import { explainLog, NO_SECRETS } from "./explain.ts";

const record = (level, text) => `26/12/24 12:00:00 ${level} Logger: ${text}`;
const lost = (id, why) => record("ERROR", `Lost executor ${id} on 10.0.0.1: \nThe executor with id ${id} ${why}`);
const oomKilled = (id) => lost(id, "exited with exit code 137.\n\t termination reason: OOMKilled");
const deleted = (id) => lost(id, "was deleted by a user or the framework.");
const evicted = (id) =>
  lost(id, "exited.\nThe API gave the following brief reason: Evicted\nThe API gave the following message: full");
const aborted = (why) =>
  `Exception in thread "main" org.apache.spark.SparkException: Job aborted due to stage failure: ${why}`;
const FETCH_FAILED = aborted("org.apache.spark.shuffle.FetchFailedException: Failed to connect");
const FINISHED = record("INFO", "Job 0 finished: count");
const GAVE_UP = record("ERROR", "Max number of executor failures (3) reached");
const traceback = (error) => `Traceback (most recent call last):\n  File "/app/main.py", line 9, in f\n${error}`;
const REFUSED = traceback("ConnectionRefusedError: [Errno 111] Connection refused");

function judge(exitCode, lines) {
  const containerStatuses = [{ name: "main", state: { terminated: { exitCode } } }];
  const driver: any = { metadata: { name: "app-driver" }, status: { containerStatuses } };
  return explainDriverLog(driver, {} as any, lines.join("\n"), { placeholders: {}, secrets: NO_SECRETS });
}

test.for<any>([
  [
    "a kill for memory, then a FetchFailed",
    1,
    [oomKilled(1), FETCH_FAILED],
    "ExecutorOOMKilled",
    "led to a FetchFailed",
  ],
  ["an eviction, then a kill", 1, [evicted(1), oomKilled(2), FETCH_FAILED], "ExecutorsFailing", "evicted: full"],
  ["a kill that a job got over", 1, [oomKilled(1), FINISHED, FETCH_FAILED], "ProgramFailed", "FetchFailedException"],
  ["a drain, then a kill", 11, [deleted(1), oomKilled(2), GAVE_UP], "ExecutorOOMKilled", "Executor 2"],
  [
    "an old eviction, then a kill",
    11,
    [evicted(1), FINISHED, oomKilled(2), GAVE_UP],
    "ExecutorOOMKilled",
    "Executor 2",
  ],
  ["a drain alone", 1, [deleted(1), FETCH_FAILED], "ExecutorsFailing", "its pod was deleted"],
  [
    "the loss that the abort names",
    1,
    [evicted(1), oomKilled(5), aborted("ExecutorLostFailure (executor 5 exited)")],
    "ExecutorOOMKilled",
    "Executor 5",
  ],
  [
    "missing heartbeats",
    1,
    [record("WARN", "Removing executor 1 with no recent heartbeats: 20767 ms exceeds timeout 20000 ms"), FETCH_FAILED],
    "ExecutorsFailing",
    "stopped sending heartbeats",
  ],
  [
    "a handled error, then a logged one",
    1,
    [REFUSED, record("ERROR", "12 rows are bad")],
    "ProgramFailed",
    "output: 12 rows",
  ],
  ["a handled error, then SIGKILL", 137, [REFUSED], "ProgramFailed", "SIGKILL"],
  [
    "an error with a level in it",
    1,
    [traceback("Failure: ERROR in orders")],
    "ProgramFailed",
    "Failure: ERROR in orders (at",
  ],
  [
    "a bug in a handler",
    1,
    [
      traceback("pyspark.errors.exceptions.captured.AnalysisException: [PATH_NOT_FOUND] No path"),
      "\nDuring handling of the above exception, another exception occurred:\n",
      traceback("KeyError: 'date'"),
    ],
    "ProgramFailed",
    "line 9), which raised KeyError: 'date'",
  ],
])("%s", ([, exitCode, lines, reason, words]) => {
  expect(judge(exitCode, lines)).toMatchObject({ reason, message: expect.stringContaining(words) });
});

test.for([
  ["org/apache/spark/streaming/kafka010/KafkaUtils$", "spark-streaming-kafka-0-10"],
  ["org/apache/spark/shuffle/celeborn/SparkShuffleManager", "Add the missing jar"],
  ["org/apache/hadoop/fs/aliyun/oss/AliyunOSSFileSystem", "Add the missing jar"],
  ["com/amazonaws/glue/catalog/Client", "Add the missing jar"],
  ["software/amazon/awssdk/services/s3/S3Client", "Add software.amazon.awssdk:bundle"],
])("%s is missing, and not of another version", ([name, remedy]) => {
  expect(explainLog(`Exception in thread "main" java.lang.NoClassDefFoundError: ${name}`)).toMatchObject({
    reason: "DependencyMissing",
    remedy: expect.stringContaining(remedy),
  });
});

test("a size that only a diagnosis would read does not keep it from a verdict", () => {
  const sparkConf = { "spark.executor.memory": "1g", "spark.executor.memoryOverheadFactor": "10%" };
  const app = { metadata: { name: "app", namespace: "a", uid: "u" }, spec: { ...MINIMAL, master: "local", sparkConf } };
  const { placeholders } = jobFactsOf({ app, progress: { series: {} }, settings: { defaultProperties: [] } } as any);
  expect(placeholders).toMatchObject({
    executorOverhead: undefined,
    executorHeap: "spec.executor.memory from 1g to 2g",
  });
});

test.for([
  ["text", (id) => ["Streaming query made progress: {", `  "id" : "${id}",`]],
  ["JSON", (id) => [JSON.stringify({ msg: `Streaming query made progress: {\n  "id" : "${id}",` })]],
] as const)("progress, in %s, clears the death of that query alone", ([, progress]) => {
  const [a, b] = ["a", "b"].map((letter) => letter.repeat(36));
  const deadQueries = [a, b].map((id) => ({ id, name: undefined, description: "", noticedMs: 0 }));
  const log = new RunningLog({ deadQueries }, { isJvm: true, mainClass: undefined, isServer: false });
  for (const line of [...progress(a), `a listener's {"id":"${b}"}`]) log.add(line, 0);
  expect(log.facts({ placeholders: {}, secrets: NO_SECRETS }, 0).deadQueries?.map(({ id }) => id)).toEqual([b]);
});
