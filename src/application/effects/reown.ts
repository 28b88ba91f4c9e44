// Gives the restored objects of an application's attempts their owner back, so that they go when it does.
import type { Application } from "../../api/application.ts";
import { ANNOTATION, LABEL } from "../../api/names.ts";
import { APPLICATION, controlledBy } from "../../api/resources.ts";
import type { KubeClient } from "../../kube/client.ts";
import { unless } from "../../kube/errors.ts";
import type { List, ObjectMetadata } from "../../kube/model/objects.ts";
import { isOwnerless } from "../../kube/model/owned.ts";
import { applicationPath, pathOf } from "../../kube/model/paths.ts";
import { wordsOfRefusal } from "../../kube/refusal.ts";
import { STORED_POD_KEY } from "../../spark/objects/objects.ts";

const KINDS = [
  ["v1", "configmaps"],
  ["v1", "services"],
  ["networking.k8s.io/v1", "networkpolicies"],
] as const;

async function reownAll(client: KubeClient, path: string, app: Application["metadata"]): Promise<void> {
  const labelSelector = `${LABEL.appName}=${app.name},${LABEL.submissionId},${LABEL.createdByOperator}=true`;
  // Not from the API server's cache, which may not have yet what was restored a moment ago.
  const found = await client.get<List<{ metadata: ObjectMetadata; data?: object }>>(path, { labelSelector });
  // The ConfigMap of a remote job never has an owner.
  for (const { metadata } of found.items.filter(
    (each) => isOwnerless(each) && !(STORED_POD_KEY in (each.data ?? {})),
  )) {
    const patch = { metadata: { uid: metadata.uid, ownerReferences: controlledBy(APPLICATION, app) } };
    await unless([404], client.patch(`${path}/${metadata.name}`, patch));
  }
}

/** Returns whether that is on record. A refusal leaves objects behind, and holds up no job. */
export async function reown(client: KubeClient, { metadata }: Application): Promise<boolean> {
  const { name, namespace, uid } = metadata;
  for (const [version, plural] of KINDS)
    await reownAll(client, pathOf(version, plural, namespace), metadata).catch(wordsOfRefusal);
  const patch = { metadata: { uid, annotations: { [ANNOTATION.reowned]: uid } } };
  const answer = await unless([404], client.patch<object>(applicationPath(namespace, name), patch)).catch(
    wordsOfRefusal,
  );
  return typeof answer !== "string";
}
