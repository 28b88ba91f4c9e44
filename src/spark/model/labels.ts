import { LABEL } from "../../api/names.ts";
import type { Job } from "./job.ts";

export const SPARKS_OWN: string[] = [
  LABEL.role,
  LABEL.sparkAppId,
  LABEL.sparkAppName,
  LABEL.sparkVersion,
  LABEL.executorId,
  LABEL.resourceProfileId,
];
export const TRACKING: string[] = [LABEL.appName, LABEL.launchedByOperator, LABEL.submissionId];
const NAME = "[A-Za-z0-9]([\\w.-]{0,61}[A-Za-z0-9])?";
export const LABEL_KEY = new RegExp(`^([a-z0-9][a-z0-9.-]{0,252}/)?${NAME}$`);
export const LABEL_VALUE = new RegExp(`^(${NAME})?$`);
export const LABEL_RULE =
  "at most 63 letters, digits, dashes, dots and underscores, with a letter or digit at each end";

export function fillPlaceholders(text: string, job: Job, executorId = ""): string {
  return text.replaceAll("{{APP_ID}}", job.names.sparkAppId).replaceAll("{{EXECUTOR_ID}}", executorId);
}

/** For an attempt's objects other than pods. */
export function attemptLabels(job: Pick<Job, "app" | "submissionId">): Record<string, string> {
  return { [LABEL.appName]: job.app.name, [LABEL.submissionId]: job.submissionId, [LABEL.createdByOperator]: "true" };
}
