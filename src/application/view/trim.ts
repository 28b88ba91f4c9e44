// What the caches keep of an object. The rest, which is most of a pod, would only cost memory.
import type { Application, ApplicationMetadata } from "../../api/application.ts";
import { withoutDefaultStatus } from "../../api/default-status.ts";
import { ANNOTATION, ARGO_CD_ANNOTATION, LABEL, RESTORE_LABEL } from "../../api/names.ts";
import { SUBMITTED_BY } from "../../diagnosis/words/author.ts";
import type { ContainerStatus, Pod } from "../../kube/model/objects.ts";
import { deletedAtMs, hasEnded, hasStorageLimit, isDeleting, isDriver } from "../../kube/model/pod-state.ts";

const ANNOTATIONS = [
  ANNOTATION.kill,
  ANNOTATION.rerun,
  ANNOTATION.abandonRemoteJob,
  ANNOTATION.releasedAttempt,
  ANNOTATION.reowned,
  ANNOTATION.afterOutOfMemory,
  ANNOTATION.applied,
  ARGO_CD_ANNOTATION,
  SUBMITTED_BY,
];
const POD_ANNOTATIONS = [
  ANNOTATION.sparkContainer,
  ANNOTATION.keepExecutors,
  ANNOTATION.stopSidecars,
  ANNOTATION.storedPodHash,
  ANNOTATION.history,
  ANNOTATION.watchdog,
  ANNOTATION.lostLabels,
];
const POD_LABELS = [
  LABEL.appName,
  LABEL.submissionId,
  LABEL.role,
  LABEL.launchedByOperator,
  LABEL.sparkAppId,
  LABEL.connectName,
  RESTORE_LABEL,
];
const POD_CONDITIONS = ["PodScheduled", "Ready", "ContainersReady", "DisruptionTarget"];

export function pick(values: Record<string, string> | undefined, names: string[]): Record<string, string> | undefined {
  const entries = names.flatMap((name) => (values?.[name] === undefined ? [] : [[name, values[name]]]));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function trimMetadata(metadata: ApplicationMetadata): ApplicationMetadata {
  const { name, namespace, uid, resourceVersion, generation, labels, finalizers } = metadata;
  const times = { creationTimestamp: metadata.creationTimestamp, deletionTimestamp: metadata.deletionTimestamp };
  const annotations = pick(metadata.annotations, ANNOTATIONS);
  const ownerReferences = metadata.ownerReferences?.map((owner) => ({ uid: owner.uid }));
  return {
    name,
    namespace,
    uid,
    resourceVersion,
    generation,
    ...times,
    finalizers,
    labels,
    annotations,
    ownerReferences,
  };
}

export function trimApplication({ metadata, spec, status }: Application): Application {
  return withoutDefaultStatus({ metadata: trimMetadata(metadata), spec, status });
}

function trimContainers(containers: ContainerStatus[] | undefined): ContainerStatus[] | undefined {
  return containers?.map(({ name, state }) => ({ name, state }));
}

function seenOf(pod: Pod, known: Pod | undefined): Pod["seen"] {
  if (known?.seen && known.metadata.uid === pod.metadata.uid) return known.seen;
  if (!isDeleting(pod)) return hasEnded(pod) ? { endedUndeleted: true } : undefined;
  return pod.metadata.deletionGracePeriodSeconds || !hasEnded(pod) ? { deletedMs: deletedAtMs(pod) } : undefined;
}

/** `known` is the version that the cache has. */
export function trimPod(pod: Pod, known?: Pod): Pod {
  const { metadata, spec, status } = pod;
  return {
    metadata: {
      name: metadata.name,
      namespace: metadata.namespace,
      uid: metadata.uid,
      resourceVersion: metadata.resourceVersion,
      generation: metadata.generation,
      creationTimestamp: metadata.creationTimestamp,
      deletionTimestamp: metadata.deletionTimestamp,
      deletionGracePeriodSeconds: metadata.deletionGracePeriodSeconds,
      finalizers: metadata.finalizers,
      labels: pick(metadata.labels, POD_LABELS),
      annotations: pick(metadata.annotations, POD_ANNOTATIONS),
      ownerReferences: metadata.ownerReferences?.map(({ kind, uid }) => ({ kind, uid })),
    },
    spec: {
      nodeName: spec.nodeName,
      schedulerName: spec.schedulerName,
      activeDeadlineSeconds: spec.activeDeadlineSeconds,
      terminationGracePeriodSeconds: spec.terminationGracePeriodSeconds,
      ...(hasStorageLimit(pod) && {
        volumes: spec.volumes?.map(({ emptyDir }) => ({ emptyDir })),
        containers: spec.containers?.map(({ resources }) => ({ resources })),
      }),
    },
    status: {
      phase: status.phase,
      reason: status.reason,
      message: status.message,
      startTime: status.startTime,
      podIP: status.podIP,
      conditions: status.conditions?.filter(({ type }) => POD_CONDITIONS.includes(type)),
      containerStatuses: trimContainers(status.containerStatuses),
      initContainerStatuses: trimContainers(status.initContainerStatuses),
    },
    seen: isDriver(pod) ? seenOf(pod, known) : undefined,
  };
}
