// Which of a log's stack traces ended the program.
import type { Entry } from "./entries.ts";
import { headOf } from "./lines.ts";
import { TASK_FAILURE, type Thrown, toChain } from "./trace.ts";

export interface Crash {
  /** From the outermost exception to the first cause. */
  chain: Thrown[];
  /** Its lines, frames included. Of a very long one, its start and its end. */
  text: string;
  /** The program printed something after it, so it may have outlived it. */
  isInDoubt?: boolean;
  /** Spark was stopped, or the program ended, right after it. */
  isBeforeStop?: boolean;
}

export const MAIN = /^Exception in thread "main" (?!org\.apache\.spark\.SparkUserAppException)/;
const JOB_STARTED = /\bStarting job: /;
export const JOB_FINISHED = /\bJob \d+ finished: /;
const STOPPING = /SparkContext is stopping|Invoking stop\(\) from shutdown hook|Shutdown hook called/;
const IN_SHUTDOWN = /SparkContext\.(\$anonfun\$)?stop\b|ShutdownHookManager|^Exception in thread "shutdown/m;
const LIBRARY_FRAME =
  /^File "(<|.*\/(pyspark|py4j|site-packages|dist-packages|lib\/python[\d.]+)[/.-])|^at (\S+\/)?(javax?|jdk|sun|com\.sun|scala|py4j|org\.(apache|sparkproject|codehaus|postgresql)|io\.(fabric8|netty|vertx|delta)|software\.amazon|com\.(amazonaws|azure|microsoft|google|fasterxml|esotericsoftware|twitter|univocity|mysql)|oracle|okhttp3|okio)\./;
const JVM_NOTICE =
  /^(WARNING: |Picked up |Using Spark's default log4j|Setting default log level|To adjust logging|SLF4J|Files? \S+ from |\+ |\S*spark-class: line \d+: CMD: )/;
const RECORD_PREFIX =
  /^.{0,100}?\b(?:ERROR|FATAL|SEVERE|CRITICAL|WARN(?:ING)?)\b(?: [\w$.]+: |:[\w.]+:|.{0,200}?\w\.[A-Z][\w$]*(?::\d+)? - |\W+)/;
/** Before a traceback, these say that it did not end the main thread. */
const ASIDE = /^Exception (in thread [^"]|ignored )/;
/** What Spark logs in one line while a job goes down. */
const SPARKS_ERROR =
  /[aA]bort|Lost executor|Max number of executor|RECEIVED SIGNAL|Total size of serialized|Executor|Could not find/;
const ABORTED = /; aborting job/;
const UNINITIALIZED = /^Could not initialize class ([\w.$]+)/;
const RECORDS_BEFORE_STOP = 4;
const LAST_LINES = 24;
const MAX_TEXT_LINES = 400;

export function says({ lines }: Entry, pattern: RegExp): boolean {
  return pattern.test(headOf(lines[0] ?? ""));
}

export function isOwnFrame(frame: string): boolean {
  return !LIBRARY_FRAME.test(frame);
}

function isOwnOutput(entry: Entry): boolean {
  return entry.kind === "output" && says(entry, /^(?!\s).*\p{L}/u) && !says(entry, JVM_NOTICE);
}

/** Where Spark's last shutdown begins. A program may have stopped another context before. */
function stopIndex(entries: Entry[]): number {
  const success = entries.findLastIndex((entry) => says(entry, JOB_FINISHED));
  const stop = entries.findIndex((entry, index) => index > success && says(entry, STOPPING));
  return stop < 0 ? Infinity : stop;
}

/** The index of the last line that the program printed, or logged as an error before Spark stopped. */
function lastSaid(entries: Entry[]): number {
  const end = stopIndex(entries);
  return entries.findLastIndex((entry, index) => {
    const isError = entry.level === "ERROR" && entry.lines.length === 1 && index < end;
    return isOwnOutput(entry) || (isError && !says(entry, SPARKS_ERROR));
  });
}

export function asWords(message: string): Thrown {
  return { type: "", message, frames: [], language: "java" };
}

export function crashOf({ lines }: Entry): Crash {
  const kept = lines.filter((_, index) => index < MAX_TEXT_LINES || index >= lines.length - MAX_TEXT_LINES);
  return { chain: toChain(lines), text: kept.map(headOf).join("\n") };
}

/** What Spark had not got over when it ended: a job that finishes has recovered from all before it. */
export function sinceLastSuccess(entries: Entry[]): Entry[] {
  return entries.slice(entries.findLastIndex((entry) => says(entry, JOB_FINISHED)) + 1);
}

/** A traceback looks the same whether Python died of it or the program printed it and went on. */
function wasOutlived(entries: Entry[], index: number): boolean {
  // Other queries go on while the driver stops.
  if (entries[index]?.lines.some((line) => line.includes("StreamingQueryException"))) return false;
  const started = entries.findIndex((entry, at) => at > index && says(entry, JOB_STARTED));
  return started >= 0 && entries.slice(started).some((entry) => says(entry, JOB_FINISHED));
}

/** PySpark prints the JVM's exception without its frames and causes. Spark has often logged the same one with them. */
function withLoggedCauses(crash: Crash, before: Entry[]): Crash {
  const cause = crash.chain.at(-1);
  const isCaptured = (thrown: Thrown): boolean => thrown.type.startsWith("pyspark.errors.exceptions.captured.");
  if (!cause?.message || !isCaptured(crash.chain.findLast(({ language }) => language === "python") ?? cause))
    return crash;
  const isSame = ({ message }: Thrown): boolean => message === cause.message;
  const logged = before
    .filter(({ hasJavaTrace }) => hasJavaTrace)
    .slice(-LAST_LINES)
    .map(crashOf)
    .findLast(({ chain }) => chain.some(isSame));
  if (logged === undefined) return crash;
  return {
    chain: [...crash.chain, ...logged.chain.slice(logged.chain.findIndex(isSame))],
    text: `${crash.text}\n${logged.text}`,
  };
}

/** Before Java 17, only the first use of a class says why its initialiser failed, and Spark reports a task's last try. */
export function withInitializerFailure(crash: Crash, entries: Entry[]): Crash {
  const name = UNINITIALIZED.exec(headOf(crash.chain.at(-1)?.message ?? ""))?.[1];
  if (name === undefined) return crash;
  const isInInitializer = (line: string): boolean => line.includes(` ${name}.<clinit>(`);
  const first = entries.find(({ lines }) => lines.some(isInInitializer));
  if (first === undefined) return crash;
  const { chain, text } = crashOf(first);
  const at = chain.findIndex(({ frames }) => frames.some(isInInitializer));
  return at < 0 ? crash : { ...crash, chain: [...crash.chain, ...chain.slice(at)], text: `${crash.text}\n${text}` };
}

/** The exception that the main thread did not catch. Spark may print it before or after its own shutdown. */
export function findUncaught(entries: Entry[]): Crash | undefined {
  const isAside = (before: Entry | undefined): boolean => before !== undefined && says(before, ASIDE);
  const index = entries.findLastIndex((entry, at) =>
    entry.kind === "python" ? !isAside(entries[at - 1]) : says(entry, MAIN),
  );
  const entry = entries[index];
  if (entry?.kind !== "python") return entry && crashOf(entry);
  return wasOutlived(entries, index)
    ? undefined
    : {
        ...withLoggedCauses(crashOf(entry), entries.slice(0, index)),
        isInDoubt: lastSaid(entries) > index,
      };
}

/** What was logged as an error, or printed as one, since the last success. Not what Spark's shutdown ran into. */
export function findErrors(entries: Entry[]): Crash[] {
  const recent = sinceLastSuccess(entries);
  const [stop, lastOutput] = [stopIndex(recent), lastSaid(recent)];
  const aborted = recent.findLastIndex((entry) => says(entry, ABORTED));
  return recent.flatMap((entry, index) => {
    // A task's failure is only a warning, until its job is given up.
    const isError =
      entry.kind !== "record" || entry.level === "ERROR" || (index < aborted && says(entry, TASK_FAILURE));
    if (entry.lines.length === 1 || !isError) return [];
    const crash = crashOf(entry);
    // A program may stop Spark first and report afterwards.
    const isSparks = index > stop && !crash.chain.some(({ frames }) => frames.some(isOwnFrame));
    const isNoise = isSparks || IN_SHUTDOWN.test(crash.text) || crash.text.includes("SparkUserAppException");
    const next = recent.slice(index + 1, index + 1 + RECORDS_BEFORE_STOP);
    const isBeforeStop = next.some((each) => says(each, stop === Infinity ? MAIN : STOPPING));
    return crash.chain.length > 0 && !isNoise ? { ...crash, isInDoubt: lastOutput > index, isBeforeStop } : [];
  });
}

/** For a program that ended without a stack trace: its last lines, and errors that it logged since the last success. */
export function findLastWords(entries: Entry[]): Crash {
  const recent = new Set(sinceLastSuccess(entries));
  const stop = stopIndex(entries);
  const said = entries.flatMap((entry, index) => {
    if (isOwnOutput(entry)) return entry.lines;
    const isError = entry.level === "ERROR" && recent.has(entry) && index < stop;
    return isError ? (entry.lines[0] ?? "").replace(RECORD_PREFIX, "") : [];
  });
  const warnings = entries.filter(({ level }) => level === "WARN").slice(-LAST_LINES);
  const last = said.slice(-LAST_LINES);
  return {
    chain: last.map(asWords),
    text: [...warnings.map(({ lines }) => lines[0] ?? ""), ...last].map(headOf).join("\n"),
  };
}
