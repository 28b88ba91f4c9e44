// The pods of a job that sets nothing, for the API server to check in a dry run.
import type { Parsed } from "../../input/problem.ts";
import { resolveJob } from "../../job/resolve.ts";
import { referencesIn } from "../../kube/model/references.ts";
import { K8S } from "../../spark/conf/conf.ts";
import type { PropertiesFile } from "../../spark/conf/properties-files.ts";
import type { Resources } from "../../spark/model/job.ts";
import { volumeNameFor } from "../../spark/model/names.ts";
import { DEFAULT_PLATFORM } from "../../spark/model/platform.ts";
import { readConfVolumes } from "../../spark/pod/conf-volumes.ts";
import { secretVariables } from "../../spark/pod/variables.ts";
import { fieldsOf, valueAt } from "../../text/json.ts";
import { joinNeeds, type Need } from "./check-needs.ts";
import { IMAGE_PROPERTY, SPARK_IMAGE } from "./names.ts";

export const TRIAL_NAME = "firesteel-check";

export interface TrialPod {
  metadata: { name: string; labels?: unknown };
  spec: { containers: { resources?: Partial<Resources> }[] };
}

export interface JobSetting {
  namespace: string;
  image?: string;
  defaultImage?: string;
  account: string;
  defaults: PropertiesFile[];
  isOpenShift: boolean;
}

/** Without an owner, which only the operator may name. */
function toPod(name: string, pod: unknown, changes: object = {}, more: object = {}): TrialPod {
  const spec = fieldsOf(valueAt(pod, "spec"));
  const containers = Array.isArray(spec["containers"]) ? spec["containers"] : [];
  return {
    metadata: { name, labels: valueAt(pod, "metadata.labels") },
    spec: { ...spec, ...more, containers: containers.map((main) => ({ ...main, ...changes })) },
  };
}

/** The driver's, and an executor's as Spark completes it. */
export function defaultJobPods(setting: JobSetting): Parsed<TrialPod[]> {
  const { namespace, image, defaultImage = SPARK_IMAGE, account, defaults, isOpenShift } = setting;
  const spec = { type: "Python", mainApplicationFile: "local:///job.py", image, driver: { serviceAccount: account } };
  const platform = { ...DEFAULT_PLATFORM, defaultImage, openshift: isOpenShift };
  const resolved = resolveJob(
    { metadata: { name: TRIAL_NAME, namespace }, spec },
    { defaultProperties: defaults, platform },
  );
  if (!resolved.ok) return { ok: false, problems: resolved.findings };
  const { pod, executorTemplate, job } = resolved.submission;
  const driver = toPod(`${TRIAL_NAME}-driver`, pod);
  if (!executorTemplate) return { ok: true, value: [driver] };
  const { conf, resources } = job;
  const volumes = [
    ...readConfVolumes(job, "executor").map(({ volume }) => volume),
    ...conf.under(`${K8S}.executor.secrets.`).map(([secretName]) => ({
      name: volumeNameFor(secretName, "volume"),
      secret: { secretName },
    })),
  ];
  const given = (path: string): unknown[] => [valueAt(executorTemplate, path) ?? []].flat();
  const bySpark = {
    image: conf.get(`${K8S}.executor.container.image`) ?? conf.get(IMAGE_PROPERTY),
    resources: { requests: resources.executor?.requests, limits: resources.executor?.limits },
    env: [...[fieldsOf(given("spec.containers")[0])["env"] ?? []].flat(), ...secretVariables(job, "executor")],
  };
  const executor = toPod(`${TRIAL_NAME}-exec-1`, executorTemplate, bySpark, {
    serviceAccountName: account,
    volumes: [...given("spec.volumes"), ...volumes],
  });
  return { ok: true, value: [driver, executor] };
}

/** What must be in the namespace before it. An attempt makes its own ConfigMap, and claims on demand. */
export function defaultJobNeeds(setting: JobSetting): Need[] {
  const pods = defaultJobPods(setting);
  const isMadeForIt = ({ name }: Need): boolean => name.includes(TRIAL_NAME) || name.includes("SPARK_EXECUTOR_ID");
  return joinNeeds(referencesIn(pods.ok ? pods.value : []).filter((need) => !isMadeForIt(need)));
}
