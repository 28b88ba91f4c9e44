import type { Attempt, Status } from "./status-schema.ts";

export interface ApplicationMetadata {
  name: string;
  namespace: string;
  uid: string;
  resourceVersion: string;
  generation: number;
  creationTimestamp: string;
  deletionTimestamp?: string;
  finalizers?: string[];
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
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
