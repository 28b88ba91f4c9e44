// Finds in the end of a driver's log the exception that ended it.
import type { Diagnosis } from "../api/status-schema.ts";
import { maskSecrets } from "../text/secrets.ts";
import { shorten } from "../text/shorten.ts";
import { diagnose, type Reason } from "./reasons.ts";
import { explainRefusal } from "./submission.ts";

const MAX_LINE_CHARACTERS = 2000;
const MAX_QUOTE_CHARACTERS = 600;

/** What must not be quoted from a job's output. */
export interface JobSecrets {
  values: string[];
  /** False if the job has Secrets that we may not read. Then none of its own words are safe to repeat. */
  areAllKnown: boolean;
}

interface Crash {
  /** All of its lines. */
  text: string;
  /** The innermost cause, as "Type: message". */
  cause: string;
  place: string | undefined;
}

const JAVA_START = /^(Exception in thread "(?!shutdown)[^"]*"|Caused by:) /;
const JAVA_MAIN = 'Exception in thread "main" ';
const JAVA_CAUSE = /^(?:Exception in thread "[^"]*" |Caused by: |: )([\w.$]+(?::.*)?)$/;
const PYTHON_START = "Traceback (most recent call last):";
const PYTHON_FRAME = /^\s+File "([^"]+)", line (\d+)/;
const PYTHON_ERROR = /^\s{0,2}([A-Za-z_][\w.]*(?:Error|Exception|Exit|Interrupt)(?::.*)?|[A-Za-z_][\w.]*: .*)$/;
const R_START = /^Error(:| in )/;
const R_END = "Execution halted";
const LOG_RECORD = /^(\d\d\/\d\d\/\d\d \d\d:|\d{4}-\d\d-\d\d[ T]\d\d:|\{"ts")/;
const LIBRARY_FRAME = /pyspark|py4j|^\s*at (java|jdk|sun|scala|org\.apache\.(spark|hadoop)|io\.fabric8)\b/;

/** Spark logs while a trace is being printed, so its records are taken out from between the trace's lines. */
function traceFrom(lines: string[], start: number): string[] {
  const trace: string[] = [];
  let isInRecord = false;
  for (const line of lines.slice(start)) {
    if (LOG_RECORD.test(line)) isInRecord = /\b(WARN|ERROR)\b/.test(line);
    else if (!isInRecord) trace.push(line);
  }
  return trace;
}

function javaCrash(trace: string[]): Crash {
  const index = trace.findLastIndex((line) => JAVA_CAUSE.test(line));
  const frame = trace.slice(index).find((line) => /^\s+at /.test(line) && !LIBRARY_FRAME.test(line));
  return {
    text: trace.join("\n"),
    cause: JAVA_CAUSE.exec(trace[index] ?? "")?.[1] ?? trace[0] ?? "",
    place: frame?.trim(),
  };
}

function pythonCrash(trace: string[]): Crash {
  // The last traceback is the innermost: an executor's comes inside the driver's.
  const last = trace.slice(trace.findLastIndex((line) => line.endsWith(PYTHON_START)) + 1);
  const errorIndex = last.findIndex((line) => !/^\s/.test(line) && line !== "");
  const frames = [...trace.slice(0, trace.length - last.length), ...last.slice(0, errorIndex)];
  const frame = PYTHON_FRAME.exec(
    frames.findLast((line) => PYTHON_FRAME.test(line) && !LIBRARY_FRAME.test(line)) ?? "",
  );
  const place = frame ? `at ${frame[1]}, line ${frame[2]}` : undefined;
  const error = last[errorIndex] ?? last.findLast((line) => PYTHON_ERROR.test(line)) ?? "";
  const isFromJava = error.startsWith("py4j.") && last.some((line) => JAVA_CAUSE.test(line));
  return { text: trace.join("\n"), cause: isFromJava ? javaCrash(last).cause : error.trim(), place };
}

/** R wraps its message, and follows it with the calls and the warnings. An error of the JVM's has its trace inside. */
function rCrash(lines: string[]): Crash | undefined {
  const end = lines.lastIndexOf(R_END);
  const start = lines.findLastIndex((line, index) => index < end && R_START.test(line));
  // A program that crashes later has only called R, and outlived it.
  if (start < 0 || lines.slice(end).some((line) => line === PYTHON_START || line.startsWith(JAVA_MAIN)))
    return undefined;
  const trace = lines.slice(start, end).filter((line) => !LOG_RECORD.test(line));
  const after = trace.findIndex((line) => /^(Calls:|In addition:|\s+at )/.test(line));
  const message = after < 0 ? trace : trace.slice(0, after);
  return { text: trace.join("\n"), cause: message.join(" ").replace(/\s+/g, " ").trim(), place: undefined };
}

function findCrash(lines: string[]): Crash | undefined {
  const r = rCrash(lines);
  if (r) return r;
  const python = lines.findLastIndex((line) => line === PYTHON_START);
  if (python >= 0) {
    const outer = lines.findLastIndex((line, index) => index <= python && LOG_RECORD.test(line));
    return pythonCrash(traceFrom(lines, lines.indexOf(PYTHON_START, outer + 1)));
  }
  const main = lines.findLastIndex((line) => line.startsWith(JAVA_MAIN));
  const java = main >= 0 ? main : lines.findLastIndex((line) => JAVA_START.test(line));
  return java >= 0 ? javaCrash(traceFrom(lines, java)) : undefined;
}

export function quoteOutput(text: string, { values, areAllKnown }: JobSecrets): string {
  if (areAllKnown) return shorten(maskSecrets(text, values), MAX_QUOTE_CHARACTERS);
  const type = /^[\w.$]+(Error|Exception)\b/.exec(text)?.[0];
  return `${type ? `${type} ` : ""}(its text is left out, because the job has Secrets that it could show)`;
}

const FORBIDDEN = /User \\?"system:serviceaccount:[^:]+:([^"\\]+)\\?" cannot (\w+) resource \\?"([\w/]+)/;
const REFUSED_POD = /Failure executing: POST at: \S+\/pods\. Message: (.*?)\. Received status/;

function explainForbidden(text: string): Diagnosis | undefined {
  const [, account, verb, resource] = FORBIDDEN.exec(text) ?? [];
  return account
    ? diagnose("DriverForbidden", `The driver's service account, ${account}, may not ${verb} ${resource}`)
    : undefined;
}

/** Why a running driver gets no executors: only it hears the API server's answer. */
export function explainMissingExecutors(log: string, secrets: JobSecrets): Diagnosis | undefined {
  const lines = splitLines(log);
  const line = lines.findLast((candidate) => REFUSED_POD.test(candidate)) ?? "";
  const answer = REFUSED_POD.exec(line)?.[1];
  // Spark 3.5's JVM outlives this exception by a minute and more.
  if (answer === undefined) return explainForbidden(findCrash(lines)?.text ?? "");
  // Each try names another pod; without the name, status stays as it is.
  const message = `The driver cannot create executors: ${maskSecrets(answer, secrets.values).replace(/-exec-\d+/g, "-exec-N")}`;
  if (answer.includes("quota")) return diagnose("QuotaExceeded", message);
  if (/serviceaccount "[^"]+" not found/.test(answer)) return diagnose("MissingServiceAccount", message);
  return explainForbidden(line) ?? explainRefusal(message);
}

const DOWNLOAD = /DependencyUtils\$\.(download|resolve)|MavenUtils|SparkSubmitUtils|Utils\$\.(doFetchFile|fetchFile)/;
const NO_FILE = /FileNotFoundException|NoSuchFileException/;

const UNWRITABLE_WORK_DIR = "AccessDeniedException: /opt/spark/work-dir/";
const JOIN_IMAGES_GROUP =
  "The pod's user may not write the image's working directory. For an image built on the official one, add supplementalGroups: [185] to the podSecurityContext of driver and executor.";

/** Before the program has started, spark-submit says these outside of any exception. */
const LAUNCH_FAILURES: [RegExp, Reason][] = [
  [/^(?:Error: )?(Failed to load (?:main )?class \S+.*|No main class set in JAR.*)$/, "MainClassNotFound"],
  [/^\S*python[\d.]*: (can't open file .*)$/, "FileNotFound"],
  [/^Fatal error: (cannot open file .*)$/, "FileNotFound"],
];

function classify({ text, cause }: Crash): Reason {
  if (/OutOfMemoryError: (Java heap space|GC overhead)/.test(text)) {
    return /Lost task .* executor \d+\)/.test(text) ? "ExecutorOutOfHeap" : "DriverOutOfHeap";
  }
  if (
    text.includes("SparkSubmit.prepareSubmitEnvironment") ||
    text.includes("SparkSubmit.$anonfun$prepareSubmitEnvironment")
  ) {
    if (NO_FILE.test(cause) && !/\w{3,}:\/\/\w/.test(cause)) return "FileNotFound";
    if (DOWNLOAD.test(text)) return "DependencyDownloadFailed";
  }
  return "ProgramFailed";
}

/** No frame is the user's yet, and a connector's innermost exception seldom names the file. */
function failedDownload({ text, cause }: Crash, { areAllKnown }: JobSecrets): string | undefined {
  // Without its user and its query, which may hold a key or a signature.
  const url = /\b[a-z][a-z\d]{1,15}:\/\/[^\s?]*[\w/]/
    .exec(text.split("\n", 1)[0] ?? "")?.[0]
    .replace(/:\/\/.*@/, "://");
  return url && areAllKnown && !cause.includes(url) ? `fetching ${shorten(url, MAX_QUOTE_CHARACTERS)}` : undefined;
}

function splitLines(log: string): string[] {
  return log.split(/\r?\n/).map((line) => line.slice(0, MAX_LINE_CHARACTERS));
}

/** `ending` opens the message, as in "The driver exited with code 1". */
export function explainLog(log: string, ending: string, secrets: JobSecrets): Diagnosis | undefined {
  // First, because cutting a long line could leave half of a secret that no longer matches.
  const lines = splitLines(maskSecrets(log, secrets.values));
  for (const [pattern, reason] of LAUNCH_FAILURES) {
    const said = pattern.exec(lines.findLast((line) => pattern.test(line)) ?? "")?.[1];
    if (said === undefined) continue;
    const absentJar = lines.map((line) => /Local jar \S+ does not exist/.exec(line)?.[0]).find(Boolean);
    return absentJar ? diagnose("FileNotFound", `${ending}: ${absentJar}`) : diagnose(reason, `${ending}: ${said}`);
  }
  const crash = findCrash(lines);
  if (crash === undefined) return undefined;
  const reason = classify(crash);
  const place = reason === "DependencyDownloadFailed" ? failedDownload(crash, secrets) : crash.place;
  const message = `${ending}: ${quoteOutput(crash.cause, secrets)}${place ? ` (${place})` : ""}`;
  const remedy = crash.text.includes(UNWRITABLE_WORK_DIR) ? JOIN_IMAGES_GROUP : undefined;
  return explainForbidden(crash.text) ?? diagnose(reason, message, remedy);
}

export function lastWords(log: string, secrets: JobSecrets): string | undefined {
  const line = splitLines(maskSecrets(log, secrets.values)).findLast(
    (candidate) => /\S/.test(candidate) && !/\bINFO\b/.test(candidate),
  );
  return line && quoteOutput(line.trim(), secrets);
}
