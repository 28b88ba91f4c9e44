// The one writer of status. It leaves the rest of an object, and the record of who manages it, alone.
import type { Resource } from "../api/resources.ts";
import type { KubeClient } from "./client.ts";
import { hasStatus } from "./errors.ts";
import { parseUnmanaged } from "./model/managed-fields.ts";
import type { KubeObject } from "./model/objects.ts";
import { resourcePath } from "./model/paths.ts";
import { isTooLarge, StatusTooLarge } from "./too-large.ts";

const ONLY_METADATA = "application/json;as=PartialObjectMetadata;g=meta.k8s.io;v=v1, application/json";

/**
 * Undefined if the object has changed or gone since it was read. It is a patch, because many API servers take a PUT
 * that lacks labels or annotations to mean that their managers have given them up.
 */
export async function writeStatus<T extends KubeObject>(
  client: KubeClient,
  resource: Resource,
  object: T,
  status: object,
): Promise<T | undefined> {
  const { name, namespace, resourceVersion } = object.metadata;
  try {
    const answer = await client.text({
      method: "PATCH",
      path: `${resourcePath(resource, namespace, name)}/status`,
      // Under an older CRD, a status that lost half of its fields would mislead the next pass.
      query: { fieldValidation: "Strict" },
      contentType: "application/json-patch+json",
      accept: ONLY_METADATA,
      body: [
        { op: "replace", path: "/metadata/resourceVersion", value: resourceVersion },
        { op: "add", path: "/status", value: status },
      ],
    });
    // The version has vouched for the rest.
    return { ...object, metadata: parseUnmanaged<T>(answer).metadata, status };
  } catch (error) {
    if (hasStatus(error, 404, 409)) return undefined;
    if (isTooLarge(error)) throw new StatusTooLarge(resource, object);
    // With no cause: that answer quotes the whole object, whose spec may hold a secret.
    if (hasStatus(error, 400, 422) && error.message.includes("unknown field"))
      throw new Error("The installed CRD lacks Firesteel's status fields; apply crds/");
    throw error;
  }
}
