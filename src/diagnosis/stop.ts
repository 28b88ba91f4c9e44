// Whether Spark had ended by itself when its pod was stopped. The exit code does not tell: a program may trap the signal.
// Events help, but no answer needs one, since Kubernetes drops them.
import type { Pod, PodEvent } from "../kube/model/objects.ts";
import {
  conditionOf,
  deletedAtMs,
  graceMs,
  hasStopMark,
  isDeleting,
  sparkContainerName,
  terminationOf,
} from "../kube/model/pod-state.ts";

// A kubelet removes a pod this soon after stopping it, at the latest.
const KUBELET_REMOVAL_MS = 5000;
const SIGNALLED = [137, 143];

function finishedMsOf(pod: Pod): number {
  return Date.parse(terminationOf(pod)?.finishedAt ?? "");
}

/** By the node's own clock. Times have whole seconds, so a stop in the second of the end counts as before it. */
function isAfterEnd(pod: Pod, { firstTimestamp, lastTimestamp }: PodEvent): boolean {
  return Date.parse(firstTimestamp ?? lastTimestamp ?? "") > finishedMsOf(pod);
}

function kills({ reason, message }: PodEvent, container: string): boolean {
  return reason === "Killing" && (message?.endsWith(` ${container}`) ?? false);
}

function wasKilled(pod: Pod, events: PodEvent[]): boolean {
  return hasStopMark(pod) || events.some((event) => kills(event, sparkContainerName(pod)) && !isAfterEnd(pod, event));
}

/** A native sidecar is stopped after every end, and so tells nothing. */
function showsLateStop(pod: Pod, events: PodEvent[]): boolean {
  const containers = pod.status.containerStatuses ?? [];
  const ofStop = events.filter(
    (event) => event.reason === "Evicted" || containers.some(({ name }) => kills(event, name)),
  );
  return ofStop.length > 0 && ofStop.every((event) => isAfterEnd(pod, event));
}

function lastEndMs(pod: Pod): number {
  const ends = (pod.status.containerStatuses ?? []).map(({ state }) => Date.parse(state?.terminated?.finishedAt ?? ""));
  return Math.max(finishedMsOf(pod), ...ends.filter(Boolean));
}

/** A stop ends all containers within one grace period. */
function wasOutlived(pod: Pod): boolean {
  return lastEndMs(pod) > finishedMsOf(pod) + graceMs(pod) + KUBELET_REMOVAL_MS;
}

/** A sidecar may keep a pod alive, and so evictable, long after Spark has succeeded in it. `atMs` may be NaN. */
export function hadEndedBefore(pod: Pod, atMs: number, events: PodEvent[]): boolean {
  if (Number.isNaN(finishedMsOf(pod)) || wasKilled(pod, events)) return false;
  if (!Number.isNaN(atMs)) return atMs > finishedMsOf(pod);
  return terminationOf(pod)?.exitCode === 0 && (showsLateStop(pod, events) || wasOutlived(pod));
}

/** From Kubernetes 1.34, a deletion is a new generation, and a kubelet says which one it had seen. */
function wasReportedUnaware(pod: Pod): boolean {
  return (conditionOf(pod, "Ready")?.observedGeneration ?? Infinity) < (pod.metadata.generation ?? 0);
}

/**
 * Undefined if there is no telling. The kubelet's own last delete moves the time of a deletion, so that is known only
 * to someone who watched. `notedMs` is what such a one has put on record.
 */
export function wasStoppedByDeletion(pod: Pod, events: PodEvent[], notedMs?: number): boolean | undefined {
  if (!isDeleting(pod)) return false;
  const finishedMs = finishedMsOf(pod);
  if (Number.isNaN(finishedMs)) return pod.status.phase !== "Succeeded";
  if (pod.seen?.endedUndeleted ?? wasReportedUnaware(pod)) return false;
  if (wasKilled(pod, events)) return true;

  const shownMs = deletedAtMs(pod);
  const target = conditionOf(pod, "DisruptionTarget");
  const targetedMs = target?.status === "True" ? Date.parse(target.lastTransitionTime ?? "") || undefined : undefined;
  const knownMs = pod.metadata.deletionGracePeriodSeconds ? shownMs : (pod.seen?.deletedMs ?? targetedMs ?? notedMs);
  if (knownMs !== undefined) return knownMs <= finishedMs;
  if (shownMs < finishedMs) return true;
  if (showsLateStop(pod, events) || wasOutlived(pod) || shownMs - lastEndMs(pod) > KUBELET_REMOVAL_MS) return false;
  const exitCode = terminationOf(pod)?.exitCode ?? 0;
  return exitCode === 0 ? undefined : SIGNALLED.includes(exitCode);
}
