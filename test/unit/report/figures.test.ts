// What a report says happened, on the real history server's answers for the jobs of test/fixtures/reports.
import fc from "fast-check";
import { expect, test } from "vitest";
import { LABEL } from "../../../src/api/names.ts";
import { describeReport } from "../../../src/cli/jobs/report.ts";
import { linkedAttemptOf } from "../../../src/history/attempts.ts";
import { quantilesFor, taskSummarySchema } from "../../../src/report/rest.ts";
import { lengthOf, without } from "../../../src/report/spans.ts";
import { nameOf } from "../../../src/report/stage-names.ts";
import { loadAnswers, loadRun, reportOn } from "../../support/history-answers.ts";
import { merge, MINIMAL } from "../../support/specs.ts";

const msOf = (time) => Date.parse(time.replace("GMT", "Z"));
const setIn = (answers, properties) => answers["/environment"].sparkProperties.push(...Object.entries(properties));

async function whileRunning(afterMs, change?) {
  const untilMs = msOf(loadAnswers("endless-running")["/jobs"][0].submissionTime) + afterMs;
  return reportOn(await loadRun("endless-running", { untilMs, change }), { outcome: undefined });
}

test("a UDF that never returns is one task, still running, with its time", async () => {
  const text = describeReport(await whileRunning(3_600_000));
  expect(text).toMatch(/tasks +2 in .*; 1 task, still running, for 1h\n/);
  expect(text).toMatch(/1\. A stage is still running\n +Stage 2 \(collect at \/app\/endless.py:7\) has 1 task/);
  expect(text).not.toMatch(/No sample|No findings/);
  expect((await whileRunning(2000)).findings).toEqual([]);
});

test("a driver that was stopped had that task still", async () =>
  expect(describeReport(reportOn(await loadRun("endless-stopped"), { outcome: "Killed" }))).toMatch(
    /over \d+\.\ds.*1 task, still running at the end, for \d+\.\ds.*A stage never ended/s,
  ));

test.for([
  ["ActiveDeadlineExceeded", ["Failure", "UnfinishedTask"]],
  ["DriverOOMKilled", ["Failure"]],
] as const)("a task that %s cut short has the findings %j", async ([reason, expected]) => {
  const { findings } = reportOn(await loadRun("endless-stopped"), {
    outcome: "Failed",
    diagnosis: { reason, message: "" },
  });
  expect(findings.map((each) => each.reason)).toEqual(expected);
});

test("of several tasks in a log that lags, no more is said than it shows", async () => {
  const { findings } = await whileRunning(3_600_000, (answers) => (answers["/stages"][0].numTasks = 9));
  expect(findings[0].evidence).toContain("up to 2 tasks, still running, for up to 1h");
});

test("a log in an object store may be hours behind, so nothing in it counts as still running", async () =>
  expect(
    await whileRunning(3_600_000, (answers) => setIn(answers, { "spark.eventLog.dir": "s3a://logs" })),
  ).toMatchObject({
    totals: { unfinishedTasks: 0 },
    findings: [],
  }));

test("a stage that has no executor is waiting for one, and has no task", async () => {
  const { time, totals } = await whileRunning(
    3_600_000,
    (answers) => (answers["/allexecutors"][0].removeTime = answers["/jobs"][0].submissionTime),
  );
  expect(totals.unfinishedTasks).toBe(0);
  expect(time.find(({ phase }) => phase === "executors")?.ms).toBeGreaterThanOrEqual(3_600_000);
});

test("the phase of the stages lies where the stages do, after the driver's wait", async () => {
  const report = reportOn(await loadRun("queries"));
  const spansOf = (name) => report.time.find(({ phase }) => phase === name)!.spans;
  const stages: any = report.stages.map(({ startMs, durationMs }) => [startMs, startMs + durationMs]);
  expect(without(stages, spansOf("stages"))).toEqual([]);
  expect(spansOf("stages")[0][0]).toBe(stages[0][0]);
  expect(lengthOf(spansOf("driver alone").slice(0, 1))).toBeGreaterThan(3000);
  const text = describeReport(report);
  const firstCell = (row) => new RegExp(`^  ${row} .*?([·█]{16})`, "m").exec(text)?.[1].indexOf("█");
  expect(firstCell("stages")).toBe(firstCell("0"));
  expect(firstCell("driver alone")).toBeLessThan(firstCell("stages")!);
});

test("a job that starts with no executors does not wait for one until it has a stage", async () => {
  const run = await loadRun("healthy");
  run.environment.sparkProperties = [["spark.dynamicAllocation.enabled", "true"]];
  const { addTime } = run.executors.find(({ id }) => id === "1");
  run.stages.at(-1).submissionTime = addTime - 700;
  run.stages[0].submissionTime = run.stages[0].firstTaskLaunchedTime;
  expect(reportOn(run).time.find(({ phase }) => phase === "executors")?.ms).toBe(700);
});

test("one set of times less another has just the moments that it should", () => {
  const spans = fc.array(fc.tuple(fc.nat(40), fc.nat(10)).map(([from, ms]): [number, number] => [from, from + ms]));
  const moments = (list) => [...Array(60).keys()].filter((ms) => list.some(([from, to]) => from <= ms && ms < to));
  fc.assert(
    fc.property(spans, spans, (a, b) => {
      expect(moments(without(a, b))).toEqual(moments(a).filter((ms) => !moments(b).includes(ms)));
    }),
    { seed: 31 },
  );
});

test("stages are named by the program's line, or else by their query", async () =>
  expect([...new Set(reportOn(await loadRun("queries")).stages.map(({ name }) => name))]).toEqual([
    "foreach at /app/queries.py:9",
    "collect at /app/queries.py:11",
    "count, query 1: Range, SortAggregate, HashAggregate",
    "count, query 1",
    "parquet to /app/some, numbers, query 2: Range",
    "parquet to /app/some, numbers, query 2",
  ]));

const INNER = "$anonfun$withThreadLocalCaptured$1 at CompletableFuture.java:1768";
test.for([
  [{ name: INNER, query: { description: "show at Report.scala:12" } }, "show at Report.scala:12"],
  [{ name: INNER, description: "load the\n  orders" }, "load the orders"],
  [
    { name: INNER, query: { description: "SELECT 'jdbc:x://h?password=hunter2'" } },
    expect.not.stringContaining("hunter2"),
  ],
  [{ name: INNER, description: "SELECT 1, ".repeat(9000) }, expect.stringMatching(/^SELECT.{93}…$/)],
  [{ name: INNER }, "a part of a query"],
  [{ name: "count at <unknown>:0" }, "count"],
  [
    {
      name: "run at ThreadPoolExecutor.java:1136",
      query: { id: 4, description: "showString at DirectMethodHandleAccessor.java:103", operators: [] },
    },
    "show, query 4",
  ],
] as any[])("a stage's name, case %#", ([stage, name]) => expect(nameOf(stage)).toEqual(name));

test("the median is the true one, of any number of tasks", () =>
  fc.assert(
    fc.property(fc.array(fc.nat(9999), { minLength: 1, maxLength: 400, size: "max" }), (given) => {
      const times = given.toSorted((a, b) => a - b);
      // As Spark picks them.
      const picked = quantilesFor(times.length)
        .split(",")
        .map((q) => times[Math.min(Math.floor(Number(q) * times.length), times.length - 1)]);
      const { median } = taskSummarySchema.shape.executorRunTime.parse(picked);
      expect(median).toBe((times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2);
    }),
    { seed: 31, examples: [[[4400, 500]]] },
  ));

test("a stage of two tasks has their mean as its median", async () => {
  const [, , shorter, longer] = [
    0,
    ...loadAnswers("queries")[`/stages/0/0/taskSummary?quantiles=${quantilesFor(2)}`].executorRunTime,
  ];
  expect(longer - shorter).toBeGreaterThan(500);
  expect(reportOn(await loadRun("queries")).stages[0]).toMatchObject({
    medianTaskMs: (shorter + longer) / 2,
    longestTaskMs: longer,
  });
});

const mounted = (source, more = {}) => ({
  volumes: [{ name: "out", ...source }],
  executor: { volumeMounts: [{ name: "out", mountPath: "/app" }], ...more },
});
const CLAIM = "spark.kubernetes.executor.volumes.persistentVolumeClaim.out";
const claimed = (name) => ({ [`${CLAIM}.mount.path`]: "/app", [`${CLAIM}.options.claimName`]: name });
test.for([
  ["no volume", {}, {}, true],
  ["an emptyDir", mounted({ emptyDir: {} }), {}, true],
  ["a claim of each executor's own", {}, claimed("OnDemand"), true],
  ["a claim that only the driver mounts", merge(mounted({ nfs: {} }), { executor: undefined }), {}, true],
  ["a claim", mounted({ persistentVolumeClaim: { claimName: "out" } }), {}, false],
  ["a claim in properties", {}, claimed("out"), false],
  [
    "an emptyDir that a sidecar shares",
    mounted(
      { emptyDir: {} },
      { sidecars: [{ name: "ship", image: "x", volumeMounts: [{ name: "out", mountPath: "/in" }] }] },
    ),
    {},
    false,
  ],
  ["no executors' pods", {}, { "spark.master": "local[2]" }, false],
] as any[])("output is lost, or not, with %s", async ([, spec, properties, isLost]) => {
  const run = await loadRun("queries", {
    change: (answers) => setIn(answers, { "spark.master": "k8s://cluster", ...properties }),
  });
  const lost = {
    reason: "OutputLost",
    evidence: expect.stringContaining("wrote to /app/some, numbers, which is in their own pods"),
  };
  expect(reportOn(run, {}, {}, { spec: merge(MINIMAL, spec) }).findings).toMatchObject(isLost ? [lost] : []);
});

const FAILED = {
  outcome: "Failed",
  diagnosis: { reason: "DriverFailed", message: "KeyError: 'day'", remedy: "Mend the program." },
};

test("a failed attempt's first finding is its cause", async () =>
  expect(reportOn(await loadRun("healthy"), FAILED).findings).toEqual([
    {
      reason: "Failure",
      title: "The run failed: DriverFailed",
      evidence: "KeyError: 'day'. Mend the program.",
      yaml: "",
    },
  ]));

test.for([
  [
    { [LABEL.connectName]: "sql" },
    {},
    {},
    /^Attempt 1 of sql has no history: a Connect server writes an event log only with/,
  ],
  [
    { [LABEL.connectName]: "sql" },
    { "spark.eventLog.enabled": "true" },
    {},
    /history: the chart's history values were not set when it started$/,
  ],
  [
    { [LABEL.scheduleName]: "nightly" },
    { "spark.eventLog.enabled": "false" },
    {},
    /spec.template.sparkConf turns its event log off/,
  ],
  [{}, { "spark.eventLog.dir": "s3a://own" }, {}, /has a spark.eventLog.dir of its own/],
  [{}, {}, { remote: {} }, /under another cluster manager/],
  [
    {},
    {},
    { ...FAILED, runningTime: undefined },
    /its driver has not run\nThe attempt failed as DriverFailed: KeyError/,
  ],
] as any[])("an attempt without history is told the true reason, case %#", ([labels, sparkConf, attempt, message]) => {
  const app: any = {
    metadata: { name: "app", labels },
    spec: { sparkConf },
    status: { attempts: [{ number: 1, runningTime: "t", ...attempt }] },
  };
  expect(() => linkedAttemptOf(app, undefined)).toThrow(message);
});
