// The one writer of status. It leaves the rest of an object, and the record of who manages it, alone.
import type { Resource } from "../api/resources.ts";
import type { KubeClient } from "./client.ts";
import { hasStatus, unless } from "./errors.ts";
import { parseUnmanaged } from "./model/managed-fields.ts";
import type { KubeObject } from "./model/objects.ts";
import { resourcePath } from "./model/paths.ts";
import { isTooLarge, StatusTooLarge } from "./too-large.ts";

const ONLY_METADATA = "application/json;as=PartialObjectMetadata;g=meta.k8s.io;v=v1, application/json";

/** Many API servers take a PUT that lacks labels or annotations to mean that their managers have given them up. */
async function patchStatus<T extends KubeObject>(
  client: KubeClient,
  path: string,
  object: T,
  status: object,
): Promise<T> {
  const answer = await client.text({
    method: "PATCH",
    path: `${path}/status`,
    // Under an older CRD, a status that lost half of its fields would mislead the next pass.
    query: { fieldValidation: "Strict" },
    contentType: "application/json-patch+json",
    accept: ONLY_METADATA,
    body: [
      { op: "replace", path: "/metadata/resourceVersion", value: object.metadata.resourceVersion },
      { op: "add", path: "/status", value: status },
    ],
  });
  // The version has vouched for the rest.
  return { ...object, metadata: parseUnmanaged<T>(answer).metadata, status };
}

/** For a role that may update status but not patch it. The caches hold too little of an object to send it back. */
async function replaceStatus<T extends KubeObject>(
  client: KubeClient,
  path: string,
  resourceVersion: string,
  status: object,
): Promise<T | undefined> {
  const whole = await client.get<T>(path);
  if (whole.metadata.resourceVersion !== resourceVersion) return undefined;
  return client.replace(`${path}/status`, { ...whole, status });
}

/** Undefined if the object has changed or gone since it was read. */
export async function writeStatus<T extends KubeObject>(
  client: KubeClient,
  resource: Resource,
  object: T,
  status: object,
): Promise<T | undefined> {
  const { name, namespace, resourceVersion } = object.metadata;
  const path = resourcePath(resource, namespace, name);
  const write = async (): Promise<T | undefined> =>
    (await unless([403], patchStatus(client, path, object, status))) ??
    replaceStatus<T>(client, path, resourceVersion, status);
  return unless([404, 409], write()).catch((error: unknown) => {
    if (isTooLarge(error)) throw new StatusTooLarge(resource, object);
    // With no cause: that answer quotes the whole object, whose spec may hold a secret.
    if (hasStatus(error, 400, 422) && error.message.includes("unknown field"))
      throw new Error("The installed CRD lacks Firesteel's status fields; apply crds/");
    throw error;
  });
}
