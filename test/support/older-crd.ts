import { crds } from "../../src/api/crd.ts";

const OUR_SPEC_FIELDS = [
  "master",
  "supervise",
  "queue",
  "totalExecutorCores",
  "propertiesFile",
  "sparkConfFrom",
  "kerberos",
  "startDeadlineSeconds",
  "activeDeadlineSeconds",
  "onStreamFailure",
  "readyWhen",
  "pipedInput",
];
const OUR_STATUS_FIELDS = ["diagnosis", "conditions", "observedGeneration", "externalId", "attempts", "series"];

/** Our CRD without some fields of its spec and status. By default, without all that kubeflow/spark-operator's lacks. */
export function olderCrd({ spec = OUR_SPEC_FIELDS, status = OUR_STATUS_FIELDS } = {}) {
  const crd: any = crds().sparkapplications;
  const { properties } = crd.spec.versions[0].schema.openAPIV3Schema;
  for (const field of spec) delete properties.spec.properties[field];
  for (const field of status) delete properties.status.properties[field];
  delete properties.status.default;
  delete properties.spec["x-kubernetes-validations"];
  return crd;
}
