// A report's figures as rows of words, so that the terminal and the page say the same.
import type { Report } from "./report.ts";
import type { Span } from "./spans.ts";
import type { Phase } from "./time.ts";
import type { Trend } from "./trend.ts";
import { counted, describeUnfinished, formatBytes, formatNumber, formatShare, formatTime, UNKNOWN } from "./units.ts";

/** Parts of a whole that runs from 0 to 1. None at all where it was not measured. */
export interface Bar {
  parts: [from: number, to: number][] | undefined;
}

function shareBar(part: number | undefined, whole: number): Bar {
  return { parts: part === undefined || whole === 0 ? undefined : part > 0 ? [[0, part / whole]] : [] };
}

function timeBar(spans: Span[], wholeMs: number): Bar {
  return { parts: spans.map(([fromMs, toMs]) => [fromMs / wholeMs, toMs / wholeMs]) };
}

/** The first of a row's cells names it. A cell that is a bar is plotted. */
export interface Table {
  title: string;
  columns: string[];
  rows: (string | Bar)[][];
}

const PHASES: Record<Phase["phase"], string> = {
  queue: "until the driver's pod had a node",
  pull: "its image, volumes and init containers",
  "driver start": "the JVM and the program, up to the SparkContext",
  executors: "waiting for the first, or for one after none was left",
  stages: "while any task ran",
  "driver alone": "before, between and after the stages",
};

function timeTable({ time, durationMs }: Report): Table {
  const rows = time.map(({ phase, ms, spans }) => [
    phase,
    formatTime(ms),
    formatShare(ms, durationMs),
    timeBar(spans, durationMs),
    PHASES[phase],
  ]);
  return { title: "Where the time went", columns: ["Phase", "Took", "Share", "", ""], rows };
}

function usageTable({ driver, executors }: Report): Table {
  const rows = Object.entries({ executor: executors, driver }).flatMap(([role, usage]) => {
    if (usage === undefined) return [];
    const amounts = [
      ["core-hours", usage.coreHours, formatNumber],
      ["GB-hours", usage.gbHours, formatNumber],
      ["peak heap", usage.heapBytes, formatBytes],
      ["peak process memory", usage.processBytes, formatBytes],
    ] as const;
    return amounts.map(([title, { asked, used }, format]) => [
      `${role} ${title}`,
      format(asked),
      format(used),
      formatShare(used, asked),
      shareBar(used, asked),
    ]);
  });
  return { title: "Asked for and used", columns: ["Resource", "Asked", "Used", "Share", ""], rows };
}

function stageTable({ stages, totals, durationMs: wholeMs }: Report): Table {
  const rows = stages.map((stage) => [
    stage.attempt === 0 ? String(stage.id) : `${stage.id}.${stage.attempt}`,
    formatTime(stage.durationMs),
    timeBar([[stage.startMs, stage.startMs + stage.durationMs]], wholeMs),
    stage.tasks.toLocaleString("en"),
    formatTime(stage.medianTaskMs),
    stage.unfinished?.isExact && stage.unfinished.ms > (stage.longestTaskMs ?? 0)
      ? `over ${formatTime(stage.unfinished.ms)}`
      : formatTime(stage.longestTaskMs),
    formatTime(stage.gcMs),
    stage.spilledBytes > 0 ? formatBytes(stage.spilledBytes) : "none",
    stage.name,
  ]);
  const title = stages.length < totals.stages ? `The longest ${stages.length} of ${totals.stages} stages` : "Stages";
  return { title, columns: ["Stage", "Took", "", "Tasks", "Median", "Longest", "GC", "Spill", "Name"], rows };
}

function healthTable({ totals, stages, lostExecutors: lost, executors, outcome }: Report): Table {
  const { failedTasks, taskMs, gcMs, memorySpilledBytes, diskSpilledBytes } = totals;
  const overrunMs = ({ longestTaskMs = 0, medianTaskMs = 0 }): number => longestTaskMs - medianTaskMs;
  const [uneven] = stages.filter((stage) => overrunMs(stage) > 0).sort((a, b) => overrunMs(b) - overrunMs(a));
  const causes = [...new Set(lost.map(({ cause }) => cause))].join(", ");
  const [ended, open] = [totals.tasks - totals.unfinishedTasks, stages.flatMap(({ unfinished }) => unfinished ?? [])];
  const endedTasks = `${ended.toLocaleString("en")} in ${formatTime(taskMs)}, of which ${failedTasks.toLocaleString("en")} failed`;
  const [isExact, longestMs] = [open.every((each) => each.isExact), Math.max(...open.map(({ ms }) => ms))];
  const openTasks = describeUnfinished(totals.unfinishedTasks, isExact, longestMs, outcome === undefined);
  const rows = [
    [
      "tasks",
      [(ended > 0 || open.length === 0) && endedTasks, open.length > 0 && openTasks].filter(Boolean).join("; "),
    ],
    [
      "spill",
      memorySpilledBytes > 0
        ? `${formatBytes(memorySpilledBytes)}, which is ${formatBytes(diskSpilledBytes)} on disk`
        : "none",
    ],
    ["GC", `${formatTime(gcMs)}, ${formatShare(gcMs, Math.max(1, taskMs))} of task time`],
    [
      "skew",
      uneven
        ? `at worst a task of ${formatTime(uneven.longestTaskMs)} beside a median of ${formatTime(uneven.medianTaskMs)}, in stage ${uneven.id}`
        : "none",
    ],
    ...(executors ? [["lost executors", `${lost.length} of ${executors.count}${causes && `: ${causes}`}`]] : []),
  ];
  return { title: "Health", columns: [], rows };
}

const NEED = "the highest peak of a heap in these runs or, if more, the heap that Spark needs for what it held";

function trendTables({ runs, sizing }: Trend): Table[] {
  const [longestMs, mostGbHours] = [
    Math.max(1, ...runs.map((run) => run.durationMs)),
    Math.max(...runs.map((run) => run.gbHours ?? 0)),
  ];
  const rows = runs.map((run) => [
    run.name,
    run.state,
    formatTime(run.durationMs),
    shareBar(run.durationMs, longestMs),
    formatNumber(run.gbHours),
    shareBar(run.gbHours, mostGbHours),
    String(run.executors ?? UNKNOWN),
    run.heapBytes ? `${formatBytes(run.heapBytes.used)} of ${formatBytes(run.heapBytes.asked)}` : UNKNOWN,
    formatBytes(run.readBytes),
  ]);
  const unlike = runs.flatMap(({ name, unlike }) => (unlike.length > 0 ? [[name, unlike.join("; ")]] : []));
  const { mode, memory, memoryOverhead, instances, reason } = sizing ?? {};
  const need = sizing?.neededBytes && `${formatBytes(sizing.neededBytes)}, ${NEED}`;
  const sizes = Object.entries({
    mode,
    memory,
    memoryOverhead,
    instances,
    "heap needed": need,
    "last change": reason,
  }).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return [
    { title: "Runs", columns: ["Run", "State", "Took", "", "GB-hours", "", "Executors", "Peak heap", "Read"], rows },
    { title: "Unlike the others", columns: [], rows: unlike },
    { title: "Sizing of the executors", columns: [], rows: sizes },
  ];
}

export function tablesOf(report: Report | Trend): Table[] {
  const tables =
    report.kind === "Trend"
      ? trendTables(report)
      : [timeTable, usageTable, stageTable, healthTable].map((table) => table(report));
  return tables.filter(({ rows }) => rows.length > 0);
}

export function headlineOf(report: Report | Trend): string {
  if (report.kind === "Trend") return `the latest ${counted(report.runs.length, "run")}`;
  const { attempt, outcome, durationMs, diagnosis } = report;
  const why = diagnosis ? ` (${diagnosis.reason})` : "";
  return `attempt ${attempt}, ${outcome?.toLowerCase() ?? "under way"} after ${formatTime(durationMs)}${why}`;
}

export function notesOf(report: Report | Trend): string[] {
  return report.kind === "Report"
    ? report.notes
    : report.runs
        .flatMap(({ name, missing, isTruncated, diagnosis }) => {
          const gap = isTruncated ? "The history server lacks part of it, so its figures are too low" : missing;
          // The findings have the cause of that run.
          const cause =
            diagnosis && name !== report.findingsIn && `It failed as ${diagnosis.reason}: ${diagnosis.message}`;
          return [cause, gap].flatMap((note) => (note ? `${name}: ${note}` : []));
        })
        .concat(report.invalid ? `No run starts, as the schedule is invalid: ${report.invalid}` : []);
}

export function findingsTitleOf(report: Report | Trend): string {
  const run = report.kind === "Trend" && report.findingsIn;
  return `${report.findings.length > 0 ? "Findings" : "No findings"}${run ? ` in ${run}` : ""}`;
}
