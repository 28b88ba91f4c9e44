// The exposing objects that exist, as the caches keep them.
import { isIPv6 } from "node:net";
import type { Application } from "../../api/application.ts";
import { ANNOTATION, LABEL, RESTORE_LABEL } from "../../api/names.ts";
import type { Resource } from "../../api/resources.ts";
import type { Status } from "../../api/status-schema.ts";
import { pick } from "../../application/view/trim.ts";
import type { KubeObject, ObjectMetadata } from "../../kube/model/objects.ts";
import { hasOwner } from "../../kube/model/owned.ts";
import { exposedName, SERVICE, URL_ANNOTATION } from "./objects.ts";

export interface Found {
  resource: Resource;
  metadata: KubeObject["metadata"] &
    Pick<ObjectMetadata, "labels" | "annotations" | "ownerReferences" | "deletionTimestamp">;
  spec: { clusterIP?: string; ports?: { port: number }[] };
}

export function trimFound(resource: Resource, { metadata, spec }: Found): Found {
  const { name, namespace, uid, resourceVersion, ownerReferences, deletionTimestamp } = metadata;
  const labels = pick(metadata.labels, [LABEL.exposes, LABEL.connectName, RESTORE_LABEL]);
  const annotations = pick(metadata.annotations, [ANNOTATION.applied, URL_ANNOTATION]);
  return {
    resource,
    metadata: { name, namespace, uid, resourceVersion, ownerReferences, deletionTimestamp, labels, annotations },
    spec: { clusterIP: spec.clusterIP, ports: spec.ports?.map(({ port }) => ({ port })) },
  };
}

/** For status, which thus names only what exists. */
export function describeUi({ metadata }: Application, found: Found[]): Status["driverInfo"] | undefined {
  if (found.length === 0) return undefined;
  const named = (suffix: string): Found | undefined =>
    found.find(
      (object) => object.metadata.name === exposedName(metadata.name, suffix) && hasOwner(object, metadata.uid),
    );
  const [service, route] = [named("ui-svc"), named("ui-ingress")];
  if (service?.resource !== SERVICE) return undefined;
  const { clusterIP = "", ports: [{ port } = { port: undefined }] = [] } = service.spec;
  return {
    webUIServiceName: service.metadata.name,
    webUIPort: port,
    webUIAddress: `${isIPv6(clusterIP) ? `[${clusterIP}]` : clusterIP}:${port}`,
    webUIIngressName: route?.metadata.name,
    webUIIngressAddress: route?.metadata.annotations?.[URL_ANNOTATION],
  };
}
