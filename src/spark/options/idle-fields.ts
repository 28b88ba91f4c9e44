import { ROLES } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import type { Problem } from "../../input/problem.ts";
import { isSet } from "../../text/json.ts";
import { parseBoolean, type ReadonlyConf } from "../conf/conf.ts";
import { DYNAMIC } from "../conf/fields.ts";

type Idle = [path: string, isIdle: boolean, message: string];

function inDynamicAllocation({ dynamicAllocation: block }: Spec, conf: ReadonlyConf): Idle[] {
  const isOn = parseBoolean(conf.get(`${DYNAMIC}.enabled`) ?? "") ?? false;
  const isUsed = block && conf.settings().some(([, { origin }]) => origin.startsWith("spec.dynamicAllocation."));
  return [
    [
      "dynamicAllocation",
      block?.enabled === undefined && isSet(block) && !isUsed,
      "has no effect without enabled: true",
    ],
    ["dynamicAllocation.enabled", block?.enabled === false && isOn, `has no effect: sparkConf sets ${DYNAMIC}.enabled`],
  ];
}

function againstTemplates(spec: Spec): Idle[] {
  return ROLES.flatMap((role) =>
    (["hostNetwork", "shareProcessNamespace"] as const).map((name): Idle => [
      `${role}.${name}`,
      spec[role][name] === false && spec[role].template?.spec?.[name] === true,
      "has no effect: the template turns it on",
    ]),
  );
}

/** Fields that kubeflow/spark-operator accepts and ignores. Refusing them would break manifests that work today. */
export function findIdleFields(spec: Spec, conf: ReadonlyConf): Problem[] {
  const { monitoring, restartPolicy } = spec;
  const neverRestarts = !spec.supervise && restartPolicy?.type === undefined;
  const fields: Idle[] = [
    ["failureRetries", isSet(spec.failureRetries), "has no effect; use restartPolicy.onFailureRetries"],
    ["retryInterval", isSet(spec.retryInterval), "has no effect; use restartPolicy.onFailureRetryInterval"],
    ["restartPolicy", neverRestarts && isSet(restartPolicy?.onFailureRetries), "has no effect without type: OnFailure"],
    ...inDynamicAllocation(spec, conf),
    ...againstTemplates(spec),
    ["monitoring", !monitoring?.prometheus && isSet(monitoring), "has no effect without monitoring.prometheus"],
  ];
  return fields.filter(([, isIdle]) => isIdle).map(([path, , message]) => ({ path: `spec.${path}`, message }));
}
