// A job whose executors, and in cluster mode its driver, run under a manager other than Kubernetes.
import { ROLES } from "../../api/names.ts";
import { needsClientMode, Refusal } from "../../input/problem.ts";
import { isSet } from "../../text/json.ts";
import { DERIVED } from "../conf/conf.ts";
import { envPrefix } from "../conf/fields.ts";
import { isSupervised, type Manager } from "../managers/manager.ts";
import type { JobDraft } from "../model/job.ts";
import { normalizeSizes } from "./resources.ts";
import { staysOffCommandLine } from "./secret-sources.ts";

const ARE_PROPERTIES = ["instances", "cores", "memory", "memoryOverhead", "javaOptions", "env", "envVars"];

function setExecutors(job: JobDraft): void {
  const { spec, conf, warnings } = job;
  const message = "has no effect: the executors are not pods";
  for (const [field, value] of Object.entries(spec.executor)) {
    if (isSet(value) && !ARE_PROPERTIES.includes(field)) warnings.push({ path: `spec.executor.${field}`, message });
  }
  for (const [index, { name, value, valueFrom }] of (spec.executor.env ?? []).entries()) {
    const path = `spec.executor.env[${index}]`;
    if (valueFrom) throw new Refusal(path, "cannot use valueFrom: the executors are not pods");
    conf.set(envPrefix("executor") + name, value ?? "", path);
  }
  for (const role of ROLES) {
    normalizeSizes(job, role);
    conf.setDefault(
      `spark.${role}.memoryOverheadFactor`,
      spec.memoryOverheadFactor || undefined,
      "spec.memoryOverheadFactor",
    );
  }
}

export function setRemoteJob(job: JobDraft, manager: Manager): void {
  const { conf, spec } = job;
  setExecutors(job);
  if (spec.monitoring?.prometheus)
    throw new Refusal("spec.monitoring", "needs executors that are pods; set spark.metrics.conf.* in spec.sparkConf");
  manager.configure(job);
  if (job.mode === "client") return;
  if (manager.supervises && spec.sparkConfFrom?.some(({ name }) => !staysOffCommandLine(name, job.master)))
    throw needsClientMode("spec.sparkConfFrom", "would be shown by this manager on the driver's command line");
  if (isSupervised(job, manager)) conf.set("spark.driver.supervise", true, spec.supervise ? "spec.supervise" : DERIVED);
}
