// What only a report needs of a run: how its tasks are spread, their queries, and those that have not ended.
import * as z from "zod";
import { toQuery } from "../report/plan.ts";
import {
  type Job,
  jobSchema,
  longestStages,
  planSchema,
  quantilesFor,
  querySchema,
  type Recorded,
  type Stage,
  taskSchema,
  taskSummarySchema,
} from "../report/rest.ts";
import { cutShort, withOpenStages } from "../report/unfinished.ts";
import { type HistoryClient, HistoryError, HistoryUnreachable } from "./client.ts";
import { pathOf } from "./read.ts";

const MAX_STAGES = 20;
const MAX_QUERIES_LISTED = 10_000;

const stagePath = ({ appId }: Recorded, { stageId, attemptId }: Stage): string =>
  `${pathOf(appId)}/stages/${stageId}/${attemptId}`;

/** A plan may be too large to read, or the server unable to draw it. The figures are of use without it. */
function ifReadable<T>(answer: Promise<T | undefined>): Promise<T | undefined> {
  return answer.catch((error: unknown) => {
    if (error instanceof HistoryError && !(error instanceof HistoryUnreachable)) return undefined;
    throw error;
  });
}

async function addQueries(client: HistoryClient, run: Recorded, jobs: Job[], stages: Stage[]): Promise<void> {
  const base = `${pathOf(run.appId)}/sql`;
  const list = `${base}?details=false&planDescription=false&length=${MAX_QUERIES_LISTED}`;
  const queries = (await ifReadable(client.find(list, z.array(querySchema)))) ?? [];
  const queryOfJob = new Map(
    queries.flatMap(({ id, runningJobIds, successJobIds, failedJobIds }) =>
      [...runningJobIds, ...successJobIds, ...failedJobIds].map((jobId) => [jobId, id] as const),
    ),
  );
  // A later job may list the stage too, and skip it.
  const inOrder = jobs.toSorted((a, b) => a.jobId - b.jobId);
  const queryIds = stages.map(({ stageId }) =>
    queryOfJob.get(inOrder.find(({ stageIds }) => stageIds.includes(stageId))?.jobId ?? -1),
  );
  for (const id of new Set(queryIds)) {
    const plan = id === undefined ? undefined : await ifReadable(client.find(`${base}/${id}`, planSchema));
    for (const stage of stages.filter((_, index) => queryIds[index] === id))
      stage.query = plan && toQuery(plan, stage.stageId);
  }
}

/** `untilMs` is the end of the attempt, or now. */
export async function withDetails(client: HistoryClient, read: Recorded, untilMs: number): Promise<Recorded> {
  const jobs = (await ifReadable(client.find(`${pathOf(read.appId)}/jobs`, z.array(jobSchema)))) ?? [];
  const run = withOpenStages(read, jobs, untilMs);
  for (const stage of cutShort(run).slice(0, MAX_STAGES)) {
    const path = `${stagePath(run, stage)}/taskList?status=running&sortBy=ID&length=1`;
    const sinceMs = (await client.find(path, z.array(taskSchema)))?.[0]?.launchTime;
    if (sinceMs !== undefined) stage.unfinished = { tasks: stage.numActiveTasks, sinceMs, isExact: true };
  }
  const longest = longestStages(run, MAX_STAGES);
  for (const stage of longest.filter(({ numCompleteTasks }) => numCompleteTasks > 0)) {
    const path = `${stagePath(run, stage)}/taskSummary?quantiles=${quantilesFor(stage.numCompleteTasks)}`;
    stage.summary = await client.find(path, taskSummarySchema);
  }
  const writers = run.stages.filter(({ outputRecords }) => outputRecords > 0).slice(0, MAX_STAGES);
  const open = run.stages.filter(({ unfinished }) => unfinished).slice(0, MAX_STAGES);
  await addQueries(client, run, jobs, [...new Set([...longest, ...writers, ...open])]);
  return run;
}
