import { ANNOTATION } from "../api/names.ts";
import type { KubeClient } from "./client.ts";
import { ApiError, hasStatus, isMissingObject, isTransient } from "./errors.ts";
import type { ObjectMetadata } from "./model/objects.ts";
import { hasOwner, isApplied, isOrphanOf, stampOf, type Wanted } from "./model/owned.ts";
import { resourcePath } from "./model/paths.ts";

/** Returns what kept it from being written, if repeating at once would not help. Someone else's namesake is left alone. */
export async function applyOwned(client: KubeClient, wanted: Wanted, ownerUid: string): Promise<string | undefined> {
  const { resource, metadata, spec } = wanted;
  const [path, title] = [
    resourcePath(resource, metadata.namespace, metadata.name),
    `${resource.kind} ${metadata.name}`,
  ];
  try {
    const found = await client.find<{ metadata: ObjectMetadata }>(path);
    const isOwn = found !== undefined && hasOwner(found, ownerUid);
    if (found && !isOwn && !isOrphanOf(wanted, found)) return `${title} exists already, and belongs to someone else`;
    if (isOwn && isApplied(wanted, found)) return undefined;
    const annotations = { ...metadata.annotations, [ANNOTATION.applied]: stampOf(wanted) };
    const body = {
      apiVersion: resource.apiVersion,
      kind: resource.kind,
      metadata: { ...metadata, annotations, uid: found?.metadata.uid },
      spec,
    };
    const query = { fieldManager: "firesteel", force: true, fieldValidation: "Strict" };
    await client.text({ method: "PATCH", path, query, body, contentType: "application/apply-patch+yaml" });
    return undefined;
  } catch (error) {
    // A webhook that is down, and a field that does not fit, both answer 500.
    if (!(error instanceof ApiError) || (isTransient(error) && error.status !== 500)) throw error;
    const isUnknownKind = hasStatus(error, 404) && !isMissingObject(error);
    return `${title} is refused: ${isUnknownKind ? `this cluster has no ${resource.plural} in ${resource.apiVersion}` : error.message}`;
  }
}
