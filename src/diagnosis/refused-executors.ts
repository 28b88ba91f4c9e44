// Why a driver gets no executors, which only it is told.
import type { Diagnosis } from "../api/status-schema.ts";
import { explainCrash } from "./crash.ts";
import { inRole, type JobFacts } from "./job.ts";
import { crashOf, findUncaught } from "./log/crash.ts";
import { type Entry, readEntries } from "./log/entries.ts";
import { headOf } from "./log/lines.ts";
import { mask, quoteOutput } from "./quote.ts";
import { diagnose, hasReason } from "./reasons.ts";
import { explainRefusal, refusalRemedy } from "./submission.ts";

// Spark 3.5's client blames the service account for every 403.
const REFUSED_POD =
  /Failure executing: POST at: \S+\/pods\. Message: (?:Forbidden!.*? revoked\. )?(.*?)(\. Received status|\.?$)/;
const NAMES_NO_VALUE = /is forbidden: (exceeded quota|failed quota|status unknown for quota)/;

export function explainRefusedExecutor(entry: Entry, job: JobFacts): Diagnosis | undefined {
  const answer = entry.lines.map((line) => REFUSED_POD.exec(headOf(line))?.[1]).find(Boolean);
  if (answer === undefined) return undefined;
  const forbidden = explainCrash(crashOf(entry), job);
  if (hasReason(forbidden, "DriverForbidden")) return forbidden;
  const remedy = refusalRemedy(answer, inRole(job, "executor").placeholders);
  // Other answers may quote a value of the pod's, which may have come from a Secret.
  const quote = remedy || NAMES_NO_VALUE.test(answer) ? mask : quoteOutput;
  // Each try names another pod; without the name, status stays as it is.
  const message = `The driver cannot create executors: ${quote(answer, job.secrets).replace(/-exec-\d+/g, "-exec-N")}`;
  if (answer.includes("quota")) return diagnose("QuotaExceeded", message, remedy);
  return explainRefusal(message, remedy);
}

/** For a driver that is still running. */
export function explainMissingExecutors(log: string, job: JobFacts): Diagnosis | undefined {
  const entries = readEntries(log);
  for (const entry of entries.toReversed()) {
    const refusal = explainRefusedExecutor(entry, job);
    if (refusal) return refusal;
  }
  // Spark 3.5's JVM outlives these exceptions by a minute and more.
  const crash = findUncaught(entries);
  const failure = crash && explainCrash(crash, inRole(job, "driver"));
  return failure && hasReason(failure, "DriverForbidden", "ApiServerUnreachable")
    ? { ...failure, message: failure.message.replace(/^the/, "The") }
    : undefined;
}
