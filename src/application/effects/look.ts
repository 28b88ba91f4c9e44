// Reads what is new in the log of a running driver.
import type { Application } from "../../api/application.ts";
import { explainLostOutput, Writes } from "../../diagnosis/lost-output.ts";
import type { JobSecrets } from "../../diagnosis/quote.ts";
import { explainMissingExecutors } from "../../diagnosis/refused-executors.ts";
import { RunningLog } from "../../diagnosis/running-log.ts";
import { Tail } from "../../kube/log-lines.ts";
import { readOnward } from "../../kube/logs.ts";
import type { Look } from "../decide/facts.ts";
import { programOf } from "../decide/halt.ts";
import type { Watch } from "../decide/watch.ts";
import { LOG_TAIL, readSecrets } from "./evidence.ts";
import { askExecutor } from "./lost-output.ts";
import type { Ports } from "./ports.ts";

const UNREAD: JobSecrets = { values: [], areAllKnown: false };

/** The watch afterwards. A look that fails still counts as one, and the next goes on from the same place. */
export async function lookAtLog(ports: Ports, app: Application, look: Look): Promise<Watch> {
  const { pod, watch, blanks = {}, shortSinceMs = Infinity } = look;
  const [log, whileShort] = [new RunningLog(watch, programOf(app, pod)), new Tail(LOG_TAIL)];
  const writes = new Writes();
  let writer: string | undefined;
  const read = await readOnward(ports.client, pod, watch.cursor, (line, timeMs) => {
    log.add(line, timeMs);
    writer = writes.add(line) ?? writer;
    if (timeMs >= shortSinceMs) whileShort.add(line);
  }).catch((error: unknown) => ports.log.debug({ err: error, pod: pod.metadata.name }, "could not read the log"));
  const lookedMs = Date.now();
  if (!read) return { ...watch, lookedMs };

  // Once only, or a stream would pay for it at each look.
  const written = writer && !watch.output ? ((await askExecutor(ports.client, pod, writer)) ?? {}) : undefined;
  const lostPath = written?.lostPath;
  // Secrets cost requests, so they are read only when there is something to quote.
  const isRefused = explainMissingExecutors(whileShort.text, { blanks, secrets: UNREAD }) !== undefined;
  const secrets = isRefused || log.quotesTheJob || lostPath ? await readSecrets(ports, app) : UNREAD;
  return {
    ...watch,
    ...log.findings({ blanks, secrets }, lookedMs),
    refusal: isRefused ? explainMissingExecutors(whileShort.text, { blanks, secrets }) : watch.refusal,
    output: written ? { lost: lostPath ? explainLostOutput(lostPath, secrets) : undefined } : watch.output,
    cursor: read.cursor,
    lookedMs,
    caughtUpMs: read.hasReachedEnd ? lookedMs : watch.caughtUpMs,
  };
}
