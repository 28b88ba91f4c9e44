// What the log of a running driver shows, taken in line by line. It goes by Spark's words, which every layout has.
import type { Diagnosis } from "../api/status-schema.ts";
import type { JobFacts } from "./job.ts";
import { explainClientFailure } from "./running-clients.ts";
import { type Freezes, noteFreeze } from "./running-freezes.ts";
import { type Halt, HaltReader, type Program } from "./running-program.ts";
import { type DeadQuery, type Death, describeDeath, MAX_DEAD_QUERIES, type Query } from "./running-streams.ts";

const MAX_RECORD_CHARACTERS = 128 * 1024;

const QUERY = String.raw`(?:((?:(?!\[id = ).){1,200}) )?\[id = ([\da-f-]{36}), runId = [\da-f-]{36}\]`;
const DEATH = new RegExp(`Query ${QUERY} terminated with error`);
const START = new RegExp(String.raw`Starting ${QUERY}\. Use (\S*/temporary-)?`);
// Of a query's start, the first is at level INFO. The second follows it, is a warning, and does not say which query.
const CHECKPOINT = "Checkpoint root ";
const SOME_START = "is not supported in streaming DataFrames/Datasets";
const PROGRESS = "Streaming query made progress";
const PROGRESS_ID = /"id\\?" ?: ?\\?"([\da-f-]{36})/;

const CONTEXT = "Running Spark version ";
const LOCAL_EXECUTOR = "Starting executor ID driver on host";

export interface LogFacts {
  /** The master of the SparkContext, once the log has shown one. */
  master?: "local" | "other";
  /** Undefined until the job is known to be a stream. Oldest first. */
  deadQueries?: DeadQuery[];
  /** The latest Python function that the image could not run. */
  clientFailure?: { diagnosis: Diagnosis; timeMs: number };
  halt?: Halt;
  freezes?: Freezes;
}

function isNew(query: Death | DeadQuery): query is Death {
  return "record" in query;
}

function isSame(a: Query, b: Query): boolean {
  return a.id === b.id || (a.name !== undefined && a.name === b.name);
}

export class RunningLog {
  #master: LogFacts["master"];
  #dead: (Death | DeadQuery)[] | undefined;
  /** The death whose trace the next lines are. */
  #latest: Death | undefined;
  #clientFailure: LogFacts["clientFailure"];
  #freezes: LogFacts["freezes"];
  readonly #halt: HaltReader;
  #willNameStart = false;
  #followsProgress = false;

  constructor({ master, deadQueries, clientFailure, halt, freezes }: LogFacts, program: Program) {
    [this.#master, this.#dead, this.#clientFailure, this.#freezes] = [master, deadQueries, clientFailure, freezes];
    this.#halt = new HaltReader(halt, program);
  }

  get quotesTheJob(): boolean {
    return this.#halt.quotesTheJob || (this.#dead?.some(isNew) ?? false);
  }

  add(line: string, timeMs: number): void {
    this.#halt.add(line, timeMs);
    this.#freezes = noteFreeze(this.#freezes, line, timeMs);
    if (this.#latest && this.#latest.record.length < MAX_RECORD_CHARACTERS) this.#latest.record += `\n${line}`;
    if (line.includes("[id = ")) this.#noteQuery(line, timeMs);
    const diagnosis = line.includes("Error: ") && explainClientFailure(line);
    if (diagnosis) this.#clientFailure = { diagnosis, timeMs };
    if (this.#followsProgress || line.includes(PROGRESS)) this.#noteProgress(line);
    if (line.includes(LOCAL_EXECUTOR)) this.#master = "local";
    else if (line.includes(CONTEXT)) this.#master ??= "other";
    else if (line.includes(CHECKPOINT)) this.#willNameStart = true;
    else if (line.includes(SOME_START)) {
      this.#dead = this.#dead?.slice(this.#willNameStart ? 0 : 1) ?? [];
      this.#willNameStart = false;
    }
  }

  facts(job: JobFacts, nowMs: number): LogFacts {
    const deadQueries = this.#dead?.map((query) => {
      if (!isNew(query)) return query;
      return { id: query.id, name: query.name, description: describeDeath(query, job.secrets), noticedMs: nowMs };
    });
    const halt = this.#halt.finding(job, nowMs);
    return { master: this.#master, deadQueries, clientFailure: this.#clientFailure, halt, freezes: this.#freezes };
  }

  /** A query that makes progress lives, even if the line of its start was rotated away. */
  #noteProgress(line: string): void {
    const id = PROGRESS_ID.exec(line)?.[1];
    this.#dead = this.#dead?.filter((query) => query.id !== id) ?? [];
    this.#followsProgress = id === undefined && line.includes(PROGRESS);
  }

  #noteQuery(line: string, timeMs: number): void {
    const death = DEATH.exec(line);
    const [, name, id, temporaryCheckpoint] = death ?? START.exec(line) ?? [];
    if (id === undefined) return;
    const dead = this.#dead ?? [];
    // The id is kept in the checkpoint. A query with neither that nor a name can only be guessed at.
    const same =
      dead.find((query) => isSame(query, { id, name })) ??
      dead.find((query) => temporaryCheckpoint && name === undefined && query.name === undefined);
    this.#dead = dead.filter((query) => query !== same);
    if (death === null) return;
    this.#latest = { id, name, timeMs, record: line };
    this.#dead = [...this.#dead, this.#latest].slice(-MAX_DEAD_QUERIES);
  }
}
