// Stops and deletes what an attempt made. Pods are named by uid, so a namesake is never touched.
import type { Application } from "../../api/application.ts";
import { LABEL, RESULT_FINALIZER } from "../../api/names.ts";
import type { Attempt } from "../../api/status-schema.ts";
import type { KubeClient } from "../../kube/client.ts";
import { ApiError, hasStatus, unless } from "../../kube/errors.ts";
import type { List, ObjectMetadata, Pod } from "../../kube/model/objects.ts";
import { pathOf, podPath } from "../../kube/model/paths.ts";
import { attemptNames } from "../../spark/model/names.ts";
import type { PodAction, Leftovers } from "../decide/facts.ts";

const NAMESAKE = /UID in (the )?precondition|metadata\.uid: Invalid value/;

async function send(client: KubeClient, action: PodAction): Promise<Pod> {
  const { metadata } = action.pod;
  const { uid } = metadata;
  switch (action.verb) {
    case "delete":
      return client.delete(podPath(metadata), { preconditions: { uid } });
    case "abandon":
      await send(client, { verb: "release", pod: action.pod });
      return client.delete(podPath(metadata), { preconditions: { uid }, gracePeriodSeconds: 0 });
    case "mend":
      return client.patch(podPath(metadata), { metadata: { uid, ...action.metadata } }, "strategic-merge");
    case "release": {
      const patch = { metadata: { uid, "$deleteFromPrimitiveList/finalizers": [RESULT_FINALIZER] } };
      const pod = await client.patch<Pod>(podPath(metadata), patch, "strategic-merge");
      // The answer to a patch that removes the pod is the pod as it was sent, so this one has stayed.
      if (!pod.metadata.finalizers?.includes(RESULT_FINALIZER)) return pod;
      throw new ApiError(403, `an admission webhook or policy puts the finalizer ${RESULT_FINALIZER} back`);
    }
    case "expire": {
      const spec = { activeDeadlineSeconds: action.afterSeconds };
      const pod = await client.patch<Pod>(podPath(metadata), { metadata: { uid }, spec });
      if ((pod.spec.activeDeadlineSeconds ?? Infinity) <= action.afterSeconds) return pod;
      throw new ApiError(403, "an admission webhook or policy has dropped the change of activeDeadlineSeconds");
    }
  }
}

/** The pod afterwards, or undefined if it is gone. */
export async function actOnPod(client: KubeClient, action: PodAction): Promise<Pod | undefined> {
  try {
    const pod = await send(client, action);
    // If its node removes a pod in the middle of our delete, the answer is the API server's own copy, with no version.
    return pod.metadata.resourceVersion ? pod : undefined;
  } catch (error) {
    const isNamesake = hasStatus(error, 409, 422) && NAMESAKE.test(error.message);
    if (isNamesake || hasStatus(error, 404)) return undefined;
    throw error;
  }
}

/** Only claims that have an owner: Spark leaves the owner off those that the user asked it to keep. */
async function deleteClaims(
  client: KubeClient,
  namespace: string,
  sparkAppId: string,
  owners: (string | undefined)[],
): Promise<void> {
  const path = pathOf("v1", "persistentvolumeclaims", namespace);
  const claims = await client.get<List<{ metadata: ObjectMetadata }>>(path, {
    labelSelector: `${LABEL.sparkAppId}=${sparkAppId}`,
  });
  for (const { metadata } of claims.items) {
    const isOurs = metadata.ownerReferences?.some(({ uid }) => owners.includes(uid));
    if (isOurs) await client.deleteIf(`${path}/${metadata.name}`, { uid: metadata.uid });
  }
}

export async function deleteLeftovers(
  client: KubeClient,
  { metadata }: Application,
  attempt: Attempt,
  scope: Leftovers,
): Promise<void> {
  const { namespace } = metadata;
  const names = attemptNames(metadata.name, attempt.submissionID);
  const remove = (plural: string, name: string, apiVersion = "v1"): Promise<unknown> =>
    unless([404], client.delete(pathOf(apiVersion, plural, namespace, name)));
  await Promise.all([
    remove("services", names.service),
    attempt.podGroupVersion ? remove("podgroups", names.podGroup, attempt.podGroupVersion) : undefined,
    scope === "all" ? remove("configmaps", names.configMap) : undefined,
    // It selects no pod by now, so an operator that may not delete it leaves it to go with the application.
    scope === "all" ? unless([403], remove("networkpolicies", names.networkPolicy, "networking.k8s.io/v1")) : undefined,
    // A driver that stops in good order deletes its claims itself.
    scope === "all" || attempt.outcome !== "Succeeded"
      ? deleteClaims(client, namespace, names.sparkAppId, [metadata.uid, attempt.podUID])
      : undefined,
  ]);
}
