// The objects of an install.
import type * as k8s from "@kubernetes/client-node";
import type { Wire, With } from "../../kube/model/objects.ts";
import { pathOf, pluralOf } from "../../kube/model/paths.ts";
import { MANAGED_BY_LABEL, MANAGER } from "./names.ts";

export type Metadata = With<k8s.V1ObjectMeta, "name">;
export type Container = With<k8s.V1Container, "image">;
export type PodSpec = Wire<Omit<k8s.V1PodSpec, "containers">> & { containers: Container[] };

export interface Named {
  apiVersion: string;
  kind: string;
  metadata: Metadata;
}

export interface Deployment extends Wire<k8s.V1Deployment> {
  metadata: With<Metadata, "namespace">;
  spec: Omit<k8s.V1DeploymentSpec, "template"> & { template: { metadata: Partial<Metadata>; spec: PodSpec } };
}

export function collectionOf({ apiVersion, kind }: Omit<Named, "metadata">, namespace?: string, name?: string): string {
  return pathOf(apiVersion, pluralOf(kind), namespace, name);
}

export function objectPath(object: Named): string {
  return collectionOf(object, object.metadata.namespace, object.metadata.name);
}

export function titleOf({ kind, metadata: { name, namespace } }: Named): string {
  return `${kind} ${namespace ? `${namespace}/` : ""}${name}`;
}

export function helmReleaseOf({ annotations = {} }: Metadata): { name: string; namespace: string } | undefined {
  const name = annotations["meta.helm.sh/release-name"];
  return name ? { name, namespace: annotations["meta.helm.sh/release-namespace"] ?? "default" } : undefined;
}

/** Whether `firesteel install` made it, and Helm has not taken it over since. */
export function isInstalled(metadata: Metadata): boolean {
  return metadata.labels?.[MANAGED_BY_LABEL] === MANAGER && !helmReleaseOf(metadata);
}
