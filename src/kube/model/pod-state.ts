// Questions about a pod, answered from its status alone.
import { ANNOTATION, LABEL, SPARK_CONTAINER, STOP_MARK } from "../../api/names.ts";
import { valueAt } from "../../text/json.ts";
import type { ContainerStatus, Pod, PodCondition, Termination } from "./objects.ts";

const TITLES: Record<string, string> = { driver: "Driver pod", executor: "Executor pod" };

export function isDriver(pod: Pod): boolean {
  return pod.metadata.labels?.[LABEL.role] === "driver";
}

export function sparkContainerName(pod: Pod): string {
  return (
    pod.metadata.annotations?.[ANNOTATION.sparkContainer] ??
    SPARK_CONTAINER[pod.metadata.labels?.[LABEL.role] === "executor" ? "executor" : "driver"]
  );
}

export function sparkContainer(pod: Pod): ContainerStatus | undefined {
  const { containerStatuses = [] } = pod.status;
  const named = containerStatuses.find(({ name }) => name === sparkContainerName(pod));
  return named ?? (containerStatuses.length === 1 ? containerStatuses[0] : undefined);
}

export function containersOf({ status }: Pod): ContainerStatus[] {
  return [...(status.initContainerStatuses ?? []), ...(status.containerStatuses ?? [])];
}

export function terminationOf(pod: Pod): Termination | undefined {
  return sparkContainer(pod)?.state?.terminated;
}

export function hasStopMark(pod: Pod): boolean {
  return terminationOf(pod)?.message === STOP_MARK;
}

/** The end of the log, which a kubelet puts into the status of a container that has failed. */
export function lastLinesOf(pod: Pod): string {
  return hasStopMark(pod) ? "" : (terminationOf(pod)?.message ?? "");
}

export function isTerminal(pod: Pod): boolean {
  return pod.status.phase === "Succeeded" || pod.status.phase === "Failed";
}

/** Spark has ended in it, although a sidecar may keep the pod running. */
export function hasEnded(pod: Pod): boolean {
  return isTerminal(pod) || terminationOf(pod) !== undefined;
}

export function hasStarted(pod: Pod): boolean {
  return pod.status.phase === "Running" || sparkContainer(pod)?.state?.running !== undefined;
}

/** When its Spark container started. One that could not start reports the year 1970. */
export function startedAtOf(pod: Pod): string | undefined {
  const state = sparkContainer(pod)?.state;
  const startedAt = (state?.running ?? state?.terminated)?.startedAt;
  return startedAt !== undefined && Date.parse(startedAt) > 0 ? startedAt : undefined;
}

export function isDeleting({ metadata }: { metadata: { deletionTimestamp?: string } }): boolean {
  return metadata.deletionTimestamp !== undefined;
}

export function graceMs({ spec }: Pod): number {
  return (spec.terminationGracePeriodSeconds ?? 30) * 1000;
}

/** When its grace period ends; Infinity if it is not being deleted. */
export function deletionDueMs(pod: Pod): number {
  return isDeleting(pod) ? Date.parse(pod.metadata.deletionTimestamp ?? "") : Infinity;
}

/** As the pod shows it. Each delete that shortens the grace period may move it. */
export function deletedAtMs(pod: Pod): number {
  return deletionDueMs(pod) - (pod.metadata.deletionGracePeriodSeconds ?? 0) * 1000;
}

export function conditionOf(pod: Pod, type: string): PodCondition | undefined {
  return pod.status.conditions?.find((condition) => condition.type === type);
}

export function titleOf(pod: Pod): string {
  return `${TITLES[pod.metadata.labels?.[LABEL.role] ?? ""] ?? "Pod"} ${pod.metadata.name}`;
}

/** Its kubelet evicts it when it goes over one. */
export function hasStorageLimit({ spec }: { spec: { containers?: unknown[]; volumes?: unknown[] } }): boolean {
  const isLimited = spec.containers?.some((each) => valueAt(each, "resources.limits.ephemeral-storage"));
  return Boolean(isLimited || spec.volumes?.some((each) => valueAt(each, "emptyDir.sizeLimit")));
}
