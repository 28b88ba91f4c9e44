// A job may succeed just before it is stopped, and its kubelet or its manager say so only afterwards.
import type { Attempt, Outcome } from "../../api/status-schema.ts";
import { explainDisruption, explainUnknownEnd } from "../../diagnosis/disruption.ts";
import { hadEndedBefore, wasStoppedByDeletion } from "../../diagnosis/stop.ts";
import type { Pod, PodEvent } from "../../kube/model/objects.ts";
import { hasEnded, isDeleting, terminationOf } from "../../kube/model/pod-state.ts";
import { isHeld } from "./cleanup.ts";
import type { Step } from "./facts.ts";
import { type Situation, writeStatus } from "./situation.ts";
import { isTerminalState, type Progress } from "./status.ts";
import { withAttempt } from "./transitions.ts";

const STOPS: (Outcome | undefined)[] = ["Suspended", "Killed", "Superseded", "Failed"];
const STILL_OPEN: Progress["state"][] = ["SUSPENDING", "SUSPENDED", "FAILING"];

/** A pod's times have whole seconds. We signal only when one begins, so an end in an earlier one was the job's own. */
function signalMs({ endTime = "" }: Attempt): number {
  return Math.ceil(Date.parse(endTime) / 1000) * 1000;
}

/** For an attempt that was recorded as stopped. An edit or a rerun still gets its run. */
export function withLateSuccess(situation: Situation): Progress {
  const { outcome, failedExecutors } = situation.attempt ?? {};
  const { progress } = withAttempt(situation, { outcome: "Succeeded", diagnosis: undefined });
  if (outcome === "Superseded" || progress.submissionAttempts === 0 || !STILL_OPEN.includes(progress.state))
    return progress;
  const { series } = progress;
  const failures = (series.failures ?? 0) - (outcome === "Failed" ? 1 : 0);
  const executors = Object.entries(progress.executors).map(([name, state]) => [
    name,
    state === "FAILED" && !failedExecutors ? "COMPLETED" : state,
  ]);
  return {
    ...progress,
    // After a kill, not even the policy Always may start it again.
    state: outcome === "Killed" ? "COMPLETED" : "SUCCEEDING",
    diagnosis: undefined,
    executors: Object.fromEntries(executors),
    terminationMs: progress.terminationMs ?? situation.nowMs,
    series: { ...series, failures: failures || undefined, consecutiveFailures: undefined },
  };
}

/** Undefined if there is no telling. */
function wasStopped(driver: Pod, attempt: Attempt, events: PodEvent[]): boolean | undefined {
  // The deadline by which we stop a pod says nothing of when we set it.
  const isExpired = driver.spec.activeDeadlineSeconds === 1;
  if (isExpired && !hadEndedBefore(driver, signalMs(attempt), events)) return true;
  const isOurDeadline = isExpired && driver.status.reason === "DeadlineExceeded";
  const unexpired = isOurDeadline ? { ...driver, status: { ...driver.status, reason: undefined } } : driver;
  // Only before a suspension do we make sure that nobody else had deleted it.
  const deletedMs = attempt.outcome === "Suspended" ? signalMs(attempt) : undefined;
  return explainDisruption(unexpired, events) !== undefined || wasStoppedByDeletion(driver, events, deletedMs);
}

/** Comes before all that would stop the driver of an attempt that has an outcome, or let go of it. */
export function decideLateSuccess(situation: Situation): Step | undefined {
  const { attempt, driver, facts, progress, nowMs } = situation;
  // An attempt that was checked by its pod has that pod's exit code.
  if (!attempt || !driver || !STOPS.includes(attempt.outcome) || attempt.remote || attempt.exitCode !== undefined)
    return undefined;
  // A restored pod is not the one that was stopped.
  if ((attempt.podUID ?? driver.metadata.uid) !== driver.metadata.uid) return undefined;
  if (!hasEnded(driver)) {
    const waitMs = signalMs(attempt) - nowMs;
    // A longer wait would come from another replica's clock.
    return !isDeleting(driver) && waitMs > 0 && waitMs <= 1000
      ? { kind: "rest", untilMs: signalMs(attempt) }
      : undefined;
  }
  if (terminationOf(driver)?.exitCode !== 0 || (isTerminalState(progress.state) && !isHeld(driver))) return undefined;
  const events = facts.events?.[driver.metadata.uid];
  if (events === undefined) return { kind: "readEvents", pod: driver };
  const noted = withAttempt(situation, { exitCode: 0 });
  const stopped = wasStopped(driver, attempt, events);
  if (stopped === false) return writeStatus(noted, withLateSuccess(noted));
  // It must not be retried.
  const isInDoubt = stopped === undefined && attempt.outcome === "Failed";
  return writeStatus(isInDoubt ? withAttempt(noted, { diagnosis: explainUnknownEnd(driver) }) : noted);
}
