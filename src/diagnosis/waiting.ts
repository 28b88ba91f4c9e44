// Why a pod has not started.
import type { Diagnosis } from "../api/status-schema.ts";
import type { Pod, PodEvent } from "../kube/model/objects.ts";
import { conditionOf, containersOf, titleOf } from "../kube/model/pod-state.ts";
import { UPLOAD_CONTAINER } from "../spark/pod/upload.ts";
import { placeholdersOfPod } from "./pod-failure.ts";
import { diagnose, type Reason } from "./reasons.ts";
import { remedyForWait } from "./waiting-remedies.ts";

/** How long an ordinary start may take before we look for a cause that the pod's status does not show. */
export const SLOW_START_MS = 5000;
const SCHEDULER_GRACE_MS = 60_000;

// A busy kubelet says this of ConfigMaps and Secrets that exist, and gets them at its next try.
const SLOW_CACHE = /failed to sync (configmap|secret) cache/;
const SLOW_CACHE_GRACE_MS = 60_000;

const PULL_FAILURES = new Set([
  "ErrImagePull",
  "ImagePullBackOff",
  "InvalidImageName",
  "ErrImageNeverPull",
  "ImageInspectError",
]);
const ORDINARY_WAITS = new Set(["ContainerCreating", "PodInitializing"]);

const MISSING_OBJECTS: [RegExp, Reason][] = [
  [/secret "[^"]+" not found|non-existent secret key|couldn't find key \S+ in Secret/, "MissingSecret"],
  [/configmap "[^"]+" not found|non-existent config key|couldn't find key \S+ in ConfigMap/, "MissingConfigMap"],
  [/persistentvolumeclaim "[^"]+"|unbound immediate PersistentVolumeClaims/, "MissingClaim"],
];

function explain(pod: Pod, words: string, otherwise: Reason, spec: unknown): Diagnosis {
  const reason = MISSING_OBJECTS.find(([pattern]) => pattern.test(words))?.[1] ?? otherwise;
  const remedy = remedyForWait({ reason, words, ...placeholdersOfPod(pod), spec });
  return diagnose(reason, `${titleOf(pod)} cannot start: ${words}`, remedy);
}

function fromContainers(pod: Pod, spec: unknown): Diagnosis | undefined {
  for (const { name, state } of containersOf(pod)) {
    if (name === UPLOAD_CONTAINER && state?.running)
      return diagnose("AwaitingUpload", `${titleOf(pod)} is waiting for the submitter's files`);
    const { reason, message = reason ?? "" } = state?.waiting ?? {};
    if (reason === undefined || ORDINARY_WAITS.has(reason)) continue;
    // The kubelet alternates between an error and the same error behind a note of its back-off.
    if (PULL_FAILURES.has(reason))
      return explain(pod, message.replace(/^Back-off pulling image "[^"]*": \w+: /, ""), "ImagePullFailed", spec);
    return explain(pod, `container ${name}: ${message}`, "PodNotStarting", spec);
  }
  return undefined;
}

function fromScheduler(pod: Pod, nowMs: number, spec: unknown): Diagnosis | undefined {
  const scheduled = conditionOf(pod, "PodScheduled");
  if (scheduled?.status === "False") {
    const message = (scheduled.message ?? scheduled.reason ?? "").replace(
      / (no new claims to deallocate|preemption:).*|(?<=not found\.) not found$/s,
      "",
    );
    return explain(pod, message, "Unschedulable", spec);
  }
  const isOverlooked =
    pod.spec.nodeName === undefined && nowMs - Date.parse(pod.metadata.creationTimestamp) >= SCHEDULER_GRACE_MS;
  if (!isOverlooked) return undefined;
  const message = `${titleOf(pod)} has had no answer from its scheduler, ${pod.spec.schedulerName}`;
  const remedy = `Check that this scheduler is running, or correct spec.${placeholdersOfPod(pod).role}.schedulerName or spec.batchScheduler.`;
  return diagnose("Unschedulable", message, remedy);
}

/** A volume that cannot be mounted shows only in events. */
export function isSettingUp(pod: Pod): boolean {
  return (
    pod.spec.nodeName !== undefined &&
    containersOf(pod).every(({ state }) => ORDINARY_WAITS.has(state?.waiting?.reason ?? ""))
  );
}

function fromEvents(pod: Pod, events: PodEvent[], nowMs: number, spec: unknown): Diagnosis | undefined {
  const isYoung = nowMs - Date.parse(pod.metadata.creationTimestamp) < SLOW_CACHE_GRACE_MS;
  const latest = events
    .filter(({ type }) => type === "Warning")
    .filter(({ reason }) => reason !== "FailedScheduling")
    .filter(({ message = "" }) => !(isYoung && SLOW_CACHE.test(message)))
    .sort((a, b) => (a.lastTimestamp ?? "").localeCompare(b.lastTimestamp ?? ""))
    .at(-1);
  return latest?.message && isSettingUp(pod) ? explain(pod, latest.message, "PodNotStarting", spec) : undefined;
}

/** With the application's `spec`, the remedy names the very field. */
export function explainWait(pod: Pod, events: PodEvent[], nowMs: number, spec?: unknown): Diagnosis | undefined {
  return fromContainers(pod, spec) ?? fromScheduler(pod, nowMs, spec) ?? fromEvents(pod, events, nowMs, spec);
}

/** When `explainWait` may answer differently although the pod has not changed. */
export function nextRecheckMs(pod: Pod, nowMs: number): number | undefined {
  const createdMs = Date.parse(pod.metadata.creationTimestamp);
  // Ever less often, up to once a minute.
  if (isSettingUp(pod)) return nowMs + Math.min(Math.max(SLOW_START_MS, (nowMs - createdMs) / 2), 60_000);
  const isUnanswered = pod.spec.nodeName === undefined && conditionOf(pod, "PodScheduled") === undefined;
  return isUnanswered && nowMs < createdMs + SCHEDULER_GRACE_MS ? createdMs + SCHEDULER_GRACE_MS : undefined;
}
