// Tells a gang scheduler which pods belong together, and how much they need.
import { isSet } from "../../text/json.ts";
import { K8S } from "../conf/conf.ts";
import { DYNAMIC } from "../conf/fields.ts";
import type { Job } from "../model/job.ts";
import { attemptLabels } from "../model/labels.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { type Amounts, combine, requestsOf, toQuantities } from "./pod-requests.ts";
import { podGroupVersion } from "./scheduler.ts";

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

function initialExecutors({ conf }: Job): number {
  const bounds = conf.boolean(`${DYNAMIC}.enabled`) ? ["initial", "min"] : [];
  const keys = ["spark.executor.instances", ...bounds.map((bound) => `${DYNAMIC}.${bound}Executors`)];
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
