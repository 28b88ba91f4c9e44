// Too little memory, and too much.
import type { MemoryField } from "../application/decide/out-of-memory.ts";
import { K8S } from "../spark/conf/conf.ts";
import { sizingAdvice } from "./advice.ts";
import { type Candidate, type Evidence, worst } from "./evidence.ts";
import { type Recorded, type Stage, sumOf } from "./rest.ts";
import { isSkewed, LEAST_SPILL_BYTES } from "./skew-checks.ts";
import { counted, formatBytes, formatNumber, formatShare, formatTime, MIB } from "./units.ts";
import {
  confOf,
  hasContainers,
  type LostExecutor,
  MARGIN,
  memoryFractionOf,
  MIN_HEAP_MIB,
  MIN_OVERHEAD_MIB,
  RESERVED_MIB,
  roundUpMiB,
} from "./usage.ts";

const MOST_GROWTH = 4;

/** A job that fails for it often ends before Spark has logged the loss, so the operator's word counts too. */
function outOfMemory({ lost, heapMiB, overheadMiB, ranOutOf, usage, role }: Evidence): Candidate | undefined {
  const has = (field: MemoryField, cause: LostExecutor["cause"]): boolean =>
    ranOutOf.includes(field) || lost.some((each) => each.cause === cause);
  const [ofHeap, beside] = [has("memory", "out of heap"), has("memoryOverhead", "killed for memory")];
  if (role === "driver" || (!ofHeap && !beside)) return undefined;
  const evidence = [
    ofHeap && `A heap of ${formatBytes(heapMiB * MIB)} was exhausted.`,
    beside && `A process died in a pod with a limit of ${formatBytes(usage.processBytes.asked)}.`,
  ];
  const sizes = {
    ...(ofHeap && { memory: 2 * heapMiB }),
    ...(beside && { memoryOverhead: roundUpMiB(2 * overheadMiB) }),
  };
  return {
    reason: "OutOfMemory",
    title: "Executors ran out of memory",
    evidence: evidence.filter(Boolean).join(" "),
    stake: 3,
    advice: { kind: ofHeap ? "OutOfMemory.heap" : "OutOfMemory.overhead", sizes },
  };
}

function nearLimit({ run, usage, overheadMiB, heapMiB, peaks }: Evidence): Candidate | undefined {
  const { asked, used = 0 } = usage.processBytes;
  // That leaves out a driver that runs the tasks, whose memoryLimit Spark does not know.
  if (!hasContainers(run)) return undefined;
  // A heap that is in use to its end fills most of any pod.
  if (used < 0.95 * asked || (peaks.memoryOverheadMiB ?? 0) < 0.9 * overheadMiB) return undefined;
  // The heap may yet grow to its full size.
  const besideMiB = Math.max(overheadMiB, used / MIB - heapMiB, peaks.memoryOverheadMiB ?? 0);
  return {
    reason: "NearMemoryLimit",
    title: "Executors are close to being killed for memory",
    evidence: `The processes of one peaked at ${formatBytes(used)}, ${formatShare(used, asked)} of the limit of ${formatBytes(asked)}.`,
    stake: 2,
    advice: { kind: "NearMemoryLimit", sizes: { memoryOverhead: roundUpMiB(MARGIN * besideMiB) } },
  };
}

/** Undefined if the stage spills from the heap that the manifest sets. */
function otherMemory({ resourceProfileId, query }: Stage, run: Recorded): string | undefined {
  const conf = confOf(run);
  if (resourceProfileId !== 0) return "The program's resource profile sets the memory of its executors.";
  if (query && conf.boolean("spark.memory.offHeap.enabled"))
    return "Its memory is spark.memory.offHeap.size, and not the heap.";
  const isPythonRdd = query === undefined && conf.get(`${K8S}.resource.type`) === "python";
  return isPythonRdd ? "An RDD in Python spills beyond spark.python.worker.memory, whatever the heap." : undefined;
}

/** Tasks that run side by side share a part of the heap. */
function heapToHold(spilledMiB: number, tasks: number, { run, heapMiB }: Evidence): number {
  const forSpilledMiB = (spilledMiB * tasks) / memoryFractionOf(run);
  // What a task still held at its end is no more than its share, or than one of its spills.
  const forRestMiB = Math.min(forSpilledMiB, heapMiB - RESERVED_MIB);
  // A sort doubles its index while it holds the old one, so it needs up to twice what it spills.
  const wantedMiB = RESERVED_MIB + 2 * (forSpilledMiB + forRestMiB);
  return roundUpMiB(Math.max(wantedMiB, heapMiB + forSpilledMiB, 1.5 * heapMiB));
}

function spill(evidence: Evidence): Candidate | undefined {
  const { run, heapMiB, usage, taskMs } = evidence;
  const even = run.stages.filter((each) => !isSkewed(each, evidence));
  const stage = worst(even, ({ memoryBytesSpilled }) => memoryBytesSpilled);
  if (stage === undefined || stage.memoryBytesSpilled < LEAST_SPILL_BYTES) return undefined;
  const { stageId, memoryBytesSpilled, diskBytesSpilled, numTasks, summary } = stage;
  const mostMiB = (summary?.memoryBytesSpilled.max ?? memoryBytesSpilled / numTasks) / MIB;
  const memory = heapToHold(mostMiB, Math.min(usage.cores, numTasks), evidence);
  const obstacle =
    otherMemory(stage, run) ??
    (memory > MOST_GROWTH * heapMiB && `It would take a heap of ${formatBytes(memory * MIB)} to hold that.`);
  const cure = obstacle
    ? `${obstacle} Give the stage more and smaller partitions.`
    : "More and smaller partitions would also do.";
  return {
    reason: "Spill",
    title: "Tasks spill to disk",
    evidence: `The ${counted(numTasks, "task")} of stage ${stageId} spilled ${formatBytes(memoryBytesSpilled)}, which is ${formatBytes(diskBytesSpilled)} on disk. ${cure}`,
    // Spark does not time spills. Half of the stage stands for that.
    stake: stage.executorRunTime / Math.max(1, taskMs) / 2,
    advice: obstacle ? undefined : { kind: "Spill", sizes: { memory } },
  };
}

function garbageCollection(evidence: Evidence): Candidate | undefined {
  const { run, heapMiB, taskMs, usage } = evidence;
  const counts = (stage: Stage): boolean => stage.resourceProfileId === 0 && !isSkewed(stage, evidence);
  const gcMs = sumOf(run.stages.filter(counts), (stage) => stage.jvmGcTime);
  if (gcMs < 10_000 || gcMs < taskMs / 10) return undefined;
  const { used, asked } = usage.heapBytes;
  const peak = used ? ` The heap peaked at ${formatBytes(used)} of ${formatBytes(asked)}.` : "";
  return {
    reason: "GarbageCollection",
    title: "Garbage collection slows the tasks",
    evidence: `It took ${formatTime(gcMs)}, ${formatShare(gcMs, taskMs)} of their time.${peak}`,
    stake: Math.min(1, gcMs / taskMs),
    advice: { kind: "GarbageCollection", sizes: { memory: roundUpMiB(1.5 * heapMiB) } },
  };
}

function oversized(evidence: Evidence): Candidate | undefined {
  const { peaks, heapMiB, usage, role, hasSucceeded } = evidence;
  const isPressed = peaks.hasSpilled || outOfMemory(evidence) || nearLimit(evidence) || garbageCollection(evidence);
  if (!hasSucceeded || peaks.isTruncated || evidence.isSized || isPressed || peaks.memoryMiB === undefined)
    return undefined;
  // What the overhead cannot take must stay in the heap, whose unused part the pod spends on it.
  const overheadMiB = (memory: number): number => Math.max(MIN_OVERHEAD_MIB, (evidence.overheadMiB * memory) / heapMiB);
  const forHeapMiB = MARGIN * peaks.memoryMiB;
  const excessMiB = Math.max(0, (peaks.memoryOverheadMiB ?? 0) - overheadMiB(forHeapMiB));
  const enoughMiB = Math.max(MIN_HEAP_MIB, roundUpMiB(forHeapMiB + excessMiB));
  const advisedMiB = sizingAdvice(evidence, "memory");
  const memory = advisedMiB ?? enoughMiB;
  if (enoughMiB > 0.6 * heapMiB || heapMiB - enoughMiB < 1024 || memory >= heapMiB) return undefined;
  const { heapBytes, processBytes, gbHours } = usage;
  const stake = ((heapMiB - memory) * MIB) / processBytes.asked;
  const size = advisedMiB ? "This size, which sizing has from all recent runs," : "This size";
  return {
    reason: "Oversized",
    title: role === "driver" ? "The driver has more memory than it uses" : "Executors have more memory than they use",
    evidence: `The heap peaked at ${formatBytes(heapBytes.used)} of ${formatBytes(heapBytes.asked)}. ${size} would save ${formatNumber(stake * gbHours.asked)} of ${formatNumber(gbHours.asked)} GB-hours.`,
    stake,
    advice: { kind: "Oversized", sizes: { memory } },
  };
}

export const MEMORY_CHECKS = [outOfMemory, nearLimit, spill, garbageCollection, oversized];
