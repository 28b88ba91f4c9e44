// From fields to Spark properties, by the table.
import type { Role } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { pathTo } from "../../input/problem.ts";
import { isMap, valueAt } from "../../text/json.ts";
import { type Conf, parseBoolean, type Value } from "../conf/conf.ts";
import { DYNAMIC, envPrefix, type Field, FIELDS, fieldsInForce } from "../conf/fields.ts";
import { dropOutrankedDefaults } from "./outranked-defaults.ts";

const SECRET_VARIABLES = new Map([
  ["GCPServiceAccount", { variable: "GOOGLE_APPLICATION_CREDENTIALS", file: "key.json" }],
  ["HadoopDelegationToken", { variable: "HADOOP_TOKEN_FILE_LOCATION", file: "hadoop.token" }],
]);

function setSecrets(conf: Conf, spec: Spec, role: Role, prefix: string): void {
  for (const [index, { name, path, secretType }] of (spec[role].secrets ?? []).entries()) {
    const origin = `spec.${role}.secrets[${index}]`;
    conf.set(prefix + name, path, origin);
    const known = SECRET_VARIABLES.get(secretType);
    if (known) conf.set(envPrefix(role) + known.variable, `${path.replace(/\/$/, "")}/${known.file}`, origin);
  }
}

function setField(conf: Conf, spec: Spec, field: Field): void {
  const { key, kind, path } = field;
  const origin = `spec.${path}`;
  const value = field.value ? field.value(spec) : valueAt(spec, path);
  if (kind === "secrets") setSecrets(conf, spec, path === "driver.secrets" ? "driver" : "executor", key);
  else if (isMap(value))
    for (const name of Object.keys(value)) conf.set(key + name, String(value[name]), pathTo(origin, name));
  else if (value !== "") conf.set(key, value as Value, origin);
  else if (field.mayBeEmpty) conf.delete(key);
}

/** Whether the operator's defaults or a file, which are all that `conf` holds yet, turn dynamic allocation on. */
function isDynamicByDefault(conf: Conf): boolean {
  return parseBoolean(conf.get(`${DYNAMIC}.enabled`) ?? "") ?? false;
}

/** kubeflow/spark-operator passes none of these values on. So they outrank every default, but not sparkConf. */
function overrideDefaults(conf: Conf, spec: Spec): void {
  const enabled = spec.dynamicAllocation?.enabled;
  const isInherited = enabled === undefined && isDynamicByDefault(conf);
  dropOutrankedDefaults(conf, spec, enabled ?? isInherited);
  if (enabled === false) conf.set(`${DYNAMIC}.enabled`, false, "spec.dynamicAllocation.enabled");
  for (const field of FIELDS) {
    const isBound = isInherited && field.key.startsWith(DYNAMIC);
    const value = isBound || field.kind === "list" ? valueAt(spec, field.path) : undefined;
    if (Array.isArray(value) && value.length === 0) conf.delete(field.key);
    else if (isBound && value !== undefined) setField(conf, spec, field);
  }
}

export function setFields(conf: Conf, spec: Spec, rank: "belowConf" | "aboveConf"): void {
  if (rank === "belowConf") overrideDefaults(conf, spec);
  for (const field of fieldsInForce(spec.dynamicAllocation?.enabled))
    if ((field.isBelowConf ? "belowConf" : "aboveConf") === rank) setField(conf, spec, field);
}
