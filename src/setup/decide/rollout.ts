// How far the operator's Deployment has come, and what holds it up.
import type { Pod } from "../../kube/model/objects.ts";
import { conditionOf, containersOf } from "../../kube/model/pod-state.ts";
import { shorten } from "../../text/shorten.ts";
import type { Deployment } from "./model.ts";

export interface Rollout {
  state: "done" | "underway" | "failed";
  progress: string;
  obstacle?: string;
}

const MAX_CAUSE_LENGTH = 600;
const HOPELESS = ["InvalidImageName", "ErrImageNeverPull"];
const ROUTINE = ["ContainerCreating", "PodInitializing"];
// One exit may be the API server's fault, such as a right that has not reached all its replicas.
const MAX_RESTARTS = 2;

interface Obstacle {
  cause: string;
  isFinal?: boolean;
}

function obstaclesOf(pod: Pod): Obstacle[] {
  const unscheduled = (pod.status.conditions ?? []).filter(({ reason }) => reason === "Unschedulable");
  return [
    ...unscheduled.map(({ message }) => ({ cause: `no node takes its pod: ${message}` })),
    ...containersOf(pod).flatMap(({ name, state, lastState, restartCount = 0, ready }): Obstacle[] => {
      const exit = state?.terminated?.exitCode ? state.terminated : lastState?.terminated;
      if (exit && !ready) {
        const cause = `its container ${name} exits with ${exit.exitCode}: ${exit.message?.trim() || exit.reason}`;
        return [{ cause, isFinal: restartCount >= MAX_RESTARTS }];
      }
      const { reason, message = "" } = state?.waiting ?? {};
      if (!reason || ROUTINE.includes(reason)) return [];
      // The kubelet goes back and forth between these two.
      const isPull = reason === "ErrImagePull" || reason === "ImagePullBackOff";
      return [
        { cause: `${isPull ? "its image cannot be pulled" : reason}: ${message}`, isFinal: HOPELESS.includes(reason) },
      ];
    }),
  ];
}

/** Kubernetes tries such a pod again only after minutes. */
export function isBackingOff(pod: Pod): boolean {
  return containersOf(pod).some(
    ({ state, ready, restartCount }) => !ready && (restartCount || /ImagePull/.test(state?.waiting?.reason ?? "")),
  );
}

/** `pods` are those of its latest template. */
export function rolloutOf({ metadata, spec, status = {} }: Deployment, pods: Pod[]): Rollout {
  const { replicas: wanted = 1 } = spec;
  const { observedGeneration = 0, replicas = 0, updatedReplicas = 0, availableReplicas = 0 } = status;
  const isObserved = observedGeneration >= (metadata.generation ?? 0);
  const ready = pods.filter((pod) => conditionOf(pod, "Ready")?.status === "True");
  const progress = `${Math.min(ready.length, wanted)} of ${wanted} replicas are ready`;
  if (isObserved && [replicas, updatedReplicas, availableReplicas].every((count) => count === wanted))
    return { state: "done", progress: `${wanted} of ${wanted} replicas are ready` };

  const refusals = (status.conditions ?? []).filter((it) => it.type === "ReplicaFailure" && it.status === "True");
  const obstacles: Obstacle[] = [
    ...refusals.map(({ message }) => ({ cause: `its pod is refused: ${message}` })),
    ...pods.flatMap(obstaclesOf),
  ];
  const worst = obstacles.find(({ isFinal }) => isFinal) ?? obstacles[0];
  const obstacle = worst && shorten(worst.cause, MAX_CAUSE_LENGTH);
  return { state: worst?.isFinal ? "failed" : "underway", progress, obstacle };
}
