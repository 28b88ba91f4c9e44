// A driver that runs although its program cannot go on. Its watchdog ends most; these have none, or are not sure to have failed.
import type { Application } from "../../api/application.ts";
import { ANNOTATION, SHELLS } from "../../api/names.ts";
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { explainExecutors } from "../../diagnosis/executor-failure.ts";
import { withSentence } from "../../diagnosis/reasons.ts";
import type { Program } from "../../diagnosis/running-program.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { SERVER_CLASSES } from "../../spark/model/classes.ts";
import { fieldsOf, textOf } from "../../text/json.ts";
import { isLive } from "./executors.ts";
import type { ScanState } from "./facts.ts";
import { MAX_SCAN_INTERVAL_MS } from "./log-scans.ts";
import type { Situation } from "./situation.ts";

/** The driver has this long to exit by itself, or to show that it works on. It is more than its watchdog waits. */
const GRACE_MS = 15_000;
const EXIT_MS = 5000;

export function programOf(app: Application, driver: Pod): Program {
  const spec = fieldsOf(app.spec);
  const mainClass = textOf(spec["mainClass"]) || undefined;
  const isScript = /\.(py|r)$/i.test(textOf(spec["mainApplicationFile"]) ?? "");
  const hasWatchdog = driver.metadata.annotations?.[ANNOTATION.watchdog] !== undefined;
  return { hasWatchdog, isJvm: !isScript, mainClass, isServer: SERVER_CLASSES.includes(mainClass ?? "") };
}

/** Spark on Kubernetes stops its context when main ends, so executors are the work of another thread. */
export function haltOf({ app, progress }: Situation, { halt }: ScanState): ScanState["halt"] {
  // A shell's user sees what has happened, and may have work to save.
  if (halt === undefined || SHELLS.has(textOf(fieldsOf(app.spec)["mainApplicationFile"]) ?? "")) return undefined;
  const hasMainEnded = halt.kind === "mainThrew" || halt.kind === "mainReturned";
  return hasMainEnded && Object.values(progress.executors).some(isLive) ? undefined : halt;
}

/** Undefined while the driver may simply be on its way out. */
export function explainHalt(halt: ScanState["halt"], attempt: Attempt, scans: ScanState): Diagnosis | undefined {
  if (halt === undefined) return undefined;
  const isExiting = halt.noticedMs - (halt.diedMs ?? -Infinity) < EXIT_MS;
  if (isExiting && !isHaltFinal(halt, scans)) return undefined;
  const cause = halt.isAftermath ? (scans.refusal ?? explainExecutors(attempt)) : undefined;
  return cause ? withSentence(cause, halt.diagnosis.message) : halt.diagnosis;
}

export function isHaltFinal(halt: ScanState["halt"], { caughtUpMs = 0 }: ScanState): boolean {
  if (halt === undefined || halt.kind === "mainReturned") return false;
  return caughtUpMs - halt.noticedMs >= (halt.kind === "contextStopped" ? 0 : GRACE_MS);
}

/** Ever more seldom, if the log cannot be read. */
export function nextHaltScanMs(halt: ScanState["halt"], { scannedMs = 0 }: ScanState): number {
  if (halt === undefined || halt.kind === "mainReturned") return Infinity;
  return scannedMs + Math.min(Math.max(GRACE_MS, scannedMs - halt.noticedMs), MAX_SCAN_INTERVAL_MS);
}
