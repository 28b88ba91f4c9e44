// The containers that go on in a driver's pod after Spark has ended there.
import { toSeconds } from "../../api/conditions.ts";
import { ANNOTATION, LABEL } from "../../api/names.ts";
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { diagnose, hasReason, remedyOf } from "../../diagnosis/reasons.ts";
import type { ContainerStatus, Pod } from "../../kube/model/objects.ts";
import { graceMs, isDeleting, isTerminal, sparkContainer, terminationOf } from "../../kube/model/pod-state.ts";

/** They only carry the traffic of other containers, and never end by themselves. */
export const KNOWN_PROXIES = [
  "istio-proxy",
  "linkerd-proxy",
  "envoy",
  "envoy-sidecar",
  "consul-dataplane",
  "kuma-sidecar",
  "cloud-sql-proxy",
  "cloudsql-proxy",
  "alloydb-auth-proxy",
];

// A log shipper never ends, and must not hold up a time to live or the next run for ever.
const MIN_WAIT_MS = 10 * 60_000;

export interface RunningSidecars {
  message: string;
  /** The operator deletes the pod only when someone asks it to. */
  isAwaited: boolean;
}

function sidecarsOf(pod: Pod): ContainerStatus[] {
  return (pod.status.containerStatuses ?? []).filter((container) => container !== sparkContainer(pod));
}

/** Those that may have work of their own to finish, such as an upload. */
function workersOf(pod: Pod): ContainerStatus[] {
  // A Connect server leaves no result to deliver, and its clients wait for the next one.
  if (pod.metadata.labels?.[LABEL.connectName] !== undefined) return [];
  const named = pod.metadata.annotations?.[ANNOTATION.stopSidecars]?.split(",").map((name) => name.trim()) ?? [];
  return sidecarsOf(pod).filter(({ name }) => !KNOWN_PROXIES.includes(name) && !named.includes(name));
}

const isRunning = ({ state }: ContainerStatus): boolean => state?.terminated === undefined;

/** A pod can only be stopped as a whole, and the other sidecars may need the proxy. */
export function hasOnlyProxiesLeft(pod: Pod): boolean {
  return sidecarsOf(pod).some(isRunning) && !workersOf(pod).some(isRunning);
}

function outlivingSpark(pod: Pod | undefined): string[] {
  if (pod === undefined || terminationOf(pod) === undefined) return [];
  const isStopping = isDeleting(pod) || isTerminal(pod) || pod.spec.activeDeadlineSeconds === 1;
  return isStopping ? [] : workersOf(pod).flatMap((container) => (isRunning(container) ? container.name : []));
}

/** Until when the driver's sidecars hold up a deletion of its pod that nobody has asked for. Zero if none runs. */
export function sidecarsAwaitedUntilMs(driver: Pod | undefined, attempt: Attempt | undefined): number {
  if (driver === undefined || attempt?.endTime === undefined || outlivingSpark(driver).length === 0) return 0;
  // A failed run has no result to deliver, and its retry is urgent.
  const waitMs = attempt.outcome === "Succeeded" ? Math.max(MIN_WAIT_MS, graceMs(driver)) : graceMs(driver);
  return Math.min(Date.parse(attempt.endTime) + waitMs, Date.UTC(9999, 0));
}

export function findRunningSidecars(
  driver: Pod | undefined,
  attempt: Attempt | undefined,
  nowMs: number,
): RunningSidecars | undefined {
  const untilMs = sidecarsAwaitedUntilMs(driver, attempt);
  if (untilMs === 0) return undefined;
  const names = outlivingSpark(driver);
  const which = names.length === 1 ? `Sidecar ${names[0]} is` : `Sidecars ${names.join(", ")} are`;
  const isAwaited = nowMs < untilMs;
  const wait = isAwaited ? `. Restarts and clean-up wait until ${toSeconds(untilMs)} at most` : "";
  return { message: `${which} still running in pod ${attempt?.podName}, after the driver's end${wait}`, isAwaited };
}

/** For an attempt that has succeeded, whose verdict is the Spark container's alone. */
export function explainSidecars(
  driver: Pod | undefined,
  running: RunningSidecars | undefined,
  before: Diagnosis | undefined,
): Diagnosis | undefined {
  // A failure stays on record when its pod goes.
  if (driver === undefined || isDeleting(driver)) return hasReason(before, "SidecarFailed") ? before : undefined;
  const pod = driver.metadata.name;
  const failed = workersOf(driver).find(({ state }) => state?.terminated?.exitCode);
  if (failed) {
    const message = `The driver succeeded, but its sidecar ${failed.name} exited with code ${failed.state?.terminated?.exitCode}`;
    return diagnose("SidecarFailed", message, remedyOf("SidecarFailed", { pod }));
  }
  return running && diagnose("SidecarRunning", running.message, remedyOf("SidecarRunning", { pod }));
}
