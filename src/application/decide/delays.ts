// What, if anything, holds up an attempt whose driver has not ended.
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { explainMissingExecutors } from "../../diagnosis/driver-log.ts";
import { explainExecutors } from "../../diagnosis/failure.ts";
import { explainWait, isSettingUp, nextLookMs, PATIENCE_MS } from "../../diagnosis/waiting.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasEnded, hasStarted, isDeleting } from "../../kube/model/pod-state.ts";
import type { Step } from "./facts.ts";
import { isOnKubernetes, type Situation } from "./situation.ts";

// A driver asks for executors well within the first of these. After the second, having none is taken to be its choice.
const EXECUTORS_EXPECTED_AFTER_MS = 20_000;
const EXECUTORS_EXPECTED_UNTIL_MS = 10 * 60_000;

/** The answer, or the step that reads what the answer needs. */
export type Delay = { kind: "known"; diagnosis?: Diagnosis; lookAgainMs?: number } | Step;

export function whyPending(pod: Pod, { facts, nowMs }: Situation): Delay {
  const events = facts.events?.[pod.metadata.uid];
  const isSlow = nowMs - Date.parse(pod.metadata.creationTimestamp) >= PATIENCE_MS;
  if (events === undefined && isSlow && isSettingUp(pod)) return { kind: "readEvents", pod };
  return { kind: "known", diagnosis: explainWait(pod, events ?? [], nowMs), lookAgainMs: nextLookMs(pod, nowMs) };
}

function whyNoExecutors({ facts, progress, nowMs }: Situation, attempt: Attempt, driver: Pod): Delay {
  const ranMs = nowMs - Date.parse(attempt.runningTime ?? "");
  if (ranMs < EXECUTORS_EXPECTED_AFTER_MS)
    return { kind: "known", lookAgainMs: nowMs + EXECUTORS_EXPECTED_AFTER_MS - ranMs };
  if (ranMs > EXECUTORS_EXPECTED_UNTIL_MS && progress.diagnosis === undefined) return { kind: "known" };
  if (facts.log === undefined) return { kind: "readLog", pod: driver };
  if (facts.secrets === undefined) return { kind: "readSecrets" };
  const diagnosis = explainMissingExecutors(facts.log, facts.secrets);
  return { kind: "known", diagnosis, lookAgainMs: nowMs + Math.min(ranMs / 2, 5 * 60_000) };
}

export function findDelay(situation: Situation, attempt: Attempt, driver: Pod): Delay {
  if (attempt.runningTime === undefined) return whyPending(driver, situation);

  const pending = situation.executors.find((pod) => !hasStarted(pod) && !hasEnded(pod) && !isDeleting(pod));
  const waiting: Delay = pending ? whyPending(pending, situation) : { kind: "known" };
  if (waiting.kind !== "known" || waiting.diagnosis) return waiting;
  // One failure among working executors is routine for Spark.
  const states = Object.values(situation.progress.executors);
  const isFailing = (attempt.failedExecutors ?? 0) > 1 || !states.includes("RUNNING");
  const failures = isFailing ? explainExecutors(attempt) : undefined;
  if (failures) return { ...waiting, diagnosis: failures };

  return states.length === 0 && isOnKubernetes(situation) ? whyNoExecutors(situation, attempt, driver) : waiting;
}
