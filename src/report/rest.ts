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
  status: z.string(),
  numTasks: count,
  numCompleteTasks: count,
  numFailedTasks: count,
  firstTaskLaunchedTime: timeMs,
  completionTime: timeMs,
  executorRunTime: count,
  jvmGcTime: count,
  inputBytes: count,
  shuffleReadBytes: count,
  memoryBytesSpilled: count,
  diskBytesSpilled: count,
});

export const QUANTILES = "0.5,1.0";
const medianAndMax = z.tuple([z.number(), z.number()]);

export const taskSummarySchema = z.object({
  executorRunTime: medianAndMax,
  inputMetrics: z.object({ recordsRead: medianAndMax }),
  shuffleReadMetrics: z.object({ readBytes: medianAndMax, readRecords: medianAndMax }),
});

export type Executor = z.infer<typeof executorSchema>;
export type TaskSummary = z.infer<typeof taskSummarySchema>;
/** Only the longest have a summary. */
export type Stage = z.infer<typeof stageSchema> & { summary?: TaskSummary };

/** One application, as the history server has it. It has nothing for each task, so tasks do not add to its size. */
export interface Recorded {
  appId: string;
  attempt: z.infer<typeof applicationSchema>["attempts"][number];
  environment: z.infer<typeof environmentSchema>;
  executors: Executor[];
  stages: Stage[];
}

/** For a driver that never stopped in good order, the last that is known of it. */
export function endMsOf({ attempt, stages }: Recorded): number {
  if (attempt.completed) return attempt.endTimeEpoch;
  const last = Math.max(attempt.startTimeEpoch, attempt.lastUpdatedEpoch);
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
