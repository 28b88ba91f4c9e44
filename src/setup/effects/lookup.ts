// Reads that `install`, `uninstall` and `check` share.
import { GROUP } from "../../api/names.ts";
import { APPLICATION, CONNECT, type Resource, SCHEDULE } from "../../api/resources.ts";
import type { KubeClient } from "../../kube/client.ts";
import { listWhere, selectorOf } from "../../kube/list.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { pathOf } from "../../kube/model/paths.ts";
import { isSameJson } from "../../text/json.ts";
import { collectionOf, type Deployment, type Metadata, type PodSpec } from "../decide/model.ts";
import { PROPERTIES_KEY } from "../decide/names.ts";
import { isFiresteel, isKubeflow, propertiesMapOf } from "../decide/operators.ts";
import type { WebhookConfiguration } from "../decide/rivals.ts";

/** Those that start applications come first. */
export const JOB_KINDS = [SCHEDULE, CONNECT, APPLICATION];

export function crdPath({ plural }: Resource): string {
  return pathOf("apiextensions.k8s.io/v1", "customresourcedefinitions", undefined, `${plural}.${GROUP}`);
}

export function listOperators(client: KubeClient): Promise<Deployment[]> {
  const isOperator = (each: Deployment): boolean => isFiresteel(each) || isKubeflow(each);
  return listWhere(client, pathOf("apps/v1", "deployments"), {}, isOperator);
}

export async function kubernetesVersion(client: KubeClient): Promise<string> {
  return (await client.get<{ gitVersion: string }>("/version")).gitVersion;
}

/** The text of its default properties. */
export async function propertiesOf(client: KubeClient, operator: Deployment): Promise<string> {
  const name = propertiesMapOf(operator);
  const path = pathOf("v1", "configmaps", operator.metadata.namespace, name);
  const found = name ? await client.find<{ data?: Record<string, string> }>(path) : undefined;
  return found?.data?.[PROPERTIES_KEY] ?? "";
}

export function podsOf(client: KubeClient, { metadata, spec }: Deployment, more = {}): Promise<Pod[]> {
  const labelSelector = selectorOf({ ...spec.selector.matchLabels, ...more });
  return listWhere(client, pathOf("v1", "pods", metadata.namespace), { labelSelector });
}

/** Without those of an earlier template, whose faults this one may have cured. */
export async function latestPodsOf(client: KubeClient, deployment: Deployment): Promise<Pod[]> {
  type ReplicaSet = { metadata: Metadata; spec: { template: { metadata: Partial<Metadata>; spec: PodSpec } } };
  const { metadata, spec } = deployment;
  const [latest] = await listWhere<ReplicaSet>(
    client,
    pathOf("apps/v1", "replicasets", metadata.namespace),
    { labelSelector: selectorOf(spec.selector.matchLabels) },
    ({ spec: { template } }) =>
      isSameJson(template.spec, spec.template.spec) &&
      isSameJson(template.metadata.annotations, spec.template.metadata.annotations),
  );
  const hash = latest?.metadata.labels?.["pod-template-hash"];
  const pods = hash ? await podsOf(client, deployment, { "pod-template-hash": hash }) : [];
  return pods.filter((pod) => !pod.metadata.deletionTimestamp);
}

export async function listWebhooks(client: KubeClient): Promise<WebhookConfiguration[]> {
  const lists = ["Mutating", "Validating"].map(async (type) => {
    const kind = { apiVersion: "admissionregistration.k8s.io/v1", kind: `${type}WebhookConfiguration` };
    return (await listWhere<WebhookConfiguration>(client, collectionOf(kind))).map((each) => ({ ...each, ...kind }));
  });
  return (await Promise.all(lists)).flat();
}
