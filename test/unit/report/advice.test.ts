// Advice must be able to act, on that stage and in that resource. The runs are real, and some figures are changed.
import { expect, test } from "vitest";
import { parse } from "yaml";
import { LABEL } from "../../../src/api/names.ts";
import { ADVICE_KINDS } from "../../../src/report/evidence.ts";
import { tablesOf } from "../../../src/report/tables.ts";
import { toReading, toTrend } from "../../../src/report/trend.ts";
import { peaksOf } from "../../../src/report/usage.ts";
import { ADVICE_CASES } from "../../support/advice-cases.ts";
import { loadRun, reportOn } from "../../support/history-answers.ts";
import { merge, MINIMAL } from "../../support/specs.ts";

const [MIB, ADAPTIVE] = [2 ** 20, "spark.sql.adaptive"];
const OF_SCHEDULE = { labels: { [LABEL.scheduleName]: "nightly" } };

const set = (run, properties) => run.environment.sparkProperties.push(...Object.entries(properties));
const prose = (text) => ({ yaml: "", evidence: expect.stringContaining(text) });
const linesOf = ({ yaml }) => parse(yaml).spec;

test("all advice that is given as YAML has a job that proves it on real pods", () =>
  expect(Object.keys(ADVICE_CASES).sort()).toEqual(ADVICE_KINDS.toSorted()));

test("a window's hot key is the one cause of its spill and its garbage, and no setting is advised", async () => {
  const run = await loadRun("hot-window");
  run.stages.find(({ memoryBytesSpilled }) => memoryBytesSpilled > 0).jvmGcTime = 60_000;
  expect(reportOn(run).findings).toMatchObject([{ title: "A hot key makes a task spill", ...prose("a window") }]);
});

/** The recorded join of that name, as if its largest task had taken a minute. */
async function slowJoin(name, change?) {
  const run = await loadRun("joins", { change });
  const stage = run.stages.find(({ description, numTasks }) => description === name && numTasks === 8);
  stage.summary.executorRunTime.max = 60_000;
  return { run, stage };
}

test("a join that Spark can split gets the settings that are not in force", async () => {
  const { run } = await slowJoin("left");
  const { sparkConf } = linesOf(reportOn(run).findings[0]);
  expect(Object.keys(sparkConf)).toHaveLength(3);
  set(run, { [`${ADAPTIVE}.forceOptimizeSkewedJoin`]: "true" });
  expect(Object.keys(linesOf(reportOn(run).findings[0]).sparkConf)).toEqual(Object.keys(sparkConf).slice(1));
  set(run, sparkConf);
  expect(reportOn(run).findings).toMatchObject([prose("in force")]);
});

test.for([
  ["hot side on the right", () => {}, "cannot split the right side of a LeftOuter join"],
  ["full", () => {}, "of a FullOuter join"],
  ["one writer", () => {}, "that one task wrote"],
  ["then a window", () => {}, "a window"],
  ["left", ({ run }) => set(run, { [`${ADAPTIVE}.enabled`]: "false" }), `while ${ADAPTIVE}.enabled is false`],
  ["left", ({ stage }) => (stage.query.joins[0].isSplit = true), "split the join already"],
  [
    "left",
    ({ stage }) => (stage.query.sessionConf[`${ADAPTIVE}.advisoryPartitionSizeInBytes`] = "1g"),
    "program's own",
  ],
  ["left", ({ stage }) => (stage.query.joins[0].isAdaptive = false), "such as a stream"],
  ["left", ({ run }) => set(run, { [`${ADAPTIVE}.skewJoin.skewedPartitionFactor`]: "500" }), "too alike in bytes"],
  ["left", ({ stage }) => (stage.query = undefined), "All rows of a key go to one task."],
] as any[])("the join %s gets no settings: $2", async ([name, change, text]) => {
  const found = await slowJoin(name);
  change(found);
  expect(reportOn(found.run).findings).toMatchObject([{ reason: "Skew", ...prose(text) }]);
});

test.for([
  ["an RDD's", undefined, {}, undefined],
  ["a repartition's", { partitionedBy: undefined }, { "spark.sql.shuffle.partitions": "6000" }, undefined],
  [
    "a setting's",
    { partitionedBy: "shuffle" },
    { "spark.sql.shuffle.partitions": "6000" },
    "spark.sql.shuffle.partitions",
  ],
  ["another number's", { partitionedBy: "shuffle" }, { "spark.sql.shuffle.partitions": "400" }, undefined],
  [
    "a stream's",
    { partitionedBy: "shuffle", operators: ["StateStoreSave"] },
    { "spark.sql.shuffle.partitions": "6000" },
    undefined,
  ],
  ["a limited scan's", { partitionedBy: "files" }, { "spark.sql.files.maxPartitionNum": "200" }, undefined],
] as any[])("only the setting that made tiny tasks is advised: %s", async ([, query, properties, key]) => {
  const run = await loadRun("healthy");
  const [stage] = run.stages;
  Object.assign(stage, {
    numTasks: 6000,
    query: query && { description: "", operators: [], sessionConf: {}, ...query },
  });
  stage.summary.executorRunTime = { usual: 5, median: 5, max: 9 };
  set(run, properties);
  const [{ reason, yaml }] = reportOn(run).findings;
  expect([reason, parse(yaml)]).toEqual(["TinyTasks", key ? { spec: { sparkConf: { [key]: "200" } } } : null]);
});

test("a slow task that has three times the records is skew, and no straggler", async () => {
  const run = await loadRun("healthy");
  const { executorRunTime, shuffleReadMetrics } = run.stages[0].summary;
  executorRunTime.max = 300_000;
  shuffleReadMetrics.readRecords.max *= 3;
  expect(reportOn(run).findings).toMatchObject([{ reason: "Skew" }]);
});

test("speculation is not advised where there is no second executor for the copy", async () => {
  const run = await loadRun("healthy");
  run.stages[0].summary.executorRunTime.max = 300_000;
  expect(reportOn(run).findings).toMatchObject([{ reason: "Straggler", yaml: "" }]);
});

test.for([
  ["a resource profile", (stage) => (stage.resourceProfileId = 1), {}, "resource profile"],
  [
    "too much to hold",
    (stage) => (stage.summary.memoryBytesSpilled.max = 9000 * MIB),
    {},
    "more and smaller partitions",
  ],
  ["memory off the heap", (_, run) => set(run, { "spark.memory.offHeap.enabled": "true" }), {}, "offHeap.size"],
  [
    "Python's RDDs",
    (stage, run) => set(run, { "spark.kubernetes.resource.type": "python" }) && delete stage.query,
    {},
    "worker.memory",
  ],
  ["a limit", () => {}, { executor: { memoryLimit: "1g" } }, "raise spec.executor.memoryLimit by"],
  ["a manifest that has been given more since", () => {}, { executor: { memory: "8g" } }, "has memory 8g already"],
] as any[])("a spill with %s gets no lines", async ([, change, spec, text]) => {
  const run = await loadRun("spilling");
  change(run.stages[0], run);
  expect(reportOn(run, {}, {}, { spec: merge(MINIMAL, spec) }).findings).toMatchObject([prose(text)]);
});

test("a spill's heap has room for the sort's index too: with 896m, this job still spills", async () =>
  expect(linesOf(reportOn(await loadRun("spilling")).findings[0])).toEqual({ executor: { memory: "1344m" } }));

test("two findings that want a larger heap give one size", async () => {
  const run = await loadRun("spilling");
  Object.assign(run.stages[0], { jvmGcTime: 60_000, executorRunTime: 70_000 });
  expect(reportOn(run).findings).toMatchObject([
    { reason: "GarbageCollection", ...prose('The memory under "Tasks spill to disk" covers this') },
    { reason: "Spill", advice: "Spill" },
  ]);
});

test("a job that a command submitted is told the option", async () => {
  const [finding] = reportOn(
    await loadRun("spilling"),
    {},
    { annotations: { "firesteel.dev/submitted-by": "submit" } },
  ).findings;
  expect(finding.evidence).toContain(`--executor-memory ${linesOf(finding).executor.memory}`);
});

function trendOf(run, sizing, advised) {
  const times = { startTime: new Date(0).toISOString(), endTime: new Date(1000).toISOString() };
  const past: any = { name: "last", state: "COMPLETED", ...times, peaks: peaksOf(run) };
  const status = { recentRuns: [past], sizing: { ...advised, reason: "", since: times.startTime } };
  const schedule: any = { metadata: {}, spec: { template: MINIMAL, sizing }, status };
  return { schedule, trend: toTrend(schedule, [toReading(schedule, past, run)]) };
}

test("a schedule's report and its run's have the size that sizing advises, and say what peak that goes by", async () => {
  const run = await loadRun("oversized");
  const { schedule, trend } = trendOf(run, { mode: "Advise" }, { memory: "1280m" });
  for (const { findings } of [trend, reportOn(run, {}, OF_SCHEDULE, { schedule })])
    expect(findings.map(linesOf)).toEqual([{ template: { executor: { memory: "1280m" } } }]);
  expect(tablesOf(trend).at(-1)?.rows).toContainEqual([
    "heap needed",
    expect.stringMatching(`^${peaksOf(run).memoryMiB} MiB, the highest peak`),
  ]);
  expect(trendOf(run, { mode: "Advise" }, { memory: "4g" }).trend.findings).toEqual([]);
});

test("a size that differs from sizing's says why, and one for an applied sizing moves both its bounds", async () => {
  const run = await loadRun("spilling");
  expect(trendOf(run, { mode: "Advise" }, { memory: "512m" }).trend.findings[0].evidence).toContain(
    "Sizing has memory 512m, as",
  );
  const { sizing } = linesOf(trendOf(run, { mode: "Apply", maxMemory: "600m" }, { memory: "512m" }).trend.findings[0]);
  expect(sizing).toEqual({ minMemory: expect.any(String), maxMemory: sizing.minMemory });
  expect(trendOf(run, { mode: "Apply", ...sizing }, {}).trend.findings).toMatchObject([{ yaml: "" }]);
});
