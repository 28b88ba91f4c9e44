// Names in a template that two runs cannot share: an earlier run's pods and claims are kept, or still in use.
import { K8S } from "../../spark/conf/conf.ts";
import { POD_NAME_KEY } from "../../spark/model/names.ts";
import { fieldsOf, isMap, textOf } from "../../text/json.ts";

const POD_NAMES = [
  ["driver", "podName"],
  ["sparkConf", POD_NAME_KEY],
  ["sparkConf", `${K8S}.executor.podNamePrefix`],
] as const;

/** The keys of the claims that the driver creates for executors under a name that is the same in each run. */
function createdClaims(sparkConf: Record<string, unknown>): string[] {
  return Object.keys(sparkConf).filter(
    (key) =>
      key.startsWith(`${K8S}.executor.volumes.persistentVolumeClaim.`) &&
      key.endsWith(".options.claimName") &&
      !textOf(sparkConf[key])?.includes("OnDemand") &&
      ["storageClass", "sizeLimit"].every((option) => key.replace(/claimName$/, option) in sparkConf),
  );
}

/** Each ends as the run's own name does. */
export function withOwnNames(template: unknown, suffix: string): unknown {
  if (!isMap(template)) return template;
  const claims = createdClaims(fieldsOf(template["sparkConf"])).map((key) => ["sparkConf", key] as const);
  let spec = template;
  for (const [section, field] of [...POD_NAMES, ...claims]) {
    const fields = fieldsOf(spec[section]);
    const name = textOf(fields[field])?.trim();
    if (name) spec = { ...spec, [section]: { ...fields, [field]: `${name}-${suffix}` } };
  }
  return spec;
}
