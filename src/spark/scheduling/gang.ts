// Tells a gang scheduler which pods belong together, and how much they need.
import { KUEUE_LABEL, ROLES } from "../../api/names.ts";
import { quote, Refusal } from "../../input/problem.ts";
import { isSet } from "../../text/json.ts";
import { K8S } from "../conf/conf.ts";
import type { Job } from "../model/job.ts";
import { DEFAULT_PLATFORM, type Platform } from "../model/platform.ts";
import type { PodDraft } from "../pod/draft.ts";
import { attemptLabels } from "../properties/labels.ts";
import { DNS_SUBDOMAIN, DNS_SUBDOMAIN_RULE } from "../validate/checks.ts";
import { type Amounts, combine, requestsOf, toQuantities } from "./pod-requests.ts";

const VOLCANO_GROUP = "scheduling.k8s.io/group-name";

export interface PodGroup {
  apiVersion: string;
  metadata: object;
  spec: object;
}

interface Member {
  pod: PodDraft;
  count: number;
  requests: Amounts;
}

export function schedulerOf(named: string | undefined, platform: Platform = DEFAULT_PLATFORM): string | undefined {
  return (platform.enableBatchScheduler && (named || platform.defaultBatchScheduler)) || undefined;
}

/** YuniKorn reads annotations, and has no such object. */
export function podGroupVersion(scheduler: string | undefined): string | undefined {
  if (scheduler === undefined || scheduler === "yunikorn") return undefined;
  return scheduler === "volcano" ? "scheduling.volcano.sh/v1beta1" : "scheduling.x-k8s.io/v1alpha1";
}

function warnOfKueueSizes({ app, spec, warnings }: Job): void {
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
export function chooseScheduler(job: Job): string | undefined {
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

function initialExecutors({ conf }: Job): number {
  const bounds = conf.boolean("spark.dynamicAllocation.enabled") ? ["initial", "min"] : [];
  const keys = ["spark.executor.instances", ...bounds.map((bound) => `spark.dynamicAllocation.${bound}Executors`)];
  return Math.max(...keys.map((key) => conf.integer(key, 0) ?? 0));
}

function describeTaskGroups({ conf }: Job, members: Member[], queue: string | undefined): void {
  const groups = members.map(({ pod, count, requests }) => {
    const name = `spark-${pod.role}`;
    pod.annotations["yunikorn.apache.org/task-group-name"] = name;
    if (queue) pod.annotations["yunikorn.apache.org/queue"] = queue;
    // The label is what kubeflow/spark-operator sets, but cannot hold every queue's name.
    if (queue && queue.length <= 63) pod.labels["queue"] = queue;
    const selectors = [
      ...Object.entries(pod.spec.nodeSelector ?? {}),
      ...conf.under(`${K8S}.node.selector.`),
      ...conf.under(`${K8S}.${pod.role}.node.selector.`),
    ];
    const placement = {
      nodeSelector: Object.fromEntries(selectors),
      tolerations: pod.spec.tolerations,
      affinity: pod.spec["affinity"],
    };
    return { name, minMember: count, minResource: toQuantities(requests), ...placement };
  });
  const isWorthSaying = (_: string, value: unknown): unknown =>
    value && typeof value === "object" && Object.keys(value).length === 0 ? undefined : value;
  for (const { pod } of members.slice(0, 1))
    pod.annotations["yunikorn.apache.org/task-groups"] = JSON.stringify(
      groups.filter(({ minMember }) => minMember > 0),
      isWorthSaying,
    );
}

/** `pods` are the driver and, if there are any, the model of the executors. */
export function formGang(job: Job, scheduler: string, pods: PodDraft[]): PodGroup | undefined {
  const { spec, conf, names } = job;
  const { priorityClassName, resources, ...options } = spec.batchSchedulerOptions ?? {};
  const queue = spec.queue || options.queue || undefined;
  const members = pods.map((pod) => ({
    pod,
    count: pod.role === "driver" ? 1 : initialExecutors(job),
    requests: requestsOf(pod),
  }));
  for (const pod of pods) pod.spec["priorityClassName"] ||= priorityClassName || undefined;

  const apiVersion = podGroupVersion(scheduler);
  if (apiVersion === undefined) {
    describeTaskGroups(job, members, queue);
    return undefined;
  }
  const isVolcano = scheduler === "volcano";
  const usersGroup = isVolcano ? pods[0]?.annotations[VOLCANO_GROUP] : undefined;
  for (const pod of pods) {
    if (!isVolcano) pod.labels["scheduling.x-k8s.io/pod-group"] = names.podGroup;
    else if (!conf.has(`${K8S}.${pod.role}.annotation.${VOLCANO_GROUP}`))
      pod.annotations[VOLCANO_GROUP] ??= usersGroup ?? names.podGroup;
  }
  if (usersGroup) return undefined;

  const totals = members.map(({ requests, count }) => combine([requests], (_, amount) => amount * count));
  const minResources = isSet(resources) ? resources : toQuantities(combine(totals));
  // One member: the driver must run before any executor exists.
  const group = {
    minMember: 1,
    minResources,
    ...(isVolcano && { queue, priorityClassName: priorityClassName || undefined }),
  };
  return { apiVersion, metadata: { labels: attemptLabels(job) }, spec: group };
}
