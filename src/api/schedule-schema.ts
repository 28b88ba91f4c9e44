import * as z from "zod";
import type { ApplicationMetadata } from "./application.ts";
import { text } from "./pod-schema.ts";
import { size } from "./role-schema.ts";
import { specSchema } from "./spec-schema.ts";
import { condition, historyLink, optionalText, time } from "./status-schema.ts";

export const MAX_RUNS_RECORDED = 14;

const sizing = z.object({
  mode: z
    .enum(["Advise", "Apply"])
    .describe("Advise only writes status.sizing. With Apply, the next run also uses it."),
  minMemory: size("The smallest heap. Default 512m."),
  maxMemory: size("The largest heap. Default: the template's."),
  minMemoryOverhead: size("The smallest overhead. Default 384m."),
  maxMemoryOverhead: size("The largest overhead. Default: the template's, times maxMemory over the template's heap."),
  minInstances: z.int32().min(1).optional().describe("The fewest executors. Default 1."),
  maxInstances: z.int32().min(1).optional().describe("The most executors. Default: the template's."),
});

const sizes = z.object({
  memory: optionalText("The heap of each executor."),
  memoryOverhead: optionalText("Its overhead."),
  instances: z.int32().optional().describe("How many there are."),
});

const peaks = z.object({
  memoryMiB: z.int().optional().describe("The highest peak of a heap, or the heap that Spark needs for what it held."),
  memoryOverheadMiB: z.int().optional().describe("The most that an executor's processes held beside it."),
  busyExecutors: z.number().optional().describe("How many were busy on average while stages ran."),
  usableExecutors: z.int().optional().describe("How many the widest stage had tasks for."),
  hasSpilled: z.boolean().optional().describe("A task spilled to disk."),
  isTruncated: z.boolean().optional().describe("The history server lacks part of the run, so it may have needed more."),
});

const pastRun = z.object({
  name: z.string().describe("The run's name. It may have been deleted since."),
  submissionID: z.string().describe("The id of its last attempt."),
  state: z.string().describe("COMPLETED or FAILED."),
  startTime: time.describe("When that attempt began."),
  endTime: time.describe("When it ended."),
  history: historyLink.optional().describe("Where the history server has it."),
  executor: sizes.optional().describe("With sizing, what it had; if it ran out of memory, what it had then."),
  ranOutOf: z
    .array(z.enum(["memory", "memoryOverhead", "unknown"]))
    .optional()
    .describe("What its executors ran out of. Unknown: they failed it, perhaps for want of memory."),
  peaks: peaks.optional().describe("With sizing, what its executors needed, once the history server has said."),
});

export const scheduleSpecSchema = z
  .object({
    schedule: text.describe("Five cron fields, a descriptor such as @daily, or @every with a duration such as 1h30m."),
    timeZone: text
      .optional()
      .describe(
        "An IANA name, UTC, or Local (the default): the operator's. A CRON_TZ= or TZ= prefix of the schedule wins.",
      ),
    template: specSchema.describe("The spec of each run, as in a SparkApplication."),
    suspend: z.boolean().optional().describe("True starts no runs. Those under way go on."),
    concurrencyPolicy: text
      .optional()
      .describe(
        "While a run is under way: Allow (the default) starts another, Forbid waits, and Replace deletes it first.",
      ),
    startingDeadlineSeconds: z
      .int()
      .min(1)
      .optional()
      .describe("Skips a run that could not start this soon after its time. Default none."),
    sizing: sizing
      .optional()
      .describe("Sizes the executors from the last runs, within these bounds. Shrinking needs history."),
    successfulRunHistoryLimit: z.int32().optional().describe("How many completed runs are kept. Default 1."),
    failedRunHistoryLimit: z.int32().optional().describe("How many failed runs are kept. Default 1."),
  })
  .describe("What to run, and when.");

export const scheduleStatusSchema = z
  .object({
    scheduleState: optionalText("Scheduled or FailedValidation."),
    reason: optionalText("Why it is invalid, or why a run that is due has not started."),
    nextRun: time.nullable().optional().describe("When the next run is due."),
    lastRun: time.nullable().optional().describe("When the latest run was created."),
    lastRunName: optionalText("That run's name."),
    pastSuccessfulRunNames: z.array(z.string()).optional().describe("The completed runs that are kept, newest first."),
    pastFailedRunNames: z.array(z.string()).optional().describe("The failed runs that are kept, newest first."),
    recentRuns: z
      .array(pastRun)
      .optional()
      .describe(`With history or sizing, the latest ${MAX_RUNS_RECORDED} runs that have ended, oldest first.`),
    sizing: sizes
      .extend({
        reason: z.string().describe("Why they last changed."),
        observedTemplate: z.string().describe("The template's sizes that they started from."),
        since: time.describe("When that was. Earlier runs do not count."),
      })
      .optional()
      .describe("The executors' sizes that spec.sizing has come to."),
    observedSchedule: optionalText("The schedule and time zone that nextRun comes from."),
    observedGeneration: z.int().optional().describe("The generation of the spec that this status answers."),
    conditions: z.array(condition).optional().describe("Ready, and Stalled while it is invalid."),
  })
  .describe("What the operator has observed. Only the operator writes it.");

export type ScheduleSpec = z.infer<typeof scheduleSpecSchema>;
export type ScheduleStatus = z.infer<typeof scheduleStatusSchema>;

export type Sizing = z.infer<typeof sizing>;
export type ExecutorSizes = z.infer<typeof sizes>;
export type Peaks = z.infer<typeof peaks>;
export type PastRun = z.infer<typeof pastRun>;

export interface Schedule {
  metadata: ApplicationMetadata;
  spec: { template?: unknown; sizing?: unknown };
  status?: ScheduleStatus;
}
