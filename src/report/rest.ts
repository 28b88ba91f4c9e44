// What we read of the history server's REST API. All else in its answers is dropped.
import * as z from "zod";

const count = z.number().catch(0);
/** As Spark writes times: 2026-01-01T00:00:00.000GMT. */
const timeMs = z
  .string()
  .nullish()
  .transform((text) => Date.parse(text?.replace(/GMT$/, "Z") ?? "") || undefined);

export const applicationSchema = z.object({
  id: z.string(),
  name: z.string(),
  attempts: z.array(
    z.object({
      startTimeEpoch: z.number(),
      endTimeEpoch: count,
      lastUpdatedEpoch: count,
      completed: z.boolean(),
      appSparkVersion: z.string().catch(""),
    }),
  ),
});

export const environmentSchema = z.object({
  sparkProperties: z.array(z.tuple([z.string(), z.string()])),
  resourceProfiles: z
    .array(z.object({ id: z.number(), executorResources: z.record(z.string(), z.object({ amount: count })) }))
    .catch([]),
});

/** Zero means that no sample was taken. */
const peakMetrics = z.object({
  JVMHeapMemory: count,
  OnHeapUnifiedMemory: count,
  ProcessTreeJVMRSSMemory: count,
  ProcessTreePythonRSSMemory: count,
  ProcessTreeOtherRSSMemory: count,
});

export const executorSchema = z.object({
  id: z.string(),
  totalCores: count,
  maxTasks: count,
  completedTasks: count,
  totalDuration: count,
  totalGCTime: count,
  resourceProfileId: count,
  addTime: timeMs,
  removeTime: timeMs,
  removeReason: z.string().nullish(),
  peakMemoryMetrics: peakMetrics.nullish(),
});

export const stageSchema = z.object({
  stageId: z.int(),
  attemptId: z.int(),
  name: z.string(),
  description: z.string().nullish(),
  status: z.string(),
  /** Only the stage's own, which has the highest id. */
  rddIds: z
    .array(z.number())
    .catch([])
    .transform((all) => all.sort((a, b) => b - a).slice(0, 1)),
  resourceProfileId: count,
  numTasks: count,
  numActiveTasks: count,
  numCompleteTasks: count,
  numFailedTasks: count,
  submissionTime: timeMs,
  firstTaskLaunchedTime: timeMs,
  completionTime: timeMs,
  executorRunTime: count,
  jvmGcTime: count,
  inputBytes: count,
  outputRecords: count,
  shuffleReadBytes: count,
  memoryBytesSpilled: count,
  diskBytesSpilled: count,
});

export const jobSchema = z.object({
  jobId: z.int(),
  status: z.string(),
  submissionTime: timeMs,
  stageIds: z.array(z.int()),
});

export const taskSchema = z.object({ launchTime: timeMs });

/** Of an even number of tasks, Spark's median is the longer of the two in the middle. So the shorter is asked for too. */
export function quantilesFor(tasks: number): string {
  if (tasks % 2 === 1) return "0.5,1.0";
  // The server caches by whole percent, and would confuse the two. It never caches 0.01, and so works all of them out.
  return `0.01,${((tasks - 1) / 2 / tasks).toFixed(9)},0.5,1.0`;
}

/** How a figure is spread over a stage's tasks. */
export interface Spread {
  /** Half of the tasks have at most this. Unlike the median, it is not raised by the larger of two tasks. */
  usual: number;
  median: number;
  max: number;
}

const spread = z
  .array(z.number())
  .min(2)
  .transform((values): Spread => {
    const [max = 0, upper = 0, usual = upper] = values.toReversed();
    return { usual, median: (usual + upper) / 2, max };
  });

export const taskSummarySchema = z.object({
  executorRunTime: spread,
  memoryBytesSpilled: spread,
  inputMetrics: z.object({ recordsRead: spread }),
  shuffleReadMetrics: z.object({ readRecords: spread }),
});

const ids = z.array(z.int()).catch([]);

export const querySchema = z.object({
  id: z.int(),
  description: z.string().catch(""),
  runningJobIds: ids,
  successJobIds: ids,
  failedJobIds: ids,
});

const planNode = z.object({
  nodeId: z.int(),
  nodeName: z.string(),
  /** Only newer servers give it. */
  desc: z.string().catch(""),
  wholeStageCodegenId: z.int().nullish(),
  metrics: z.array(z.object({ name: z.string(), value: z.string() })).catch([]),
});

export const planSchema = querySchema.extend({
  planDescription: z.string().catch(""),
  nodes: z.array(planNode).catch([]),
  edges: z.array(z.object({ fromId: z.int(), toId: z.int() })).catch([]),
  /** What the program has set on its session. Only newer servers give it. */
  modifiedConfigs: z.record(z.string(), z.string()).catch({}),
});

export type Executor = z.infer<typeof executorSchema>;
export type Job = z.infer<typeof jobSchema>;
export type Plan = z.infer<typeof planSchema>;
export type PlanNode = z.infer<typeof planNode>;
export type TaskSummary = z.infer<typeof taskSummarySchema>;

/** A join of two shuffles, by the side that has the largest partition. */
export interface Join {
  /** As Spark has it, such as LeftOuter. */
  type?: string;
  hotSide: "left" | "right";
  usualBytes: number;
  largestBytes: number;
  /** Spark splits a partition only between the tasks that wrote it. */
  hasOneWriter: boolean;
  isSplit: boolean;
  /** Not in a stream, or with adaptive execution off. */
  isAdaptive: boolean;
}

/** A stage's part in a query of Spark SQL. */
export interface Query {
  id: number;
  description: string;
  /** In the order that rows pass them. None for a stage of one task, which Spark's figures do not name. */
  operators: string[];
  joins: Join[];
  /** What set the number of its tasks, if a setting did. */
  partitionedBy?: "shuffle" | "files";
  /** The directory that the query writes files to, as a URL. */
  output?: string;
  /** What the program has set on its session, which wins over the manifest. */
  sessionConf: Record<string, string>;
}

/** Tasks without an end in the log. */
export interface Unfinished {
  tasks: number;
  /** When the oldest began. */
  sinceMs: number;
  /** Or else some may have ended, since Spark writes tasks to its log in batches. */
  isExact: boolean;
}

/** Only the longest have a summary and a query. */
export type Stage = z.infer<typeof stageSchema> & { summary?: TaskSummary; query?: Query; unfinished?: Unfinished };

/** One application, as the history server has it. It has nothing for each task, so tasks do not add to its size. */
export interface Recorded {
  appId: string;
  attempt: z.infer<typeof applicationSchema>["attempts"][number];
  environment: z.infer<typeof environmentSchema>;
  executors: Executor[];
  stages: Stage[];
  /** For a log without an end: nothing more has happened until then. */
  quietUntilMs?: number;
}

/** For a driver that never stopped in good order, the last that is known of it. */
export function endMsOf({ attempt, stages, quietUntilMs = 0 }: Recorded): number {
  if (attempt.completed) return attempt.endTimeEpoch;
  const last = Math.max(attempt.startTimeEpoch, attempt.lastUpdatedEpoch, quietUntilMs);
  return stages.reduce((ms, stage) => Math.max(ms, stage.completionTime ?? stage.firstTaskLaunchedTime ?? 0), last);
}

export function durationMsOf({ firstTaskLaunchedTime, completionTime }: Stage, endMs: number): number {
  return firstTaskLaunchedTime === undefined ? 0 : Math.max(0, (completionTime ?? endMs) - firstTaskLaunchedTime);
}

export function longestStages(run: Recorded, limit: number): Stage[] {
  const endMs = endMsOf(run);
  return run.stages
    .filter((stage) => stage.firstTaskLaunchedTime !== undefined)
    .sort((a, b) => durationMsOf(b, endMs) - durationMsOf(a, endMs))
    .slice(0, limit);
}

export function sumOf<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0);
}

export function maxOf<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((max, item) => Math.max(max, valueOf(item)), 0);
}
