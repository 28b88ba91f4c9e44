// Which gang scheduler, if any, a job goes to.
import { KUEUE_LABEL, ROLES } from "../../api/names.ts";
import { quote, Refusal } from "../../input/problem.ts";
import { isSet } from "../../text/json.ts";
import { K8S } from "../conf/conf.ts";
import type { JobDraft } from "../model/job.ts";
import { DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE } from "../model/names.ts";
import { DEFAULT_PLATFORM, type Platform } from "../model/platform.ts";

export function schedulerOf(named: string | undefined, platform: Platform = DEFAULT_PLATFORM): string | undefined {
  return (platform.enableBatchScheduler && (named || platform.defaultBatchScheduler)) || undefined;
}

/** YuniKorn reads annotations, and has no such object. */
export function podGroupVersion(scheduler: string | undefined): string | undefined {
  if (scheduler === undefined || scheduler === "yunikorn") return undefined;
  return scheduler === "volcano" ? "scheduling.volcano.sh/v1beta1" : "scheduling.x-k8s.io/v1alpha1";
}

function warnOfKueueSizes({ app, spec, warnings }: JobDraft): void {
  const fields = ROLES.flatMap((role) =>
    (["coreRequest", "memory"] as const).flatMap((field) => (spec[role][field] ? [] : `${role}.${field}`)),
  );
  const missing = [
    ...fields,
    ...(spec.executor.instances || spec.dynamicAllocation?.enabled ? [] : ["executor.instances"]),
  ];
  if (app.labels?.[KUEUE_LABEL] && missing.length > 0)
    warnings.push({ path: "spec", message: `lacks ${missing.join(", ")}, which Kueue then counts as zero` });
}

/** Hands both roles to the gang scheduler, if there is one, and returns its name. */
export function chooseScheduler(job: JobDraft): string | undefined {
  const { spec, conf, master, platform, warnings } = job;
  const hasOwn =
    ["", "driver.", "executor."].some((role) => conf.get(`${K8S}.${role}scheduler.name`)) ||
    spec.driver.template?.spec?.["schedulerName"];
  const isHere = master.kind === "kubernetes" || master.kind === "local";
  const scheduler = isHere && (spec.batchScheduler || !hasOwn) ? schedulerOf(spec.batchScheduler, platform) : undefined;
  const warn = (field: string, message: string): number => warnings.push({ path: `spec.${field}`, message });
  warnOfKueueSizes(job);
  if (spec.batchScheduler && !scheduler)
    warn(
      "batchScheduler",
      `has no effect: ${isHere ? "this operator has batch schedulers turned off" : "the master schedules this job"}`,
    );
  if (isSet(spec.batchSchedulerOptions) && !scheduler && !spec.batchScheduler)
    warn("batchSchedulerOptions", "has no effect without batchScheduler");
  const hasQueues = scheduler === "volcano" || scheduler === "yunikorn";
  if (
    (spec.queue && master.kind !== "yarn" && !hasQueues) ||
    (spec.batchSchedulerOptions?.queue && scheduler && !hasQueues)
  )
    warn(
      spec.queue ? "queue" : "batchSchedulerOptions.queue",
      `has an effect only under YARN, volcano and yunikorn; Kueue reads the label ${KUEUE_LABEL}`,
    );
  if (scheduler === undefined) return undefined;

  const refuse = (rule: string): Refusal => new Refusal("spec.batchScheduler", `${quote("", scheduler)} ${rule}`);
  const others = platform?.kubeSchedulerNames ?? [];
  if (!DNS_SUBDOMAIN.test(scheduler)) throw refuse(DNS_SUBDOMAIN_RULE);
  if (!hasQueues && others.length > 0 && !others.includes(scheduler))
    throw refuse(`must be one of volcano, yunikorn, ${others.join(", ")}`);
  for (const role of ROLES) conf.set(`${K8S}.${role}.scheduler.name`, scheduler, "spec.batchScheduler");
  return scheduler;
}
