// Where an attempt's time went. Each moment belongs to one phase, so the phases add up to its whole.
import { DYNAMIC } from "../spark/conf/fields.ts";
import { durationMsOf, endMsOf, type Recorded } from "./rest.ts";
import { lengthOf, type Span, union, without } from "./spans.ts";

/** No plot shows a smaller share of the whole. */
const FINEST_SHARE = 1 / 500;

export interface Phase {
  phase: "queue" | "pull" | "driver start" | "executors" | "stages" | "driver alone";
  ms: number;
  /** When, from the start of the first phase. Gaps that are too short to plot are closed. */
  spans: Span[];
}

/** What the operator saw of the attempt. */
export interface PodTimes {
  dueMs: number;
  scheduledMs?: number;
  runningMs?: number;
  endMs?: number;
}

function stageSpans(run: Recorded): Span[] {
  const endMs = endMsOf(run);
  return union(
    run.stages.flatMap((stage): Span[] => {
      const fromMs = stage.firstTaskLaunchedTime;
      return fromMs ? [[fromMs, fromMs + durationMsOf(stage, endMs)]] : [];
    }),
  );
}

/** While any stage had a task, however many ran side by side. */
export function stageTimeMs(run: Recorded): number {
  return lengthOf(stageSpans(run));
}

/** While the driver wanted an executor, and had none. */
function waitSpans(run: Recorded): Span[] {
  const [endMs, properties] = [endMsOf(run), new Map(run.environment.sparkProperties)];
  const workers = run.executors.filter(({ id, maxTasks }) => id !== "driver" || maxTasks > 0);
  const lives = workers.map(({ addTime = endMs, removeTime = endMs }): Span => [addTime, removeTime]);
  const submitted = run.stages.flatMap(({ submissionTime, firstTaskLaunchedTime, completionTime }): Span[] =>
    submissionTime ? [[submissionTime, firstTaskLaunchedTime ?? completionTime ?? endMs]] : [],
  );
  const counts = ["spark.executor.instances", `${DYNAMIC}.minExecutors`, `${DYNAMIC}.initialExecutors`];
  const startsWithNone =
    properties.get(`${DYNAMIC}.enabled`) === "true" && !counts.some((key) => Number(properties.get(key)) > 0);
  const firstMs = lives.reduce((ms, [fromMs]) => Math.min(ms, fromMs), endMs);
  return without(startsWithNone ? submitted : [[run.attempt.startTimeEpoch, firstMs], ...submitted], lives);
}

export function timePhases(run: Recorded, { dueMs, scheduledMs = 0, runningMs = 0, endMs = 0 }: PodTimes): Phase[] {
  const lastMs = Math.max(endMs, endMsOf(run));
  // The times come from several clocks, and Kubernetes cuts its own to the second. So an earlier phase wins.
  let left: Span[] = [[dueMs, lastMs]];
  const take = (phase: Phase["phase"], wanted: Span[]): Phase => {
    const rest = without(left, wanted);
    const taken = without(left, rest);
    left = rest;
    const spans = union(taken, FINEST_SHARE * (lastMs - dueMs)).map(([from, to]): Span => [from - dueMs, to - dueMs]);
    return { phase, ms: lengthOf(taken), spans };
  };
  const stages = stageSpans(run);
  return [
    take("queue", [[dueMs, scheduledMs]]),
    take("pull", [[dueMs, runningMs]]),
    take("driver start", [[dueMs, run.attempt.startTimeEpoch]]),
    take("executors", without(waitSpans(run), stages)),
    take("stages", stages),
    take("driver alone", left),
  ];
}
