// Stored in status, so it must give the same answer in every release. Otherwise an edit of the TTL would restart a job.
import { createHash } from "node:crypto";
import { ROLES } from "../api/names.ts";
import type { Spec } from "../api/spec-schema.ts";
import { type Fields, fieldsOf, isMap, parseJson } from "../text/json.ts";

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

/** Whatever the order of keys. */
export function hashJson(root: unknown, isLeftOut?: (name: string, value: unknown) => boolean): string {
  const canonical = (name: string, value: unknown): unknown => {
    if (isLeftOut?.(name, value)) return undefined;
    return isMap(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  };
  return createHash("sha256").update(JSON.stringify(root, canonical)).digest("hex").slice(0, 32);
}

function withoutControls(stored: unknown): Fields {
  const controls: string[] = FIELDS_THAT_SHAPE_NO_POD;
  return Object.fromEntries(Object.entries(fieldsOf(stored)).filter(([name]) => !controls.includes(name)));
}

function hashedPartOf(stored: unknown): Fields {
  const spec = withoutControls(stored);
  dropDefaults(spec);
  spec["deps"] = dropEmpty(fieldsOf(spec["deps"]));
  if (!fieldsOf(spec["dynamicAllocation"])["enabled"]) delete spec["dynamicAllocation"];
  return dropEmpty(spec);
}

export function hashSpec(stored: unknown): string {
  return hashJson(hashedPartOf(stored));
}

const GROUPS = new Set<string>([...ROLES, "deps"]);
/** No default can take their place. */
const SAME_WHEN_UNSET = new Set(["mode", "master", "sparkVersion"]);

/** As JSON by path. They mean nothing until they outrank a default. All are empty, stock values or counts: no secrets. */
export function unhashedValuesOf(stored: unknown): Record<string, string> {
  const hashed = hashedPartOf(stored);
  const missingFrom = (kept: unknown, given: unknown, prefix = ""): [string, string][] =>
    Object.entries(fieldsOf(given)).flatMap(([name, value]): [string, string][] => {
      const path = prefix + name;
      if (GROUPS.has(path)) return missingFrom(hashed[name], value, `${name}.`);
      const isUnhashed = value !== undefined && !Object.hasOwn(fieldsOf(kept), name) && !SAME_WHEN_UNSET.has(path);
      return isUnhashed ? [[path, JSON.stringify(value)]] : [];
    });
  return Object.fromEntries(missingFrom(hashed, withoutControls(stored)));
}

/** The spec that has the same hash as this one, and those values. It lacks the fields that shape no pod. */
export function withUnhashedValues(stored: unknown, values: Record<string, string>): Fields {
  const spec = structuredClone(hashedPartOf(stored));
  for (const [path, json] of Object.entries(values)) {
    const [name = "", field] = path.split(".");
    spec[name] = field === undefined ? parseJson(json) : { ...fieldsOf(spec[name]), [field]: parseJson(json) };
  }
  return spec;
}
