// The report on one attempt. `firesteel report -o json` prints it as it is, so its fields stay.
import type { Application } from "../api/application.ts";
import { ANNOTATION, LABEL } from "../api/names.ts";
import type { Schedule } from "../api/schedule-schema.ts";
import type { Attempt, Diagnosis } from "../api/status-schema.ts";
import { ranOutOf } from "../application/decide/out-of-memory.ts";
import { SUBMITTED_BY } from "../diagnosis/words/author.ts";
import { forTerminal } from "../diagnosis/words/terminal.ts";
import type { Circumstances, Recommendation } from "./evidence.ts";
import { findingsOf } from "./findings.ts";
import { gapsOf } from "./gaps.ts";
import { durationMsOf, endMsOf, longestStages, type Recorded, type Stage, sumOf } from "./rest.ts";
import { nameOf } from "./stage-names.ts";
import { type Phase, timePhases } from "./time.ts";
import { confOf, type LostExecutor, lostExecutors, type Usage, usageOf, workerRole } from "./usage.ts";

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
  /** Its tasks without an end, and how long the oldest has run. Without `isExact`, both are upper bounds. */
  unfinished?: { tasks: number; ms: number; isExact: boolean };
}

export interface Totals {
  stages: number;
  tasks: number;
  failedTasks: number;
  /** They count in `tasks`, and in none of the other figures. */
  unfinishedTasks: number;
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
  findings: Recommendation[];
}

export function totalsOf({ stages }: Recorded): Totals {
  const sum = (valueOf: (stage: Stage) => number): number => sumOf(stages, valueOf);
  return {
    stages: stages.filter((stage) => stage.firstTaskLaunchedTime !== undefined).length,
    tasks: sum((stage) => stage.numCompleteTasks + stage.numFailedTasks + (stage.unfinished?.tasks ?? 0)),
    unfinishedTasks: sum((stage) => stage.unfinished?.tasks ?? 0),
    failedTasks: sum((stage) => stage.numFailedTasks),
    taskMs: sum((stage) => stage.executorRunTime),
    gcMs: sum((stage) => stage.jvmGcTime),
    inputBytes: sum((stage) => stage.inputBytes),
    shuffleBytes: sum((stage) => stage.shuffleReadBytes),
    memorySpilledBytes: sum((stage) => stage.memoryBytesSpilled),
    diskSpilledBytes: sum((stage) => stage.diskBytesSpilled),
  };
}

function whyUnsampled(run: Recorded): string {
  const interval = "spark.executor.metrics.pollingInterval";
  if (confOf(run).has(interval)) return `the tasks were shorter than ${interval}`;
  return `without ${interval}, Spark takes one only every 10 s`;
}

function notesOf(run: Recorded, { outcome }: Attempt): string[] {
  const [gaps, { tasks, unfinishedTasks }] = [gapsOf(run), totalsOf(run)];
  const isUnsampled = tasks > 0 && usageOf(run, workerRole(run)).heapBytes.used === undefined;
  const noEnd = outcome ? "The event log has no end, as its driver did not close it" : "The driver still runs";
  return [
    !run.attempt.completed && `${noEnd}. The figures go as far as the log does.`,
    ...gaps,
    gaps.length > 0 && "So the figures are too low, and no saving is advised.",
    unfinishedTasks > 0 &&
      "Spark logs a task's time and memory at its end, so what was used leaves out those still running.",
    isUnsampled && unfinishedTasks === 0 && `No sample of memory was taken: ${whyUnsampled(run)}.`,
  ].filter((note) => note !== false);
}

export function failureIn(app: Application, { outcome, diagnosis }: Attempt): Diagnosis | undefined {
  const hasFailed = outcome !== undefined && ["Failed", "SubmissionFailed", "Refused"].includes(outcome);
  return hasFailed && diagnosis ? forTerminal(diagnosis, app) : undefined;
}

function resourceOf({ metadata: { labels = {}, annotations = {} } }: Application): Circumstances["resource"] {
  if (labels[LABEL.scheduleName]) return "schedule";
  if (labels[LABEL.connectName]) return "server";
  return annotations[SUBMITTED_BY] ? "command" : "application";
}

/** `owner` is the schedule that started it, if that is still there. */
export function toReport(app: Application, attempt: Attempt, run: Recorded, owner?: Schedule): Report {
  const { metadata, spec } = app;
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
    name: nameOf(stage),
    startMs: (stage.firstTaskLaunchedTime ?? dueMs) - dueMs,
    durationMs: durationMsOf(stage, endMsOf(run)),
    tasks: stage.numTasks,
    medianTaskMs: stage.summary?.executorRunTime.median,
    longestTaskMs: stage.summary?.executorRunTime.max,
    gcMs: stage.jvmGcTime,
    spilledBytes: stage.memoryBytesSpilled,
    unfinished: stage.unfinished && {
      tasks: stage.unfinished.tasks,
      ms: endMsOf(run) - stage.unfinished.sinceMs,
      isExact: stage.unfinished.isExact,
    },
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
    notes: notesOf(run, attempt),
    findings: findingsOf(run, {
      hasSucceeded: attempt.outcome === "Succeeded",
      ranOutOf: ranOutOf(attempt),
      isRunning: attempt.outcome === undefined,
      failure: failureIn(app, attempt),
      resource: resourceOf(app),
      spec,
      schedule: owner,
      isSized: metadata.annotations?.[ANNOTATION.afterOutOfMemory] !== undefined,
    }),
  };
}
