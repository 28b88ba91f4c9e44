// Tasks that have not ended. Spark flushes its log when a job starts or a stage ends, and not for what lies between.
import { type Job, maxOf, type Recorded, type Stage, sumOf } from "./rest.ts";

/** Spark fails the stages that are left within moments of the application's end. */
const AT_THE_END_MS = 2000;

/** In a log that has its end, the stages that still had tasks then. */
export function cutShort({ attempt, stages }: Recorded): Stage[] {
  const wasOpen = ({ status, numActiveTasks, completionTime = Infinity }: Stage): boolean =>
    numActiveTasks > 0 && status !== "COMPLETE" && completionTime > attempt.endTimeEpoch - AT_THE_END_MS;
  return attempt.completed ? stages.filter(wasOpen) : [];
}

/** An object store shows only the files that are closed, which may be hours behind. */
function isUpToDate({ environment }: Recorded): boolean {
  const directory = new Map(environment.sparkProperties).get("spark.eventLog.dir") ?? "/";
  return /^(\/|file:|hdfs:)/.test(directory);
}

/** Each job that runs has a stage that runs, though the log may still have that as pending. */
function openStages({ stages }: Recorded, jobs: Job[]): Map<Stage, number> {
  const computed = new Set(stages.flatMap(({ status, rddIds }) => (status === "COMPLETE" ? rddIds : [])));
  const open = new Map<Stage, number>();
  for (const { stageIds, submissionTime = 0 } of jobs.filter(({ status }) => status === "RUNNING")) {
    const own = stages.filter(({ stageId }) => stageIds.includes(stageId)).sort((a, b) => a.stageId - b.stageId);
    // A job also lists the stages that it will skip, as an earlier one has computed them. Its last is never skipped.
    const next = own.find(
      (stage) => stage.status === "PENDING" && (stage === own.at(-1) || !stage.rddIds.some((id) => computed.has(id))),
    );
    const readyMs = Math.max(
      submissionTime,
      maxOf(own, ({ completionTime = 0 }) => completionTime),
    );
    if (next && !own.some(({ status }) => status === "ACTIVE")) open.set(next, readyMs);
  }
  for (const stage of stages.filter(({ status }) => status === "ACTIVE")) open.set(stage, stage.submissionTime ?? 0);
  return open;
}

/** For a log without an end, what must be running at `untilMs`. */
export function withOpenStages(run: Recorded, jobs: Job[], untilMs: number): Recorded {
  if (run.attempt.completed || !isUpToDate(run)) return run;
  const workers = run.executors.filter(({ maxTasks, removeTime }) => maxTasks > 0 && removeTime === undefined);
  const firstWorkerMs = workers.reduce((ms, { addTime = 0 }) => Math.min(ms, addTime), Infinity);
  const [open, slots] = [openStages(run, jobs), sumOf(workers, ({ maxTasks }) => maxTasks)];
  const stages = run.stages.map((stage): Stage => {
    const submissionTime = open.get(stage);
    if (submissionTime === undefined) return stage;
    if (slots === 0) return { ...stage, submissionTime };
    const sinceMs = stage.firstTaskLaunchedTime ?? Math.max(submissionTime, firstWorkerMs);
    const left = Math.max(1, stage.numTasks - stage.numCompleteTasks);
    const unfinished = { tasks: Math.min(left, slots), sinceMs, isExact: stage.numTasks === 1 };
    return { ...stage, submissionTime, firstTaskLaunchedTime: sinceMs, unfinished };
  });
  return { ...run, stages, quietUntilMs: untilMs };
}
