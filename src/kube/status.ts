// The one writer of status. It leaves the rest of an object, and the record of who manages it, alone.
import type { Resource } from "../api/resources.ts";
import type { KubeClient } from "./client.ts";
import { hasStatus, unless } from "./errors.ts";
import type { KubeObject } from "./model/objects.ts";
import { resourcePath } from "./model/paths.ts";

/** Many API servers take a PUT that lacks labels or annotations to mean that their managers have given them up. */
function patchStatus<T>(client: KubeClient, path: string, resourceVersion: string, status: object): Promise<T> {
  return client.json({
    method: "PATCH",
    path: `${path}/status`,
    // Under an older CRD, a status that lost half of its fields would mislead the next pass.
    query: { fieldValidation: "Strict" },
    contentType: "application/json-patch+json",
    body: [
      { op: "replace", path: "/metadata/resourceVersion", value: resourceVersion },
      { op: "add", path: "/status", value: status },
    ],
  });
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
  { metadata: { name, namespace, resourceVersion } }: T,
  status: object,
): Promise<T | undefined> {
  const path = resourcePath(resource, namespace, name);
  const write = async (): Promise<T | undefined> =>
    (await unless([403], patchStatus<T>(client, path, resourceVersion, status))) ??
    replaceStatus<T>(client, path, resourceVersion, status);
  return unless([404, 409], write()).catch((error: unknown) => {
    // With no cause: that answer quotes the whole object, whose spec may hold a secret.
    if (hasStatus(error, 400, 422) && error.message.includes("unknown field"))
      throw new Error("The installed CRD lacks Firesteel's status fields; apply crds/");
    throw error;
  });
}
