// A driver that outlives its program, its SparkContext or one of Spark's own threads, as its log shows it.
import { LABEL } from "../api/names.ts";
import type { Diagnosis } from "../api/status-schema.ts";
import type { Pod } from "../kube/model/objects.ts";
import { terminationOf } from "../kube/model/pod-state.ts";
import { explainCrash, findRule } from "./crash.ts";
import { inRole, type JobFacts } from "./job.ts";
import { crashOf, JOB_FINISHED, says } from "./log/crash.ts";
import { readEntries } from "./log/entries.ts";
import { type JobSecrets, mask } from "./quote.ts";
import { after, diagnose, withSentence } from "./reasons.ts";

const MAX_RECORD_CHARACTERS = 256 * 1024;
const MAX_NAMES_CHARACTERS = 200;
const SIGTERM = 143;

// The watchdog in src/spark/pod/watchdog has these threads too, and prints the second line.
const DEATH =
  /^Exception in thread "(main|(?:task-result-getter-|dag-scheduler-|(?:map-output-)?dispatcher-)[\w-]{1,60})" /;
const WATCHDOG = /^WARNING: Firesteel: main has (failed|returned), and these threads keep the driver alive: (.*)/;
const FATAL = /^java\.lang\.(OutOfMemory|StackOverflow)Error$/;
const SPARK_SUBMIT = "org.apache.spark.deploy.SparkSubmit.main(";
const CONTEXT_STOPPED = "Successfully stopped SparkContext";
const WORK_BEGINS = /Running Spark version |Starting job: /;

/** What the program is, which tells its own lines from those of a process that it has started. */
export interface Program {
  /** That would have ended it, so a thread's death in its log was only printed there. */
  hasWatchdog?: boolean;
  /** Its main is the JVM's. The class is unknown if only the jar names it. */
  isJvm: boolean;
  mainClass: string | undefined;
  /** It is one of Spark's servers, which are of no use without their SparkContext. */
  isServer: boolean;
}

export interface Halt {
  kind: "mainThrew" | "mainReturned" | "threadDied" | "contextStopped";
  diagnosis: Diagnosis;
  noticedMs: number;
  /** When a thread died, by its node's clock. */
  diedMs?: number;
  /** Its exception only follows from an earlier failure, such as that of the executors. */
  isAftermath?: boolean;
}

const STOPPED_SERVER = diagnose(
  "ProgramFailed",
  "The server's SparkContext has stopped, so it can run no query",
  "See whether a client's code calls stop() on the SparkContext. The server's log says what stopped it.",
);

function describeThreads(names: string, secrets: JobSecrets): string {
  return secrets.areAllKnown && names
    ? `Other threads (${mask(names, secrets, MAX_NAMES_CHARACTERS)})`
    : "Other threads";
}

/** For a driver that its watchdog has ended, or its probe. */
export function withAfterlife(diagnosis: Diagnosis, driver: Pod, log: string, secrets: JobSecrets): Diagnosis {
  if (driver.metadata.labels?.[LABEL.connectName] !== undefined && terminationOf(driver)?.exitCode === SIGTERM)
    return withSentence(
      diagnosis,
      "A server ends so when its SparkContext has stopped, which fails its liveness probe.",
    );
  const [, end, names = ""] = new RegExp(WATCHDOG, "m").exec(log) ?? [];
  if (end !== "failed") return diagnosis;
  return withSentence(diagnosis, `${describeThreads(names, secrets)} kept the driver alive, so Firesteel ended it.`);
}

/** Takes in a log line by line. Whatever the program does afterwards shows that it has not halted. */
export class HaltReader {
  #known: Halt | undefined;
  /** The log from the line on in which the JVM reports a thread's death. */
  #death: { thread: string; record: string; timeMs: number } | undefined;
  #leftThreads: string | undefined;
  #hasStopped = false;
  readonly #program: Program;

  constructor(known: Halt | undefined, program: Program) {
    [this.#known, this.#program] = [known, program];
  }

  get quotesTheJob(): boolean {
    return this.#death !== undefined || this.#leftThreads !== undefined;
  }

  add(line: string, timeMs: number): void {
    const thread = this.#program.hasWatchdog ? undefined : DEATH.exec(line)?.[1];
    // The first death leads, since others may follow from it.
    if (this.#death && this.#death.record.length < MAX_RECORD_CHARACTERS) this.#death.record += `\n${line}`;
    else if (thread) this.#death = { thread, record: line, timeMs };
    const [, end, names] = WATCHDOG.exec(line) ?? [];
    // The Thrift server's main returns as soon as it serves.
    if (end === "returned" && !this.#program.isServer) this.#leftThreads = names;
    else if (line.includes(CONTEXT_STOPPED)) this.#hasStopped = this.#program.isServer;
    else if (this.#known || this.quotesTheJob || this.#hasStopped) this.#noteWork(line);
  }

  finding(job: JobFacts, nowMs: number): Halt | undefined {
    const found = this.#explainDeath(job) ?? this.#explainEnd(job.secrets);
    const isNews = found && (this.#known === undefined || this.#known.kind === "mainReturned");
    return isNews ? { ...found, noticedMs: nowMs } : this.#known;
  }

  #noteWork(line: string): void {
    // A job may start without Spark's own threads, but cannot finish.
    const hasFinished = JOB_FINISHED.test(line);
    if (!hasFinished && !WORK_BEGINS.test(line)) return;
    if (hasFinished || this.#known?.kind !== "threadDied") this.#known = undefined;
    if (hasFinished || this.#death?.thread === "main") this.#death = undefined;
    this.#leftThreads = undefined;
    this.#hasStopped = false;
  }

  #explainEnd(secrets: JobSecrets): Omit<Halt, "noticedMs"> | undefined {
    if (this.#hasStopped) return { kind: "contextStopped", diagnosis: STOPPED_SERVER };
    if (this.#leftThreads === undefined) return undefined;
    const message = `The program's main has returned. ${describeThreads(this.#leftThreads, secrets)} keep the driver alive`;
    return { kind: "mainReturned", diagnosis: diagnose("DriverLingering", message) };
  }

  #explainDeath(job: JobFacts): Omit<Halt, "noticedMs"> | undefined {
    const { isJvm, mainClass = "" } = this.#program;
    const [driver, diedMs] = [inRole(job, "driver"), this.#death?.timeMs];
    for (const entry of readEntries(this.#death?.record ?? "").filter((each) => says(each, DEATH))) {
      const [thread, crash] = [DEATH.exec(entry.lines[0] ?? "")?.[1], crashOf(entry)];
      if (thread !== "main" && FATAL.test(crash.chain[0]?.type ?? "")) {
        const opening = `The driver cannot go on, because Spark's thread ${thread} has died`;
        return { kind: "threadDied", diedMs, diagnosis: after(opening, explainCrash(crash, driver)) };
      }
      const hasFrame = (frame: string): boolean => entry.lines.some((line) => line.includes(frame));
      if (thread === "main" && isJvm && hasFrame(SPARK_SUBMIT) && hasFrame(`${mainClass}.main(`)) {
        const opening = "The program's main has failed, and another thread keeps the JVM alive";
        const isAftermath = findRule(crash, driver)?.rule.follows !== undefined;
        return { kind: "mainThrew", diedMs, isAftermath, diagnosis: after(opening, explainCrash(crash, driver)) };
      }
    }
    return undefined;
  }
}
