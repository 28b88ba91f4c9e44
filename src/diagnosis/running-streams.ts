// Streaming queries that have died on their own thread, in words.
import { toSeconds } from "../api/conditions.ts";
import type { Diagnosis } from "../api/status-schema.ts";
import { crashOf } from "./log/crash.ts";
import { readEntries } from "./log/entries.ts";
import { type JobSecrets, mask, quoteChain } from "./quote.ts";
import { diagnose, remedyOf } from "./reasons.ts";
import { fill } from "./rules/placeholders.ts";

export const MAX_DEAD_QUERIES = 20;

export interface Query {
  id: string;
  name: string | undefined;
}

/** It has not been put into words yet, which takes the job's secrets. */
export interface Death extends Query {
  timeMs: number;
  /** The log from the line on in which Spark reports it. */
  record: string;
}

export interface DeadQuery extends Query {
  /** One line, which status keeps. */
  description: string;
  noticedMs: number;
}

const DESCRIPTION = /^Streaming query (?:(.*?) )??died: .* \[id = ([\da-f-]{36}), at \S+\]$/s;

function exceptionIn(record: string, secrets: JobSecrets): string {
  // Under a pattern without the level, the trace is an entry of its own.
  const crashes = readEntries(record).slice(0, 2).map(crashOf);
  const chain = crashes.find((crash) => crash.chain[0]?.type)?.chain ?? [];
  // A query's thread is the JVM's, but the place that a Python job's author knows is in Python.
  const own = chain.at(-1)?.language === "python" ? chain.filter(({ language }) => language === "python") : chain;
  return quoteChain(own, secrets) || "the log shows no exception";
}

export function describeDeath({ id, name, timeMs, record }: Death, secrets: JobSecrets): string {
  return `Streaming query ${name ? `${mask(name, secrets)} ` : ""}died: ${exceptionIn(record, secrets)} [id = ${id}, at ${toSeconds(timeMs)}]`;
}

/** From what status has kept of them. */
export function recallDeadQueries(descriptions: string[], nowMs: number): DeadQuery[] {
  return descriptions.flatMap((description) => {
    const [, name, id] = DESCRIPTION.exec(description) ?? [];
    return id ? [{ id, name, description, noticedMs: nowMs }] : [];
  });
}

const READ_THE_LOG = "Mend what the exception names. Its trace is in the driver's log: kubectl logs {pod}.";

/** The first to die leads, since others may have followed from it. */
export function explainDeadQueries(dead: DeadQuery[], podName: string, failsAttempt: boolean): Diagnosis | undefined {
  const [first, ...others] = dead;
  if (first === undefined) return undefined;
  const count = others.length > 0 ? `${dead.length} streaming queries are dead. ` : "";
  const placeholders = { pod: podName };
  const remedy = failsAttempt ? fill(READ_THE_LOG, placeholders) : remedyOf("StreamingQueryFailed", placeholders);
  return diagnose("StreamingQueryFailed", count + first.description, remedy);
}
