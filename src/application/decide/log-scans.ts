// When the log of a running driver is scanned.
import type { Attempt } from "../../api/status-schema.ts";
import { hasReason } from "../../diagnosis/reasons.ts";
import { recallDeadQueries } from "../../diagnosis/running-streams.ts";
import { isLive } from "./executors.ts";
import type { ScanState } from "./facts.ts";
import type { Situation } from "./situation.ts";

/** After the driver's start, and after a shortage of executors has begun. These are all that a batch job costs. */
export const SCANS_AFTER_MS = [20_000, 60_000, 180_000, 600_000] as const;
export const STREAM_SCAN_EVERY_MS = 30_000;
export const MAX_SCAN_INTERVAL_MS = 5 * 60_000;
// An operator that starts later than this after the last of those scans does not make up for it.
const OVERDUE_MS = 60_000;

export function scanStateOf({ facts, progress, nowMs }: Situation, { submissionID }: Attempt): ScanState {
  if (facts.scans?.submissionID === submissionID) return facts.scans;
  const { deadQueries, diagnosis } = progress;
  return {
    submissionID,
    deadQueries: deadQueries && recallDeadQueries(deadQueries, nowMs),
    // The line that showed it may have been rotated away.
    halt:
      diagnosis && hasReason(diagnosis, "DriverLingering")
        ? { kind: "mainReturned", diagnosis, noticedMs: nowMs }
        : undefined,
  };
}

/** It differs from the last scan's if executors have ended since. */
export function noteLoss({ progress, nowMs }: Situation, { loss, scannedMs }: ScanState): ScanState["loss"] {
  const ended = Object.keys(progress.executors).filter((name) => !isLive(progress.executors[name]));
  const mark = ended.sort().join();
  if (mark === (loss?.mark ?? "")) return loss;
  // What an earlier operator has reported is no news.
  const isOld = progress.diagnosis !== undefined && scannedMs === undefined && loss === undefined;
  const sinceMs = isOld ? nowMs - SCANS_AFTER_MS[1] : nowMs;
  return { mark, sinceMs, firstMs: loss && loss.firstMs > (scannedMs ?? 0) ? loss.firstMs : sinceMs };
}

/**
 * Executors also leave when the program has ended, or when they froze. The last to go are followed by the usual few scans,
 * and any others by one, at most once a minute.
 */
export function nextLossScanMs({ progress, nowMs }: Situation, scans: ScanState): number {
  const { loss, scannedMs = -Infinity } = scans;
  const [soonMs, minuteMs] = SCANS_AFTER_MS;
  if (loss === undefined) return Infinity;
  if (!Object.values(progress.executors).some(isLive)) return nextScanAfter(loss.sinceMs, scans, nowMs);
  return scannedMs >= loss.sinceMs + soonMs ? Infinity : Math.max(loss.firstMs + soonMs, scannedMs + minuteMs);
}

/** The next of the few scans that follow this time. Infinity when they are over. */
export function nextScanAfter(sinceMs: number, { scannedMs = -Infinity }: ScanState, nowMs: number): number {
  const times = SCANS_AFTER_MS.map((ms) => sinceMs + ms);
  return nowMs > Math.max(...times) + OVERDUE_MS ? Infinity : (times.find((ms) => ms > scannedMs) ?? Infinity);
}
