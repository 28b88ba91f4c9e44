// The template from which the driver builds each executor's pod. Spark adds what it has properties for.
import type { VolumeMount } from "../../api/pod-schema.ts";
import { K8S } from "../conf/conf.ts";
import type { ConfiguredJob, Job } from "../model/job.ts";
import { type PodDraft, variableOf } from "../model/pod-draft.ts";
import { defaultScratchDirs, isScratch } from "../properties/scratch.ts";
import { readConfVolumes } from "./conf-volumes.ts";
import { addEnv, startDraft } from "./draft.ts";
import { applyPodFields } from "./fields.ts";
import { harden } from "./hardening.ts";
import { addMonitoring } from "./monitoring.ts";
import { addWritableDirectories } from "./read-only-root.ts";
import { keepRoot } from "./root.ts";
import { referencedExecutorVariables } from "./variables.ts";
import { addOwnMounts, resolveMounts } from "./volumes.ts";
import { guardExecutorFiles } from "./working-directory.ts";

function mountsThatSparkAdds({ main }: PodDraft, job: Job, driver: PodDraft): VolumeMount[] {
  const fromConf = readConfVolumes(job, "executor").map(({ volume, where }) => ({ name: volume.name, ...where }));
  const hasScratch = [...fromConf, ...(main.volumeMounts ?? [])].some(({ name }) => isScratch(name));
  // Executors without scratch space get it at the driver's paths.
  const paths = variableOf(driver, "SPARK_LOCAL_DIRS")?.split(",");
  const scratch = hasScratch ? [] : defaultScratchDirs(job, paths);
  return [
    ...fromConf,
    ...job.conf.under(`${K8S}.executor.secrets.`).map(([name, mountPath]) => ({ name: `${name}-volume`, mountPath })),
    ...scratch.map(([name, mountPath]) => ({ name, mountPath })),
    { name: "spark-conf-volume-exec", mountPath: "/opt/spark/conf" },
    { name: "hadoop-properties", mountPath: "/opt/hadoop/conf" },
  ];
}

/** An executor reads a secret's file only if it knows its master, which Spark tells it only after its login. */
function allowSecretFile(pod: PodDraft, { conf }: Job): void {
  if (!conf.has("spark.authenticate.secret.file") && !conf.has("spark.authenticate.secret.executor.file")) return;
  addEnv(pod, { name: "SPARK_JAVA_OPT_MASTER", value: `-Dspark.master=${conf.get("spark.master")}` });
}

export function buildExecutor(job: ConfiguredJob, driver: PodDraft): PodDraft {
  const pod = startDraft(job, "executor");
  addMonitoring(pod, job);
  pod.main["terminationMessagePolicy"] ??= "FallbackToLogsOnError";
  addOwnMounts(pod, job);
  addEnv(pod, ...referencedExecutorVariables(job));
  allowSecretFile(pod, job);
  applyPodFields(pod, job);
  const addedBySpark = mountsThatSparkAdds(pod, job, driver);
  resolveMounts(pod, job, addedBySpark);
  harden(pod, job);
  guardExecutorFiles(pod, job);
  addWritableDirectories(pod, job, addedBySpark);
  keepRoot(pod, job);
  // It has become a property.
  delete pod.spec.serviceAccount;
  delete pod.spec.serviceAccountName;
  return pod;
}
