// What the pod that follows a remote job has said. It has no access to the API, so it speaks through its output.
import * as z from "zod";
import type { Pod } from "../../kube/model/objects.ts";
import { terminationOf } from "../../kube/model/pod-state.ts";

/** Follower.java starts each report in its log with this. The latest is also its termination message. */
export const REPORT_MARK = "FIRESTEEL ";

const reportSchema = z.object({
  phase: z.enum(["Connecting", "Submitting", "Queued", "Running"]),
  result: z.enum(["Succeeded", "Failed", "Refused", "Unknown", "Stopped"]).optional(),
  id: z
    .string()
    .regex(/^[\w-]{1,100}$/)
    .optional(),
  url: z.string().optional(),
  /** The manager's own words on the job. */
  message: z.string().optional(),
  /** Why the manager cannot be reached. */
  trouble: z.string().optional(),
});

export type Report = z.infer<typeof reportSchema>;

function parse(text: string | undefined): Report | undefined {
  try {
    return reportSchema.parse(JSON.parse(text ?? ""));
  } catch {
    return undefined;
  }
}

export function reportInLog(log: string): Report | undefined {
  return parse(
    log
      .split("\n")
      .findLast((line) => line.startsWith(REPORT_MARK))
      ?.slice(REPORT_MARK.length),
  );
}

/** It outlives the container's log, and is there however the container ended. */
export function lastReportOf(pod: Pod): Report | undefined {
  return parse(terminationOf(pod)?.message);
}
