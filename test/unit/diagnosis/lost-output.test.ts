import { expect, onTestFinished, test } from "vitest";
import { hasNoPlaceForOutput, lostPathIn, Writes } from "../../../src/diagnosis/lost-output.ts";
import { mounted } from "../../corpus/parts.ts";
import { loadRecording } from "../../corpus/recordings.ts";
import { startReplay } from "../../corpus/replay.ts";
import { merge } from "../../support/specs.ts";
import { submit } from "../../support/submit.ts";

const CLAIM = { persistentVolumeClaim: { claimName: "out" } };
const saved = (to) => `INFO FileOutputCommitter: Saved output of task 'attempt_1_0000_m_000000_0' to ${to}`;
const IN_DATA = saved("file:/data/out/_temporary/0/task_1_0000_m_000000");
const SIDECAR = {
  executor: { sidecars: [{ name: "copy", image: "a", volumeMounts: [{ name: "v", mountPath: "/a" }] }] },
};

function executorWith(changes) {
  const { template } = submit(changes);
  return merge(template, { metadata: { name: "exec-1", labels: { "spark-role": "executor" } }, status: {} });
}

test.for([
  ["the container's own disk", IN_DATA, {}, "/data/out"],
  ["the committer's second algorithm", saved("file:/data/out"), {}, "/data/out"],
  ["a log in JSON", JSON.stringify({ msg: saved("file:/data/out"), logger: "a" }), {}, "/data/out"],
  ["a partition that is replaced", saved("file:/data/out/.spark-staging-1/_temporary/0/task_1"), {}, "/data/out"],
  ["an emptyDir", IN_DATA, mounted("/data", { emptyDir: {} }, "executor"), "/data/out"],
  ["a claim of the driver's alone", IN_DATA, mounted("/data", CLAIM), "/data/out"],
  ["a claim elsewhere", IN_DATA, mounted("/dat", CLAIM, "executor"), "/data/out"],
  ["a claim", IN_DATA, mounted("/data", CLAIM, "executor"), undefined],
  [
    "a volume that a sidecar shares",
    IN_DATA,
    merge(mounted("/data", { emptyDir: {} }, "executor"), SIDECAR),
    undefined,
  ],
  ["a bucket", saved("s3a://jobs/out/_temporary/0/task_1"), {}, undefined],
] as const)("what is lost of a write to %s", ([, line, changes, path]) =>
  expect(lostPathIn(line, executorWith(changes))).toBe(path),
);

test("a driver's log names the executor to ask, and a local master's names none", () => {
  const log = loadRecording("output-stays-in-the-executors_4.3.0").logs["app-driver"];
  const writersIn = (text) => {
    const writes = new Writes();
    return text.split("\n").flatMap((line) => writes.add(line) ?? []);
  };
  expect(writersIn(log)).toEqual(["1"]);
  expect(writersIn(log.replaceAll("(executor 1)", "(executor driver)"))).toEqual([]);
});

test.for([
  ["nothing but an official image", {}, true],
  ["an image of its own", { image: "team/jobs:1" }, false],
  ["a claim", mounted("/data", CLAIM), false],
  ["Hadoop's configuration", { hadoopConfigMap: "hadoop" }, false],
  ["an argument on HDFS", { arguments: ["hdfs://lake/out"] }, false],
  ["a class path", { driver: { classPath: "/tools/*" } }, false],
] as const)("whether a job with %s can only have lost its output", ([, changes, expected]) => {
  const spec = merge({ image: "apache/spark:4.3.0" }, changes);
  expect(hasNoPlaceForOutput({ ...submit(spec).pod, status: {} }, spec)).toBe(expected);
});

test("the warning stays when the job succeeds", async () => {
  const replay = await startReplay();
  onTestFinished(() => replay.close());
  const recording = loadRecording("output-stays-in-the-executors_4.3.0");
  const diagnosis = await replay.judge(recording);
  const driver = recording.pods.find(({ metadata }) => metadata.name === "app-driver");
  const state = { terminated: { exitCode: 0, finishedAt: recording.time } };
  const containerStatuses = [{ name: "spark-kubernetes-driver", state }];
  const pods = [merge(driver, { status: { phase: "Succeeded", containerStatuses } })];
  expect(diagnosis.reason).toBe("OutputLost");
  expect(await replay.judge(merge(recording, { pods, app: { status: { diagnosis } } }))).toEqual(diagnosis);
});
