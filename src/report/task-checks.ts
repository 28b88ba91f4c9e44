// How the work was spread over tasks and executors.
import { DYNAMIC } from "../spark/conf/fields.ts";
import { type Candidate, type Evidence, worst } from "./evidence.ts";
import { type Stage, sumOf } from "./rest.ts";
import { counted, formatNumber, formatShare, formatTime, HOUR_MS, MIB } from "./units.ts";
import { BUSY_ENOUGH, confOf } from "./usage.ts";

function otherLosses({ lost, usage, run }: Evidence): Candidate | undefined {
  const others = lost.filter(({ cause }) => cause === "evicted or deleted" || cause === "other");
  if (others.length === 0) return undefined;
  const wereRemoved = others.every(({ cause }) => cause !== "other");
  const failedTasks = sumOf(run.stages, (stage) => stage.numFailedTasks);
  const handOver = { "spark.decommission.enabled": "true", "spark.storage.decommission.enabled": "true" };
  return {
    reason: "LostExecutors",
    title: "Executors were lost",
    evidence: `${others.length} of ${counted(usage.count, "executor")} ended early, and ${counted(failedTasks, "task")} failed. ${
      wereRemoved
        ? "Their pods were evicted or deleted; they can hand their data on first."
        : "Keep such pods to see why."
    }`,
    stake: others.length / usage.count,
    change: wereRemoved ? { sparkConf: handOver } : { executor: { deleteOnTermination: false } },
  };
}

function overrunMs({ summary }: Stage): number {
  const [median = 0, longest = 0] = summary?.executorRunTime ?? [];
  return longest >= 5 * median ? longest - median : 0;
}

/** The median task's and the largest one's, if those are far apart. */
function unevenRecords({ summary }: Stage): [number, number] | undefined {
  const read = summary ? [summary.shuffleReadMetrics.readRecords, summary.inputMetrics.recordsRead] : [];
  return read.find(([median, most]) => most > 0 && most >= 5 * median);
}

function describeOverrun({ stageId, summary }: Stage): string {
  const [median, longest] = summary?.executorRunTime ?? [];
  return `In stage ${stageId} the longest task took ${formatTime(longest)} and the median one ${formatTime(median)}`;
}

function skew({ run, durationMs }: Evidence): Candidate | undefined {
  const stage = worst(run.stages.filter(unevenRecords), overrunMs);
  if (stage?.summary === undefined || overrunMs(stage) < Math.max(5000, durationMs / 20)) return undefined;
  const [median, most] = (unevenRecords(stage) ?? []).map((count) => count.toLocaleString("en"));
  const largestMiB = stage.summary.shuffleReadMetrics.readBytes[1] / MIB;
  const part = largestMiB >= 4 ? `${Math.min(64, Math.floor(largestMiB / 4))}m` : `${Math.ceil(largestMiB * 256)}k`;
  const splitJoins = {
    "spark.sql.adaptive.forceOptimizeSkewedJoin": "true",
    "spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes": part,
    "spark.sql.adaptive.advisoryPartitionSizeInBytes": part,
  };
  const limit =
    largestMiB > 0
      ? "These settings split a join's large partitions; a hot key of a grouping or a window needs salting in the program."
      : "This setting splits large files; a gzipped file or a JDBC range needs splitting at its source.";
  return {
    reason: "Skew",
    title: "A few tasks have most of the data",
    evidence: `${describeOverrun(stage)}; the largest read ${most} records and the median one ${median}. ${limit}`,
    stake: Math.min(1, overrunMs(stage) / durationMs),
    change: { sparkConf: largestMiB > 0 ? splitJoins : { "spark.sql.files.maxPartitionBytes": "32m" } },
  };
}

/** The floor is high, because a JVM's first task also loads the classes. */
function straggler({ run, durationMs, role }: Evidence): Candidate | undefined {
  const stage = worst(
    run.stages.filter((each) => !unevenRecords(each)),
    overrunMs,
  );
  if (stage === undefined || overrunMs(stage) < Math.max(60_000, durationMs / 10)) return undefined;
  if (role === "driver" || confOf(run).boolean("spark.speculation")) return undefined;
  return {
    reason: "Straggler",
    title: "A task is slow without having more data",
    evidence: `${describeOverrun(stage)}. If a task may safely run twice, Spark can start a copy elsewhere.`,
    stake: Math.min(1, overrunMs(stage) / durationMs),
    change: { sparkConf: { "spark.speculation": "true" } },
  };
}

function idleCores(evidence: Evidence): Candidate | undefined {
  const { run, usage, peaks, hasSucceeded } = evidence;
  const [conf, { asked, used = 0 }] = [confOf(run), usage.coreHours];
  const instances = conf.boolean(`${DYNAMIC}.enabled`) ? 0 : (conf.integer("spark.executor.instances", 0) ?? 0);
  const wanted = Math.max(1, Math.ceil((peaks.busyExecutors ?? Infinity) / BUSY_ENOUGH));
  // Cores that wait for a skewed task are that finding's.
  const hasCause = skew(evidence) ?? straggler(evidence);
  if (!hasSucceeded || peaks.isTruncated || evidence.isSized || hasCause) return undefined;
  if (wanted >= instances || (asked - used) * HOUR_MS < 120_000) return undefined;
  return {
    reason: "IdleCores",
    title: "Most executors are idle",
    evidence: `While stages ran, ${formatNumber(peaks.busyExecutors)} of ${instances} executors were busy on average. Tasks used ${formatShare(used, asked)} of the core-hours.`,
    stake: 1 - wanted / instances,
    change: { executor: { instances: wanted } },
  };
}

function tinyTasks({ run, taskMs }: Evidence): Candidate | undefined {
  const areTiny = ({ numTasks, summary }: Stage): boolean =>
    numTasks > 5000 && (summary?.executorRunTime[0] ?? Infinity) < 100;
  const stage = worst(run.stages.filter(areTiny), ({ numTasks }) => numTasks);
  if (stage === undefined) return undefined;
  const { stageId, numTasks, executorRunTime, summary, shuffleReadBytes, inputBytes } = stage;
  const partitions = String(Math.max(200, Math.ceil(executorRunTime / 1000)));
  const forFiles = { "spark.sql.files.maxPartitionNum": partitions };
  const forShuffles = { "spark.sql.shuffle.partitions": partitions, "spark.default.parallelism": partitions };
  return {
    reason: "TinyTasks",
    title: "Tasks are too small to repay their start",
    evidence: `Stage ${stageId} has ${counted(numTasks, "task")}, and the median one took ${formatTime(summary?.executorRunTime[0])}. A number of partitions in the program wins over these settings.`,
    stake: executorRunTime / Math.max(1, taskMs) / 2,
    change: { sparkConf: inputBytes > shuffleReadBytes ? forFiles : forShuffles },
  };
}

export const TASK_CHECKS = [otherLosses, skew, straggler, idleCores, tinyTasks];
