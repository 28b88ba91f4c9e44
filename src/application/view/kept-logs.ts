// Where the logs of failed pods are kept. The operator and the commands both go by these names.
import type { ApplicationMetadata } from "../../api/application.ts";
import type { Role } from "../../api/names.ts";
import { MAX_ATTEMPTS_KEPT } from "../../api/status-schema.ts";

export const KEPT_LOG_KEY = "log.gz";
export const MAX_KEPT_LOG_BYTES = 256 * 1024;

/** With the uid, so that a later application of the same name never shows this one's logs. */
function stem({ name, uid }: ApplicationMetadata): string {
  return `${name}-${uid.slice(0, 8)}`;
}

export function keptLogName(app: ApplicationMetadata, attemptNumber: number, role: Role): string {
  return `${stem(app)}-attempt-${attemptNumber}-${role}-log`;
}

/** The attempts take turns at these names, which bounds the logs of a job that fails for ever. */
export function logHolderName(app: ApplicationMetadata, attemptNumber: number): string {
  return `${stem(app)}-logs-${attemptNumber % MAX_ATTEMPTS_KEPT}`;
}

/** Whole lines, unless the last alone is too long. */
export function endToKeep(log: string): Uint8Array {
  const bytes = new TextEncoder().encode(log);
  if (bytes.length <= MAX_KEPT_LOG_BYTES) return bytes;
  const end = bytes.subarray(-MAX_KEPT_LOG_BYTES);
  return end.subarray(end.subarray(0, -1).indexOf("\n".charCodeAt(0)) + 1);
}
