// The life cycle: a pure function from facts to the next step.
import { toSeconds } from "../../api/conditions.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { diagnose, withSentence } from "../../diagnosis/reasons.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { isOwnerless } from "../../kube/model/owned.ts";
import { isDeleting } from "../../kube/model/pod-state.ts";
import { remoteDriverManager } from "../../spark/managers/index.ts";
import {
  awaitedPod,
  confirmAbsence,
  deleteLeftovers,
  explainLingering,
  hasStopped,
  isHeld,
  lingeringTimesMs,
  onlyAwaitsRelease,
  removeAllPods,
  removeStalePods,
  windDown,
} from "./cleanup.ts";
import type { Context, Facts, Step } from "./facts.ts";
import { isLeftAlone, LEFT_ALONE } from "./ignored.ts";
import { decideLateSuccess } from "./late-success.ts";
import { decideLive } from "./live.ts";
import { mendDriver, pollUnwatched } from "./mend.ts";
import { isOwnPod } from "./own-pods.ts";
import { noteLostLog } from "./refused-stop.ts";
import { finishRemoteJob } from "./remote.ts";
import { decideRestart } from "./restart.ts";
import { decideRestored, reownObjects } from "./restored.ts";
import { sidecarsAwaitedUntilMs } from "./sidecars.ts";
import { assess, resolvedAttempt, type Situation, writeStatus } from "./situation.ts";
import { isTerminalState, type Progress } from "./status.ts";
import { timeToLiveMs } from "./time-to-live.ts";
import { afterKill, beginAttempt, CLEARED, freshSeries, KILLED } from "./transitions.ts";

const REFUSAL_RETRY_MS = 30_000;
const EFFECTS: Step["kind"][] = ["launch", "reattach", "stopRemoteJob", "patchPods"];

/** Removes all of the last attempt, and then moves on. It does not wait for the pods to go: the next state does. */
function tearDown(situation: Situation, next: Partial<Progress>): Step {
  return (
    confirmAbsence(situation) ??
    removeAllPods(situation) ??
    deleteLeftovers(situation, "all") ??
    writeStatus(situation, { ...CLEARED, ...next })
  );
}

/** New, PENDING_RERUN, SUSPENDED or RESUMING. */
function decideBetweenAttempts(situation: Situation): Step {
  const { progress, controls, nowMs } = situation;
  const removal = removeAllPods(situation);
  if (removal) return removal;
  if (situation.wantsKill)
    return writeStatus(situation, {
      state: "FAILED",
      diagnosis: KILLED,
      series: afterKill(situation),
      terminationMs: nowMs,
    });
  if (isLeftAlone(situation.app, situation.settings))
    return writeStatus(situation, { state: "SUSPENDED", diagnosis: LEFT_ALONE });

  const awaited = awaitedPod(situation);
  const diagnosis = awaited && explainLingering(awaited, nowMs);
  if (controls.suspend)
    return writeStatus(situation, { state: "SUSPENDED", diagnosis }, ...lingeringTimesMs(situation));
  if (awaited) return writeStatus(situation, { diagnosis }, ...lingeringTimesMs(situation));
  if (progress.state === "SUSPENDED") return writeStatus(situation, { state: "RESUMING", diagnosis });
  // A mistaken edit must not end an application that restarts for good: it waits for the correction.
  if (situation.problems.length > 0 && situation.attempt && situation.attempt.outcome !== "Refused")
    return writeStatus(situation);
  const step = confirmAbsence(situation) ?? writeStatus(situation, beginAttempt(situation));
  return step.kind === "writeStatus" ? { job: resolvedAttempt(situation), ...step } : step;
}

/** SUCCEEDING, FAILING or SUBMISSION_FAILED: the outcome is recorded, and what follows is open. */
function decideAfterAttempt(situation: Situation, attempt: Attempt): Step {
  const { driver, controls, progress, nowMs, wantsKill } = situation;
  if (situation.wantsFreshStart && !wantsKill) return writeStatus(situation, { state: "INVALIDATING" });
  const cleanup = confirmAbsence(situation) ?? windDown(situation);
  if (cleanup) return cleanup;
  if (driver && !hasStopped(driver, situation)) {
    const diagnosis = explainLingering(driver, nowMs) ?? attempt.diagnosis;
    return writeStatus(situation, { diagnosis }, ...lingeringTimesMs(situation));
  }

  // A manager that supervises has had its turn at restarting the driver.
  const supervise = controls.supervise && !remoteDriverManager(controls)?.supervises;
  const restart = decideRestart({ ...controls, supervise }, progress.series, attempt);
  const explained = (sentence?: string): Progress["diagnosis"] =>
    attempt.diagnosis && sentence ? withSentence(attempt.diagnosis, sentence) : attempt.diagnosis;
  if (restart.kind === "stop" || wantsKill) {
    const state = attempt.outcome === "Succeeded" ? "COMPLETED" : "FAILED";
    const diagnosis = explained(restart.kind === "stop" ? restart.why : "It was killed before its next attempt.");
    const series = wantsKill ? afterKill(situation) : progress.series;
    return deleteLeftovers(situation, "finished") ?? writeStatus(situation, { state, diagnosis, series });
  }
  if (controls.suspend) return writeStatus(situation, { state: "SUSPENDING" });
  const restartMs = Math.max(restart.atMs, sidecarsAwaitedUntilMs(driver, attempt));
  if (nowMs >= restartMs) return tearDown(situation, { state: "PENDING_RERUN" });
  const due = toSeconds(Math.min(restartMs, Date.UTC(9999, 0)));
  const diagnosis = explained(`The next attempt starts ${restartMs > restart.atMs ? "by" : "at"} ${due}.`);
  return writeStatus(situation, { diagnosis }, restartMs, ...lingeringTimesMs(situation));
}

/** COMPLETED or FAILED. */
function decideFinished(situation: Situation): Step {
  const { progress, driver, attempt, nowMs } = situation;
  // There is nothing to kill, and the request must not lie in wait for a later run.
  if (situation.wantsKill) return writeStatus(situation, { series: afterKill(situation) });
  if (situation.wantsFreshStart) return writeStatus(situation, { state: "INVALIDATING" });

  const terminationMs = progress.terminationMs ?? nowMs;
  const expiryMs = Math.max(terminationMs + timeToLiveMs(situation), sidecarsAwaitedUntilMs(driver, attempt));
  // A time to live of zero must not come between the result and the release of its pod.
  if (nowMs >= expiryMs && !onlyAwaitsRelease(situation)) return { kind: "deleteApplication" };
  return windDown(situation) ?? writeStatus(situation, { terminationMs }, expiryMs, ...lingeringTimesMs(situation));
}

function decideByState(situation: Situation): Step {
  const { attempt, progress, controls } = situation;
  switch (progress.state) {
    case "":
    case "PENDING_RERUN":
    case "SUSPENDED":
    case "RESUMING":
      return decideBetweenAttempts(situation);
    case "SUBMITTED":
    case "RUNNING":
    case "UNKNOWN":
      return attempt ? decideLive(situation, attempt) : decideBetweenAttempts(situation);
    case "SUCCEEDING":
    case "FAILING":
    case "SUBMISSION_FAILED":
      return attempt ? decideAfterAttempt(situation, attempt) : decideBetweenAttempts(situation);
    case "SUSPENDING":
      return tearDown(situation, { state: "SUSPENDED" });
    case "INVALIDATING":
      return tearDown(situation, {
        state: controls.suspend ? "SUSPENDED" : "PENDING_RERUN",
        submissionAttempts: 0,
        executionAttempts: 0,
        ...(situation.wantsFreshStart && !situation.wantsKill && { series: freshSeries(situation) }),
      });
    case "COMPLETED":
    case "FAILED":
      return decideFinished(situation);
    case "FOREIGN":
      return { kind: "rest" };
  }
}

function afterRefusal(message: string, situation: Situation | undefined, { nowMs }: Context): Step {
  const retryMs = nowMs + REFUSAL_RETRY_MS;
  if (situation === undefined || isTerminalState(situation.progress.state)) return { kind: "rest", untilMs: retryMs };
  return writeStatus(situation, { diagnosis: diagnose("CleanupRefused", message) }, retryMs);
}

function choose(facts: Facts, context: Context): Step {
  const app = facts.app?.metadata.deletionTimestamp ? undefined : facts.app;
  const situation = facts.app && assess(facts.app, facts, context);
  if (facts.refusal !== undefined) return afterRefusal(facts.refusal, app && situation, context);
  const pressing = situation && (noteLostLog(situation) ?? finishRemoteJob(situation));
  if (pressing) return pressing;

  const isOurs = (pod: Pod): boolean =>
    app !== undefined && (isOwnPod(pod, app) || pod.metadata.uid === situation?.driver?.metadata.uid);
  // Nobody is left to record the result of a pod whose application is gone.
  const orphans = facts.pods.filter((pod) => isHeld(pod) && !isOurs(pod) && (isDeleting(pod) || isOwnerless(pod)));
  // A webhook may have taken the owner off a driver that status does not have yet.
  const mayBeDriver =
    app && orphans.some((pod) => isOwnerless(pod) && pod.metadata.name === situation?.attempt?.podName);
  const doubt = mayBeDriver && situation && confirmAbsence(situation);
  if (doubt) return doubt;
  if (orphans.length > 0) return { kind: "patchPods", actions: orphans.map((pod) => ({ verb: "release", pod })) };
  if (situation === undefined) return { kind: "rest" };

  // Someone's finalizer may hold the application for long, and its job must not run on meanwhile.
  if (app === undefined) {
    const isOrphaning = situation.app.metadata.finalizers?.includes("orphan");
    return (isOrphaning ? undefined : removeAllPods(situation)) ?? { kind: "rest" };
  }
  if (situation.needsFiles) return { kind: "readFiles" };
  const step =
    reownObjects(situation) ??
    mendDriver(situation) ??
    removeStalePods(situation) ??
    decideLateSuccess(situation) ??
    decideRestored(situation) ??
    decideByState(situation);
  return pollUnwatched(step, situation);
}

/** An attempt that has ended stays so, however old the news, and what it has left bears its own id. */
function needsCurrentFacts(step: Step): boolean {
  return step.kind === "deleteLeftovers" ? step.scope === "all" : EFFECTS.includes(step.kind);
}

export function decide(facts: Facts, context: Context): Step {
  const step = choose(facts, context);
  // A status write is refused if it rests on a stale read. Other effects have no such guard, so they ask first.
  return needsCurrentFacts(step) && !facts.isCurrent ? { kind: "confirmApplication" } : step;
}
