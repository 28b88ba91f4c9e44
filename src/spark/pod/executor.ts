// The template from which the driver builds each executor's pod. Spark adds what it has properties for.
import { K8S } from "../conf/conf.ts";
import type { ConfiguredJob, Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { defaultScratchDirs, isScratch } from "../properties/scratch.ts";
import { readConfVolumes } from "./conf-volumes.ts";
import { addEnv, startDraft } from "./draft.ts";
import { applyPodFields } from "./fields.ts";
import { harden } from "./hardening.ts";
import { addMonitoring } from "./monitoring.ts";
import { referencedExecutorVariables } from "./variables.ts";
import { addOwnMounts, resolveMounts } from "./volumes.ts";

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

export function buildExecutor(job: ConfiguredJob): PodDraft {
  const pod = startDraft(job, "executor");
  addMonitoring(pod, job);
  pod.main["terminationMessagePolicy"] ??= "FallbackToLogsOnError";
  addOwnMounts(pod, job);
  addEnv(pod, ...referencedExecutorVariables(job));
  applyPodFields(pod, job);
  resolveMounts(pod, job, volumesThatSparkAdds(pod, job));
  harden(pod, job);
  // It has become a property.
  delete pod.spec.serviceAccount;
  delete pod.spec.serviceAccountName;
  return pod;
}
