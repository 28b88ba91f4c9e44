// A stack trace of Java or Python, or of each inside the other, as its exceptions from the outermost to the first cause.
import { headOf } from "./lines.ts";

export interface Thrown {
  /** Empty for words that are not an exception's. */
  type: string;
  message: string;
  /** The innermost first. */
  frames: string[];
  language: "java" | "python";
  /** It was raised while the cause was being handled, and so explains nothing. */
  isAftermath?: boolean;
}

const JAVA_TYPE = String.raw`(?:[a-z_][\w$]*\.)+[A-Z][\w$]*`;
// Hadoop prints a failed command as "ExitCodeException exitCode=1: …".
const JAVA_HEADER = new RegExp(
  String.raw`^(?:(?:Exception in thread ".*?" |(?:Caused by)?: (?=${JAVA_TYPE}|[\w$]+(?:Exception|Error)))([\w.$]+)|(${JAVA_TYPE}(?:Exception|Error|Throwable)|ExitCodeException))(?:: ?|$|(?=\(| exitCode=))`,
);
const PYTHON_HEADER = /^([A-Za-z_][\w.<>]*)(?:: ?|$)/;
export const PYTHON_START = "Traceback (most recent call last):";
/** Or the count of those that are left out. */
export const JAVA_FRAME = /^\tat |^\s+(at \S+\(|\.\.\. \d+ )/;
const JAVA_PLACE = /^\s+at \w\S*\(.*\)/;
export const PYTHON_FRAME = /^\s+File "[^"]+", line \d+/;
export const PYTHON_LINK = /^(The above exception was the direct cause|During handling of the above exception)/;
/** Spark reports a task's exception inside the message of its own. */
export const TASK_FAILURE = /Lost task [\d.]+ in stage [\d.]+ \(TID \d+\) \(\S+ executor (\w+)\): /;

const MAX_MESSAGE_LINES = 24;
const MAX_THROWN = 24;

export function isJavaHeader(text: string): boolean {
  return JAVA_HEADER.test(headOf(text));
}

export function textOf({ type, message }: Thrown): string {
  return type && message ? `${type}: ${message}` : type || message;
}

/** A task's exception is read as if it began a line. */
function splitAtTask(line: string): string[] {
  const task = TASK_FAILURE.exec(headOf(line));
  const at = task ? task.index + task[0].length : undefined;
  return at === undefined ? [line] : [line.slice(0, at), line.slice(at)];
}

/** The exceptions of one printed traceback or trace, in the order of their lines. */
function readThrown(lines: string[]): Thrown[] {
  const found: Thrown[] = [];
  let pythonFrames: string[] | undefined;
  let [linesLeft, isTraceback] = [0, false];
  const begin = (type: string, message: string, language: Thrown["language"]): void => {
    found.push({ type, message, frames: pythonFrames?.toReversed() ?? [], language });
    [pythonFrames, linesLeft, isTraceback] = [undefined, MAX_MESSAGE_LINES, false];
  };
  for (const line of lines.flatMap(splitAtTask)) {
    const [head, last] = [headOf(line), found.at(-1)];
    // Frames that the program printed by themselves may be followed by any word.
    const python = pythonFrames && (isTraceback || /^[\w.]+Error\b/.test(head)) && PYTHON_HEADER.exec(head);
    const java = JAVA_HEADER.exec(head);
    if (python) begin(python[1] ?? "", line.slice(python[0].length), "python");
    else if (java) begin(java[1] ?? java[2] ?? "", line.slice(java[0].length), "java");
    else if (PYTHON_FRAME.test(head)) (pythonFrames ??= []).push(head.trim());
    else if (JAVA_FRAME.test(head)) {
      if (JAVA_PLACE.test(head)) last?.frames.push(head.trim());
      linesLeft = 0;
    } else if (last && pythonFrames === undefined && linesLeft-- > 0) last.message += `\n${line}`;
    isTraceback ||= head.endsWith(PYTHON_START);
  }
  return found.map((thrown) => ({ ...thrown, message: thrown.message.replace(PYTHON_START, "").trim() }));
}

function isFromSpark({ type, language }: Thrown): boolean {
  return language === "java" || /^(py4j\.protocol\.Py4JJava|pyspark\.errors\.exceptions\.captured)/.test(type);
}

/** Python prints a cause before its effect, and also what was only being handled when another error was raised. */
function link(earlier: Thrown[], later: Thrown[], isCause: boolean): Thrown[] {
  const [handled, raised] = [earlier.at(-1), later.at(-1)];
  if (handled === undefined || raised === undefined) return [...later, ...earlier];
  if (isCause || raised.frames[0]?.includes("/pyspark/serializers")) return [...later, ...earlier];
  // A handler that calls Spark again is a fallback. One that fails otherwise was reporting Spark's error, or cleaning up.
  const isAftermath = !isFromSpark(raised) && (isFromSpark(handled) || raised.frames[0]?.includes("/py4j/"));
  return isAftermath
    ? [{ ...raised, isAftermath }, ...earlier]
    : [...earlier.slice(0, -1).filter(isFromSpark), ...later];
}

/** PySpark and Spark's JSON drop an exception's causes, but a wrapper's message is its cause's text. */
function withQuotedCause(chain: Thrown[]): Thrown[] {
  const last = chain.at(-1);
  // The JVM says it so of a class whose initialiser failed earlier.
  const text = last?.type ? last.message.replace(/^Exception (\S+?):?(?= )/, "$1:") : "";
  const [header = "", , type] = JAVA_HEADER.exec(headOf(text)) ?? [];
  if (type === undefined || chain.length >= MAX_THROWN) return chain;
  return withQuotedCause([...chain, { type, message: text.slice(header.length), frames: [], language: "java" }]);
}

export function toChain(lines: string[]): Thrown[] {
  let chain: Thrown[] = [];
  let [start, isCause] = [0, false];
  for (const [index, line] of [...lines, undefined].entries()) {
    if (line !== undefined && !PYTHON_LINK.test(line)) continue;
    chain = link(chain, readThrown(lines.slice(start, index)), isCause);
    if (chain.length > MAX_THROWN) chain = [...chain.slice(0, MAX_THROWN / 2), ...chain.slice(-MAX_THROWN / 2)];
    [start, isCause] = [index + 1, line?.startsWith("The above") ?? false];
  }
  return withQuotedCause(chain);
}
