// Stored in status, so it must give the same answer in every release. Otherwise an edit of the TTL would restart a job.
import { createHash } from "node:crypto";
import { ROLES } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { type Fields, fieldsOf, isMap } from "../../text/json.ts";

/** Editing these restarts nothing. */
export const FIELDS_THAT_SHAPE_NO_POD: (keyof Spec)[] = [
  "timeToLiveSeconds",
  "suspend",
  "restartPolicy",
  "supervise",
  "failureRetries",
  "retryInterval",
  "startDeadlineSeconds",
  "activeDeadlineSeconds",
  "onStreamFailure",
  "readyWhen",
  "sparkUIOptions",
  "driverIngressOptions",
  "networkPolicy",
  "driverPodDisruptionBudget",
  "type",
  // It only decides how soon the next attempt starts, which is no reason to run a job again.
  "fastStart",
];

/** Typed clients add and drop these as they pass a spec through. An empty security context is a real choice, though. */
function dropEmpty(fields: Fields): Fields {
  const isEmpty = (value: unknown): boolean => !value || (typeof value === "object" && Object.keys(value).length === 0);
  const isChoice = (name: string): boolean => /securityContext|deleteOnTermination|Seconds|memoryOverhead$/i.test(name);
  return Object.fromEntries(Object.entries(fields).filter(([name, value]) => isChoice(name) || !isEmpty(value)));
}

/** kubeflow/spark-operator writes its defaults into the spec. With or without them, it is the same job. */
function dropDefaults(spec: Fields): void {
  if (spec["mode"] === "cluster") delete spec["mode"];
  if (spec["mode"] === "in-cluster-client") spec["mode"] = "client";
  if (spec["master"] === "k8s") delete spec["master"];
  const conf = fieldsOf(spec["sparkConf"]);
  const hasFiles = Boolean(spec["propertiesFile"] ?? spec["sparkConfigMap"]);
  for (const role of ROLES) {
    const fields = { ...fieldsOf(spec[role]) };
    const isCountDerived = spec["totalExecutorCores"] ?? fieldsOf(spec["dynamicAllocation"])["enabled"];
    const defaults = { cores: 1, memory: "1g", ...(!isCountDerived && { instances: 1 }) };
    for (const [name, value] of Object.entries(defaults)) {
      if (fields[name] === value && !hasFiles && !(`spark.${role}.${name}` in conf)) delete fields[name];
    }
    spec[role] = dropEmpty(fields);
  }
}

function sortKeys(_: string, value: unknown): unknown {
  return isMap(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

export function hashSpec(stored: unknown): string {
  const spec = { ...fieldsOf(stored) };
  for (const field of FIELDS_THAT_SHAPE_NO_POD) delete spec[field];
  dropDefaults(spec);
  spec["deps"] = dropEmpty(fieldsOf(spec["deps"]));
  if (!fieldsOf(spec["dynamicAllocation"])["enabled"]) delete spec["dynamicAllocation"];
  return createHash("sha256")
    .update(JSON.stringify(dropEmpty(spec), sortKeys))
    .digest("hex")
    .slice(0, 32);
}
