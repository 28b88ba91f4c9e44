import type { ExecutorState } from "../../api/status-schema.ts";
import { explainDisruption } from "../../diagnosis/disruption.ts";
import type { Pod, Termination } from "../../kube/model/objects.ts";
import { deletedAtMs, hasEnded, hasStarted, isDeleting, terminationOf } from "../../kube/model/pod-state.ts";

// Argo CD and Kueue count the live entries, so their bound is far above what one application has.
export const MAX_LIVE_SHOWN = 5000;
export const MAX_ENDED_SHOWN = 100;

const STOPPED_ON_REQUEST = [137, 143];

export type ExecutorStates = Record<string, string>;

export function isLive(state: string | undefined): boolean {
  return state === "PENDING" || state === "RUNNING";
}

/** One that is still starting when it is let go, or when the job ends, finds no driver that wants it. */
function cameTooLate(pod: Pod, { exitCode, finishedAt = "" }: Termination, driver: Pod | undefined): boolean {
  const finishedMs = Date.parse(finishedAt);

  const end = driver && terminationOf(driver);
  const succeededMs = end?.exitCode === 0 ? Date.parse(end.finishedAt ?? "") : Infinity;
  return exitCode === 1 && (deletedAtMs(pod) < finishedMs || succeededMs <= finishedMs);
}

function stateOf(pod: Pod, isGone: boolean, driver: Pod | undefined): ExecutorState {
  if (!hasEnded(pod) && !isGone) return hasStarted(pod) ? "RUNNING" : "PENDING";
  const termination = terminationOf(pod);
  // An executor that is drained exits with 0 only if it has handed its work on. SIGTERM gives 143.
  if (termination?.exitCode === 0) return "COMPLETED";
  if (explainDisruption(pod)) return "FAILED";
  if (termination === undefined) return pod.status.phase === "Failed" && !isDeleting(pod) ? "FAILED" : "COMPLETED";
  // Spark removes the executors that it no longer needs by deleting their pods.
  const wasRemoved =
    isDeleting(pod) && STOPPED_ON_REQUEST.includes(termination.exitCode) && termination.reason !== "OOMKilled";
  return wasRemoved || cameTooLate(pod, termination, driver) ? "COMPLETED" : "FAILED";
}

function numberOf(podName: string): number {
  return Number(/\d+$/.exec(podName)?.[0] ?? 0);
}

function bounded(states: Map<string, string>): ExecutorStates {
  const all = [...states];
  const newest = (areLive: boolean, count: number): [string, string][] => {
    const entries = all.filter(([, state]) => isLive(state) === areLive);
    return entries.length <= count ? entries : entries.sort(([a], [b]) => numberOf(b) - numberOf(a)).slice(0, count);
  };
  return Object.fromEntries([...newest(true, MAX_LIVE_SHOWN), ...newest(false, MAX_ENDED_SHOWN)]);
}

/** The states now, and the pods whose failure is news, oldest first. */
export function trackExecutors(
  before: ExecutorStates,
  present: Pod[],
  departed: Pod[],
  driver?: Pod,
): { states: ExecutorStates; failed: Pod[] } {
  // A live executor that is nowhere to be seen went while nobody watched.
  const now = new Map(Object.entries(before).map(([name, state]) => [name, isLive(state) ? "UNKNOWN" : state]));
  const failed = new Map<string, Pod>();
  const note = (pod: Pod, isGone: boolean): void => {
    const { name } = pod.metadata;
    if (before[name] === "FAILED" || before[name] === "COMPLETED") return;
    now.set(name, stateOf(pod, isGone, driver));
    if (now.get(name) === "FAILED") failed.set(name, pod);
  };
  for (const pod of departed) note(pod, true);
  for (const pod of present) note(pod, false);

  const states = bounded(now);
  // One that is in neither map has been counted before, and has since dropped out for newer ones.
  const isNews = ({ metadata: { name } }: Pod): boolean => name in before || name in states;
  return {
    states,
    failed: [...failed.values()].filter(isNews).sort((a, b) => numberOf(a.metadata.name) - numberOf(b.metadata.name)),
  };
}

/** Executors end with their attempt. */
export function closeExecutors(states: ExecutorStates, state: ExecutorState): ExecutorStates {
  return bounded(new Map(Object.entries(states).map(([name, last]) => [name, isLive(last) ? state : last])));
}
