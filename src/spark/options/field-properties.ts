// From fields to Spark properties, by the table.
import type { Role } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { pathTo } from "../../input/problem.ts";
import { isMap, valueAt } from "../../text/json.ts";
import { Conf, type Value } from "../conf/conf.ts";
import { envPrefix, fieldsInForce } from "../conf/fields.ts";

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

export function setFields(conf: Conf, spec: Spec, rank: "belowConf" | "aboveConf"): void {
  for (const field of fieldsInForce(spec.dynamicAllocation?.enabled)) {
    if ((field.isBelowConf ? "belowConf" : "aboveConf") !== rank) continue;
    const { key, kind, path } = field;
    const origin = `spec.${path}`;
    const value = field.value ? field.value(spec) : valueAt(spec, path);
    if (kind === "secrets") setSecrets(conf, spec, path === "driver.secrets" ? "driver" : "executor", key);
    else if (isMap(value))
      for (const name of Object.keys(value)) conf.set(key + name, String(value[name]), pathTo(origin, name));
    // Typed clients send "" for a field that their user left out.
    else if (value !== "") conf.set(key, value as Value, origin);
  }
}
