// What to do with pods that have no future.
import { RESULT_FINALIZER } from "../../api/names.ts";
import type { Diagnosis } from "../../api/status-schema.ts";
import { explainSilence, OVERDUE_AFTER_MS } from "../../diagnosis/disruption.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import type { Pod } from "../../kube/model/objects.ts";
import {
  deletionDueMs,
  graceMs,
  hasEnded,
  hasStarted,
  isDeleting,
  isDriver,
  isTerminal,
  titleOf,
} from "../../kube/model/pod-state.ts";
import type { PodAction, Step, Leftovers } from "./facts.ts";
import { hasOnlyProxiesLeft } from "./sidecars.ts";
import { keepsExecutors, type Situation } from "./situation.ts";

// After a forced deletion, a healthy kubelet confirms the end well within this. Otherwise we take the user's word.
const FORCED_DELETION_WAIT_MS = 30_000;

export function isHeld(pod: Pod): boolean {
  return pod.metadata.finalizers?.includes(RESULT_FINALIZER) ?? false;
}

/** When a deleted pod counts as stopped although no kubelet has said so. */
export function presumedStoppedAtMs(pod: Pod, { controls }: Situation): number {
  if (isDeleting(pod) && pod.spec.nodeName === undefined) return 0;
  const timeoutMs = (controls.restartPolicy?.lostDriverTimeoutSeconds ?? Infinity) * 1000;
  const isForced = pod.metadata.deletionGracePeriodSeconds === 0;
  return deletionDueMs(pod) + Math.min(timeoutMs, isForced ? FORCED_DELETION_WAIT_MS : Infinity);
}

export function hasStopped(pod: Pod, situation: Situation): boolean {
  return hasEnded(pod) || situation.nowMs >= presumedStoppedAtMs(pod, situation);
}

function letGo(pod: Pod, situation: Situation): PodAction[] {
  if (!hasStopped(pod, situation)) return [];
  if (isDriver(pod) && !hasEnded(pod) && pod.metadata.deletionGracePeriodSeconds) return [{ verb: "abandon", pod }];
  return isHeld(pod) ? [{ verb: "release", pod }] : [];
}

/** One action a pod at a time, since each changes what the next may do. */
export function removePods(pods: Pod[], situation: Situation): PodAction[] {
  return pods.flatMap((pod) => (isDeleting(pod) ? letGo(pod, situation) : [{ verb: "delete", pod }]));
}

/** Proxies get the grace period to end by themselves. */
function proxiesDueMs(pod: Pod, { attempt }: Situation): number {
  return Date.parse(attempt?.endTime ?? "") + graceMs(pod);
}

/** Ends the driver, or the proxies that it has left, but keeps the pod for its log if it has one. */
export function retireDriver(pod: Pod, situation: Situation): PodAction[] {
  const { activeDeadlineSeconds = Infinity } = pod.spec;
  const mayExpire = situation.facts.stopRefusal === undefined;
  if (isDeleting(pod) || isTerminal(pod)) return letGo(pod, situation);
  if (!hasEnded(pod)) {
    if (!hasStarted(pod) || pod.spec.nodeName === undefined) return [{ verb: "delete", pod }];
    if (!mayExpire) return [{ verb: "delete", pod, losesLog: true }];
    return activeDeadlineSeconds > 1 ? [{ verb: "expire", pod, afterSeconds: 1 }] : [];
  }
  const dueMs = proxiesDueMs(pod, situation);
  const startMs = Date.parse(pod.status.startTime ?? pod.metadata.creationTimestamp);
  const afterSeconds = Math.max(1, Math.ceil((dueMs - startMs) / 1000));
  const mustStop = hasOnlyProxiesLeft(pod) && afterSeconds < activeDeadlineSeconds;
  if (mustStop && mayExpire) return [{ verb: "expire", pod, afterSeconds }];
  return mustStop && situation.nowMs >= dueMs ? [{ verb: "delete", pod, losesLog: true }] : letGo(pod, situation);
}

/** A pod that the cache lacks may still be running: the cache may simply be behind. */
export function confirmAbsence({ attempt, driver, facts }: Situation): Step | undefined {
  const isInDoubt =
    attempt !== undefined && attempt.outcome !== "Refused" && driver === undefined && !facts.hasAskedForDriver;
  return isInDoubt ? { kind: "confirmDriver", attempt } : undefined;
}

export function patchPods(actions: PodAction[]): Step | undefined {
  return actions.length > 0 ? { kind: "patchPods", actions } : undefined;
}

export function deleteLeftovers({ facts, attempt }: Situation, scope: Leftovers): Step | undefined {
  const isDone = facts.deletedLeftovers === "all" || facts.deletedLeftovers === scope;
  return isDone || attempt === undefined || attempt.outcome === "Refused"
    ? undefined
    : { kind: "deleteLeftovers", attempt, scope };
}

function retirePods(situation: Situation): PodAction[] {
  const { driver, executors } = situation;
  // Those that have started end by themselves once the driver is gone.
  const unwanted = keepsExecutors(situation)
    ? executors.filter((pod) => !hasStarted(pod) && !hasEnded(pod))
    : executors;
  return [...(driver ? retireDriver(driver, situation) : []), ...removePods(unwanted, situation)];
}

/** Nothing runs any more, and the driver has only our finalizer to lose. */
export function onlyAwaitsRelease(situation: Situation): boolean {
  const actions = retirePods(situation);
  return actions.length === 1 && actions[0]?.verb === "release";
}

/** After an attempt's end: nothing of it may go on costing anything, but for sidecars that have work to finish. */
export function windDown(situation: Situation): Step | undefined {
  const actions = retirePods(situation);
  // While the finalizer is on, a pass that follows a crash knows that the leftovers are still there.
  return (
    (actions.some(({ verb }) => verb === "release") ? deleteLeftovers(situation, "finished") : undefined) ??
    patchPods(actions)
  );
}

function allPods({ driver, executors, stalePods }: Situation): Pod[] {
  return [...(driver ? [driver] : []), ...executors, ...stalePods];
}

/** The pod that keeps the next attempt from starting. An executor without a driver gets no work, so it has only its grace period. */
export function awaitedPod(situation: Situation): Pod | undefined {
  const pods = allPods(situation);
  return pods.find(isDriver) ?? pods.find((pod) => !hasEnded(pod) && situation.nowMs < deletionDueMs(pod));
}

export function explainLingering(pod: Pod, nowMs: number): Diagnosis | undefined {
  const holders = pod.metadata.finalizers?.filter((finalizer) => finalizer !== RESULT_FINALIZER) ?? [];
  const silence = hasEnded(pod) || !isDriver(pod) ? undefined : explainSilence(pod, nowMs);
  if (silence ?? holders.length === 0) return silence;
  return diagnose(
    "AwaitingCleanup",
    `${titleOf(pod)} of the last attempt is held by the finalizer ${holders.join(", ")}`,
  );
}

/** The times at which a pod that does not change calls for another look. */
export function lingeringTimesMs(situation: Situation): number[] {
  const awaited = awaitedPod(situation);
  if (awaited === undefined) return [];
  return [
    deletionDueMs(awaited),
    deletionDueMs(awaited) + OVERDUE_AFTER_MS,
    presumedStoppedAtMs(awaited, situation),
    situation.facts.stopRefusal === undefined ? Infinity : proxiesDueMs(awaited, situation),
  ];
}

/** One that has the name of the attempt's driver may be that driver, without its labels. */
export function removeStalePods(situation: Situation): Step | undefined {
  const { stalePods, attempt } = situation;
  const hasNamesake = stalePods.some(({ metadata }) => metadata.name === attempt?.podName);
  return (hasNamesake ? confirmAbsence(situation) : undefined) ?? patchPods(removePods(stalePods, situation));
}

export function removeAllPods(situation: Situation): Step | undefined {
  return patchPods(removePods(allPods(situation), situation));
}
