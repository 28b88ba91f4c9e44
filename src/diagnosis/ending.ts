// How one process ended, by its own log.
import type { Diagnosis } from "../api/status-schema.ts";
import { explainCrash, type RuleMatch, findRule } from "./crash.ts";
import { inRole, type JobFacts, versionPlaceholders } from "./job.ts";
import { type Crash, findErrors, findLastWords, findUncaught, withInitializerFailure } from "./log/crash.ts";
import { type Entry, readEntries } from "./log/entries.ts";
import { headOf } from "./log/lines.ts";
import { findRCrash } from "./log/r-crash.ts";
import { textOf } from "./log/trace.ts";
import { quoteChain, quoteOutput } from "./quote.ts";
import { after, diagnose, remedyOf, withSentence } from "./reasons.ts";
import { adviseFromSetup } from "./setup/advise.ts";

const IN_A_TASK = /Lost task |FetchFailed|from the Python worker|Executor\$TaskRunner\.run/;
const IN_THE_DRIVER = /\(\S+ executor driver\)|Starting executor ID driver/;
/** No program gets over these, whatever it prints afterwards. */
const FATAL_REASON = /OutOfHeap|DriverForbidden|ApiServerUnreachable|VersionMismatch/;
const TELLING_LINES = 3;

export interface Ending {
  entries: Entry[];
  /** Whether the crash ended it for sure, was the last error that it logged, or is only its last lines. */
  evidence: "uncaught" | "logged" | "words";
  crash: Crash;
  /** A stack trace before the last lines, which may or may not be why it ended. */
  earlier?: Crash;
  /** With the role in which the crash was thrown, and the version of Spark that really ran. */
  job: JobFacts;
  match: RuleMatch | undefined;
}

/** A task's exception is thrown again on the driver, and belongs to the executor. */
function inItsRole(job: JobFacts, crash: Crash, heads: string): JobFacts {
  const isOnExecutor =
    job.placeholders.role === "executor" || (IN_A_TASK.test(crash.text) && !IN_THE_DRIVER.test(heads));
  return inRole(job, isOnExecutor ? "executor" : "driver");
}

export function readEnding(log: string, given: JobFacts): Ending {
  const entries = readEntries(log);
  const heads = entries.map(({ lines }) => headOf(lines[0] ?? "")).join("\n");
  const version = versionPlaceholders(/Running Spark version (\S+)/.exec(heads)?.[1], given.placeholders["imageName"]);
  const weigh = (evidence: Ending["evidence"], crash: Crash): Ending => {
    const job = inItsRole({ ...given, placeholders: { ...given.placeholders, ...version } }, crash, heads);
    return { entries, evidence, crash, job, match: findRule(crash, job) };
  };

  const uncaught = [findRCrash(log), findUncaught(entries)].find((crash) => crash?.chain.length);
  const crash = uncaught ?? findErrors(entries).at(-1);
  const traced = crash && weigh(uncaught ? "uncaught" : "logged", withInitializerFailure(crash, entries));
  if (traced && !crash.isInDoubt) return traced;
  const words = weigh("words", findLastWords(entries));
  if (words.match || traced === undefined) return words;
  const { follows, reason = "" } = traced.match?.rule ?? {};
  return follows || FATAL_REASON.test(reason) ? traced : { ...words, earlier: crash };
}

function explainByTheLog(exit: string, { evidence, crash, earlier, job, match }: Ending): Diagnosis {
  if (evidence === "logged") return after(`${exit}; its last error`, explainCrash(crash, job, match));
  if (evidence === "uncaught" || match) return after(exit, explainCrash(crash, job, match));
  const words = crash.chain.at(-1)?.message;
  const message = words ? `${exit}; its last output: ${quoteOutput(words, job.secrets)}` : exit;
  const plain = diagnose("ProgramFailed", message, remedyOf("ProgramFailed", job.placeholders));
  return earlier ? withSentence(plain, `Before that it printed ${quoteChain(earlier.chain, job.secrets)}`) : plain;
}

export function onlySaysToRead({ remedy }: Diagnosis, { job }: Ending): boolean {
  return remedy === remedyOf("ProgramFailed", job.placeholders);
}

/** `exit` opens the message, as in "The driver exited with code 1". */
export function explainEnding(exit: string, ending: Ending): Diagnosis {
  const { crash, job, evidence, match } = ending;
  const found = explainByTheLog(exit, ending);
  if (job.setup === undefined || match?.rule.follows) return found;
  // Earlier lines may be about anything that the program has got over.
  const said = evidence === "words" ? [...crash.chain.slice(-TELLING_LINES), match?.thrown ?? []].flat() : crash.chain;
  const remedy = adviseFromSetup({
    ...job.setup,
    reason: found.reason,
    role: job.placeholders.role === "executor" ? "executor" : "driver",
    words: said.map((thrown) => headOf(textOf(thrown))).join("\n"),
    text: crash.text,
    placeholders: job.placeholders,
    remedy: onlySaysToRead(found, ending) ? undefined : found.remedy,
  });
  return remedy ? { ...found, remedy } : found;
}
