// Reads what is new in the log of a running driver.
import type { Application } from "../../api/application.ts";
import { explainLostOutput, Writes } from "../../diagnosis/lost-output.ts";
import type { JobSecrets } from "../../diagnosis/quote.ts";
import { explainMissingExecutors } from "../../diagnosis/refused-executors.ts";
import { RunningLog } from "../../diagnosis/running-log.ts";
import { Tail } from "../../kube/log-lines.ts";
import { readOnward } from "../../kube/logs.ts";
import type { LogScan } from "../decide/facts.ts";
import { programOf } from "../decide/halt.ts";
import type { Watch } from "../decide/log-scans.ts";
import { LOG_TAIL, readSecrets } from "./evidence.ts";
import { askExecutor } from "./lost-output.ts";
import type { Ports } from "./ports.ts";

const UNREAD: JobSecrets = { values: [], areAllKnown: false };

/** The watch afterwards. A scan that fails still counts as one, and the next goes on from the same place. */
export async function scanLog(ports: Ports, app: Application, scan: LogScan): Promise<Watch> {
  const { pod, watch, placeholders = {}, shortSinceMs = Infinity } = scan;
  const [log, whileShort] = [new RunningLog(watch, programOf(app, pod)), new Tail(LOG_TAIL)];
  const writes = new Writes();
  let writer: string | undefined;
  const read = await readOnward(ports.client, pod, watch.cursor, (line, timeMs) => {
    log.add(line, timeMs);
    writer = writes.add(line) ?? writer;
    if (timeMs >= shortSinceMs) whileShort.add(line);
  }).catch((error: unknown) => ports.log.debug({ err: error, pod: pod.metadata.name }, "could not read the log"));
  const scannedMs = Date.now();
  if (!read) return { ...watch, scannedMs };

  // Once only, or a stream would pay for it at each scan.
  const written = writer && !watch.output ? ((await askExecutor(ports.client, pod, writer)) ?? {}) : undefined;
  const lostPath = written?.lostPath;
  // Secrets cost requests, so they are read only when there is something to quote.
  const isRefused = explainMissingExecutors(whileShort.text, { placeholders, secrets: UNREAD }) !== undefined;
  const secrets = isRefused || log.quotesTheJob || lostPath ? await readSecrets(ports, app) : UNREAD;
  return {
    ...watch,
    ...log.facts({ placeholders, secrets }, scannedMs),
    refusal: isRefused ? explainMissingExecutors(whileShort.text, { placeholders, secrets }) : watch.refusal,
    output: written ? { lost: lostPath ? explainLostOutput(lostPath, secrets) : undefined } : watch.output,
    cursor: read.cursor,
    scannedMs,
    caughtUpMs: read.hasReachedEnd ? scannedMs : watch.caughtUpMs,
  };
}
