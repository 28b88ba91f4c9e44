// Which of a schedule's runs stay, and what is done to them between starts.
import { type Application, stateOf } from "../../api/application.ts";
import { awaitsSidecars } from "../../api/conditions.ts";
import type { ScheduleSpec, ScheduleStatus } from "../../api/schedule-schema.ts";
import { isDeleting } from "../../kube/model/pod-state.ts";
import type { ScheduleFacts, ScheduleStep } from "./facts.ts";
import { createdAt, hasUnknownEnd, isBeingSubmitted, isOrphan, isOver } from "./runs.ts";

export interface KeptRuns {
  completed: Application[];
  failed: Application[];
  surplus: Application[];
}

export function newestFirst(runs: Application[]): Application[] {
  const ranked = runs.map((run) => ({ run, rank: createdAt(run) + run.metadata.name }));
  return ranked.sort((a, b) => (a.rank < b.rank ? 1 : -1)).map(({ run }) => run);
}

/** `runs` are newest first. */
export function keptRuns(runs: Application[], spec: ScheduleSpec, nowMs: number): KeptRuns {
  const over = runs.filter((run) => isOver(run, nowMs) && !isDeleting(run));
  const [mostCompleted, mostFailed] = [
    Math.max(0, spec.successfulRunHistoryLimit ?? 1),
    Math.max(0, spec.failedRunHistoryLimit ?? 1),
  ];
  const completed = over.filter((run) => stateOf(run) === "COMPLETED").slice(0, mostCompleted);
  const failed = over.filter((run) => stateOf(run) === "FAILED").slice(0, mostFailed);
  // These may have been either, and get the room that the others leave.
  const unknown = over.filter(hasUnknownEnd).slice(0, mostCompleted + mostFailed - completed.length - failed.length);
  const kept = new Set([...completed, ...failed, ...unknown]);
  return { completed, failed, surplus: over.filter((run) => !kept.has(run) && !awaitsSidecars(run.status)) };
}

export function describeRuns(
  newest: Application | undefined,
  { completed, failed }: KeptRuns,
  { lastRun }: ScheduleStatus = {},
): ScheduleStatus {
  const namesOf = (runs: Application[]): string[] | undefined =>
    runs.length > 0 ? runs.map(({ metadata }) => metadata.name) : undefined;
  return {
    pastSuccessfulRunNames: namesOf(completed),
    pastFailedRunNames: namesOf(failed),
    ...(newest &&
      createdAt(newest) >= (lastRun ?? "") && { lastRun: createdAt(newest), lastRunName: newest.metadata.name }),
  };
}

export function tidy(facts: ScheduleFacts, { surplus }: KeptRuns): ScheduleStep | undefined {
  if (surplus.length > 0 && facts.removalRefusal === undefined)
    return { kind: "remove", runs: surplus, why: "history" };
  const orphans =
    facts.adoptionRefusal === undefined ? facts.runs.filter((run) => isOrphan(run) && !isBeingSubmitted(run)) : [];
  return orphans.length > 0 ? { kind: "adopt", runs: orphans } : undefined;
}
