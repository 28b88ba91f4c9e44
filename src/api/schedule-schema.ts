import * as z from "zod";
import type { ApplicationMetadata } from "./application.ts";
import { text } from "./pod-schema.ts";
import { specSchema } from "./spec-schema.ts";
import { condition, optionalText, time } from "./status-schema.ts";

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
    observedSchedule: optionalText("The schedule and time zone that nextRun comes from."),
    observedGeneration: z.int().optional().describe("The generation of the spec that this status answers."),
    conditions: z.array(condition).optional().describe("Ready, and Stalled while it is invalid."),
  })
  .describe("What the operator has observed. Only the operator writes it.");

export type ScheduleSpec = z.infer<typeof scheduleSpecSchema>;
export type ScheduleStatus = z.infer<typeof scheduleStatusSchema>;

export interface Schedule {
  metadata: ApplicationMetadata;
  spec: { template?: unknown };
  status?: ScheduleStatus;
}
