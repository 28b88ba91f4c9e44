// Stage 3: adds the properties that follow from the options. Later stages add none.
import type { Role } from "../../api/names.ts";
import { isSet } from "../../text/json.ts";
import { DEFAULT, K8S } from "../conf/conf.ts";
import { envPrefix } from "../conf/fields.ts";
import { joinOptionValues } from "../conf/java-options.ts";
import { managerOf } from "../managers/index.ts";
import {
  type CheckedJob,
  type ConfiguredJob,
  isConnectServer,
  isFollower,
  type JobDraft,
  type Resources,
} from "../model/job.ts";
import { chooseScheduler } from "../scheduling/scheduler.ts";
import { setHiddenProperties } from "./hidden.ts";
import { setLabels } from "./labels.ts";
import { setMonitoring } from "./monitoring.ts";
import { setDriverAddress, setUiPath } from "./network.ts";
import { setQuickerDefaults } from "./quicker-defaults.ts";
import { setRemoteJob } from "./remote-job.ts";
import { deriveResources } from "./resources.ts";
import { setSafeDefaults } from "./safe-defaults.ts";
import { setScratchClaims } from "./scratch.ts";
import { reserveSecretProperties } from "./secret-properties.ts";
import { readTemplate, setDefaultAccount, setExecutorTemplate } from "./template.ts";

function deriveRole(job: JobDraft, role: Role): Resources | undefined {
  readTemplate(job, role);
  setLabels(job, role);
  const resources = isFollower(job) ? undefined : deriveResources(job, role);
  setMonitoring(job, role);
  setScratchClaims(job, role);
  return resources;
}

/** These are Spark's defaults too, and written out they would outrank the server's spark-defaults.conf. */
function leaveToDefaultsFile({ conf }: JobDraft): void {
  for (const key of ["spark.executor.memory", "spark.executor.cores", `${K8S}.memoryOverheadFactor`])
    if (conf.originOf(key) === DEFAULT) conf.delete(key);
}

/** Each word becomes a numbered variable, and the published images' entrypoint sorts those as text: 19, 2, 20. */
function keepExecutorOptionsWhole({ conf }: JobDraft): void {
  for (const key of ["spark.executor.defaultJavaOptions", "spark.executor.extraJavaOptions"]) {
    const options = conf.get(key);
    if (options && joinOptionValues(options) !== options) conf.rewrite(key, joinOptionValues(options));
  }
}

export function deriveProperties(checked: CheckedJob): ConfiguredJob {
  const job = { ...checked, conf: checked.conf.copy(), warnings: [...checked.warnings] };
  const manager = managerOf(job.master);
  reserveSecretProperties(job);
  setHiddenProperties(job);
  setSafeDefaults(job);
  setDefaultAccount(job);
  setUiPath(job);
  const scheduler = chooseScheduler(job);
  if (manager) setRemoteJob(job, manager);
  if (job.master.kind === "local" && isSet(job.spec.executor))
    job.warnings.push({
      path: "spec.executor",
      message: "has no effect: under a local master, tasks run in the driver",
    });
  const ports = setDriverAddress(job);
  const driver = deriveRole(job, "driver");
  const executor = job.master.kind === "kubernetes" ? deriveRole(job, "executor") : undefined;
  const executorEnv = job.conf.under(envPrefix("executor"));
  if (executor) setExecutorTemplate(job);
  if (executor) keepExecutorOptionsWhole(job);
  // A server's defaults file would lose to them.
  if (executor && !isConnectServer(job)) setQuickerDefaults(job);
  if (isConnectServer(job)) leaveToDefaultsFile(job);
  return { ...job, ports, scheduler, executorEnv, resources: { driver, executor } };
}
