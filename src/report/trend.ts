// The report on a schedule: its latest runs side by side.
import type { ExecutorSizes, PastRun, Schedule } from "../api/schedule-schema.ts";
import { textOf, valueAt } from "../text/json.ts";
import type { Finding } from "./evidence.ts";
import { findingsOf } from "./findings.ts";
import { gapsOf } from "./gaps.ts";
import { totalsOf } from "./report.ts";
import type { Recorded } from "./rest.ts";
import { formatBytes, formatTime, MIB } from "./units.ts";
import { type Amount, usageOf, workerRole } from "./usage.ts";

export interface RunFigures {
  /** Of driver and executors, as asked for. */
  gbHours: number;
  coreHours: number;
  executors: number;
  heapBytes: Amount;
  taskMs: number;
  /** Input and shuffles. */
  readBytes: number;
  spilledBytes: number;
  /** The history server lacks part of the run, so these are too low. */
  isTruncated?: boolean;
}

export interface TrendRow extends Partial<RunFigures> {
  name: string;
  state: string;
  startTime: string;
  durationMs: number;
  /** Why it has no figures. */
  missing?: string;
  /** How it is unlike the others. */
  unlike: string[];
}

export interface Trend {
  kind: "Trend";
  namespace: string;
  name: string;
  /** Oldest first. */
  runs: TrendRow[];
  sizing?: ExecutorSizes & { mode?: string; reason: string };
  /** Of the latest run that has figures. */
  findings: Finding[];
}

/** All that the trend needs of a run, so that the rest need not be held. */
export type Reading = { figures: RunFigures; findings: Finding[] } | { missing: string };

function modeOf({ spec }: Schedule): string | undefined {
  return textOf(valueAt(spec, "sizing.mode"));
}

export function toReading(schedule: Schedule, { state, ranOutOf = [] }: PastRun, run: Recorded): Reading {
  const [driver, executors, totals] = [usageOf(run, "driver"), usageOf(run, "executor"), totalsOf(run)];
  return {
    figures: {
      gbHours: driver.gbHours.asked + executors.gbHours.asked,
      coreHours: driver.coreHours.asked + executors.coreHours.asked,
      executors: executors.count,
      heapBytes: (workerRole(run) === "driver" ? driver : executors).heapBytes,
      taskMs: totals.taskMs,
      readBytes: totals.inputBytes + totals.shuffleBytes,
      spilledBytes: totals.memorySpilledBytes,
      isTruncated: gapsOf(run).length > 0 || undefined,
    },
    findings: findingsOf(run, {
      hasSucceeded: state === "COMPLETED",
      // What an earlier attempt ran out of says nothing of the sizes in this log.
      ranOutOf: state === "FAILED" ? ranOutOf : [],
      isOfSchedule: true,
      isSized: modeOf(schedule) === "Apply",
    }),
  };
}

const MIN_OTHERS = 3;

/** GB-hours are not among them, since sizing changes those on purpose. A difference below `floor` is noise. */
const MEASURES: [
  title: string,
  valueOf: (row: TrendRow) => number | undefined,
  floor: number,
  format: typeof formatTime,
][] = [
  ["duration", (row) => row.durationMs, 30_000, formatTime],
  ["task time", (row) => row.taskMs, 30_000, formatTime],
  ["data read", (row) => row.readBytes, 16 * MIB, formatBytes],
  ["peak heap", (row) => row.heapBytes?.used, 256 * MIB, formatBytes],
  ["spill", (row) => row.spilledBytes, 64 * MIB, formatBytes],
];

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2;
}

/** At least twice or at most half the usual, and far beyond how the others scatter. */
function howUnlike(row: TrendRow, rows: TrendRow[]): string[] {
  const completed = rows.filter((other) => other !== row && other.state === "COMPLETED");
  if (row.state !== "COMPLETED") return completed.length >= Math.max(MIN_OTHERS, rows.length / 2) ? ["it failed"] : [];
  return MEASURES.flatMap(([title, valueOf, floor, format]) => {
    // The duration is the operator's own figure.
    const known = (each: TrendRow): number | undefined =>
      each.isTruncated && title !== "duration" ? undefined : valueOf(each);
    const [value, others] = [known(row), completed.flatMap((other) => known(other) ?? [])];
    if (value === undefined || others.length < MIN_OTHERS) return [];
    const usual = median(others);
    const scatter = median(others.map((other) => Math.abs(other - usual)));
    const isUnlike =
      (value >= 2 * usual || value <= usual / 2) && Math.abs(value - usual) > Math.max(floor, 4 * scatter);
    return isUnlike ? `${title} ${format(value)}, usually ${format(usual)}` : [];
  });
}

/** `readings` are in the order of the status's recentRuns. */
export function toTrend(schedule: Schedule, readings: Reading[]): Trend {
  const { metadata, status } = schedule;
  const { memory, memoryOverhead, instances, reason } = status?.sizing ?? {};
  const rows = (status?.recentRuns ?? []).map(({ name, state, startTime, endTime }, index): TrendRow => {
    const reading = readings[index];
    const durationMs = Date.parse(endTime) - Date.parse(startTime);
    return {
      name,
      state,
      startTime,
      durationMs,
      ...(reading && "figures" in reading ? reading.figures : reading),
      unlike: [],
    };
  });
  return {
    kind: "Trend",
    namespace: metadata.namespace,
    name: metadata.name,
    runs: rows.map((row) => ({ ...row, unlike: howUnlike(row, rows) })),
    sizing: reason === undefined ? undefined : { mode: modeOf(schedule), memory, memoryOverhead, instances, reason },
    findings: readings.findLast((reading) => "findings" in reading)?.findings ?? [],
  };
}
