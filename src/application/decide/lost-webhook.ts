// A driver of kubeflow/spark-operator counts on that operator's webhook to complete each executor's pod.
import { LABEL } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import { parseSpec } from "../../input/parse.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { attemptNames } from "../../spark/model/names.ts";
import { isScratch } from "../../spark/properties/scratch.ts";
import { isHeld } from "./cleanup.ts";
import type { Situation } from "./situation.ts";

/** The webhook patched these in as they were. Every other field reached the driver as a property or in the template. */
const PATCHED_AS_GIVEN = [
  "env",
  "envFrom",
  "configMaps",
  "ports",
  "initContainers",
  "sidecars",
  "nodeSelector",
  "affinity",
  "tolerations",
  "priorityClassName",
  "hostNetwork",
  "hostAliases",
  "dnsConfig",
  "shareProcessNamespace",
  "podSecurityContext",
  "securityContext",
  "lifecycle",
  "memoryLimit",
] as const;

function hasContent(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.keys(value).length > 0 : Boolean(value);
}

function findPatchedFields(spec: Spec): string[] {
  const { executor, monitoring, volumes = [] } = spec;
  const hasOwnFiles = monitoring?.metricsPropertiesFile && monitoring.prometheus?.configFile;
  const isPatched = {
    ...Object.fromEntries(PATCHED_AS_GIVEN.map((name) => [`executor.${name}`, hasContent(executor[name])])),
    "executor.volumeMounts": executor.volumeMounts?.some(
      ({ name }) => !isScratch(name) && volumes.some((volume) => volume.name === name),
    ),
    "executor.gpu": executor.gpu?.name && executor.gpu.quantity > 0,
    "executor.terminationGracePeriodSeconds": executor.terminationGracePeriodSeconds !== undefined,
    "executor.schedulerName": spec.batchScheduler === undefined && executor.schedulerName,
    batchScheduler: spec.batchScheduler,
    sparkConfigMap: spec.sparkConfigMap,
    hadoopConfigMap: spec.hadoopConfigMap,
    monitoring: monitoring?.prometheus && monitoring.exposeExecutorMetrics && !hasOwnFiles,
  };
  return Object.entries(isPatched).flatMap(([path, is]) => (is ? `spec.${path}` : []));
}

/** The finalizer alone would not tell, as an uninstall takes it off our own drivers. */
function isAdopted(driver: Pod, { submissionID }: Attempt): boolean {
  return !isHeld(driver) && driver.metadata.labels?.[LABEL.sparkAppId] !== attemptNames("", submissionID).sparkAppId;
}

export function explainLostWebhook({ app }: Situation, attempt: Attempt, driver: Pod): Diagnosis | undefined {
  if (!isAdopted(driver, attempt)) return undefined;
  const spec = parseSpec(app.spec);
  const fields = spec.ok ? findPatchedFields(spec.value) : [];
  if (fields.length === 0) return undefined;
  const lack = `Any executor that the driver starts from now on lacks ${fields.join(", ")}`;
  return diagnose("ExecutorsLackSettings", `${lack}, which the webhook of kubeflow/spark-operator used to add`);
}
