// What is worth changing. Each check has a floor, so that a short job's noise is no finding.
import type { Role } from "../api/names.ts";
import type { Peaks } from "../api/schedule-schema.ts";
import { writeManifest } from "../input/manifests.ts";
import { DYNAMIC } from "../spark/conf/fields.ts";
import { endMsOf, type Recorded, type Stage, sumOf } from "./rest.ts";
import { counted, formatBytes, formatNumber, formatShare, formatSize, formatTime, HOUR_MS, MIB } from "./units.ts";
import {
  askedMiB,
  BUSY_ENOUGH,
  confOf,
  type LostExecutor,
  lostExecutors,
  MARGIN,
  MIN_HEAP_MIB,
  peaksOf,
  roundUpMiB,
  type Usage,
  usageOf,
  workerRole,
} from "./usage.ts";

export const MAX_FINDINGS = 5;

export interface Finding {
  reason: string;
  title: string;
  evidence: string;
  /** The lines to change in the manifest. */
  yaml: string;
}

/** `stake` ranks it: the share of the run's time or cost, and above 1 for what makes runs fail. */
type Candidate = Omit<Finding, "yaml"> & { stake: number; change: object };

interface Evidence {
  run: Recorded;
  /** The one that runs the tasks. */
  role: Role;
  usage: Usage;
  peaks: Peaks;
  heapMiB: number;
  overheadMiB: number;
  lost: LostExecutor[];
  durationMs: number;
  taskMs: number;
  /** Only such a run shows all that the job needs. */
  hasSucceeded: boolean;
}

function worst(stages: Stage[], valueOf: (stage: Stage) => number): Stage | undefined {
  return stages.filter((stage) => valueOf(stage) > 0).sort((a, b) => valueOf(b) - valueOf(a))[0];
}

function outOfMemory({ lost, heapMiB, overheadMiB }: Evidence): Candidate | undefined {
  const [ofHeap = 0, killed = 0] = ["out of heap", "killed for memory"].map(
    (cause) => lost.filter((each) => each.cause === cause).length,
  );
  if (ofHeap + killed === 0) return undefined;
  const evidence = [
    ofHeap > 0 && `${counted(ofHeap, "executor")} exhausted a heap of ${formatBytes(heapMiB * MIB)}.`,
    killed > 0 && `${counted(killed, "executor")} went over the pod's memory limit.`,
  ];
  const executor = {
    ...(ofHeap > 0 && { memory: formatSize(2 * heapMiB) }),
    ...(killed > 0 && { memoryOverhead: formatSize(roundUpMiB(2 * overheadMiB)) }),
  };
  const title = "Executors ran out of memory";
  return { reason: "OutOfMemory", title, evidence: evidence.filter(Boolean).join(" "), stake: 3, change: { executor } };
}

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

function nearLimit({ usage, role, overheadMiB, heapMiB, peaks }: Evidence): Candidate | undefined {
  const { asked, used = 0 } = usage.processBytes;
  // A heap that is in use to its end fills most of any pod.
  if (used < 0.95 * asked || (peaks.memoryOverheadMiB ?? 0) < 0.9 * overheadMiB) return undefined;
  const besideMiB = Math.max(overheadMiB, used / MIB - heapMiB);
  return {
    reason: "NearMemoryLimit",
    title: `The ${role}'s pod is close to being killed for memory`,
    evidence: `Its processes peaked at ${formatBytes(used)}, ${formatShare(used, asked)} of the limit of ${formatBytes(asked)}.`,
    stake: 2,
    change: { [role]: { memoryOverhead: formatSize(roundUpMiB(MARGIN * besideMiB)) } },
  };
}

function spill({ run, role, heapMiB, usage, taskMs }: Evidence): Candidate | undefined {
  const stage = worst(run.stages, ({ memoryBytesSpilled }) => memoryBytesSpilled);
  if (stage === undefined || stage.memoryBytesSpilled < 64 * MIB) return undefined;
  const { stageId, memoryBytesSpilled, diskBytesSpilled, numTasks } = stage;
  // Tasks that run side by side share 60% of a heap.
  const lackingMiB = ((memoryBytesSpilled / MIB / numTasks) * Math.min(usage.cores, numTasks)) / 0.6;
  const wantedMiB = Math.min(Math.max(heapMiB + lackingMiB, 1.5 * heapMiB), 4 * heapMiB);
  return {
    reason: "Spill",
    title: "Tasks spill to disk",
    evidence: `The ${counted(numTasks, "task")} of stage ${stageId} spilled ${formatBytes(memoryBytesSpilled)}, which is ${formatBytes(diskBytesSpilled)} on disk. More and smaller partitions would also do.`,
    // Spark does not time spills. Half of the stage stands for that.
    stake: stage.executorRunTime / Math.max(1, taskMs) / 2,
    change: { [role]: { memory: formatSize(roundUpMiB(wantedMiB)) } },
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
  const partMiB = formatSize(Math.max(1, Math.min(64, Math.floor(largestMiB / 4))));
  const splitJoins = {
    "spark.sql.adaptive.forceOptimizeSkewedJoin": "true",
    "spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes": partMiB,
    "spark.sql.adaptive.advisoryPartitionSizeInBytes": partMiB,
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

function gcMsOf({ run }: Evidence): number {
  const gcMs = sumOf(run.stages, (stage) => stage.jvmGcTime);
  return gcMs >= 10_000 ? gcMs : 0;
}

function garbageCollection(evidence: Evidence): Candidate | undefined {
  const { role, heapMiB, taskMs, usage } = evidence;
  const gcMs = gcMsOf(evidence);
  if (gcMs === 0 || gcMs < taskMs / 10) return undefined;
  return {
    reason: "GarbageCollection",
    title: "Garbage collection slows the tasks",
    evidence: `It took ${formatTime(gcMs)}, ${formatShare(gcMs, taskMs)} of their time. The heap peaked at ${formatBytes(usage.heapBytes.used)} of ${formatBytes(usage.heapBytes.asked)}.`,
    stake: Math.min(1, gcMs / taskMs),
    change: { [role]: { memory: formatSize(roundUpMiB(1.5 * heapMiB)) } },
  };
}

function oversized(evidence: Evidence): Candidate | undefined {
  const { peaks, heapMiB, usage, role, hasSucceeded } = evidence;
  const isPressed = peaks.hasSpilled || outOfMemory(evidence) || garbageCollection(evidence);
  if (!hasSucceeded || isPressed || peaks.memoryMiB === undefined) return undefined;
  const wantedMiB = Math.max(MIN_HEAP_MIB, roundUpMiB(MARGIN * peaks.memoryMiB));
  if (wantedMiB > 0.6 * heapMiB || heapMiB - wantedMiB < 1024) return undefined;
  const { heapBytes, processBytes, gbHours } = usage;
  const stake = ((heapMiB - wantedMiB) * MIB) / processBytes.asked;
  return {
    reason: "Oversized",
    title: role === "driver" ? "The driver has more memory than it uses" : "Executors have more memory than they use",
    evidence: `The heap peaked at ${formatBytes(heapBytes.used)} of ${formatBytes(heapBytes.asked)}. This size would save ${formatNumber(stake * gbHours.asked)} of ${formatNumber(gbHours.asked)} GB-hours.`,
    stake,
    change: { [role]: { memory: formatSize(wantedMiB) } },
  };
}

function idleCores(evidence: Evidence): Candidate | undefined {
  const { run, usage, peaks, hasSucceeded } = evidence;
  const [conf, { asked, used = 0 }] = [confOf(run), usage.coreHours];
  const instances = conf.boolean(`${DYNAMIC}.enabled`) ? 0 : (conf.integer("spark.executor.instances", 0) ?? 0);
  const wanted = Math.max(1, Math.ceil((peaks.busyExecutors ?? Infinity) / BUSY_ENOUGH));
  // Cores that wait for a skewed task are that finding's.
  const hasCause = skew(evidence) ?? straggler(evidence);
  if (!hasSucceeded || hasCause || wanted >= instances || (asked - used) * HOUR_MS < 120_000) return undefined;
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

const CHECKS = [
  outOfMemory,
  nearLimit,
  otherLosses,
  spill,
  skew,
  straggler,
  garbageCollection,
  oversized,
  idleCores,
  tinyTasks,
];

/** `isOfSchedule`: the lines belong in a schedule's template. */
export function findingsOf(
  run: Recorded,
  { hasSucceeded, isOfSchedule }: { hasSucceeded: boolean; isOfSchedule: boolean },
): Finding[] {
  const role = workerRole(run);
  const evidence: Evidence = {
    run,
    role,
    ...askedMiB(run, role),
    usage: usageOf(run, role),
    peaks: peaksOf(run),
    lost: lostExecutors(run),
    durationMs: Math.max(1, endMsOf(run) - run.attempt.startTimeEpoch),
    taskMs: sumOf(run.stages, (stage) => stage.executorRunTime),
    hasSucceeded: hasSucceeded && run.attempt.completed,
  };
  return CHECKS.flatMap((check) => check(evidence) ?? [])
    .sort((a, b) => b.stake - a.stake)
    .slice(0, MAX_FINDINGS)
    .map(({ reason, title, evidence, change }) => {
      const yaml = writeManifest({ spec: isOfSchedule ? { template: change } : change });
      return { reason, title, evidence, yaml };
    });
}
