// The long-lived objects that another one owns.
import { createHash } from "node:crypto";
import { ANNOTATION, LABEL, RESTORE_LABEL } from "../../api/names.ts";
import type { Resource } from "../../api/resources.ts";
import type { ObjectMetadata } from "./objects.ts";

export interface Wanted {
  resource: Resource;
  metadata: {
    name: string;
    namespace: string;
    labels: Record<string, string>;
    annotations?: Record<string, string>;
    ownerReferences: object[];
  };
  spec: object;
  /** It is written again only when this changes. Default: a hash of it. */
  stamp?: string;
}

export function hasOwner(
  { metadata }: { metadata: Pick<ObjectMetadata, "ownerReferences"> },
  uid: string | undefined,
): boolean {
  return metadata.ownerReferences?.some((owner) => owner.uid === uid) ?? false;
}

export function isOwnerless({ metadata }: { metadata: Pick<ObjectMetadata, "ownerReferences"> }): boolean {
  return !metadata.ownerReferences?.length;
}

export function isRestored({ metadata }: { metadata: Pick<ObjectMetadata, "labels"> }): boolean {
  return metadata.labels?.[RESTORE_LABEL] !== undefined;
}

/** We made it for an owner of the same name, and it has lost that one: to a restore, or to `--cascade=orphan`. */
export function isOrphanOf(
  wanted: Wanted,
  found: { metadata: Pick<ObjectMetadata, "labels" | "annotations" | "ownerReferences"> },
): boolean {
  if (found.metadata.annotations?.[ANNOTATION.applied] === undefined) return false;
  const owners = [LABEL.exposes, LABEL.connectName].map((name) => [name, wanted.metadata.labels[name]] as const);
  return isOwnerless(found) && owners.some(([name, owner]) => owner && found.metadata.labels?.[name] === owner);
}

export function stampOf(wanted: Wanted): string {
  return wanted.stamp ?? createHash("sha256").update(JSON.stringify(wanted)).digest("hex").slice(0, 16);
}

export function isApplied(
  wanted: Wanted,
  found: { metadata: Pick<ObjectMetadata, "annotations"> } | undefined,
): boolean {
  return found?.metadata.annotations?.[ANNOTATION.applied] === stampOf(wanted);
}
