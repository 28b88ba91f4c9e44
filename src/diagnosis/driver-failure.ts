// Why a driver failed. Where its own exception only follows from something earlier, that is the cause.
import type { Attempt, Diagnosis } from "../api/status-schema.ts";
import type { Pod } from "../kube/model/objects.ts";
import { terminationOf } from "../kube/model/pod-state.ts";
import { explainCrash, findRule } from "./crash.ts";
import { type Ending, explainEnding, readEnding } from "./ending.ts";
import { explainExecutors, explainLoss, isAbout, lostExecutor, wasRemoved } from "./executor-failure.ts";
import { inRole, type JobFacts } from "./job.ts";
import { findErrors, says, sinceLastSuccess } from "./log/crash.ts";
import type { Entry } from "./log/entries.ts";
import { EXIT_CODE, explainNeverRan, IF_FOR_MEMORY, logEndOf, OOM_KILL, OUT_OF_HEAP, SIGKILL } from "./pod-failure.ts";
import { after, diagnose, hasReason, remedyOf, withSentence } from "./reasons.ts";
import { explainRefusedExecutor } from "./refused-executors.ts";
import { type Placeholders, fill } from "./rules/placeholders.ts";

const GAVE_UP = /Max number of executor failures/;
const NAMED_IN_ABORT = /ExecutorLostFailure \(executor (\d+) /;
const FATAL =
  /^.*([uU]ncaught (fatal )?(exception|error)|Exception in thread "|shutting down SparkContext|OutOfMemoryError)/;

function exitOf(driver: Pod): string {
  const exitCode = terminationOf(driver)?.exitCode;
  return exitCode === undefined ? "The driver's pod failed" : `The driver exited with code ${exitCode}`;
}

/** Undefined if only its log can tell. */
export function explainDriverStatus(driver: Pod, placeholders: Placeholders): Diagnosis | undefined {
  if (terminationOf(driver)?.reason !== "OOMKilled") return explainNeverRan(driver);
  return diagnose("DriverOOMKilled", `${exitOf(driver)}: ${OOM_KILL}`, remedyOf("DriverOOMKilled", placeholders));
}

/** The first loss of an executor, or refusal of one. A job's own trouble comes before a pod that was deleted or refused. */
function firstAmong(
  entries: Entry[],
  { job }: Ending,
  attempt: Attempt,
  countsRefusals: boolean,
): Diagnosis | undefined {
  const { lastExecutorFailure: seen } = attempt;
  let fromOutside: Diagnosis | undefined;
  for (const entry of entries) {
    const id = lostExecutor(entry);
    // An executor's own pod says more than the driver's log.
    const loss = isAbout(seen, id) ? seen : id && explainLoss(entry, job);
    if (loss && !wasRemoved(entry)) return explainExecutors(attempt, loss);
    if (loss) fromOutside ??= explainExecutors(attempt, loss);
    else if (countsRefusals) fromOutside ??= explainRefusedExecutor(entry, job);
  }
  return fromOutside;
}

function causeAmongExecutors(ending: Ending, attempt: Attempt, hasGivenUp: boolean): Diagnosis | undefined {
  const { entries, crash } = ending;
  const first = (among: Entry[]): Diagnosis | undefined => firstAmong(among, ending, attempt, hasGivenUp);
  const recent = sinceLastSuccess(entries);
  const named = NAMED_IN_ABORT.exec(crash.text)?.[1];
  const cause =
    first(recent.filter((entry) => named !== undefined && lostExecutor(entry) === named)) ??
    first(recent) ??
    // Spark's count of failures goes on across jobs.
    (hasGivenUp ? first(entries) : undefined);
  const isRecovered = entries.some((entry) => isAbout(attempt.lastExecutorFailure, lostExecutor(entry)));
  return cause ?? (isRecovered ? undefined : explainExecutors(attempt));
}

/** What made one of the driver's other threads stop the SparkContext, or its JVM. */
function causeInDriver({ entries, job }: Ending): Diagnosis | undefined {
  const driver = inRole(job, "driver");
  const fatal = findErrors(entries).find(
    (crash) =>
      (crash.isBeforeStop || FATAL.test(crash.text.split("\n", 2).join(" "))) && !findRule(crash, driver)?.rule.follows,
  );
  return fatal && explainCrash(fatal, driver);
}

function findEarlierCause(ending: Ending, attempt: Attempt, exitCode: number | undefined): Diagnosis | undefined {
  const { follows, says: consequence } = ending.match?.rule ?? {};
  const saysSo = ending.entries.some((entry) => says(entry, GAVE_UP));
  // A program may exit with Spark's code for reasons of its own, and may throw anything once Spark has stopped under it.
  const isOwn = follows === undefined && ending.evidence === "uncaught";
  const hasGivenUp = saysSo || (exitCode === EXIT_CODE.tooManyExecutorFailures && !isOwn);
  if (hasGivenUp) return causeAmongExecutors(ending, attempt, true);
  if (follows === undefined) return undefined;
  const cause = follows === "executors" ? causeAmongExecutors(ending, attempt, false) : causeInDriver(ending);
  return cause && withSentence(cause, `That led to ${consequence}.`);
}

export function explainDriverLog(driver: Pod, attempt: Attempt, log: string, job: JobFacts): Diagnosis {
  const exit = exitOf(driver);
  const exitCode = terminationOf(driver)?.exitCode;
  const ending = readEnding(log || logEndOf(driver), job);
  const earlier = findEarlierCause(ending, attempt, exitCode);
  if (earlier) return after(exit, earlier);

  const own = explainEnding(exit, ending);
  const { placeholders } = inRole(job, "driver");
  if (exitCode === EXIT_CODE.outOfHeap && hasReason(own, "ProgramFailed") && !ending.match)
    return diagnose("DriverOutOfHeap", `${exit}: ${OUT_OF_HEAP}`, remedyOf("DriverOutOfHeap", placeholders));
  // Whatever it had logged by then did not end it.
  if (exitCode === EXIT_CODE.sigkill && !hasReason(own, "DriverOutOfHeap"))
    return diagnose("ProgramFailed", `${exit}: ${SIGKILL}`, fill(IF_FOR_MEMORY, placeholders));
  return own;
}
