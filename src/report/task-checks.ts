// How the work was spread over tasks and executors.
import { DYNAMIC } from "../spark/conf/fields.ts";
import { isSparkAtLeast } from "../spark/model/job.ts";
import { sizingAdvice } from "./advice.ts";
import { type Advice, type Candidate, type Evidence, worst } from "./evidence.ts";
import { type Recorded, type Stage, sumOf } from "./rest.ts";
import { SKEW_CHECKS } from "./skew-checks.ts";
import { counted, formatNumber, formatShare, formatTime, HOUR_MS } from "./units.ts";
import { BUSY_ENOUGH, confOf, hasContainers } from "./usage.ts";

const MANY_TASKS = 5000;

/** No setting keeps a pod from being taken away, so this has no lines to change. */
function otherLosses({ lost, usage, run }: Evidence): Candidate | undefined {
  const others = lost.filter(({ cause }) => cause === "evicted or deleted" || cause === "other");
  if (others.length === 0) return undefined;
  const failedTasks = sumOf(run.stages, (stage) => stage.numFailedTasks);
  const handOver = confOf(run).boolean("spark.decommission.enabled")
    ? ""
    : " With spark.decommission.enabled and spark.storage.decommission.enabled, they first hand their data on.";
  const cause = others.every((each) => each.cause !== "other")
    ? `Their pods were evicted or deleted.${handOver}`
    : "firesteel logs --executors shows the first that failed.";
  return {
    reason: "LostExecutors",
    title: "Executors were lost",
    evidence: `${others.length} of ${counted(usage.count, "executor")} ended early, and ${counted(failedTasks, "task")} failed. ${cause}`,
    stake: others.length / usage.count,
  };
}

function idleCores(evidence: Evidence): Candidate | undefined {
  const { run, usage, peaks, hasSucceeded } = evidence;
  const [conf, { asked, used = 0 }] = [confOf(run), usage.coreHours];
  const instances = conf.boolean(`${DYNAMIC}.enabled`) ? 0 : (conf.integer("spark.executor.instances", 0) ?? 0);
  const enough = Math.max(1, Math.ceil((peaks.busyExecutors ?? Infinity) / BUSY_ENOUGH));
  const wanted = sizingAdvice(evidence, "instances") ?? enough;
  // Cores that wait for a skewed task are that finding's.
  const hasCause = SKEW_CHECKS.some((check) => check(evidence));
  if (!hasSucceeded || peaks.isTruncated || evidence.isSized || hasCause || !hasContainers(run)) return undefined;
  if (Math.max(wanted, enough) >= instances || (asked - used) * HOUR_MS < 120_000) return undefined;
  return {
    reason: "IdleCores",
    title: "Most executors are idle",
    evidence: `While stages ran, ${formatNumber(peaks.busyExecutors)} of ${instances} executors were busy on average. Tasks used ${formatShare(used, asked)} of the core-hours.`,
    stake: 1 - wanted / instances,
    advice: { kind: "IdleCores", sizes: { instances: wanted } },
  };
}

/** Only a setting that made so many tasks can make fewer. */
function fewerTasks(stage: Stage, run: Recorded, partitions: string): Advice | undefined {
  const [{ query, numTasks }, conf] = [stage, confOf(run)];
  const key = ["spark.sql.adaptive.coalescePartitions.initialPartitionNum", "spark.sql.shuffle.partitions"].find(
    (each) => Number(query?.sessionConf[each] ?? conf.get(each)) === numTasks,
  );
  // A stream keeps the number in its checkpoint.
  const hasState = query?.operators.some((name) => /^StateStore|^Streaming|WithState/.test(name));
  if (query?.partitionedBy === "shuffle" && key && !hasState)
    return { kind: "TinyTasks.shuffle", sparkConf: { [key]: partitions }, stage };
  const hasLimit = isSparkAtLeast({ sparkVersion: run.attempt.appSparkVersion }, 3, 5);
  if (query?.partitionedBy !== "files" || !hasLimit) return undefined;
  return { kind: "TinyTasks.files", sparkConf: { "spark.sql.files.maxPartitionNum": partitions }, stage };
}

function tinyTasks({ run, taskMs }: Evidence): Candidate | undefined {
  const areTiny = ({ numTasks, summary }: Stage): boolean =>
    numTasks > MANY_TASKS && (summary?.executorRunTime.median ?? Infinity) < 100;
  const stage = worst(run.stages.filter(areTiny), ({ numTasks }) => numTasks);
  if (stage === undefined) return undefined;
  const { stageId, numTasks, executorRunTime, summary } = stage;
  // A second each, unless a few long tasks have most of the time.
  const partitions = Math.max(200, Math.ceil(Math.min(executorRunTime / 1000, numTasks / 10)));
  const advice = fewerTasks(stage, run, String(partitions));
  const cure = advice ? "" : ` In the program, give it about ${partitions.toLocaleString("en")} partitions.`;
  return {
    reason: "TinyTasks",
    title: "Tasks are too small to repay their start",
    evidence: `Stage ${stageId} has ${counted(numTasks, "task")}, and the median one took ${formatTime(summary?.executorRunTime.median)}.${cure}`,
    stake: executorRunTime / Math.max(1, taskMs) / 2,
    advice,
  };
}

export const TASK_CHECKS = [otherLosses, idleCores, tinyTasks];
