// Everything in status that follows from the rest of it is derived here, and nowhere edited.
import type { Application } from "../../api/application.ts";
import {
  deadQueriesOf,
  type StartPhases,
  startPhasesOf,
  toConditions,
  toSeconds,
  toSidecarCondition,
  toStartCondition,
  toStreamCondition,
  toWarningCondition,
} from "../../api/conditions.ts";
import type { Spec } from "../../api/spec-schema.ts";
import {
  type Attempt,
  type Condition,
  type Diagnosis,
  type Series,
  type State,
  STATES,
  type Status,
} from "../../api/status-schema.ts";
import { hasReason } from "../../diagnosis/reasons.ts";
import { attemptNames } from "../../spark/model/names.ts";
import { shorten } from "../../text/shorten.ts";
import type { ExecutorStates } from "./executors.ts";
import type { RunningSidecars } from "./sidecars.ts";

/** The part of status that decisions are about. */
export interface Progress {
  /** Empty when new. FOREIGN stands for a later release's state, or another operator's, which is left as it is. */
  state: State | "" | "FOREIGN";
  diagnosis?: Diagnosis;
  attempts: Attempt[];
  series: Series;
  submissionAttempts: number;
  executionAttempts: number;
  executors: ExecutorStates;
  terminationMs?: number;
  /** A line for each. Undefined unless the running driver is known to be a stream. */
  deadQueries?: string[];
  /** Of the latest attempt. */
  start?: StartPhases;
}

const MAX_OLD_MESSAGE_CHARACTERS = 300;

const SUMMARIES: Record<string, [reason: string, message: string]> = {
  SUBMITTED: ["Submitted", "Waiting for the driver's pod to start"],
  RUNNING: ["Running", "The driver is running"],
  SUCCEEDING: ["Succeeding", "The driver has succeeded; cleaning up"],
  COMPLETED: ["Completed", "The driver exited with code 0"],
  FAILING: ["Failing", "The attempt has failed"],
  SUBMISSION_FAILED: ["SubmissionFailed", "The attempt could not be submitted"],
  FAILED: ["Failed", "The application has failed"],
  PENDING_RERUN: ["PendingRerun", "Waiting for the last attempt's pods to go"],
  INVALIDATING: ["Invalidating", "Stopping the attempt, to start afresh"],
  SUSPENDING: ["Suspending", "Stopping the attempt, as spec.suspend asks"],
  SUSPENDED: ["Suspended", "Waiting for spec.suspend to be lifted"],
  RESUMING: ["Resuming", "Starting afresh after the suspension"],
};

const FAILURE_STATES = ["FAILING", "SUBMISSION_FAILED", "FAILED"];
const BETWEEN_ATTEMPTS = ["PENDING_RERUN", "SUSPENDED", "RESUMING"];

export function isTerminalState(state: string | undefined): boolean {
  return state === "COMPLETED" || state === "FAILED";
}

interface Surroundings {
  app: Application;
  isOnKubernetes: boolean;
  ui?: Status["driverInfo"];
  readyWhen?: Spec["readyWhen"];
  warnings: string[];
  sidecars?: RunningSidecars;
  nowMs: number;
}

function deriveConditions(
  state: string,
  { diagnosis, deadQueries, start }: Progress,
  { app, readyWhen, warnings, sidecars, nowMs }: Surroundings,
): Condition[] {
  const [reason, message] = diagnosis
    ? [diagnosis.reason, diagnosis.message]
    : (SUMMARIES[state] ?? ["Unknown", state]);
  const isStalled = state === "FAILED" || hasReason(diagnosis, "EditRefused");
  const hasArrived = state === "COMPLETED" || (state === "RUNNING" && readyWhen !== "Completed");
  const truths = {
    Ready: hasArrived && !isStalled,
    Reconciling: !hasArrived && state !== "SUSPENDED" && !isStalled,
    Stalled: isStalled,
    Complete: state === "COMPLETED",
    Failed: state === "FAILED",
  };
  const previous = app.status?.conditions;
  return [
    ...toConditions(truths, { reason, message }, previous, nowMs),
    ...toWarningCondition(warnings, previous, nowMs),
    ...(sidecars ? [toSidecarCondition(sidecars, previous, nowMs)] : []),
    ...(state === "RUNNING" && deadQueries ? [toStreamCondition(deadQueries, previous, nowMs)] : []),
    ...(start ? [toStartCondition(start, previous, nowMs)] : []),
  ];
}

/** An attempt that is no longer the latest keeps only the gist of its failure. */
export function abridge(attempt: Attempt): Attempt {
  const { diagnosis, lastExecutorFailure } = attempt;
  const gistOf = (whole: Diagnosis | undefined): Diagnosis | undefined =>
    whole && { reason: whole.reason, message: shorten(whole.message, MAX_OLD_MESSAGE_CHARACTERS) };
  // Sizing goes by these, whatever ended the attempt.
  const isOfMemory = hasReason(lastExecutorFailure, "ExecutorOutOfHeap", "ExecutorOOMKilled");
  return {
    ...attempt,
    diagnosis: gistOf(diagnosis),
    lastExecutorFailure: isOfMemory ? gistOf(lastExecutorFailure) : undefined,
    remote: attempt.remote && { id: attempt.remote.id },
  };
}

export function toStatus(progress: Progress, surroundings: Surroundings): Status {
  const { diagnosis, attempts, executors, terminationMs } = progress;
  const { app, isOnKubernetes, ui } = surroundings;
  const previous = app.status;
  const state = progress.state === "FOREIGN" ? (previous?.applicationState.state ?? "") : progress.state;
  const attempt = attempts.at(-1);
  const current = BETWEEN_ATTEMPTS.includes(state) ? undefined : attempt;
  // An attempt that another operator submitted has ids and a UI of that operator's making.
  const inherited = current && previous?.submissionID === current.submissionID ? previous : undefined;
  const ownId =
    current?.podUID && isOnKubernetes ? attemptNames(app.metadata.name, current.submissionID).sparkAppId : undefined;
  return {
    applicationState: {
      state,
      errorMessage: FAILURE_STATES.includes(state) ? (current?.diagnosis ?? diagnosis)?.message : undefined,
    },
    diagnosis,
    conditions: deriveConditions(state, progress, surroundings),
    observedGeneration: app.metadata.generation,
    submissionID: attempt?.submissionID,
    sparkApplicationId: inherited?.sparkApplicationId ?? ownId,
    externalId: current?.remote?.id,
    trackingUrl: current?.remote?.url,
    submissionAttempts: progress.submissionAttempts || undefined,
    executionAttempts: progress.executionAttempts || undefined,
    lastSubmissionAttemptTime:
      attempt && progress.submissionAttempts > 0 ? toSeconds(Date.parse(attempt.startTime)) : undefined,
    terminationTime: terminationMs === undefined ? undefined : toSeconds(terminationMs),
    driverInfo: {
      ...((state === "RUNNING" || state === "SUBMITTED") && (ui ?? inherited?.driverInfo)),
      podName: current?.podName,
    },
    executorState: Object.keys(executors).length > 0 ? executors : undefined,
    attempts: attempts.length > 0 ? attempts : undefined,
    series: progress.series,
  };
}

export function toProgress(status: Status, series: Series): Progress {
  const { state } = status.applicationState;
  return {
    state: state === "" ? state : (STATES.find((known) => known === state) ?? "FOREIGN"),
    diagnosis: status.diagnosis,
    attempts: status.attempts ?? [],
    series,
    submissionAttempts: status.submissionAttempts ?? 0,
    executionAttempts: status.executionAttempts ?? 0,
    executors: status.executorState ?? {},
    deadQueries: deadQueriesOf(status),
    start: startPhasesOf(status),
    terminationMs: status.terminationTime ? Date.parse(status.terminationTime) : undefined,
  };
}
