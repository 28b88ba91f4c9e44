// What can be said of a spec from its fields alone.
import { SPEC_RULES } from "../../api/spec-rules.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { pathTo, type Problem } from "../../input/problem.ts";
import { isSet } from "../../text/json.ts";
import { K8S } from "../conf/conf.ts";

// Admission policies read these settings from their fields, so sparkConf must not be a way around them.
const FIELD_FOR_PROPERTY = new Map([
  ["spark.master", "spec.master"],
  [`${K8S}.driver.master`, "spec.driver.kubernetesMaster"],
  [`${K8S}.container.image`, "spec.image"],
  [`${K8S}.driver.container.image`, "spec.driver.image"],
  [`${K8S}.executor.container.image`, "spec.executor.image"],
  [`${K8S}.authenticate.driver.serviceAccountName`, "spec.driver.serviceAccount"],
  [`${K8S}.authenticate.executor.serviceAccountName`, "spec.executor.serviceAccount"],
]);

export function findProblems(spec: Spec): Problem[] {
  const broken = SPEC_RULES.filter((rule) => !rule.holds(spec)).map(({ path, message }) => ({
    path: `spec${path}`,
    message,
  }));
  const denied = Object.keys(spec.sparkConf ?? {}).flatMap((key) => {
    const field = FIELD_FOR_PROPERTY.get(key);
    return field ? [{ path: pathTo("spec.sparkConf", key), message: `cannot be set here; use ${field}` }] : [];
  });
  return [...broken, ...denied];
}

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
