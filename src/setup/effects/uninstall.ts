// The reads and writes of `firesteel uninstall`.
import { APPLICATION, type Resource } from "../../api/resources.ts";
import type { KubeClient } from "../../kube/client.ts";
import { SetupError, unless } from "../../kube/errors.ts";
import { listWhere } from "../../kube/list.ts";
import type { KubeObject, Pod } from "../../kube/model/objects.ts";
import { pathOf, resourcePath } from "../../kube/model/paths.ts";
import { hasEnded } from "../../kube/model/pod-state.ts";
import { collectionOf, type Deployment, isInstalled, type Named, objectPath } from "../decide/model.ts";
import { COMPONENT_LABEL, CONTROLLER, INSTALLED, NAME_LABEL, RECORD_ANNOTATION, REMOVAL } from "../decide/names.ts";
import { installedKinds } from "../decide/objects.ts";
import { DRIVERS, inBatches } from "./finalizers.ts";
import { crdPath, JOB_KINDS, podsOf } from "./lookup.ts";
import { until } from "./poll.ts";

/** A list's items do not say their kind. */
async function listLabelled(client: KubeClient, labelSelector: string): Promise<Named[]> {
  const lists = installedKinds().map(async (kind) => {
    const items = await listWhere<Named>(client, collectionOf(kind), { labelSelector });
    return items.map(({ metadata }) => ({ ...kind, metadata }));
  });
  return (await Promise.all(lists)).flat();
}

export async function listInstalled(client: KubeClient): Promise<Named[]> {
  return (await listLabelled(client, INSTALLED)).filter(({ metadata }) => isInstalled(metadata));
}

/** Of any install. */
export function listRemovalRights(client: KubeClient): Promise<Named[]> {
  return listLabelled(client, `${NAME_LABEL}=firesteel,${COMPONENT_LABEL}=${REMOVAL}`);
}

export async function findRecordText(client: KubeClient): Promise<string | undefined> {
  return (await client.find<Named>(crdPath(APPLICATION)))?.metadata.annotations?.[RECORD_ANNOTATION];
}

export async function writeRecordText(client: KubeClient, text: string): Promise<void> {
  await client.patch(crdPath(APPLICATION), { metadata: { annotations: { [RECORD_ANNOTATION]: text } } });
}

async function countByNamespace(client: KubeClient, kind: Resource): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  const count = ({ metadata: { namespace } }: KubeObject): boolean =>
    !counts.set(namespace, (counts.get(namespace) ?? 0) + 1);
  await unless([404], listWhere(client, resourcePath(kind), {}, count));
  return counts;
}

/** Applications, schedules and Connect servers. */
export async function countJobs(client: KubeClient): Promise<{ count: number; namespaces: string[] }> {
  const counts = (await Promise.all(JOB_KINDS.map((kind) => countByNamespace(client, kind)))).flatMap((each) => [
    ...each,
  ]);
  return {
    count: counts.reduce((sum, [, count]) => sum + count, 0),
    namespaces: [...new Set(counts.map(([name]) => name))],
  };
}

export async function busyNamespaces(client: KubeClient): Promise<string[]> {
  const running = await listWhere<Pod>(client, pathOf("v1", "pods"), DRIVERS, (pod) => !hasEnded(pod));
  return [...new Set(running.map(({ metadata }) => metadata.namespace))];
}

export async function deleteJobs(client: KubeClient): Promise<void> {
  for (const kind of JOB_KINDS)
    for (const namespace of (await countByNamespace(client, kind)).keys())
      await client.json({ method: "DELETE", path: resourcePath(kind, namespace), timeoutMs: 300_000 });
}

export async function deleteObjects(client: KubeClient, objects: Named[]): Promise<void> {
  await inBatches(objects, (object) => unless([404], client.delete(objectPath(object))));
}

/** A CRD goes only after its objects, which someone else's finalizer may hold. Returns whether all have gone. */
export async function deleteCrds(client: KubeClient, timeoutSeconds: number): Promise<boolean> {
  const paths = JOB_KINDS.map(crdPath);
  await inBatches(paths, (path) => unless([404], client.delete(path)));
  return until(async () => !(await Promise.all(paths.map((path) => client.find(path)))).some(Boolean), timeoutSeconds);
}

/** Returns once its pods are gone, since one that still worked could add a finalizer. */
export async function stopOperator(client: KubeClient, deployment: Deployment, timeoutSeconds: number): Promise<void> {
  const { namespace, name } = deployment.metadata;
  // In the foreground, so that it is still there for another try if its pods do not go.
  await client.delete(pathOf("apps/v1", "deployments", namespace, name), { propagationPolicy: "Foreground" });
  const isGone = async (): Promise<boolean> =>
    (await podsOf(client, deployment)).length === 0 &&
    !(await client.find(pathOf("apps/v1", "deployments", namespace, name)));
  if (!(await until(isGone, timeoutSeconds)))
    throw new SetupError(
      `The operator's pods in ${namespace} have not ended after ${timeoutSeconds} s; run this again once they have`,
    );
  await unless([404], client.delete(pathOf("coordination.k8s.io/v1", "leases", namespace, `${CONTROLLER}-lock`)));
}
