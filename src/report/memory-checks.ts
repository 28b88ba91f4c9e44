// Too little memory, and too much.
import type { MemoryField } from "../application/decide/out-of-memory.ts";
import { type Candidate, type Evidence, worst } from "./evidence.ts";
import { sumOf } from "./rest.ts";
import { counted, formatBytes, formatNumber, formatShare, formatSize, formatTime, MIB } from "./units.ts";
import { type LostExecutor, MARGIN, MIN_HEAP_MIB, roundUpMiB } from "./usage.ts";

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
  const executor = {
    ...(ofHeap && { memory: formatSize(2 * heapMiB) }),
    ...(beside && { memoryOverhead: formatSize(roundUpMiB(2 * overheadMiB)) }),
  };
  const title = "Executors ran out of memory";
  return { reason: "OutOfMemory", title, evidence: evidence.filter(Boolean).join(" "), stake: 3, change: { executor } };
}

function nearLimit({ usage, role, overheadMiB, heapMiB, peaks }: Evidence): Candidate | undefined {
  const { asked, used = 0 } = usage.processBytes;
  // Spark does not know a driver's memoryLimit.
  if (role === "driver") return undefined;
  // A heap that is in use to its end fills most of any pod.
  if (used < 0.95 * asked || (peaks.memoryOverheadMiB ?? 0) < 0.9 * overheadMiB) return undefined;
  const besideMiB = Math.max(overheadMiB, used / MIB - heapMiB);
  return {
    reason: "NearMemoryLimit",
    title: "Executors are close to being killed for memory",
    evidence: `The processes of one peaked at ${formatBytes(used)}, ${formatShare(used, asked)} of the limit of ${formatBytes(asked)}.`,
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

function garbageCollection(evidence: Evidence): Candidate | undefined {
  const { role, heapMiB, taskMs, usage } = evidence;
  const gcMs = sumOf(evidence.run.stages, (stage) => stage.jvmGcTime);
  if (gcMs < 10_000 || gcMs < taskMs / 10) return undefined;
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
  if (!hasSucceeded || peaks.isTruncated || evidence.isSized || isPressed || peaks.memoryMiB === undefined)
    return undefined;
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

export const MEMORY_CHECKS = [outOfMemory, nearLimit, spill, garbageCollection, oversized];
