// Spark lets some properties beat a field's own, such as a role's node selector. From a default or a file, none may.
import { type Role, ROLES } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { type Conf, K8S } from "../conf/conf.ts";
import { DYNAMIC, envPrefix } from "../conf/fields.ts";
import { parseMaster } from "../model/master.ts";

const INSTANCES = "spark.executor.instances";

function rivalsInRole(spec: Spec, role: Role): string[] {
  const { env = [], envVars = {} } = spec[role];
  // A value such as $(PATH):/more builds on the default.
  const own = env.filter(({ name, value }) => !value?.includes(`$(${name})`)).map(({ name }) => name);
  return [
    ...(spec.memoryOverheadFactor ? [`spark.${role}.memoryOverheadFactor`] : []),
    ...Object.keys(spec.nodeSelector ?? {}).map((name) => `${K8S}.${role}.node.selector.${name}`),
    ...[...own, ...Object.keys(envVars)].map((name) => `${K8S}.${role}.secretKeyRef.${name}`),
    ...Object.keys(spec[role].envSecretKeyRefs ?? {}).map((name) => envPrefix(role) + name),
  ];
}

function rivalsInCount(conf: Conf, spec: Spec, isDynamic: boolean): string[] {
  const { dynamicAllocation, totalExecutorCores, master } = spec;
  const count = (key: string): number => Number(conf.get(key));
  if (!isDynamic) {
    const isZeroForDynamic = dynamicAllocation?.enabled === false && count(INSTANCES) === 0;
    const isCounted = totalExecutorCores !== undefined && parseMaster(master ?? "").kind === "kubernetes";
    return isCounted || isZeroForDynamic ? [INSTANCES] : [];
  }
  // Spark starts with the largest of these three, whatever the maximum.
  const { initialExecutors = Infinity, maxExecutors = Infinity } = dynamicAllocation ?? {};
  return [INSTANCES, `${DYNAMIC}.initialExecutors`, `${DYNAMIC}.minExecutors`].filter(
    (key) => count(key) > (key.endsWith("minExecutors") ? maxExecutors : Math.min(initialExecutors, maxExecutors)),
  );
}

/** For when `conf` holds only the operator's defaults and the files. */
export function dropOutrankedDefaults(conf: Conf, spec: Spec, isDynamic: boolean): void {
  const rivals = [...ROLES.flatMap((role) => rivalsInRole(spec, role)), ...rivalsInCount(conf, spec, isDynamic)];
  for (const key of rivals) conf.delete(key);
}
