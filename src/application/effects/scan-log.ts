// Reads what is new in the log of a running driver.
import type { Application } from "../../api/application.ts";
import { explainLostOutput, Writes } from "../../diagnosis/lost-output.ts";
import type { JobSecrets } from "../../diagnosis/quote.ts";
import { explainMissingExecutors } from "../../diagnosis/refused-executors.ts";
import { RunningLog } from "../../diagnosis/running-log.ts";
import { Tail } from "../../kube/log-lines.ts";
import { readOnward } from "../../kube/logs.ts";
import type { LogScan, ScanState } from "../decide/facts.ts";
import { programOf } from "../decide/halt.ts";
import { LOG_TAIL, readSecrets } from "./evidence.ts";
import { askExecutor } from "./lost-output.ts";
import type { Ports } from "./ports.ts";

const UNREAD: JobSecrets = { values: [], areAllKnown: false };

/** The state afterwards. A scan that fails still counts as one, and the next goes on from the same place. */
export async function scanLog(ports: Ports, app: Application, scan: LogScan): Promise<ScanState> {
  const { pod, scans, placeholders = {}, shortSinceMs = Infinity } = scan;
  const [log, whileShort] = [new RunningLog(scans, programOf(app, pod)), new Tail(LOG_TAIL)];
  const writes = new Writes();
  let writer: string | undefined;
  const read = await readOnward(ports.client, pod, scans.cursor, (line, timeMs) => {
    log.add(line, timeMs);
    writer = writes.add(line) ?? writer;
    if (timeMs >= shortSinceMs) whileShort.add(line);
  }).catch((error: unknown) => ports.log.debug({ err: error, pod: pod.metadata.name }, "could not read the log"));
  const scannedMs = Date.now();
  if (!read) return { ...scans, scannedMs };

  // Once only, or a stream would pay for it at each scan.
  const written = writer && !scans.output ? ((await askExecutor(ports.client, pod, writer)) ?? {}) : undefined;
  const lostPath = written?.lostPath;
  // Secrets cost requests, so they are read only when there is something to quote.
  const isRefused = explainMissingExecutors(whileShort.text, { placeholders, secrets: UNREAD }) !== undefined;
  const secrets = isRefused || log.quotesTheJob || lostPath ? await readSecrets(ports, app) : UNREAD;
  return {
    ...scans,
    ...log.facts({ placeholders, secrets }, scannedMs),
    refusal: isRefused ? explainMissingExecutors(whileShort.text, { placeholders, secrets }) : scans.refusal,
    output: written ? { lost: lostPath ? explainLostOutput(lostPath, secrets) : undefined } : scans.output,
    cursor: read.cursor,
    scannedMs,
    caughtUpMs: read.hasReachedEnd ? scannedMs : scans.caughtUpMs,
  };
}
