// An attempt whose driver runs in its pod, and may not be well.
import { LABEL } from "../../api/names.ts";
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { hasReason, withSentence } from "../../diagnosis/reasons.ts";
import { LOCAL_MASTER } from "../../diagnosis/running-executors.ts";
import { explainFreezes, freezingUntilMs } from "../../diagnosis/running-freezes.ts";
import { explainDeadQueries } from "../../diagnosis/running-streams.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { isDeleting, terminationOf } from "../../kube/model/pod-state.ts";
import { explainClients, hasClients } from "./clients.ts";
import type { ScanState, Step } from "./facts.ts";
import { explainHalt, haltOf, isHaltFinal, nextHaltScanMs } from "./halt.ts";
import { jobFactsOf } from "./job-facts.ts";
import {
  nextLossScanMs,
  nextScanAfter,
  noteLoss,
  SCANS_AFTER_MS,
  scanStateOf,
  STREAM_SCAN_EVERY_MS,
} from "./log-scans.ts";
import { explainLostWebhook } from "./lost-webhook.ts";
import { explainShortage, findShortage, neverHadExecutors, nextShortageScanMs } from "./shortage.ts";
import { type Situation, writeStatus } from "./situation.ts";
import { endAttempt } from "./transitions.ts";

// More than a scan may take, so that it delays no deadline.
const BEFORE_DEADLINE_MS = 15_000;

/** A Connect server's queries are its clients', who hear of their end themselves. */
function ownsItsQueries({ app }: Situation): boolean {
  return app.metadata.labels?.[LABEL.connectName] === undefined;
}

function isStream(situation: Situation, scans: ScanState): boolean {
  if (situation.controls.onStreamFailure !== undefined) return true;
  return ownsItsQueries(situation) && (scans.deadQueries !== undefined || situation.specFacts.demand.isStream);
}

function nextStreamScanMs(situation: Situation, attempt: Attempt, scans: ScanState): number {
  const runningMs = Date.parse(attempt.runningTime ?? "");
  if (isStream(situation, scans) || hasClients(situation))
    return scans.scannedMs === undefined ? runningMs + SCANS_AFTER_MS[0] : scans.scannedMs + STREAM_SCAN_EVERY_MS;
  return ownsItsQueries(situation) ? nextScanAfter(runningMs, scans, situation.nowMs) : Infinity;
}

/** One when the operator has restarted and cannot vouch for the diagnosis, and one for a deadline's to quote. */
function nextSingleScanMs(
  { progress, nowMs }: Situation,
  attempt: Attempt,
  scans: ScanState,
  deadlineMs: number,
): number {
  const { scannedMs = -Infinity } = scans;
  const firstMs = Date.parse(attempt.runningTime ?? "") + SCANS_AFTER_MS[0];
  if (scans.scannedMs === undefined && progress.diagnosis && nowMs >= firstMs) return nowMs;
  const lastMs = deadlineMs - BEFORE_DEADLINE_MS;
  return lastMs > Math.max(firstMs, scannedMs) ? lastMs : Infinity;
}

/** Status has it when the operator has restarted, and the line that showed it may be gone. */
function lostOutput({ progress }: Situation, scans: ScanState): Diagnosis | undefined {
  return hasReason(progress.diagnosis, "OutputLost") ? progress.diagnosis : scans.output?.lost;
}

export function decideRunning(situation: Situation, attempt: Attempt, driver: Pod, deadlineMs: number): Step {
  const scans = scanStateOf(situation, attempt);
  const loss = noteLoss(situation, scans);
  if (loss !== scans.loss) return { kind: "remember", scans: { ...scans, loss, refusal: undefined } };
  const halt = haltOf(situation, scans);
  const standstill = explainHalt(halt, attempt, scans);
  if (isHaltFinal(halt, scans)) return endAttempt(situation, "Failed", standstill);

  const shortage = findShortage(situation, attempt, scans);
  const freezesEndMs = freezingUntilMs(scans.freezes);
  const freezes = situation.nowMs < freezesEndMs ? scans.freezes : undefined;
  const dueMs = Math.min(
    nextStreamScanMs(situation, attempt, scans),
    nextSingleScanMs(situation, attempt, scans, deadlineMs),
    nextLossScanMs(situation, scans),
    nextHaltScanMs(halt, scans),
    // To see a job finish.
    freezes ? (scans.scannedMs ?? 0) + SCANS_AFTER_MS[1] : Infinity,
    shortage ? nextShortageScanMs(situation, shortage, scans) : Infinity,
  );
  // A log is served by the pod's node.
  const scanMs = driver.spec.nodeName === undefined ? Infinity : dueMs;
  if (situation.nowMs >= scanMs)
    return {
      kind: "scanLog",
      pod: driver,
      scans,
      shortSinceMs: shortage?.sinceMs,
      placeholders: jobFactsOf(situation).placeholders,
    };

  const dead = isStream(situation, scans) ? (scans.deadQueries ?? []) : undefined;
  const mustFail = situation.controls.onStreamFailure === "Fail";
  const death = dead && explainDeadQueries(dead, driver.metadata.name, mustFail);
  // The program has until the next scan to start the query again, or to end with an exit code of its own.
  const staysDead = dead?.some(({ noticedMs }) => (scans.caughtUpMs ?? 0) - noticedMs >= STREAM_SCAN_EVERY_MS);
  if (mustFail && staysDead) return endAttempt(situation, "Failed", death);

  const executors = explainShortage(situation, attempt, shortage, scans);
  if (executors.kind !== "known") return executors;
  const deadQueries = dead?.map(({ description }) => description);
  const freezing = freezes && explainFreezes(freezes, jobFactsOf(situation).placeholders);
  const trouble = standstill ?? death ?? freezing ?? executors.diagnosis ?? explainClients(situation, scans);
  const lack = explainLostWebhook(situation, attempt, driver);
  // The lack may well be the cause of the trouble.
  const diagnosis =
    trouble && lack ? withSentence(trouble, lack.message) : (trouble ?? lack ?? lostOutput(situation, scans));
  const changes = { state: "RUNNING", diagnosis, deadQueries } as const;
  return writeStatus(situation, changes, deadlineMs, scanMs, executors.recheckMs, freezesEndMs);
}

/** A job may succeed before its first scan. If it never had an executor, it gets the warning, and so its event, now. */
export function warnBeforeSuccess(situation: Situation, attempt: Attempt, driver: Pod): Step | undefined {
  const hasSucceeded = terminationOf(driver)?.exitCode === 0 && driver.status.phase !== "Failed" && !isDeleting(driver);
  if (!hasSucceeded || situation.progress.diagnosis || !neverHadExecutors(situation)) return undefined;
  if (driver.spec.nodeName === undefined || situation.specFacts.demand.initial === 0) return undefined;
  const scans = scanStateOf(situation, attempt);
  if (!scans.isFinal) return { kind: "scanLog", pod: driver, scans: { ...scans, isFinal: true } };
  return scans.master === "local" ? writeStatus(situation, { state: "RUNNING", diagnosis: LOCAL_MASTER }) : undefined;
}
