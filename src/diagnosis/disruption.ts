// What ended a pod from outside, as opposed to its program ending.
import { toSeconds } from "../api/conditions.ts";
import type { Diagnosis } from "../api/status-schema.ts";
import type { Pod, PodCondition, PodEvent } from "../kube/model/objects.ts";
import {
  conditionOf,
  deletedAtMs,
  deletionDueMs,
  hasStopMark,
  hasStorageLimit,
  isDeleting,
  isDriver,
  terminationOf,
  titleOf,
} from "../kube/model/pod-state.ts";
import { placeholdersOfPod } from "./pod-failure.ts";
import { diagnose, type Reason, remedyOf } from "./reasons.ts";
import { hadEndedBefore } from "./stop.ts";
import { RESTART } from "./subjects/outside.ts";

/** How long past its grace period a pod may take to stop before its node is suspected. */
export const OVERDUE_AFTER_MS = 15_000;

const MORE_STORAGE =
  "Raise that volume's sizeLimit in spec.volumes, or the pod's ephemeral-storage. Spark's scratch files go to a volume whose name starts with spark-local-dir-.";
const IF_PROBED = "If a probe in spec.driver.template has failed, correct it or give it more time.";

const SHIELD = `Set spec.driverPodDisruptionBudget to true, so that a drain waits for the job. ${RESTART}`;
const HAND_ON =
  "With spark.decommission.enabled, an executor hands its data on before a drain. Without it, Spark computes that data again.";

const CAUSES: Record<string, [Reason, string]> = {
  PreemptionByScheduler: ["Preempted", "was preempted"],
  Preempting: ["Preempted", "was preempted"],
  Evicted: ["Evicted", "was evicted"],
  EvictionByEvictionAPI: ["Evicted", "was evicted"],
  TerminationByKubelet: ["Evicted", "was stopped by its kubelet"],
  DeletionByTaintManager: ["NodeLost", "lost its node"],
  DeletionByPodGC: ["NodeLost", "lost its node"],
  NodeLost: ["NodeLost", "lost its node"],
  NodeShutdown: ["NodeLost", "lost its node"],
  Terminated: ["NodeLost", "lost its node"],
  DeadlineExceeded: ["ActiveDeadlineExceeded", "ran out of its own activeDeadlineSeconds"],
};

/** NaN if the pod does not say. */
function disruptedAtMs({ spec, status }: Pod, condition: PodCondition | undefined): number {
  if (condition) return Date.parse(condition.lastTransitionTime ?? "");
  const seconds = status.reason === "DeadlineExceeded" ? spec.activeDeadlineSeconds : undefined;
  return Date.parse(status.startTime ?? "") + (seconds ?? NaN) * 1000;
}

/** After another exit code, the log says more. */
function explainStopMark(pod: Pod): Diagnosis | undefined {
  if (!hasStopMark(pod) || isDeleting(pod) || terminationOf(pod)?.exitCode !== 0) return undefined;
  const remedy = hasStorageLimit(pod) ? `${MORE_STORAGE} ${IF_PROBED}` : IF_PROBED;
  return diagnose("Evicted", `${titleOf(pod)} was stopped by its kubelet before its program had finished`, remedy);
}

/** An eviction, a preemption or a lost node, if it came before the Spark container's end. */
export function explainDisruption(pod: Pod, events: PodEvent[] = []): Diagnosis | undefined {
  const target = conditionOf(pod, "DisruptionTarget");
  const condition = target?.status === "True" ? target : undefined;
  // If its program then exits 0, only an event has the words of an eviction for storage.
  const event = events.find(({ reason }) => reason === "Evicted");
  const source = [pod.status, condition, event].find((candidate) => CAUSES[candidate?.reason ?? ""]);
  const cause = CAUSES[source?.reason ?? ""];
  if (cause === undefined) return explainStopMark(pod);
  if (hadEndedBefore(pod, disruptedAtMs(pod, condition), events)) return undefined;
  const message = `${titleOf(pod)} ${cause[1]}${source?.message ? `: ${source.message}` : ""}`;
  if (/EmptyDir volume|ephemeral.(local.)?storage/.test(message)) return diagnose(cause[0], message, MORE_STORAGE);
  const isDrained = source?.reason === "EvictionByEvictionAPI";
  const onDrain = isDriver(pod) ? SHIELD : HAND_ON;
  return diagnose(cause[0], message, isDrained ? onDrain : remedyOf(cause[0], placeholdersOfPod(pod)));
}

const DELETED_AT = / was deleted at (\S+), and is stopping/;

/** It has the time, which the pod will lose and the verdict needs. */
export function explainDeletion(pod: Pod): Diagnosis {
  const time = toSeconds(pod.seen?.deletedMs ?? deletedAtMs(pod));
  return diagnose("DriverDeleted", `${titleOf(pod)} was deleted at ${time}, and is stopping`);
}

export function explainUnknownEnd(pod: Pod): Diagnosis {
  const doubt = "It exited with code 0, and nothing shows whether it had finished or was stopped";
  return diagnose("OutcomeUnknown", `${titleOf(pod)} was deleted while the operator was not watching. ${doubt}`);
}

export function notedDeletionMs(diagnosis: Diagnosis | undefined): number | undefined {
  return Date.parse(DELETED_AT.exec(diagnosis?.message ?? "")?.[1] ?? "") || undefined;
}

/** The node has gone quiet: the node controller marks the pod unready, or a deletion stays unconfirmed. */
export function explainSilence(pod: Pod, nowMs: number): Diagnosis | undefined {
  const ready = conditionOf(pod, "Ready");
  const isMarked = ready?.status === "False" && !ready.reason && conditionOf(pod, "ContainersReady")?.status === "True";
  if (!isMarked && nowMs < deletionDueMs(pod) + OVERDUE_AFTER_MS) return undefined;
  const { nodeName: node } = pod.spec;
  const message = `${titleOf(pod)} is lost: its node, ${node}, does not answer`;
  return diagnose("DriverLost", message, remedyOf("DriverLost", { node }));
}
