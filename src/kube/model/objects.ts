// Kubernetes objects as we read them: the official client's types, narrowed to plain JSON and to what the caches keep.
import type * as k8s from "@kubernetes/client-node";

/** As it travels. The client's own models turn times into dates. */
export type Wire<T> = T extends Date ? string : { [Field in keyof T]: Wire<T[Field]> };

/** With these fields, which the API server always sets, required. */
export type With<T, Field extends keyof T> = Wire<T & Required<Pick<T, Field>>>;

export interface KubeObject {
  metadata: Required<Pick<k8s.V1ObjectMeta, "name" | "namespace" | "uid" | "resourceVersion">>;
}

export interface ObjectMetadata extends With<
  Omit<k8s.V1ObjectMeta, "ownerReferences">,
  keyof KubeObject["metadata"] | "creationTimestamp"
> {
  ownerReferences?: Pick<k8s.V1OwnerReference, "kind" | "uid">[];
}

export type Termination = Wire<k8s.V1ContainerStateTerminated>;
export type ContainerStatus = With<Partial<k8s.V1ContainerStatus>, "name">;
export type PodCondition = Wire<k8s.V1PodCondition>;
export type PodEvent = Wire<Partial<k8s.CoreV1Event>>;
export type ConfigMap = Wire<k8s.V1ConfigMap> & { metadata: ObjectMetadata };

export interface Pod {
  metadata: ObjectMetadata;
  spec: Pick<
    k8s.V1PodSpec,
    "nodeName" | "schedulerName" | "activeDeadlineSeconds" | "terminationGracePeriodSeconds"
  > & {
    volumes?: Partial<k8s.V1Volume>[];
    containers?: Partial<k8s.V1Container>[];
  };
  status: Wire<Pick<k8s.V1PodStatus, "phase" | "reason" | "message" | "startTime" | "podIP" | "conditions">> & {
    containerStatuses?: ContainerStatus[];
    initContainerStatuses?: ContainerStatus[];
  };
  /** Not Kubernetes': what the cache keeps of a driver's earlier versions, since later ones lose the order of events. */
  seen?: { endedUndeleted?: true; deletedMs?: number };
}

/** An event of our own. */
export interface Notice {
  type: "Normal" | "Warning";
  reason: string;
  message: string;
}

export interface List<T> {
  metadata: { resourceVersion: string; continue?: string };
  items: T[];
}
