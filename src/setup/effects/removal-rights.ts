// The roles of helm/templates/removal-rbac.yaml, which delete themselves when their work is done.
import type { KubeClient } from "../../kube/client.ts";
import { unless } from "../../kube/errors.ts";
import type { KubeObject } from "../../kube/model/objects.ts";
import { type Named, objectPath } from "../decide/model.ts";

export function roleNamed(name: string, namespace: string | undefined): Named {
  const kind = namespace === undefined ? "ClusterRole" : "Role";
  return { apiVersion: "rbac.authorization.k8s.io/v1", kind, metadata: { name, namespace } };
}

/** Undefined once it has gone, and the right to read it with it. */
export function findRole(client: KubeClient, role: Named): Promise<KubeObject | undefined> {
  return unless([401, 403, 404], client.get<KubeObject>(objectPath(role)));
}

/** Deleting the role or its binding ends the right to delete the other. So the role becomes the owner of the rest. */
export async function giveUp(client: KubeClient, role: Named, others: Named[] = []): Promise<void> {
  const found = await findRole(client, role);
  if (!found) return;
  const { apiVersion, kind, metadata } = role;
  const ownerReferences = [{ apiVersion, kind, name: metadata.name, uid: found.metadata.uid }];
  for (const object of [{ ...role, kind: `${kind}Binding` }, ...others])
    await client.patch(objectPath(object), { metadata: { ownerReferences } });
  await client.deleteIf(objectPath(role), { uid: found.metadata.uid }, "Background");
}
