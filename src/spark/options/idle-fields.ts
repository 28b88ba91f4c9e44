import type { Spec } from "../../api/spec-schema.ts";
import type { Problem } from "../../input/problem.ts";
import { isSet } from "../../text/json.ts";

/** Fields that kubeflow/spark-operator accepts and ignores. Refusing them would break manifests that work today. */
export function findIdleFields(spec: Spec): Problem[] {
  const { dynamicAllocation, monitoring, restartPolicy } = spec;
  const neverRestarts = !spec.supervise && restartPolicy?.type === undefined;
  const fields: [path: string, isIdle: boolean, message: string][] = [
    ["failureRetries", isSet(spec.failureRetries), "has no effect; use restartPolicy.onFailureRetries"],
    ["retryInterval", isSet(spec.retryInterval), "has no effect; use restartPolicy.onFailureRetryInterval"],
    ["restartPolicy", neverRestarts && isSet(restartPolicy?.onFailureRetries), "has no effect without type: OnFailure"],
    [
      "dynamicAllocation",
      dynamicAllocation?.enabled === undefined && isSet(dynamicAllocation),
      "has no effect without enabled: true",
    ],
    ["monitoring", !monitoring?.prometheus && isSet(monitoring), "has no effect without monitoring.prometheus"],
  ];
  return fields.filter(([, isIdle]) => isIdle).map(([path, , message]) => ({ path: `spec.${path}`, message }));
}
