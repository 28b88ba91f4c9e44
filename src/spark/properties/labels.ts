import { LABEL, type Role } from "../../api/names.ts";
import { pathTo, Refusal } from "../../input/problem.ts";
import { type Conf, DERIVED, K8S } from "../conf/conf.ts";
import type { Job } from "../model/job.ts";

const SPARKS_OWN: string[] = [
  LABEL.role,
  LABEL.sparkAppId,
  LABEL.sparkAppName,
  LABEL.sparkVersion,
  LABEL.executorId,
  LABEL.resourceProfileId,
];
const TRACKING: string[] = [LABEL.appName, LABEL.launchedByOperator, LABEL.submissionId];

const NAME = "[A-Za-z0-9]([\\w.-]{0,61}[A-Za-z0-9])?";
const LABEL_KEY = new RegExp(`^([a-z0-9][a-z0-9.-]{0,252}/)?${NAME}$`);
export const LABEL_VALUE = new RegExp(`^(${NAME})?$`);
const LABEL_RULE = "at most 63 letters, digits, dashes, dots and underscores, with a letter or digit at each end";

export function copyApplicationLabels(conf: Conf, role: Role, labels: Record<string, string> = {}): void {
  for (const [name, value] of Object.entries(labels)) {
    // Kueue would queue each pod a second time.
    if (name.startsWith("kueue.x-k8s.io/") || SPARKS_OWN.includes(name) || TRACKING.includes(name)) continue;
    conf.set(`${K8S}.${role}.label.${name}`, value, pathTo("metadata.labels", name));
  }
}

export function fillPlaceholders(text: string, job: Job, executorId = ""): string {
  return text.replaceAll("{{APP_ID}}", job.names.sparkAppId).replaceAll("{{EXECUTOR_ID}}", executorId);
}

/** Checks the user's labels, which for executors only the driver would otherwise do, and sets those that we track by. */
export function settleLabels(job: Job, role: Role): void {
  const { conf } = job;
  const prefix = `${K8S}.${role}.label.`;
  for (const [name, value] of conf.under(prefix)) {
    const origin = conf.originOf(prefix + name);
    if (SPARKS_OWN.includes(name)) throw new Refusal(origin, "is a label that Spark sets itself");
    if (TRACKING.includes(name))
      job.warnings.push({ path: origin, message: "is replaced: Firesteel tracks pods by this label" });
    if (!LABEL_KEY.test(name)) throw new Refusal(origin, `needs a label name of ${LABEL_RULE}`);
    if (!LABEL_VALUE.test(fillPlaceholders(value, job, role === "executor" ? "1" : ""))) {
      throw conf.refusal(prefix + name, `must be a label value: ${LABEL_RULE}`);
    }
  }
  conf.set(prefix + LABEL.appName, job.app.name, DERIVED);
  conf.set(prefix + LABEL.launchedByOperator, true, DERIVED);
  conf.set(prefix + LABEL.submissionId, job.submissionId, DERIVED);
}

/** For an attempt's objects other than pods. */
export function attemptLabels(job: Job): Record<string, string> {
  return { [LABEL.appName]: job.app.name, [LABEL.submissionId]: job.submissionId, [LABEL.createdByOperator]: "true" };
}
