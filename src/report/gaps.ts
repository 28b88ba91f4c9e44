// What the history server's answers lack of a run. Its peaks and spills may have been in what is missing.
import { maxOf, type Recorded, sumOf } from "./rest.ts";

/** Of spark.ui.retainedDeadExecutors: Spark's default, the chart's, and the round number between. */
const USUAL_LIMITS = [100, 1000, 10_000];
/** At its limit, the server drops a tenth. */
const LEAST_SHARE_KEPT = 0.89;

const raise = (name: string): string =>
  `Raise spark.ui.${name} on that server, with the chart in history.server.properties.`;

function hasHoles(ids: number[], firstId: number): boolean {
  return maxOf(ids, (id) => id + 1 - firstId) > new Set(ids).size;
}

/** Holes in their ids alone prove nothing, since a pod that never registered has had an id too. */
function lacksExecutors({ executors, stages }: Recorded): boolean {
  const ids = executors.map(({ id }) => Number(id)).filter(Number.isInteger);
  const ended = executors.filter(({ removeTime }) => removeTime !== undefined).length;
  const isAtLimit = USUAL_LIMITS.some((limit) => ended <= limit && ended >= LEAST_SHARE_KEPT * limit);
  const hasTasksOfNobody =
    sumOf(stages, (each) => each.numCompleteTasks) > sumOf(executors, (each) => each.completedTasks);
  return hasHoles(ids, 1) && (isAtLimit || hasTasksOfNobody);
}

/** A sentence for each gap. */
export function gapsOf(run: Recorded): string[] {
  const { stages } = run;
  const stageIds = stages.map(({ stageId }) => stageId);
  const lacksTasks = stages.some(
    ({ status, attemptId, numTasks, numCompleteTasks }) =>
      status === "COMPLETE" && attemptId === 0 && numCompleteTasks < numTasks,
  );
  return [
    hasHoles(stageIds, 0) &&
      `The history server lacks the oldest stages. ${raise("retainedStages")} That does not bring back what retention trimmed from a running job's log.`,
    lacksExecutors(run) && `The history server lacks executors that ended. ${raise("retainedDeadExecutors")}`,
    lacksTasks &&
      "The event log lacks tasks, as the driver dropped events. Raise spark.scheduler.listenerbus.eventqueue.capacity in the job.",
  ].filter((gap) => gap !== false);
}
