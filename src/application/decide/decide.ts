// The life cycle: a pure function from facts to the next step.
import { toSeconds } from "../../api/conditions.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { diagnose, withSentence } from "../../diagnosis/reasons.ts";
import { hasOwner } from "../../kube/model/owned.ts";
import { isDeleting } from "../../kube/model/pod-state.ts";
import { remoteDriverManager } from "../../spark/managers/index.ts";
import {
  allPods,
  awaitedPod,
  confirmAbsence,
  explainLingering,
  hasStopped,
  isHeld,
  lingeringTimesMs,
  removePods,
  sweep,
  tend,
  windDown,
} from "./cleanup.ts";
import type { Context, Facts, Step } from "./facts.ts";
import { decideLive } from "./live.ts";
import { finishRemoteJob } from "./remote.ts";
import { decideRestart } from "./restart.ts";
import { assess, settle, type Situation } from "./situation.ts";
import { isTerminalState, type Progress } from "./status.ts";
import { afterKill, beginAttempt, CLEARED, freshSeries, KILLED } from "./transitions.ts";

const REFUSAL_RETRY_MS = 30_000;
const EFFECTS: Step["kind"][] = ["launch", "reattach", "stopRemoteJob", "sweep", "tend"];

/** Removes all of the last attempt, and then moves on. It does not wait for the pods to go: the next state does. */
function tearDown(situation: Situation, next: Partial<Progress>): Step {
  return (
    tend(removePods(allPods(situation), situation)) ??
    sweep(situation, "all") ??
    settle(situation, { ...CLEARED, ...next })
  );
}

function killBetweenAttempts(situation: Situation): Step {
  return settle(situation, {
    state: "FAILED",
    diagnosis: KILLED,
    series: afterKill(situation),
    terminationMs: situation.nowMs,
  });
}

/** New, PENDING_RERUN, SUSPENDED or RESUMING. */
function decideBetweenAttempts(situation: Situation): Step {
  const { progress, controls, nowMs } = situation;
  const removal = tend(removePods(allPods(situation), situation));
  if (removal) return removal;
  if (situation.wantsKill) return killBetweenAttempts(situation);

  const awaited = awaitedPod(situation);
  const diagnosis = awaited && explainLingering(awaited, nowMs);
  if (controls.suspend) return settle(situation, { state: "SUSPENDED", diagnosis }, ...lingeringTimesMs(situation));
  if (awaited) return settle(situation, { diagnosis }, ...lingeringTimesMs(situation));
  if (progress.state === "SUSPENDED") return settle(situation, { state: "RESUMING", diagnosis });
  // A mistaken edit must not end an application that restarts for good: it waits for the correction.
  if (situation.problems.length > 0 && situation.attempt && situation.attempt.outcome !== "Refused")
    return settle(situation);
  return confirmAbsence(situation) ?? settle(situation, beginAttempt(situation));
}

/** SUCCEEDING, FAILING or SUBMISSION_FAILED: the outcome is recorded, and what follows is open. */
function decideAfterAttempt(situation: Situation, attempt: Attempt): Step {
  const { driver, controls, progress, nowMs, wantsKill } = situation;
  if (situation.wantsFreshStart && !wantsKill) return settle(situation, { state: "INVALIDATING" });
  const cleanup = confirmAbsence(situation) ?? windDown(situation);
  if (cleanup) return cleanup;
  if (driver && !hasStopped(driver, situation)) {
    return settle(
      situation,
      { diagnosis: explainLingering(driver, nowMs) ?? attempt.diagnosis },
      ...lingeringTimesMs(situation),
    );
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
    return sweep(situation, "finished") ?? settle(situation, { state, diagnosis, series });
  }
  if (controls.suspend) return settle(situation, { state: "SUSPENDING" });
  if (nowMs >= restart.atMs) return tearDown(situation, { state: "PENDING_RERUN" });
  const due = toSeconds(Math.min(restart.atMs, Date.UTC(9999, 0)));
  return settle(situation, { diagnosis: explained(`The next attempt starts at ${due}.`) }, restart.atMs);
}

/** COMPLETED or FAILED. */
function decideFinished(situation: Situation): Step {
  const { progress, controls, settings, nowMs } = situation;
  // There is nothing to kill, and the request must not lie in wait for a later run.
  if (situation.wantsKill) return settle(situation, { series: afterKill(situation) });
  if (situation.wantsFreshStart) return settle(situation, { state: "INVALIDATING" });

  const terminationMs = progress.terminationMs ?? nowMs;
  const expiryMs = terminationMs + (controls.timeToLiveSeconds ?? settings.defaultTimeToLiveSeconds ?? Infinity) * 1000;
  if (nowMs >= expiryMs) return { kind: "deleteApplication" };
  return windDown(situation) ?? settle(situation, { terminationMs }, expiryMs, ...lingeringTimesMs(situation));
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
    default:
      // A later release's, or another operator's.
      return { kind: "rest" };
  }
}

function afterRefusal(message: string, situation: Situation | undefined, { nowMs }: Context): Step {
  const retryMs = nowMs + REFUSAL_RETRY_MS;
  if (situation === undefined || isTerminalState(situation.progress.state)) return { kind: "rest", untilMs: retryMs };
  return settle(situation, { diagnosis: diagnose("CleanupRefused", message) }, retryMs);
}

function choose(facts: Facts, context: Context): Step {
  const app = facts.app?.metadata.deletionTimestamp ? undefined : facts.app;
  const situation = facts.app && assess(facts.app, facts, context);
  if (facts.refusal !== undefined) return afterRefusal(facts.refusal, app && situation, context);
  const remoteStep = situation && finishRemoteJob(situation);
  if (remoteStep) return remoteStep;

  // Nobody is left to record the result of a pod whose application is gone.
  const orphans = facts.pods.filter(
    (pod) =>
      isHeld(pod) && !hasOwner(pod, app?.metadata.uid) && (isDeleting(pod) || !pod.metadata.ownerReferences?.length),
  );
  if (orphans.length > 0) return { kind: "tend", actions: orphans.map((pod) => ({ verb: "release", pod })) };
  if (situation === undefined) return { kind: "rest" };

  // Someone's finalizer may hold the application for long, and its job must not run on meanwhile.
  if (app === undefined) {
    const isOrphaning = situation.app.metadata.finalizers?.includes("orphan");
    return (isOrphaning ? undefined : tend(removePods(allPods(situation), situation))) ?? { kind: "rest" };
  }
  return tend(removePods(situation.leftovers, situation)) ?? decideByState(situation);
}

export function decide(facts: Facts, context: Context): Step {
  const step = choose(facts, context);
  // A status write is refused if it rests on a stale read. Other effects have no such guard, so they ask first.
  return EFFECTS.includes(step.kind) && !facts.isCurrent ? { kind: "confirmApplication" } : step;
}
