// The changes that begin and end attempts and series.
import { ANNOTATION } from "../../api/names.ts";
import {
  type Attempt,
  type Diagnosis,
  MAX_ATTEMPTS_KEPT,
  type Outcome,
  type Series,
  type State,
} from "../../api/status-schema.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import { explainProblems } from "../../diagnosis/submission.ts";
import { unhashedValuesOf } from "../../job/spec-hash.ts";
import { deletedAtMs, isDeleting } from "../../kube/model/pod-state.ts";
import { remoteDriverManager } from "../../spark/managers/index.ts";
import { podGroupVersion, schedulerOf } from "../../spark/scheduling/scheduler.ts";
import { deleteLeftovers, hasStopped, onlyAwaitsRelease } from "./cleanup.ts";
import { describeSpec, podsHashOf } from "./edits.ts";
import { closeExecutors } from "./executors.ts";
import type { Step } from "./facts.ts";
import { keepLog } from "./keep-logs.ts";
import { countOutcome, decideRestart } from "./restart.ts";
import { podNameOf, resolvedAttempt, type Situation, writeStatus } from "./situation.ts";
import { abridge, type Progress } from "./status.ts";

const STATE_AFTER: Record<Outcome, State> = {
  Succeeded: "SUCCEEDING",
  Failed: "FAILING",
  Killed: "FAILING",
  SubmissionFailed: "SUBMISSION_FAILED",
  Refused: "FAILED",
  Superseded: "INVALIDATING",
  Suspended: "SUSPENDING",
};

export const KILLED = diagnose("Killed", `Killed through the annotation ${ANNOTATION.kill}`);

/** What no longer applies once an attempt's objects are gone. */
export const CLEARED: Partial<Progress> = {
  diagnosis: undefined,
  executors: {},
  terminationMs: undefined,
  start: undefined,
};

export function withAttempt(situation: Situation, changes: Partial<Attempt>): Situation {
  const { progress, attempt: before } = situation;
  if (before === undefined) return situation;
  const attempt = Object.assign({}, before, changes);
  return { ...situation, attempt, progress: { ...progress, attempts: [...progress.attempts.slice(0, -1), attempt] } };
}

/** A series for the spec and the rerun request as they are now, with no failures yet. */
export function freshSeries({ app, progress }: Situation): Series {
  const { kill, rerun } = progress.series;
  return { ...describeSpec(app), kill, rerun: app.metadata.annotations?.[ANNOTATION.rerun] ?? rerun };
}

/** A kill also answers any edit or rerun that is pending, which would otherwise start the job again at once. */
export function afterKill(situation: Situation): Series {
  const series = situation.wantsFreshStart ? freshSeries(situation) : situation.progress.series;
  return { ...series, kill: situation.app.metadata.annotations?.[ANNOTATION.kill] };
}

function withOutcome(situation: Situation, outcome: Outcome, diagnosis?: Diagnosis): Progress {
  const { nowMs, controls, driver } = situation;
  // An attempt whose driver someone else is stopping ended then, and an exit after that is not its own.
  const isStopping = driver !== undefined && isDeleting(driver) && !hasStopped(driver, situation);
  const endTime = new Date(Math.min(nowMs, isStopping ? deletedAtMs(driver) : Infinity)).toISOString();
  const { progress, attempt } = withAttempt(situation, { outcome, diagnosis, endTime });
  const series = outcome === "Killed" ? afterKill(situation) : progress.series;
  const counted = attempt ? countOutcome(series, attempt, controls) : series;
  const isInterrupted = outcome === "Superseded" || outcome === "Suspended";
  return {
    ...progress,
    state: STATE_AFTER[outcome],
    diagnosis,
    executors: closeExecutors(progress.executors, outcome === "Succeeded" || isInterrupted ? "COMPLETED" : "FAILED"),
    terminationMs: isInterrupted ? undefined : nowMs,
    // Nothing ran for a refused spec, so any valid edit starts it.
    series: outcome === "Refused" ? { ...counted, specHash: undefined, podsHash: undefined } : counted,
  };
}

/** Nothing follows this success and nothing of it still runs, so SUCCEEDING would last only until the next write. */
function isComplete(situation: Situation, { attempts, series }: Progress): boolean {
  const { controls, wantsFreshStart, wantsKill } = situation;
  const attempt = attempts.at(-1);
  if (attempt?.outcome !== "Succeeded" || attempt.remote || wantsFreshStart || wantsKill) return false;
  // No pass would come for its finalizer.
  if (situation.alteration?.isWatched === false) return false;
  return decideRestart(controls, series, attempt).kind === "stop" && onlyAwaitsRelease({ ...situation, attempt });
}

export function endAttempt(situation: Situation, outcome: Outcome, diagnosis?: Diagnosis): Step {
  const { attempt: failed, driver } = situation;
  const keeping = outcome === "Failed" && failed && driver && keepLog(situation, failed, driver);
  if (keeping) return keeping;
  const ended = withOutcome(situation, outcome, diagnosis);
  if (!isComplete(situation, ended)) return writeStatus(situation, ended);
  const attempt = ended.attempts.at(-1);
  return (
    deleteLeftovers({ ...situation, attempt }, "finished") ?? writeStatus(situation, { ...ended, state: "COMPLETED" })
  );
}

/** The intent, which is recorded before anything is created. */
export function beginAttempt(situation: Situation): Progress {
  const { app, progress, settings, nowMs } = situation;
  const attempt: Attempt = {
    number: (situation.attempt?.number ?? 0) + 1,
    submissionID: situation.submissionId,
    podName: podNameOf(situation),
    startTime: new Date(nowMs).toISOString(),
    remote: situation.problems.length === 0 && remoteDriverManager(situation.controls) ? {} : undefined,
    podGroupVersion: podGroupVersion(schedulerOf(situation.controls.batchScheduler, situation.settings.platform)),
  };
  const begun: Progress = {
    ...progress,
    ...CLEARED,
    state: "SUBMITTED",
    attempts: [...progress.attempts.slice(1 - MAX_ATTEMPTS_KEPT).map(abridge), attempt],
    submissionAttempts: progress.submissionAttempts + 1,
    series: situation.wantsFreshStart ? freshSeries(situation) : progress.series,
  };
  if (situation.problems.length === 0) {
    const podsHash = podsHashOf(app, settings, attempt, resolvedAttempt(situation));
    return { ...begun, series: { ...begun.series, unhashedValues: unhashedValuesOf(app.spec), podsHash } };
  }
  const diagnosis = explainProblems("InvalidSpec", situation.problems);
  return withOutcome({ ...situation, progress: begun, attempt }, "Refused", diagnosis);
}
