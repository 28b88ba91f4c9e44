// Times an attempt's start. A phase ends only when something else in status changes, so this causes no write.
import type { StartPhases } from "../../api/conditions.ts";
import type { Attempt } from "../../api/status-schema.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasStarted, startedAtOf } from "../../kube/model/pod-state.ts";
import type { Situation } from "./situation.ts";

const STAMP_PRECISION_MS = 1000;

/** When we saw it happen. If we were late, the end of the second that the object's own timestamp names. */
function happenedMs(stamp: string | undefined, seenMs: number): number {
  return Math.min(seenMs, stamp === undefined ? Infinity : Date.parse(stamp) + STAMP_PRECISION_MS);
}

/** An application that has been edited may have spent its time suspended, which is no part of a start. */
function dueMs({ app: { metadata }, facts }: Situation, attempt: Attempt): number {
  const recordedMs = Date.parse(attempt.startTime);
  const isFresh = attempt.number === 1 && metadata.generation === 1;
  return isFresh ? happenedMs(metadata.creationTimestamp, facts.arrivedMs ?? recordedMs) : recordedMs;
}

/** In the order of the phases. Infinity for one that has not ended. */
function endsMs({ attempt, facts, nowMs }: Situation, driver: Pod, executors: Pod[]): number[] {
  const createdMs = (pod: Pod): number => happenedMs(pod.metadata.creationTimestamp, nowMs);
  const first = (times: number[]): number => times.reduce((a, b) => Math.min(a, b), Infinity);
  // The pod of a remote job only follows it.
  if (attempt?.remote) return [createdMs(driver)];
  const started = executors.filter((pod) => hasStarted(pod) || startedAtOf(pod) !== undefined);
  return [
    createdMs(driver),
    attempt?.runningTime ? happenedMs(attempt.runningTime, facts.debouncedSinceMs ?? nowMs) : Infinity,
    first(executors.map(createdMs)),
    first(started.map((pod) => happenedMs(startedAtOf(pod), nowMs))),
  ];
}

/** Undefined for an attempt that got its pod from another operator, or from a release that timed nothing. */
export function timeStart(
  situation: Situation,
  recorded: Attempt,
  driver: Pod,
  executors: Pod[],
): StartPhases | undefined {
  const known = recorded.podUID ? situation.progress.start : { dueMs: dueMs(situation, recorded), durationsMs: [] };
  if (known === undefined) return undefined;
  const durationsMs = [...known.durationsMs];
  let reachedMs = durationsMs.reduce((sum, ms) => sum + ms, known.dueMs);
  for (const endMs of endsMs(situation, driver, executors).slice(durationsMs.length)) {
    if (endMs === Infinity) break;
    // What was over before its turn, as for an executor that started beside its driver, has cost no time.
    durationsMs.push(Math.max(0, endMs - reachedMs));
    reachedMs = Math.max(reachedMs, endMs);
  }
  return { ...known, durationsMs };
}
