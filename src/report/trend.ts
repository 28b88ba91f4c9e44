// The report on a schedule: its latest runs side by side.
import { type Application, latestAttempt } from "../api/application.ts";
import type { ExecutorSizes, PastRun, Schedule } from "../api/schedule-schema.ts";
import type { Diagnosis } from "../api/status-schema.ts";
import { forTerminal } from "../diagnosis/words/terminal.ts";
import { textOf, valueAt } from "../text/json.ts";
import type { Recommendation } from "./evidence.ts";
import { findingsOf } from "./findings.ts";
import { gapsOf } from "./gaps.ts";
import { failureOf } from "./outcome-checks.ts";
import { totalsOf } from "./report.ts";
import { maxOf, type Recorded } from "./rest.ts";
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
  /** Why it failed, for as long as its application is kept. */
  diagnosis?: Diagnosis;
  /** How it is unlike the others. */
  unlike: string[];
}

export interface Trend {
  kind: "Trend";
  namespace: string;
  name: string;
  /** Oldest first. */
  runs: TrendRow[];
  /** `neededBytes` is the heap that it goes by. */
  sizing?: ExecutorSizes & { mode?: string; reason: string; neededBytes?: number };
  /** Why the schedule starts no runs. */
  invalid?: string;
  /** The run that the findings are of: the latest that has figures, or has failed. */
  findingsIn?: string;
  findings: Recommendation[];
}

/** All that the trend needs of a run, so that the rest need not be held. */
export type Reading = { figures?: RunFigures; missing?: string; diagnosis?: Diagnosis; findings?: Recommendation[] };

const CAUSE_IS_GONE: Diagnosis = {
  reason: "cause unknown",
  message: "Its application had the cause, and has been deleted or run again",
  remedy: "spec.failedRunHistoryLimit and spec.template.timeToLiveSeconds say how long failed runs are kept",
};

function modeOf({ spec }: Schedule): string | undefined {
  return textOf(valueAt(spec, "sizing.mode"));
}

/** `app` is the run's application, unless that has been deleted. */
function failureOfRun({ state }: PastRun, app: Application | undefined): Diagnosis | undefined {
  const diagnosis = latestAttempt(app)?.diagnosis ?? app?.status?.diagnosis;
  return state === "FAILED" && app && diagnosis ? forTerminal(diagnosis, app) : undefined;
}

function failureFindings({ state }: PastRun, diagnosis: Diagnosis | undefined): Recommendation[] | undefined {
  if (state !== "FAILED") return undefined;
  const { reason, title, evidence } = failureOf(diagnosis ?? CAUSE_IS_GONE);
  return [{ reason, title, evidence, yaml: "" }];
}

export function withoutFigures(past: PastRun, missing: string, app?: Application): Reading {
  const diagnosis = failureOfRun(past, app);
  return { missing, diagnosis, findings: failureFindings(past, diagnosis) };
}

export function toReading(schedule: Schedule, past: PastRun, run: Recorded, app?: Application): Reading {
  const [{ state, ranOutOf = [] }, diagnosis] = [past, failureOfRun(past, app)];
  const [driver, executors, totals] = [usageOf(run, "driver"), usageOf(run, "executor"), totalsOf(run)];
  return {
    diagnosis,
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
      failure: diagnosis ?? (state === "FAILED" && ranOutOf.length === 0 ? CAUSE_IS_GONE : undefined),
      resource: "schedule",
      spec: app?.spec ?? schedule.spec.template,
      schedule,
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
  const { memory, memoryOverhead, instances, reason, since = "" } = status?.sizing ?? {};
  const sized = status?.recentRuns?.filter(({ startTime }) => Date.parse(startTime) >= Date.parse(since)) ?? [];
  const neededBytes = maxOf(sized, ({ peaks }) => peaks?.memoryMiB ?? 0) * MIB || undefined;
  const latest = readings.findLastIndex(({ findings }) => findings);
  const rows = (status?.recentRuns ?? []).map(({ name, state, startTime, endTime }, index): TrendRow => {
    const reading = readings[index];
    const durationMs = Date.parse(endTime) - Date.parse(startTime);
    return {
      name,
      state,
      startTime,
      durationMs,
      ...reading?.figures,
      missing: reading?.missing,
      diagnosis: reading?.diagnosis,
      unlike: [],
    };
  });
  return {
    kind: "Trend",
    namespace: metadata.namespace,
    name: metadata.name,
    runs: rows.map((row) => ({ ...row, unlike: howUnlike(row, rows) })),
    sizing:
      reason === undefined
        ? undefined
        : { mode: modeOf(schedule), memory, memoryOverhead, instances, reason, neededBytes },
    invalid: status?.scheduleState === "FailedValidation" ? status.reason : undefined,
    findingsIn: rows[latest]?.name,
    findings: readings[latest]?.findings ?? [],
  };
}
