// Whether a running driver lacks executors, and why.
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { explainExecutors } from "../../diagnosis/executor-failure.ts";
import { hasReason } from "../../diagnosis/reasons.ts";
import {
  explainSlowExecutor,
  LOCAL_MASTER,
  NO_CONTEXT,
  NO_MORE_ASKED_FOR,
  withCount,
} from "../../diagnosis/running-executors.ts";
import { isSettingUp } from "../../diagnosis/waiting.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasEnded, hasStarted, isDeleting } from "../../kube/model/pod-state.ts";
import { type Delay, whyPending } from "./delays.ts";
import { isLive } from "./executors.ts";
import type { ScanState } from "./facts.ts";
import { MAX_SCAN_INTERVAL_MS, nextScanAfter, SCANS_AFTER_MS } from "./log-scans.ts";
import { isOnKubernetes, type Situation } from "./situation.ts";

const [, ORDINARY_START_MS, SLOW_START_MS] = SCANS_AFTER_MS;

/** The driver has fewer executor pods than it should, so only its log can say why. */
export interface Shortage {
  /** When it started, or last gained or lost one. */
  sinceMs: number;
}

const createdMs = (pod: Pod): number => Date.parse(pod.metadata.creationTimestamp);

export function neverHadExecutors(situation: Situation): boolean {
  return isOnKubernetes(situation) && Object.keys(situation.progress.executors).length === 0;
}

export function findShortage(situation: Situation, attempt: Attempt, { loss }: ScanState): Shortage | undefined {
  const live = Object.values(situation.progress.executors).filter(isLive).length;
  if (live >= situation.specFacts.demand.least && !neverHadExecutors(situation)) return undefined;
  const changesMs = [Date.parse(attempt.runningTime ?? ""), loss?.sinceMs ?? 0, ...situation.executors.map(createdMs)];
  return { sinceMs: Math.max(...changesMs) };
}

export function nextShortageScanMs({ nowMs }: Situation, { sinceMs }: Shortage, scans: ScanState): number {
  const { scannedMs, refusal } = scans;
  if (scannedMs === undefined || refusal === undefined) return nextScanAfter(sinceMs, scans, nowMs);
  // The refusal may give way to another.
  return scannedMs + Math.min(Math.max(SCANS_AFTER_MS[0], scannedMs - sinceMs), MAX_SCAN_INTERVAL_MS);
}

/** Without a refusal, a shortage is reported only where it cannot be a scale-down, a shutdown or an ordinary start. */
function explainQuietShortage(situation: Situation, { sinceMs }: Shortage, scans: ScanState): Diagnosis | undefined {
  const { initial, hasPackages } = situation.specFacts.demand;
  const quietMs = (scans.caughtUpMs ?? 0) - sinceMs;
  if (!neverHadExecutors(situation)) return !scans.loss && quietMs >= ORDINARY_START_MS ? NO_MORE_ASKED_FOR : undefined;
  if (scans.master !== undefined) return scans.master === "local" ? LOCAL_MASTER : undefined;
  // The lines that showed it may have been rotated away.
  if (hasReason(situation.progress.diagnosis, "ExecutorsUnused")) return situation.progress.diagnosis;
  return initial > 0 && quietMs >= (hasPackages ? SLOW_START_MS : ORDINARY_START_MS) ? NO_CONTEXT : undefined;
}

export function explainShortage(
  situation: Situation,
  attempt: Attempt,
  shortage: Shortage | undefined,
  scans: ScanState,
): Delay {
  const { least } = situation.specFacts.demand;
  const running = Object.values(situation.progress.executors).filter((state) => state === "RUNNING").length;
  const pending = situation.executors.filter((pod) => !hasStarted(pod) && !hasEnded(pod) && !isDeleting(pod));
  // One that its status explains comes before one that is only being set up.
  const pod = pending.find((each) => !isSettingUp(each)) ?? pending[0];
  const waiting: Delay = pod ? whyPending(pod, situation) : { kind: "known" };
  if (waiting.kind !== "known") return waiting;
  const counted = (cause: Diagnosis): Delay => ({ ...waiting, diagnosis: withCount(cause, running, least) });
  const cause = waiting.diagnosis ?? (shortage && scans.refusal);
  if (cause) return counted(cause);

  // One failure among working executors is routine for Spark.
  const failures = (attempt.failedExecutors ?? 0) > 1 || running === 0 ? explainExecutors(attempt) : undefined;
  if (failures) return { ...waiting, diagnosis: failures };
  if (pod) {
    const slowMs = running < least ? createdMs(pod) + SLOW_START_MS : Infinity;
    if (situation.nowMs >= slowMs) return counted(explainSlowExecutor(pod));
    return { kind: "known", recheckMs: Math.min(waiting.recheckMs ?? Infinity, slowMs) };
  }
  const quiet = shortage && explainQuietShortage(situation, shortage, scans);
  return quiet === NO_MORE_ASKED_FOR ? counted(quiet) : { ...waiting, diagnosis: quiet };
}
