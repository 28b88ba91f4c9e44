// Where an attempt's time went. The phases follow each other, and add up to its whole.
import { durationMsOf, endMsOf, type Recorded } from "./rest.ts";

export interface Phase {
  phase: "queue" | "pull" | "driver start" | "executors" | "stages" | "driver alone";
  ms: number;
}

/** What the operator saw of the attempt. */
export interface PodTimes {
  dueMs: number;
  scheduledMs?: number;
  runningMs?: number;
  endMs?: number;
}

/** While any stage had a task, however many ran side by side. */
export function stageTimeMs(run: Recorded): number {
  const endMs = endMsOf(run);
  const spans = run.stages
    .flatMap((stage) => (stage.firstTaskLaunchedTime ? { fromMs: stage.firstTaskLaunchedTime, stage } : []))
    .sort((a, b) => a.fromMs - b.fromMs);
  let [totalMs, reachedMs] = [0, 0];
  for (const { fromMs, stage } of spans) {
    const toMs = Math.max(reachedMs, fromMs + durationMsOf(stage, endMs));
    totalMs += toMs - Math.max(fromMs, reachedMs);
    reachedMs = toMs;
  }
  return totalMs;
}

export function timePhases(run: Recorded, pod: PodTimes): Phase[] {
  const { startTimeEpoch: contextMs } = run.attempt;
  const workers = run.executors.length > 1 ? run.executors.filter(({ id }) => id !== "driver") : run.executors;
  const readyMs = workers.reduce((ms, { addTime = Infinity }) => Math.min(ms, addTime), endMsOf(run));
  let reachedMs = pod.dueMs;
  // The times come from several clocks, and Kubernetes cuts its own to the second.
  const until = (phase: Phase["phase"], endMs = reachedMs): Phase => {
    const ms = Math.max(0, endMs - reachedMs);
    reachedMs += ms;
    return { phase, ms };
  };
  return [
    until("queue", pod.scheduledMs),
    until("pull", pod.runningMs),
    until("driver start", contextMs),
    until("executors", readyMs),
    until("stages", reachedMs + stageTimeMs(run)),
    until("driver alone", Math.max(pod.endMs ?? 0, endMsOf(run))),
  ];
}
