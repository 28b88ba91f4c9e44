// A report's figures as rows of words, so that the terminal and the page say the same.
import type { Report } from "./report.ts";
import type { Phase } from "./time.ts";
import type { Trend } from "./trend.ts";
import { counted, formatBytes, formatNumber, formatShare, formatTime, UNKNOWN } from "./units.ts";

/** A part of a whole, from 0 to 1. */
export interface Bar {
  from?: number;
  share: number | undefined;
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
  executors: "until the first was ready",
  stages: "while any task ran",
  "driver alone": "between stages, and the end",
};

function timeTable({ time, durationMs }: Report): Table {
  let reachedMs = 0;
  const rows = time.map(({ phase, ms }) => {
    const from = reachedMs / durationMs;
    reachedMs += ms;
    return [phase, formatTime(ms), formatShare(ms, durationMs), { from, share: ms / durationMs }, PHASES[phase]];
  });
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
      { share: used === undefined || asked === 0 ? undefined : used / asked },
    ]);
  });
  return { title: "Asked for and used", columns: ["Resource", "Asked", "Used", "Share", ""], rows };
}

function stageTable({ stages, totals, durationMs: wholeMs }: Report): Table {
  const rows = stages.map((stage) => [
    stage.attempt === 0 ? String(stage.id) : `${stage.id}.${stage.attempt}`,
    formatTime(stage.durationMs),
    { from: stage.startMs / wholeMs, share: stage.durationMs / wholeMs },
    stage.tasks.toLocaleString("en"),
    formatTime(stage.medianTaskMs),
    formatTime(stage.longestTaskMs),
    formatTime(stage.gcMs),
    stage.spilledBytes > 0 ? formatBytes(stage.spilledBytes) : "none",
    stage.name,
  ]);
  const title = stages.length < totals.stages ? `The longest ${stages.length} of ${totals.stages} stages` : "Stages";
  return { title, columns: ["Stage", "Took", "", "Tasks", "Median", "Longest", "GC", "Spill", "Name"], rows };
}

function healthTable({ totals, stages, lostExecutors: lost, executors }: Report): Table {
  const { tasks, failedTasks, taskMs, gcMs, memorySpilledBytes, diskSpilledBytes } = totals;
  const overrunMs = ({ longestTaskMs = 0, medianTaskMs = 0 }): number => longestTaskMs - medianTaskMs;
  const [uneven] = stages.filter((stage) => overrunMs(stage) > 0).sort((a, b) => overrunMs(b) - overrunMs(a));
  const causes = [...new Set(lost.map(({ cause }) => cause))].join(", ");
  const rows = [
    [
      "tasks",
      `${tasks.toLocaleString("en")} in ${formatTime(taskMs)}, of which ${failedTasks.toLocaleString("en")} failed`,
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

function trendTables({ runs, sizing }: Trend): Table[] {
  const [longestMs, mostGbHours] = [
    Math.max(1, ...runs.map((run) => run.durationMs)),
    Math.max(...runs.map((run) => run.gbHours ?? 0)),
  ];
  const rows = runs.map((run) => [
    run.name,
    run.state,
    formatTime(run.durationMs),
    { share: run.durationMs / longestMs },
    formatNumber(run.gbHours),
    { share: run.gbHours && run.gbHours / mostGbHours },
    String(run.executors ?? UNKNOWN),
    run.heapBytes ? `${formatBytes(run.heapBytes.used)} of ${formatBytes(run.heapBytes.asked)}` : UNKNOWN,
    formatBytes(run.readBytes),
  ]);
  const unlike = runs.flatMap(({ name, unlike }) => (unlike.length > 0 ? [[name, unlike.join("; ")]] : []));
  const { mode, memory, memoryOverhead, instances, reason } = sizing ?? {};
  const sizes = Object.entries({ mode, memory, memoryOverhead, instances, "last change": reason }).flatMap(
    ([name, value]) => (value === undefined ? [] : [[name, String(value)]]),
  );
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
    : report.runs.flatMap(({ name, missing, isTruncated }) => {
        const note = isTruncated ? "The history server lacks part of it, so its figures are too low" : missing;
        return note ? `${name}: ${note}` : [];
      });
}

export function findingsTitleOf(report: Report | Trend): string {
  const run = report.kind === "Trend" && report.runs.findLast(({ missing }) => !missing);
  return `${report.findings.length > 0 ? "Findings" : "No findings"}${run ? ` in ${run.name}` : ""}`;
}
