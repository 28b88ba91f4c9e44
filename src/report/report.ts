// The report on one attempt. `firesteel report -o json` prints it as it is, so its fields stay.
import type { Application } from "../api/application.ts";
import { ANNOTATION, LABEL } from "../api/names.ts";
import type { Attempt, Diagnosis } from "../api/status-schema.ts";
import { ranOutOf } from "../application/decide/out-of-memory.ts";
import type { Finding } from "./evidence.ts";
import { findingsOf } from "./findings.ts";
import { gapsOf } from "./gaps.ts";
import { durationMsOf, endMsOf, longestStages, type Recorded, type Stage, sumOf } from "./rest.ts";
import { type Phase, timePhases } from "./time.ts";
import { type LostExecutor, lostExecutors, type Usage, usageOf, workerRole } from "./usage.ts";

const STAGES_SHOWN = 10;

export interface StageRow {
  id: number;
  attempt: number;
  name: string;
  /** From the start of the first phase. */
  startMs: number;
  durationMs: number;
  tasks: number;
  medianTaskMs?: number;
  longestTaskMs?: number;
  gcMs: number;
  spilledBytes: number;
}

export interface Totals {
  stages: number;
  tasks: number;
  failedTasks: number;
  taskMs: number;
  gcMs: number;
  inputBytes: number;
  shuffleBytes: number;
  memorySpilledBytes: number;
  diskSpilledBytes: number;
}

export interface Report {
  kind: "Report";
  namespace: string;
  name: string;
  /** That started it. */
  schedule?: string;
  attempt: number;
  outcome?: string;
  /** Why it failed. */
  diagnosis?: Diagnosis;
  appId: string;
  /** The event log has its end. */
  isWhole: boolean;
  /** The history server lacks some of its stages, executors or tasks. */
  isTruncated: boolean;
  durationMs: number;
  time: Phase[];
  driver: Usage;
  /** Absent under a local master. */
  executors?: Usage;
  totals: Totals;
  /** The longest, in their order. */
  stages: StageRow[];
  lostExecutors: LostExecutor[];
  /** What the figures lack. */
  notes: string[];
  findings: Finding[];
}

export function totalsOf({ stages }: Recorded): Totals {
  const sum = (valueOf: (stage: Stage) => number): number => sumOf(stages, valueOf);
  return {
    stages: stages.filter((stage) => stage.firstTaskLaunchedTime !== undefined).length,
    tasks: sum((stage) => stage.numCompleteTasks + stage.numFailedTasks),
    failedTasks: sum((stage) => stage.numFailedTasks),
    taskMs: sum((stage) => stage.executorRunTime),
    gcMs: sum((stage) => stage.jvmGcTime),
    inputBytes: sum((stage) => stage.inputBytes),
    shuffleBytes: sum((stage) => stage.shuffleReadBytes),
    memorySpilledBytes: sum((stage) => stage.memoryBytesSpilled),
    diskSpilledBytes: sum((stage) => stage.diskBytesSpilled),
  };
}

function notesOf(run: Recorded): string[] {
  const gaps = gapsOf(run);
  const isUnsampled = run.stages.length > 0 && usageOf(run, workerRole(run)).heapBytes.used === undefined;
  return [
    !run.attempt.completed &&
      "The event log has no end: the driver still runs, or was killed. The figures go as far as the log does.",
    ...gaps,
    gaps.length > 0 && "So the figures are too low, and no saving is advised.",
    isUnsampled && "No sample of memory was taken: the tasks were shorter than spark.executor.metrics.pollingInterval.",
  ].filter((note) => note !== false);
}

export function toReport({ metadata }: Application, attempt: Attempt, run: Recorded): Report {
  const msOf = (time = ""): number | undefined => Date.parse(time) || undefined;
  // Kueue keeps an application suspended, without an attempt, for as long as it is queued.
  const dueMs = Date.parse(attempt.number === 1 ? metadata.creationTimestamp : attempt.startTime);
  const time = timePhases(run, {
    dueMs,
    scheduledMs: msOf(attempt.scheduledTime),
    runningMs: msOf(attempt.runningTime),
    endMs: msOf(attempt.endTime),
  });
  const schedule = metadata.labels?.[LABEL.scheduleName];
  const stages = longestStages(run, STAGES_SHOWN).map((stage) => ({
    id: stage.stageId,
    attempt: stage.attemptId,
    name: stage.name,
    startMs: (stage.firstTaskLaunchedTime ?? dueMs) - dueMs,
    durationMs: durationMsOf(stage, endMsOf(run)),
    tasks: stage.numTasks,
    medianTaskMs: stage.summary?.executorRunTime[0],
    longestTaskMs: stage.summary?.executorRunTime[1],
    gcMs: stage.jvmGcTime,
    spilledBytes: stage.memoryBytesSpilled,
  }));
  return {
    kind: "Report",
    namespace: metadata.namespace,
    name: metadata.name,
    schedule,
    attempt: attempt.number,
    outcome: attempt.outcome,
    diagnosis: attempt.diagnosis,
    appId: run.appId,
    isWhole: run.attempt.completed,
    isTruncated: gapsOf(run).length > 0,
    durationMs: sumOf(time, ({ ms }) => ms),
    time,
    driver: usageOf(run, "driver"),
    executors: workerRole(run) === "executor" ? usageOf(run, "executor") : undefined,
    totals: totalsOf(run),
    stages: stages.sort((a, b) => a.startMs - b.startMs),
    lostExecutors: lostExecutors(run),
    notes: notesOf(run),
    findings: findingsOf(run, {
      hasSucceeded: attempt.outcome === "Succeeded",
      ranOutOf: ranOutOf(attempt),
      isOfSchedule: schedule !== undefined,
      isSized: metadata.annotations?.[ANNOTATION.afterOutOfMemory] !== undefined,
    }),
  };
}
