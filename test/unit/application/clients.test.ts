// What a running Connect server says when a client's Python function cannot run.
import { expect, test } from "vitest";
import { RunningHistory } from "./running-history.ts";

const SERVER = {
  master: "local",
  mode: "client",
  mainApplicationFile: "spark-internal",
  mainClass: "org.apache.spark.sql.connect.service.SparkConnectServer",
};
const MISMATCH = "pyspark.errors.exceptions.base.PySparkRuntimeError: [PYTHON_VERSION_MISMATCH] Python in worker has";
const OTHER_PYTHON = `${MISMATCH} different version: 3.10 than that in driver: 3.11, PySpark cannot run with`;

test.for([
  [OTHER_PYTHON, "VersionMismatch", "client has Python 3.11, and the server's image has 3.10"],
  [
    `${MISMATCH} different version (3, 10) than that in driver 3.12, PySpark cannot run with`,
    "VersionMismatch",
    "client has Python 3.12, and the server's image has 3.10",
  ],
  ["ModuleNotFoundError: No module named 'pyarrow'", "DependencyMissing", "image lacks pyarrow"],
])("%s is told within 30 s, for ten minutes, and stops nothing", ([line, reason, message]) => {
  const history = RunningHistory.of(SERVER).wait(3600).say(line).wait(30);
  expect(history.diagnosis).toMatchObject({ reason, message: expect.stringContaining(message) });
  expect(history.wait(500).restartOperator().diagnosis.reason).toBe(reason);
  expect([history.wait(100).diagnosis, history.state, history.warnings]).toEqual([undefined, "RUNNING", [reason]]);
});

test("a job has no clients, and a client's own mistake is its own", () => {
  const job = RunningHistory.of({ master: "local" }).say(OTHER_PYTHON);
  const server = RunningHistory.of(SERVER).say("ModuleNotFoundError: No module named 'mine'");
  expect([job, server].map((history) => history.wait(60).diagnosis)).toEqual([undefined, undefined]);
});
