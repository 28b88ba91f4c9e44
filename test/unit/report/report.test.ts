// Reports on what the real history server answered for real jobs, and on changes to that.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { connectSpecSchema } from "../../../src/api/connect-schema.ts";
import { LABEL } from "../../../src/api/names.ts";
import { describeReport } from "../../../src/cli/jobs/report.ts";
import { parseSpec } from "../../../src/input/parse.ts";
import { stageTimeMs } from "../../../src/report/time.ts";
import { toTrend } from "../../../src/report/trend.ts";
import { peaksOf } from "../../../src/report/usage.ts";
import { loadRun as load, reportOn } from "../../support/history-answers.ts";
import { merge, MINIMAL, SMALL_CONNECT_SERVER } from "../../support/specs.ts";

const [MIB, MINUTE] = [2 ** 20, 60_000];

const reasons = (report) => report.findings.map(({ reason }) => reason);
const executorOf = (run) => run.executors.find(({ id }) => id === "1");
const lastStage = (run) => run.stages.find(({ stageId }) => stageId === 1);
const set = (run, key, value) => run.environment.sparkProperties.push([key, value]);

test.for([
  ["healthy", []],
  ["oversized", ["Oversized"]],
  ["skewed", ["Skew"]],
  ["spilling", ["Spill"]],
] as const)("the %s job's findings are %j", async ([name, expected]) =>
  expect(reasons(reportOn(await load(name)))).toEqual(expected),
);

const CHANGES = {
  OutOfMemory: (run) =>
    (executorOf(run).removeReason = "The executor with id 1 exited with exit code 52(JVM OOM). hunter2"),
  NearMemoryLimit: (run) => (executorOf(run).peakMemoryMetrics.ProcessTreePythonRSSMemory = 1200 * MIB),
  LostExecutors: (run) =>
    run.executors.push({
      ...executorOf(run),
      id: "2",
      removeReason: "The executor with id 2 was deleted by a user or the framework.",
    }),
  Straggler: (run) => {
    lastStage(run).summary.executorRunTime = { usual: 1000, median: 1000, max: 5 * MINUTE };
    run.executors.push({ ...executorOf(run), id: "2", removeReason: undefined });
  },
  GarbageCollection: (run) => Object.assign(lastStage(run), { jvmGcTime: MINUTE, executorRunTime: 2 * MINUTE }),
  IdleCores: (run) => {
    set(run, "spark.executor.instances", "60");
    for (let id = 3; id <= 61; id++)
      run.executors.push({ ...executorOf(run), id: String(id), totalDuration: 0, removeReason: undefined });
  },
  TinyTasks: (run) => {
    const first = run.stages.find(({ stageId }) => stageId === 0);
    first.numTasks = 50_000;
    first.summary.executorRunTime = { usual: 5, median: 5, max: 9 };
    first.query = { operators: ["Scan parquet"], partitionedBy: "files", description: "", sessionConf: {} };
  },
};

test.for(Object.entries(CHANGES))(
  "%s is found alone, with lines that each kind of resource takes",
  async ([reason, change]) => {
    const run = await load("healthy");
    change(run);
    const report = reportOn(run);
    expect(reasons(report)).toEqual([reason]);
    expect(JSON.stringify(report)).not.toContain("hunter2");
    if (reason === "LostExecutors") return expect(report.findings[0].yaml).toBe("");
    const { spec } = parse(report.findings[0].yaml);
    expect(parseSpec(merge(MINIMAL, spec))).toMatchObject({ ok: true, value: spec });
    const linesWith = (labels) => parse(reportOn(run, {}, { labels }).findings[0].yaml).spec;
    expect(linesWith({ [LABEL.scheduleName]: "nightly" })).toEqual({ template: spec });
    const ofServer = linesWith({ [LABEL.connectName]: "sql" });
    expect(connectSpecSchema.parse(merge(SMALL_CONNECT_SERVER, ofServer))).toMatchObject(ofServer);
    // Once the manifest has them, they are not advised again.
    expect(reportOn(run, {}, {}, { spec: merge(MINIMAL, spec) }).findings).toMatchObject([
      { yaml: "", evidence: expect.stringContaining("The manifest has") },
    ]);
  },
);

test("a standalone master ignores the number of executors and their overhead, so neither is advised", async () => {
  const run = await load("healthy");
  for (const change of [CHANGES.IdleCores, CHANGES.NearMemoryLimit]) change(run);
  set(run, "spark.master", "spark://master:7077");
  expect(reasons(reportOn(run))).toEqual([]);
});

test("of many findings five are given, and what makes runs fail comes first", async () => {
  const run = await load("healthy");
  for (const change of Object.values(CHANGES)) change(run);
  const found = reasons(reportOn(run));
  expect([found.length, found.slice(0, 2)]).toEqual([5, ["OutOfMemory", "NearMemoryLimit"]]);
});

test.for(["Executor killed by driver.", "Executor decommission: spark scale down"])(
  "%s is no loss",
  async (removeReason) => {
    const run = await load("healthy");
    executorOf(run).removeReason = removeReason;
    expect(reportOn(run)).toMatchObject({ lostExecutors: [], findings: [] });
  },
);

test("an attempt that ran out of heap gets that finding, in its schedule's template", async () => {
  const attempt = { outcome: "Failed", diagnosis: { reason: "ExecutorOutOfHeap", message: "" } };
  const { findings } = reportOn(await load("out-of-heap"), attempt, {
    labels: { "sparkoperator.k8s.io/scheduled-app-name": "nightly" },
  });
  expect([findings[0].reason, parse(findings[0].yaml)]).toEqual([
    "OutOfMemory",
    { spec: { template: { executor: { memory: expect.any(String) } } } },
  ]);
});

test.for([
  ["failed", () => {}, { outcome: "Failed" }, {}],
  ["has no end", (run) => (run.attempt.completed = false), {}, {}],
  ["was never sampled", (run) => (executorOf(run).peakMemoryMetrics.JVMHeapMemory = 0), {}, {}],
  ["caches most of its heap", (run) => (executorOf(run).peakMemoryMetrics.OnHeapUnifiedMemory = 1500 * MIB), {}, {}],
  ["is sized by its schedule", () => {}, {}, { annotations: { "firesteel.dev/after-out-of-memory": "{}" } }],
] as any[])("a run that %s is not called oversized", async ([, change, attempt, metadata]) => {
  const run = await load("oversized");
  change(run);
  expect(reasons(reportOn(run, attempt, metadata))).toEqual([]);
});

test("a sized run that needs more gets a bound, as the template may have more already", async () => {
  const { findings } = reportOn(
    await load("spilling"),
    {},
    { annotations: { "firesteel.dev/after-out-of-memory": "{}" } },
  );
  expect(parse(findings[0].yaml)).toEqual({ spec: { sizing: { minMemory: expect.stringMatching(/^\d+[mg]$/) } } });
});

test("a peak of zero is unknown, and the report says so", async () => {
  const run = await load("healthy");
  executorOf(run).peakMemoryMetrics = null;
  expect(reportOn(run)).toMatchObject({
    executors: { heapBytes: { used: undefined } },
    notes: [expect.stringContaining("No sample")],
  });
  expect(peaksOf(run)).toMatchObject({ memoryMiB: undefined, memoryOverheadMiB: undefined });
});

test("the phases go by the pod's times, and add up", async () => {
  const run = await load("healthy");
  const report = reportOn(run);
  expect(report.time.slice(0, 4).map(({ ms }) => ms)).toEqual([
    2000,
    4000,
    3000,
    executorOf(run).addTime - run.attempt.startTimeEpoch,
  ]);
  expect(report.durationMs).toBe(9000 + run.attempt.endTimeEpoch - run.attempt.startTimeEpoch);
});

test("stages that run side by side count once", () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.integer({ min: 1, max: 50 }), fc.nat(20))), (spans) => {
      const stages = spans.map(([fromMs, ms]) => ({ firstTaskLaunchedTime: fromMs, completionTime: fromMs + ms }));
      const busy = new Set(spans.flatMap(([fromMs, ms]) => Array.from({ length: ms }, (_, index) => fromMs + index)));
      expect(stageTimeMs({ attempt: { completed: true }, stages } as any)).toBe(busy.size);
    }),
    { seed: 19 },
  ));

test("a job without stages, and a stage's name that commands a terminal, print cleanly", async () => {
  const run = await load("skewed");
  lastStage(run).name = "\u001b[2Jcount\nat";
  expect(describeReport(reportOn(run))).toMatch(/\uFFFD\[2Jcount at.*Findings\n +1\. .*hot key/s);
  expect(describeReport(reportOn({ ...run, stages: [], executors: [] }))).not.toMatch(/NaN|undefined|Infinity/);
});

test.for([
  ["steady runs", [10, 11, 9, 10, 12], []],
  ["a slow run", [10, 11, 30, 10, 12], ["2: duration 30m, usually 10m30s"]],
  ["a run that did next to nothing", [10, 11, 9, 1], ["3: duration 1m, usually 10m"]],
  [
    "two slow runs among many",
    [10, 11, 30, 10, 31, 9, 10],
    ["2: duration 30m, usually 10m", "4: duration 31m, usually 10m"],
  ],
  ["runs that always scatter", [5, 40, 10, 30, 20, 45], []],
  ["too few to tell", [10, 10, 30], []],
  ["seconds of noise", [0.1, 0.1, 0.1, 0.4], []],
] as const)("a trend flags rightly among %s", ([, minutes, flags]) => {
  const recentRuns = minutes.map((each, index) => ({
    name: String(index),
    state: "COMPLETED",
    startTime: new Date(0).toISOString(),
    endTime: new Date(each * MINUTE).toISOString(),
  }));
  const { runs } = toTrend({ metadata: {}, spec: {}, status: { recentRuns } } as any, []);
  expect(runs.flatMap(({ name, unlike }) => unlike.map((how) => `${name}: ${how}`))).toEqual(flags);
});
