// What the pod that follows a remote job has said. It has no access to the API, so it speaks through its output.
import * as z from "zod";
import type { Pod } from "../../kube/model/objects.ts";
import { terminationOf } from "../../kube/model/pod-state.ts";
import { parseJson } from "../../text/json.ts";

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
  /** Why standalone workers may lack the files that the pod serves. */
  files: z.enum(["Unfetched", "Refused", "Lost"]).optional(),
  /** Where they are served, or who was refused. */
  address: z
    .string()
    .regex(/^[\w.:%[\]-]+$/)
    .optional(),
});

export type Report = z.infer<typeof reportSchema>;

export function reportInLog(log: string): Report | undefined {
  const line = log.split("\n").findLast((each) => each.startsWith(REPORT_MARK));
  return reportSchema.safeParse(parseJson(line?.slice(REPORT_MARK.length))).data;
}

/** It outlives the container's log, and is there however the container ended. */
export function lastReportOf(pod: Pod): Report | undefined {
  return reportSchema.safeParse(parseJson(terminationOf(pod)?.message)).data;
}
