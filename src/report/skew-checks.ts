// Stages that wait for one task, whether that has more data than the others or not.
import { type Advice, type Candidate, type Evidence, worst } from "./evidence.ts";
import type { Join, Spread, Stage } from "./rest.ts";
import { formatBytes, formatTime, MIB } from "./units.ts";
import { confOf } from "./usage.ts";

const ADAPTIVE = "spark.sql.adaptive";
/** Also Spark's own measure of a skewed partition. */
const FACTOR = 5;
export const LEAST_SPILL_BYTES = 64 * MIB;

const isUneven = ({ usual, max }: Spread): boolean => max > 0 && max >= FACTOR * usual;

function overrunMs({ summary }: Stage): number {
  return summary && isUneven(summary.executorRunTime) ? summary.executorRunTime.max - summary.executorRunTime.usual : 0;
}

/** Twice the records can take five times as long, as in a sort or a join. */
function unevenRecords({ summary }: Stage): Spread | undefined {
  const read = summary ? [summary.shuffleReadMetrics.readRecords, summary.inputMetrics.recordsRead] : [];
  return read.find(isUneven) ?? read.find(({ usual, max }) => max > 0 && max >= 2 * usual);
}

/** Its large tasks spill, and the others hardly do. */
function spillsForSkew(stage: Stage): boolean {
  const spilled = stage.summary?.memoryBytesSpilled;
  return stage.memoryBytesSpilled >= LEAST_SPILL_BYTES && spilled !== undefined && isUneven(spilled);
}

/** Skew is the cause there, so its spills and its garbage are no findings of their own. */
export function isSkewed(stage: Stage, { durationMs }: Evidence): boolean {
  const isSlowed = overrunMs(stage) >= Math.max(5000, durationMs / 20);
  const records = unevenRecords(stage);
  return records !== undefined && (isSlowed || (isUneven(records) && spillsForSkew(stage)));
}

function others({ numCompleteTasks }: Stage): string {
  return numCompleteTasks === 2 ? "the other" : "half of the tasks at most";
}

function canSplit({ type = "", hotSide }: Join): boolean {
  return (hotSide === "left" ? /^(Inner|Cross|Left(Outer|Semi|Anti))$/ : /^(Inner|Cross|RightOuter)$/).test(type);
}

/** Undefined if Spark can split it. */
function obstacleTo(join: Join, setting: (key: string) => string | undefined): string | undefined {
  const turnedOff = [`${ADAPTIVE}.enabled`, `${ADAPTIVE}.skewJoin.enabled`].find((key) =>
    /^false$/i.test(setting(key) ?? ""),
  );
  if (join.isSplit) return "Spark has split the join already";
  if (join.type === undefined) return "The history server does not say whether Spark can split this kind of join";
  if (!canSplit(join)) return `Spark cannot split the ${join.hotSide} side of a ${join.type} join`;
  if (join.hasOneWriter) return "Spark cannot split a partition that one task wrote";
  if (join.largestBytes <= (Number(setting(`${ADAPTIVE}.skewJoin.skewedPartitionFactor`)) || FACTOR) * join.usualBytes)
    return "The partitions are too alike in bytes for Spark to split one";
  if (turnedOff) return `Spark splits no join while ${turnedOff} is false`;
  return join.isAdaptive ? undefined : "Spark splits no join of a query that it does not adapt, such as a stream";
}

function splitJoin({ usualBytes, largestBytes }: Join, stage: Stage): Advice {
  const partKiB = Math.ceil(Math.min(64 * MIB, Math.max(usualBytes, largestBytes / 32)) / 1024);
  const part = partKiB >= 4096 ? `${Math.floor(partKiB / 1024)}m` : `${partKiB}k`;
  const sparkConf = {
    [`${ADAPTIVE}.forceOptimizeSkewedJoin`]: "true",
    [`${ADAPTIVE}.skewJoin.skewedPartitionThresholdInBytes`]: part,
    [`${ADAPTIVE}.advisoryPartitionSizeInBytes`]: part,
  };
  return { kind: "Skew.join", sparkConf, stage };
}

function cureOfSkew(stage: Stage, { run }: Evidence): [cure: string, advice?: Advice] {
  const { query, summary } = stage;
  if (unevenRecords(stage) !== summary?.shuffleReadMetrics.readRecords)
    return [
      "Split the largest input at its source, such as a gzipped file or a JDBC range, or repartition after reading it.",
    ];
  const salt = "add a second column to the key, or treat the hot key apart";
  const grouping = query?.operators.find((name) => /Window|Groups?In(Pandas|Arrow)|MapGroups|CoGroup/.test(name));
  if (grouping)
    return [
      `All rows of a key go to one task of ${grouping.includes("Window") ? "a window" : "a grouping"}, and no setting splits that. In the program, ${salt}.`,
    ];
  const [join] = query?.joins.toSorted((a, b) => b.largestBytes - a.largestBytes) ?? [];
  if (join === undefined) return [`All rows of a key go to one task. In the program, ${salt}.`];
  const conf = confOf(run);
  const setting = (key: string): string | undefined => query?.sessionConf[key] ?? conf.get(key);
  const obstacle = obstacleTo(join, setting);
  if (obstacle) return [`${obstacle}. In the program, broadcast the smaller side, or ${salt}.`];
  return ["Spark can split the join's large partitions.", splitJoin(join, stage)];
}

function skew(evidence: Evidence): Candidate | undefined {
  const skewed = evidence.run.stages.filter((each) => isSkewed(each, evidence));
  const stage = worst(skewed, (each) => 1 + overrunMs(each));
  const records = stage && unevenRecords(stage);
  if (stage?.summary === undefined || records === undefined) return undefined;
  const { executorRunTime: time, memoryBytesSpilled: spilled, shuffleReadMetrics } = stage.summary;
  const [most, usual] = [records.max, records.usual].map((count) => count.toLocaleString("en"));
  const [cure, advice] = cureOfSkew(stage, evidence);
  const cause = records === shuffleReadMetrics.readRecords ? "A hot key" : "One large input";
  const spill = spillsForSkew(stage) ? ` That is why a task spilled ${formatBytes(spilled.max)}.` : "";
  return {
    reason: "Skew",
    title: spill ? `${cause} makes a task spill` : `${cause} keeps its stage waiting`,
    evidence: `In stage ${stage.stageId} one task read ${most} records, and ${others(stage)} ${usual}. The longest took ${formatTime(time.max)}, and ${others(stage)} ${formatTime(time.usual)}.${spill} ${cure}`,
    stake: Math.min(1, time.max / evidence.durationMs),
    advice,
  };
}

/** The floor is high, because a JVM's first task also loads the classes. */
function straggler({ run, durationMs, role, usage }: Evidence): Candidate | undefined {
  const stage = worst(
    run.stages.filter((each) => !unevenRecords(each)),
    overrunMs,
  );
  if (stage?.summary === undefined || overrunMs(stage) < Math.max(60_000, durationMs / 10)) return undefined;
  if (role === "driver" || confOf(run).boolean("spark.speculation")) return undefined;
  const { usual, max } = stage.summary.executorRunTime;
  // Spark starts no copy beside the original.
  const canCopy = usage.count > 1;
  const cure = canCopy
    ? "If its node was at fault and a task may safely run twice, Spark can start a copy elsewhere."
    : "Look for a slow call in the program, or a busy node.";
  return {
    reason: "Straggler",
    title: "A task is slow without having more data",
    evidence: `In stage ${stage.stageId} the longest task took ${formatTime(max)}, and ${others(stage)} ${formatTime(usual)}. ${cure}`,
    stake: Math.min(1, overrunMs(stage) / durationMs),
    advice: canCopy ? { kind: "Straggler", sparkConf: { "spark.speculation": "true" }, stage } : undefined,
  };
}

export const SKEW_CHECKS = [skew, straggler];
