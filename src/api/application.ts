import type { V1ObjectMeta } from "@kubernetes/client-node";
import type { Attempt, Status } from "./status-schema.ts";

export interface ApplicationMetadata
  extends
    Required<Pick<V1ObjectMeta, "name" | "namespace" | "uid" | "resourceVersion" | "generation">>,
    Pick<V1ObjectMeta, "finalizers" | "labels" | "annotations"> {
  creationTimestamp: string;
  deletionTimestamp?: string;
  ownerReferences?: { uid: string }[];
}

/** As the API server stores it. The spec may be anything: an older or another operator's CRD may have let it in. */
export interface Application {
  metadata: ApplicationMetadata;
  spec: unknown;
  status?: Status;
}

/** Undefined or empty until an operator has answered. */
export function stateOf(app: { status?: Status } | undefined): string | undefined {
  return app?.status?.applicationState?.state;
}

export function latestAttempt(app: { status?: Status } | undefined): Attempt | undefined {
  return app?.status?.attempts?.at(-1);
}
