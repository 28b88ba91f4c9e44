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

interface Trouble {
  diagnosis?: Diagnosis;
  lookAgainMs?: number;
}

export function whyPending(pod: Pod, { facts, nowMs }: Situation): Trouble | Step {
  const events = facts.events?.[pod.metadata.uid];
  const isSlow = nowMs - Date.parse(pod.metadata.creationTimestamp) >= PATIENCE_MS;
  if (events === undefined && isSlow && isSettingUp(pod)) return { kind: "readEvents", pod };
  return { diagnosis: explainWait(pod, events ?? [], nowMs), lookAgainMs: nextLookMs(pod, nowMs) };
}

function whyNoExecutors({ facts, progress, nowMs }: Situation, attempt: Attempt, driver: Pod): Trouble | Step {
  const ranMs = nowMs - Date.parse(attempt.runningTime ?? "");
  if (ranMs < EXECUTORS_EXPECTED_AFTER_MS) return { lookAgainMs: nowMs + EXECUTORS_EXPECTED_AFTER_MS - ranMs };
  if (ranMs > EXECUTORS_EXPECTED_UNTIL_MS && progress.diagnosis === undefined) return {};
  if (facts.log === undefined) return { kind: "readLog", pod: driver };
  if (facts.secrets === undefined) return { kind: "readSecrets" };
  return {
    diagnosis: explainMissingExecutors(facts.log, facts.secrets),
    lookAgainMs: nowMs + Math.min(ranMs / 2, 5 * 60_000),
  };
}

/** A step if the answer needs something that has not been read yet. */
export function findTrouble(situation: Situation, attempt: Attempt, driver: Pod): Trouble | Step {
  if (attempt.runningTime === undefined) return whyPending(driver, situation);

  const pending = situation.executors.find((pod) => !hasStarted(pod) && !hasEnded(pod) && !isDeleting(pod));
  const waiting = pending ? whyPending(pending, situation) : {};
  if ("kind" in waiting || waiting.diagnosis) return waiting;
  // One failure among working executors is routine for Spark.
  const states = Object.values(situation.progress.executors);
  const isFailing = (attempt.failedExecutors ?? 0) > 1 || !states.includes("RUNNING");
  const failures = isFailing ? explainExecutors(attempt) : undefined;
  if (failures) return { ...waiting, diagnosis: failures };

  return states.length === 0 && isOnKubernetes(situation) ? whyNoExecutors(situation, attempt, driver) : waiting;
}
