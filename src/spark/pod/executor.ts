// The template from which the driver builds each executor's pod. Spark adds what it has properties for.
import { API_VERSION, KIND } from "../../api/names.ts";
import { Refusal } from "../../input/problem.ts";
import { DERIVED, K8S } from "../conf/conf.ts";
import type { Job } from "../model/job.ts";
import { envPrefix } from "../options/field-properties.ts";
import { settleLabels } from "../properties/labels.ts";
import { addMonitoring } from "../properties/monitoring.ts";
import { settleResources } from "../properties/resources.ts";
import { defaultScratchDirs, isScratch, moveScratchClaimsToConf, readConfVolumes } from "./conf-volumes.ts";
import { append, finishDraft, imageOf, type PodDraft, startDraft } from "./draft.ts";
import { applyPodFields, resolveMounts } from "./fields.ts";
import { harden } from "./hardening.ts";

export const TEMPLATE_KEY = "podspec-configmap-key";
export const TEMPLATE_DIR = "/opt/spark/pod-template";
export const TEMPLATE_FILE = "pod-spec-template.yml";

/** Spark overwrites these parts of a template, so they must also reach it as properties. */
function protectFromSpark({ spec, main }: PodDraft, job: Job): void {
  const { conf } = job;
  const origin = "spec.executor";
  conf.set(`${K8S}.executor.terminationGracePeriodSeconds`, spec.terminationGracePeriodSeconds, origin);
  if (main.securityContext?.["allowPrivilegeEscalation"] === true || main.securityContext?.["privileged"] === true) {
    conf.set(`${K8S}.executor.securityContext.allowPrivilegeEscalation`, true, origin);
  }
  const accountKey = `${K8S}.authenticate.executor.serviceAccountName`;
  if (!conf.has(accountKey))
    conf.set(accountKey, spec.serviceAccountName || spec.serviceAccount || undefined, `${origin}.template`);
  delete spec.serviceAccount;
  delete spec.serviceAccountName;

  // Spark's variables come after the template's, and the last one of a name wins.
  for (const [index, { name, value }] of (job.spec.executor.env ?? []).entries()) {
    const key = envPrefix("executor") + name;
    if (name === "SPARK_USER") conf.set(key, value, `${origin}.env[${index}]`);
    else conf.delete(key);
  }
  if (main["lifecycle"] !== undefined && conf.boolean("spark.decommission.enabled")) {
    throw new Refusal(
      `${origin}.lifecycle`,
      "would be replaced by Spark's own hook, because spark.decommission.enabled is on",
    );
  }
}

function volumesThatSparkAdds({ main }: PodDraft, job: Job): string[] {
  const fromConf = readConfVolumes(job, "executor").map(({ volume }) => volume.name);
  const hasScratch = [...fromConf, ...(main.volumeMounts ?? []).map(({ name }) => name)].some(isScratch);
  return [
    ...fromConf,
    ...job.conf.under(`${K8S}.executor.secrets.`).map(([secret]) => `${secret}-volume`),
    ...(hasScratch ? [] : defaultScratchDirs(job).map(([name]) => name)),
    "spark-conf-volume-exec",
    "hadoop-properties",
  ];
}

/** `sized` is the same pod with the resources that Spark will give it. */
export function draftExecutor(job: Job): { pod: PodDraft; sized: PodDraft } {
  const pod = startDraft(job, "executor");
  settleLabels(job, "executor");
  const { requests, limits } = settleResources(job, "executor");
  addMonitoring(pod, job);
  pod.main["terminationMessagePolicy"] ??= "FallbackToLogsOnError";
  pod.main.volumeMounts = append(pod.main.volumeMounts, moveScratchClaimsToConf(job, "executor"));
  applyPodFields(pod, job);
  resolveMounts(pod, job, volumesThatSparkAdds(pod, job));
  harden(pod, imageOf(job, "executor"));
  protectFromSpark(pod, job);
  const own = pod.main.resources;
  const resources = { requests: { ...own?.requests, ...requests }, limits: { ...own?.limits, ...limits } };
  return { pod, sized: { ...pod, main: { ...pod.main, resources } } };
}

export function toExecutorTemplate(job: Job, pod: PodDraft): object {
  const { conf, app } = job;
  conf.set(`${K8S}.executor.podTemplateFile`, `${TEMPLATE_DIR}/${TEMPLATE_FILE}`, DERIVED);
  conf.set(`${K8S}.executor.podTemplateContainerName`, pod.main.name, DERIVED);
  conf.setDefault(`${K8S}.executor.podNamePrefix`, job.names.prefix);
  const { metadata, spec } = finishDraft(pod);
  // Spark makes the driver their controller. This second owner is how Kueue, and we, know whose they are.
  const ownerReferences = [{ apiVersion: API_VERSION, kind: KIND, name: app.name, uid: app.uid }];
  return { apiVersion: "v1", kind: "Pod", metadata: { ...metadata, ownerReferences }, spec };
}
