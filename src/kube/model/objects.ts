// Kubernetes objects as we read them: plain JSON, and only the fields that we use.
import type { ApplicationMetadata } from "../../api/application.ts";

export interface ObjectMetadata extends Omit<ApplicationMetadata, "generation"> {
  generation?: number;
  deletionGracePeriodSeconds?: number;
  ownerReferences?: { kind: string; uid: string }[];
}

export interface KubeObject {
  metadata: Pick<ObjectMetadata, "name" | "namespace" | "uid" | "resourceVersion">;
}

export interface Termination {
  exitCode: number;
  reason?: string;
  message?: string;
  startedAt?: string;
  finishedAt?: string;
}

export interface ContainerStatus {
  name: string;
  state?: {
    waiting?: { reason?: string; message?: string };
    running?: { startedAt?: string };
    terminated?: Termination;
  };
  lastState?: { terminated?: Termination };
  restartCount?: number;
  ready?: boolean;
}

export interface PodCondition {
  type: string;
  status: string;
  reason?: string;
  message?: string;
  lastTransitionTime?: string;
  observedGeneration?: number;
}

export interface Pod {
  metadata: ObjectMetadata;
  spec: {
    nodeName?: string;
    schedulerName?: string;
    activeDeadlineSeconds?: number;
    terminationGracePeriodSeconds?: number;
    volumes?: { emptyDir?: { sizeLimit?: string } }[];
    containers?: { resources?: { limits?: Record<string, string> } }[];
  };
  status: {
    phase?: string;
    reason?: string;
    message?: string;
    startTime?: string;
    podIP?: string;
    conditions?: PodCondition[];
    containerStatuses?: ContainerStatus[];
    initContainerStatuses?: ContainerStatus[];
  };
  /** Not Kubernetes': what the cache keeps of a driver's earlier versions, since later ones lose the order of events. */
  seen?: { endedUndeleted?: true; deletedMs?: number };
}

export interface PodEvent {
  type?: string;
  reason?: string;
  message?: string;
  firstTimestamp?: string;
  lastTimestamp?: string;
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
