import { LABEL, type Role } from "../../api/names.ts";
import { Refusal } from "../../input/problem.ts";
import { DERIVED, K8S } from "../conf/conf.ts";
import type { JobDraft } from "../model/job.ts";
import { fillPlaceholders, LABEL_KEY, LABEL_RULE, LABEL_VALUE, SPARKS_OWN, TRACKING } from "../model/labels.ts";

/** Checks the user's labels, which for executors only the driver would otherwise do, and sets those that we track by. */
export function setLabels(job: JobDraft, role: Role): void {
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
