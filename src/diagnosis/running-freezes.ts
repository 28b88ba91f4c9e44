// Executors that fall silent one after another. Spark removes and replaces each, so no pod shows a failure.
import type { Diagnosis } from "../api/status-schema.ts";
import { JOB_FINISHED } from "./log/crash.ts";
import { diagnose } from "./reasons.ts";
import { type Placeholders, fill } from "./rules/placeholders.ts";

// A warning, and the error that follows it.
const SILENCE =
  /Removing executor \d+ with no recent heartbeats: (\d+) ms|Lost executor \d+ on \S+ Executor heartbeat timed out after (\d+) ms/;
const REMEDY =
  "A task that fills the heap does that: raise {executorHeap}, or use more and smaller partitions. Otherwise look for a task that blocks in native code. The driver's log names the lost tasks: kubectl logs {pod}.";
const MAX_GAP_MS = 60 * 60_000;
const MIN_SHOWN_MS = 10 * 60_000;

/** Since Spark last finished a job. */
export interface Freezes {
  /** Executors that were silent at the same time, as on one lost node, count once. */
  rounds: number;
  lastMs: number;
  /** Between the last two rounds. */
  gapMs: number;
}

export function noteFreeze(before: Freezes | undefined, line: string, timeMs: number): Freezes | undefined {
  if (before && JOB_FINISHED.test(line)) return undefined;
  const [, warned, logged] = (line.includes("heartbeat") && SILENCE.exec(line)) || [];
  const silentMs = Number(warned ?? logged);
  if (Number.isNaN(silentMs)) return before;
  const gapMs = timeMs - (before?.lastMs ?? -Infinity);
  if (before === undefined || gapMs > MAX_GAP_MS) return { rounds: 1, lastMs: timeMs, gapMs: 0 };
  return gapMs < silentMs ? before : { rounds: before.rounds + 1, lastMs: timeMs, gapMs };
}

/** One loss is routine for Spark. If the next is long overdue, the trouble has passed. */
export function freezingUntilMs(freezes: Freezes | undefined): number {
  return freezes && freezes.rounds > 1 ? freezes.lastMs + Math.max(MIN_SHOWN_MS, 2 * freezes.gapMs) : -Infinity;
}

export function explainFreezes({ rounds }: Freezes, placeholders: Placeholders): Diagnosis {
  const message = `Executors have stopped sending heartbeats ${rounds} times in a row. Spark replaces them, and has finished no job meanwhile`;
  return diagnose("ExecutorsFailing", message, fill(REMEDY, placeholders));
}
