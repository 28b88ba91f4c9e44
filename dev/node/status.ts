// A pod's status, as the kubelet derives it from its containers'.
import type { V1ContainerStatus, V1PodCondition, V1PodSpec, V1PodStatus } from "@kubernetes/client-node";
import { NODE_IP } from "./layout.ts";

export interface PodFacts {
  spec: V1PodSpec;
  init: V1ContainerStatus[];
  main: V1ContainerStatus[];
  startTime: Date;
  podIP?: string;
  isInitialized: boolean;
  /** Nothing of it runs, and nothing will. */
  isOver: boolean;
  isPastDeadline: boolean;
  /** Of the pod as the node has last seen it. */
  generation?: number;
}

export const DEADLINE = {
  reason: "DeadlineExceeded",
  message: "Pod was active on the node longer than the specified deadline",
};
const NEVER_RAN = {
  exitCode: 137,
  reason: "ContainerStatusUnknown",
  message: "The container could not be located when the pod was terminated",
};

function phaseOf({ main, isOver, isPastDeadline }: PodFacts): string {
  const hasSucceeded = !isPastDeadline && main.every(({ state }) => state?.terminated?.exitCode === 0);
  if (isOver) return hasSucceeded ? "Succeeded" : "Failed";
  return main.every(({ state, lastState }) => !state?.waiting || lastState) ? "Running" : "Pending";
}

function conditionsOf(facts: PodFacts, phase: string): V1PodCondition[] {
  const { spec, init, main, podIP, isInitialized, isOver } = facts;
  const unready = (all: V1ContainerStatus[]): string => all.flatMap(({ name, ready }) => (ready ? [] : name)).join(" ");
  const sidecars = init.filter((_, index) => spec.initContainers?.[index]?.restartPolicy === "Always");
  const names = unready([...sidecars, ...main]);
  const notReady = isOver
    ? { reason: phase === "Succeeded" ? "PodCompleted" : "PodFailed" }
    : names && { reason: "ContainersNotReady", message: `containers with unready status: [${names}]` };
  const incomplete = {
    reason: "ContainersNotInitialized",
    message: `containers with incomplete status: [${unready(init)}]`,
  };
  // Empty texts, because a patch keeps what it does not name.
  const condition = (type: string, lack: object | false | ""): V1PodCondition => ({
    type,
    status: lack ? "False" : "True",
    reason: "",
    message: "",
    ...lack,
  });
  return [
    condition("PodReadyToStartContainers", (isOver || !podIP) && {}),
    condition("Initialized", !isInitialized && incomplete),
    condition("Ready", notReady),
    condition("ContainersReady", notReady),
  ];
}

export function statusOf(facts: PodFacts, previous: V1PodCondition[], now: Date): V1PodStatus {
  const { init, main, startTime, podIP, isInitialized, isOver, isPastDeadline } = facts;
  const phase = phaseOf(facts);
  const settled = (status: V1ContainerStatus): V1ContainerStatus =>
    isOver && status.state?.waiting ? { ...status, state: { terminated: NEVER_RAN } } : status;
  const since = ({ type, status }: V1PodCondition): Date =>
    previous.find((old) => old.type === type && old.status === status)?.lastTransitionTime ?? now;
  return {
    phase,
    startTime,
    hostIP: NODE_IP,
    hostIPs: [{ ip: NODE_IP }],
    ...(podIP && { podIP, podIPs: [{ ip: podIP }] }),
    ...(isOver && isPastDeadline && DEADLINE),
    conditions: conditionsOf(facts, phase).map((condition) => ({
      ...condition,
      lastTransitionTime: since(condition),
      observedGeneration: facts.generation,
    })),
    initContainerStatuses: init.length > 0 ? init : undefined,
    containerStatuses: isInitialized ? main.map(settled) : main,
  };
}
