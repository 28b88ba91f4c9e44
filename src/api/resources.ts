// The three kinds that we serve, and the one that they come to.
import { API_VERSION, GROUP, KIND, PLURAL } from "./names.ts";

export interface Resource {
  apiVersion: string;
  kind: string;
  plural: string;
}

export const POD: Resource = { apiVersion: "v1", kind: "Pod", plural: "pods" };
export const APPLICATION: Resource = { apiVersion: API_VERSION, kind: KIND, plural: PLURAL };
export const SCHEDULE: Resource = { apiVersion: API_VERSION, kind: `Scheduled${KIND}`, plural: `scheduled${PLURAL}` };
export const CONNECT: Resource = { apiVersion: `${GROUP}/v1alpha1`, kind: "SparkConnect", plural: "sparkconnects" };

export function controlledBy({ apiVersion, kind }: Resource, { name, uid }: { name: string; uid: string }): object[] {
  return [{ apiVersion, kind, name, uid, controller: true, blockOwnerDeletion: true }];
}
