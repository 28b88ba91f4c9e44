// What a run asked for, and what it used.
import type { Role } from "../api/names.ts";
import type { Peaks } from "../api/schedule-schema.ts";
import { Conf, K8S } from "../spark/conf/conf.ts";
import { overheadMiB } from "../spark/properties/resources.ts";
import { gapsOf } from "./gaps.ts";
import { endMsOf, type Executor, maxOf, type Recorded, sumOf } from "./rest.ts";
import { stageTimeMs } from "./time.ts";
import { HOUR_MS, MIB } from "./units.ts";

/** What Spark keeps of a heap for itself, before spark.memory.fraction applies. */
export const RESERVED_MIB = 300;
/** The least that a heap or an overhead is above its peak. */
export const MARGIN = 1.25;
export const MIN_HEAP_MIB = 512;
export const MIN_OVERHEAD_MIB = 384;
/** Executors count as too many when their cores are busy for less of the time than this. */
export const BUSY_ENOUGH = 0.5;

export interface Amount {
  asked: number;
  /** Undefined where it was not measured. */
  used?: number;
}

export interface Usage {
  /** How many there have been. */
  count: number;
  /** Of each. */
  cores: number;
  coreHours: Amount;
  gbHours: Amount;
  /** The limit, and the highest peak of any. */
  heapBytes: Amount;
  processBytes: Amount;
}

export function roundUpMiB(mebibytes: number): number {
  return Math.ceil(mebibytes / 64) * 64;
}

/** The properties that it really ran with. Reading one that is malformed throws a Refusal. */
export function confOf({ environment }: Recorded): Conf {
  const conf = new Conf();
  for (const [key, value] of environment.sparkProperties) conf.set(key, value, key);
  conf.setDefault(`${K8S}.memoryOverheadFactor`, 0.1);
  for (const role of ["driver", "executor"]) conf.setDefault(`spark.${role}.memory`, "1g");
  return conf;
}

/** Under a local master, tasks run in the driver. */
export function workerRole(run: Recorded): Role {
  return confOf(run).get("spark.master")?.startsWith("local") ? "driver" : "executor";
}

/** Other cluster managers go by neither the number of executors nor their overhead. */
export function hasContainers(run: Recorded): boolean {
  return !/^(local|spark:|mesos:)/.test(confOf(run).get("spark.master") ?? "");
}

export function rowsOf({ executors }: Recorded, role: Role): Executor[] {
  return executors.filter(({ id }) => (id === "driver") === (role === "driver"));
}

/** `extrasMiB` is what the pod has beside heap and overhead. */
export function askedMiB(run: Recorded, role: Role): { heapMiB: number; overheadMiB: number; extrasMiB: number } {
  const conf = confOf(run);
  const offHeap = conf.boolean("spark.memory.offHeap.enabled") ? conf.mebibytes("spark.memory.offHeap.size", "b") : 0;
  const isPython = conf.get(`${K8S}.resource.type`) === "python";
  const python = isPython ? conf.mebibytes("spark.executor.pyspark.memory") : 0;
  return {
    heapMiB: conf.mebibytes(`spark.${role}.memory`) ?? 0,
    overheadMiB: overheadMiB({ conf, spec: { sparkVersion: run.attempt.appSparkVersion } }, role),
    extrasMiB: role === "executor" ? (offHeap ?? 0) + (python ?? 0) : 0,
  };
}

function heapOf({ peakMemoryMetrics }: Executor): number {
  return peakMemoryMetrics?.JVMHeapMemory ?? 0;
}

/** The peaks need not have come at once, so this is an upper bound. */
function processOf({ peakMemoryMetrics: peak }: Executor): number {
  return peak ? peak.ProcessTreeJVMRSSMemory + peak.ProcessTreePythonRSSMemory + peak.ProcessTreeOtherRSSMemory : 0;
}

function ofDefaultProfile(rows: Executor[]): Executor[] {
  return rows.filter(({ resourceProfileId }) => resourceProfileId === 0);
}

export function usageOf(run: Recorded, role: Role): Usage {
  const [conf, rows, endMs, isWorker] = [confOf(run), rowsOf(run, role), endMsOf(run), workerRole(run) === role];
  const { heapMiB, overheadMiB, extrasMiB } = askedMiB(run, role);
  const hoursOf = ({ addTime = endMs, removeTime = endMs }: Executor): number =>
    Math.max(0, removeTime - (role === "driver" ? run.attempt.startTimeEpoch : addTime)) / HOUR_MS;
  const coresOf = ({ totalCores }: Executor): number =>
    isWorker ? totalCores : (conf.integer("spark.driver.cores", 1) ?? 1);
  const podMiB = ({ resourceProfileId }: Executor): number => {
    const profile = run.environment.resourceProfiles.find(({ id }) => id === resourceProfileId && id !== 0);
    const { memory, memoryOverhead } = profile?.executorResources ?? {};
    return (memory?.amount ?? heapMiB) + (memoryOverhead?.amount ?? overheadMiB) + extrasMiB;
  };
  // The driver's own row counts its uptime instead of its tasks.
  const taskMs =
    role === "driver" ? sumOf(run.stages, (stage) => stage.executorRunTime) : sumOf(rows, (row) => row.totalDuration);
  const [usual, coreHours] = [ofDefaultProfile(rows), sumOf(rows, (row) => coresOf(row) * hoursOf(row))];
  // A task's time goes on while the driver fetches its result, when its core has the next already.
  const busyHours = Math.min(coreHours, (taskMs * (conf.factor("spark.task.cpus") ?? 1)) / HOUR_MS);
  return {
    count: rows.length,
    cores: maxOf(usual, coresOf),
    coreHours: { asked: coreHours, used: isWorker ? busyHours : undefined },
    gbHours: {
      asked: sumOf(rows, (row) => (podMiB(row) / 1024) * hoursOf(row)),
      used: sumOf(rows, (row) => (processOf(row) / MIB / 1024) * hoursOf(row)) || undefined,
    },
    heapBytes: { asked: heapMiB * MIB, used: maxOf(usual, heapOf) || undefined },
    processBytes: { asked: (heapMiB + overheadMiB + extrasMiB) * MIB, used: maxOf(usual, processOf) || undefined },
  };
}

export function memoryFractionOf(run: Recorded): number {
  return confOf(run).factor("spark.memory.fraction") || 0.6;
}

/** What the role that runs the tasks needed. Sizing and the findings both go by this. */
export function peaksOf(run: Recorded): Peaks {
  const role = workerRole(run);
  const rows = ofDefaultProfile(rowsOf(run, role));
  const [heapMiB, processMiB] = [maxOf(rows, heapOf) / MIB, maxOf(rows, processOf) / MIB];
  // A smaller heap than this would make Spark spill or evict what it held.
  const unifiedMiB = maxOf(rows, (row) => row.peakMemoryMetrics?.OnHeapUnifiedMemory ?? 0) / MIB;
  const forSparkMiB = unifiedMiB / memoryFractionOf(run) + RESERVED_MIB;
  const besideHeapMiB = maxOf(rows, (row) => processOf(row) - heapOf(row)) / MIB - askedMiB(run, role).extrasMiB;
  const [slots, stagesMs] = [maxOf(rows, (row) => row.maxTasks), stageTimeMs(run)];
  const hasWorked = role === "executor" && slots > 0 && stagesMs > 0;
  const busy = sumOf(rows, (row) => row.totalDuration) / slots / stagesMs;
  return {
    memoryMiB: heapMiB > 0 ? Math.ceil(Math.max(heapMiB, forSparkMiB)) : undefined,
    memoryOverheadMiB: heapMiB > 0 && processMiB > 0 ? Math.max(0, Math.ceil(besideHeapMiB)) : undefined,
    busyExecutors: hasWorked ? Math.ceil(busy * 100) / 100 : undefined,
    usableExecutors: hasWorked ? Math.ceil(maxOf(run.stages, (stage) => stage.numCompleteTasks) / slots) : undefined,
    hasSpilled: run.stages.some((stage) => stage.memoryBytesSpilled > 0) || undefined,
    isTruncated: gapsOf(run).length > 0 || undefined,
  };
}

export interface LostExecutor {
  id: string;
  cause: "out of heap" | "killed for memory" | "evicted or deleted" | "other";
}

const LET_GO = /killed by (the )?driver|decommission/i;
const CAUSES: [RegExp, LostExecutor["cause"]][] = [
  [/OOMKilled|killed by YARN for exceeding/, "killed for memory"],
  [/exit code:? 52\b|code 52\b/, "out of heap"],
  [/Evicted|was deleted by a user or the framework|was not found in the cluster/, "evicted or deleted"],
];

/** Spark's own reason is not repeated, as it quotes the pod's log. */
export function lostExecutors({ executors }: Recorded): LostExecutor[] {
  return executors.flatMap(({ id, removeReason: reason }) => {
    const cause = CAUSES.find(([pattern]) => pattern.test(reason ?? ""))?.[1];
    return reason && (cause ?? !LET_GO.test(reason)) ? { id, cause: cause ?? "other" } : [];
  });
}
