// Reads a log that has outlived its pod, with the user's own right to that Secret.
import { gunzipSync } from "node:zlib";
import type { Application } from "../api/application.ts";
import { ANNOTATION, type Role } from "../api/names.ts";
import { KEPT_LOG_KEY, keptLogName, MAX_KEPT_LOG_BYTES } from "../application/view/kept-logs.ts";
import type { KubeClient } from "../kube/client.ts";
import { hasStatus, SetupError } from "../kube/errors.ts";
import type { ObjectMetadata } from "../kube/model/objects.ts";
import { pathOf } from "../kube/model/paths.ts";

export interface KeptLog {
  podName: string;
  text: string;
}

export async function readKeptLog(
  client: KubeClient,
  { metadata }: Application,
  attemptNumber: number,
  role: Role,
): Promise<KeptLog | undefined> {
  const name = keptLogName(metadata, attemptNumber, role);
  const secret = await client
    .find<{ metadata: ObjectMetadata; data?: Record<string, string> }>(
      pathOf("v1", "secrets", metadata.namespace, name),
    )
    .catch((error: unknown) => {
      if (!hasStatus(error, 403)) throw error;
      throw new SetupError(
        `That pod is gone, and a log that outlives its pod is in a Secret, which you may not read: ${error.message}`,
      );
    });
  if (secret === undefined) return undefined;
  try {
    const bytes = gunzipSync(Buffer.from(secret.data?.[KEPT_LOG_KEY] ?? "", "base64"), {
      maxOutputLength: MAX_KEPT_LOG_BYTES,
    });
    return {
      podName: secret.metadata.annotations?.[ANNOTATION.logOf] ?? "",
      text: bytes.toString().replace(/\n?$/, "\n"),
    };
  } catch {
    throw new SetupError(`The Secret ${name} does not hold a log that Firesteel kept`);
  }
}
