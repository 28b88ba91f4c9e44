// An attempt whose driver runs in its pod, and may not be well.
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { hasReason, withSentence } from "../../diagnosis/reasons.ts";
import { LOCAL_MASTER } from "../../diagnosis/running-executors.ts";
import { explainFreezes, freezingUntilMs } from "../../diagnosis/running-freezes.ts";
import { explainDeadQueries } from "../../diagnosis/running-streams.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { isDeleting, terminationOf } from "../../kube/model/pod-state.ts";
import { explainClients, hasClients } from "./clients.ts";
import { demandOf, ownsItsQueries } from "./demand.ts";
import type { Step } from "./facts.ts";
import { placeholdersOf } from "./job-facts.ts";
import { explainHalt, haltOf, isHaltFinal, nextHaltScanMs } from "./halt.ts";
import { explainLostWebhook } from "./lost-webhook.ts";
import { explainShortage, findShortage, neverHadExecutors, nextShortageScanMs } from "./shortage.ts";
import { type Situation, writeStatus } from "./situation.ts";
import { endAttempt } from "./transitions.ts";
import {
  SCANS_AFTER_MS,
  nextScanAfter,
  nextLossScanMs,
  noteLoss,
  STREAM_SCAN_EVERY_MS,
  type Watch,
  watchOf,
} from "./log-scans.ts";

// More than a scan may take, so that it delays no deadline.
const BEFORE_DEADLINE_MS = 15_000;

function isStream(situation: Situation, watch: Watch): boolean {
  if (situation.controls.onStreamFailure !== undefined) return true;
  return ownsItsQueries(situation) && (watch.deadQueries !== undefined || demandOf(situation).isStream);
}

function nextStreamScanMs(situation: Situation, attempt: Attempt, watch: Watch): number {
  const runningMs = Date.parse(attempt.runningTime ?? "");
  if (isStream(situation, watch) || hasClients(situation))
    return watch.scannedMs === undefined ? runningMs + SCANS_AFTER_MS[0] : watch.scannedMs + STREAM_SCAN_EVERY_MS;
  return ownsItsQueries(situation) ? nextScanAfter(runningMs, watch, situation.nowMs) : Infinity;
}

/** One when the operator has restarted and cannot vouch for the diagnosis, and one for a deadline's to quote. */
function nextSingleScanMs({ progress, nowMs }: Situation, attempt: Attempt, watch: Watch, deadlineMs: number): number {
  const { scannedMs = -Infinity } = watch;
  const firstMs = Date.parse(attempt.runningTime ?? "") + SCANS_AFTER_MS[0];
  if (watch.scannedMs === undefined && progress.diagnosis && nowMs >= firstMs) return nowMs;
  const lastMs = deadlineMs - BEFORE_DEADLINE_MS;
  return lastMs > Math.max(firstMs, scannedMs) ? lastMs : Infinity;
}

/** Status has it when the operator has restarted, and the line that showed it may be gone. */
function lostOutput({ progress }: Situation, watch: Watch): Diagnosis | undefined {
  return hasReason(progress.diagnosis, "OutputLost") ? progress.diagnosis : watch.output?.lost;
}

export function decideRunning(situation: Situation, attempt: Attempt, driver: Pod, deadlineMs: number): Step {
  const watch = watchOf(situation, attempt);
  const loss = noteLoss(situation, watch);
  if (loss !== watch.loss) return { kind: "remember", watch: { ...watch, loss, refusal: undefined } };
  const halt = haltOf(situation, watch);
  const standstill = explainHalt(halt, attempt, watch);
  if (isHaltFinal(halt, watch)) return endAttempt(situation, "Failed", standstill);

  const shortage = findShortage(situation, attempt, watch);
  const freezesEndMs = freezingUntilMs(watch.freezes);
  const freezes = situation.nowMs < freezesEndMs ? watch.freezes : undefined;
  const dueMs = Math.min(
    nextStreamScanMs(situation, attempt, watch),
    nextSingleScanMs(situation, attempt, watch, deadlineMs),
    nextLossScanMs(situation, watch),
    nextHaltScanMs(halt, watch),
    // To see a job finish.
    freezes ? (watch.scannedMs ?? 0) + SCANS_AFTER_MS[1] : Infinity,
    shortage ? nextShortageScanMs(situation, shortage, watch) : Infinity,
  );
  // A log is served by the pod's node.
  const scanMs = driver.spec.nodeName === undefined ? Infinity : dueMs;
  if (situation.nowMs >= scanMs)
    return {
      kind: "scanLog",
      pod: driver,
      watch,
      shortSinceMs: shortage?.sinceMs,
      placeholders: placeholdersOf(situation),
    };

  const dead = isStream(situation, watch) ? (watch.deadQueries ?? []) : undefined;
  const mustFail = situation.controls.onStreamFailure === "Fail";
  const death = dead && explainDeadQueries(dead, driver.metadata.name, mustFail);
  // The program has until the next scan to start the query again, or to end with an exit code of its own.
  const staysDead = dead?.some(({ noticedMs }) => (watch.caughtUpMs ?? 0) - noticedMs >= STREAM_SCAN_EVERY_MS);
  if (mustFail && staysDead) return endAttempt(situation, "Failed", death);

  const executors = explainShortage(situation, attempt, shortage, watch);
  if (executors.kind !== "known") return executors;
  const deadQueries = dead?.map(({ description }) => description);
  const freezing = freezes && explainFreezes(freezes, placeholdersOf(situation));
  const trouble = standstill ?? death ?? freezing ?? executors.diagnosis ?? explainClients(situation, watch);
  const lack = explainLostWebhook(situation, attempt, driver);
  // The lack may well be the cause of the trouble.
  const diagnosis =
    trouble && lack ? withSentence(trouble, lack.message) : (trouble ?? lack ?? lostOutput(situation, watch));
  const changes = { state: "RUNNING", diagnosis, deadQueries } as const;
  return writeStatus(situation, changes, deadlineMs, scanMs, executors.recheckMs, freezesEndMs);
}

/** A job may succeed before its first scan. If it never had an executor, it gets the warning, and so its event, now. */
export function warnBeforeSuccess(situation: Situation, attempt: Attempt, driver: Pod): Step | undefined {
  const hasSucceeded = terminationOf(driver)?.exitCode === 0 && driver.status.phase !== "Failed" && !isDeleting(driver);
  if (!hasSucceeded || situation.progress.diagnosis || !neverHadExecutors(situation)) return undefined;
  if (driver.spec.nodeName === undefined || demandOf(situation).initial === 0) return undefined;
  const watch = watchOf(situation, attempt);
  if (!watch.isFinal) return { kind: "scanLog", pod: driver, watch: { ...watch, isFinal: true } };
  return watch.master === "local" ? writeStatus(situation, { state: "RUNNING", diagnosis: LOCAL_MASTER }) : undefined;
}
