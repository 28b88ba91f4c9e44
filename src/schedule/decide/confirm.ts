// What the API server must vouch for before a step. A cache that is behind would start a run twice, call one skipped
// that has started, or start one beside another.
import { fieldsOf } from "../../text/json.ts";
import type { ScheduleFacts, ScheduleStep } from "./facts.ts";
import { dueMsOf, nameAt } from "./runs.ts";

/** For so long, the schedules of a namespace that were due share one list. */
export const LIST_SERVES_MS = 10_000;

function readRunsBefore(step: ScheduleStep, facts: ScheduleFacts, nowMs: number): ScheduleStep | undefined {
  const { schedule, runs, checked } = facts;
  const dueMs = Date.parse(schedule?.status?.nextRun ?? "");
  if (schedule === undefined || checked === undefined || !(dueMs <= nowMs)) return undefined;
  const has = (name: string): boolean => runs.some(({ metadata }) => metadata.name === name);
  const dueName = nameAt(schedule, dueMs);
  if (has(dueName)) return undefined;

  const { concurrencyPolicy, suspend } = fieldsOf(schedule.spec);
  const runsAlone = !suspend && (concurrencyPolicy === "Forbid" || concurrencyPolicy === "Replace");
  // For what was started by hand, or run again.
  if (runsAlone && (checked.listedMs ?? -Infinity) < dueMs)
    return { kind: "compareRuns", sinceMs: Math.max(dueMs, nowMs - LIST_SERVES_MS) };
  // A start finds the due run by its name. The last one may have been created late, after the list.
  const wanted = [step.kind !== "start" && dueName, runsAlone && schedule.status?.lastRunName];
  const names = wanted.flatMap((name) => (name && !has(name) && !checked.names.includes(name) ? name : []));
  return names.length > 0 ? { kind: "readRuns", names } : undefined;
}

/** Undefined if the step may be taken. The schedule is read last, so that it cannot be behind the runs. */
export function readBefore(step: ScheduleStep, facts: ScheduleFacts, nowMs: number): ScheduleStep | undefined {
  const { lastRunName, nextRun } = facts.schedule?.status ?? {};
  // A status that has passed a run has done so for good, however old it is.
  if (
    step.kind === "release" &&
    step.run.metadata.name === lastRunName &&
    Date.parse(nextRun ?? "") > dueMsOf(step.run)
  )
    return undefined;
  return readRunsBefore(step, facts, nowMs) ?? (facts.isCurrent ? undefined : { kind: "confirm" });
}
