// Reads one application from the history server, in a number of requests that no job can raise.
import * as z from "zod";
import { applicationSchema, environmentSchema, executorSchema, type Recorded, stageSchema } from "../report/rest.ts";
import { SUBMISSION_ID_KEY } from "../spark/model/job.ts";
import type { HistoryClient } from "./client.ts";

const MAX_LISTED = 5000;
const MAX_CANDIDATES = 20;
const CLOCK_SKEW_MS = 60_000;
const APP_ID = /^\w[\w.-]{0,127}$/;

export const pathOf = (appId: string): string => `applications/${encodeURIComponent(appId)}`;

/** Undefined if the server has no log of it, or not yet. */
export async function readAttempt(client: HistoryClient, appId: string): Promise<Recorded["attempt"] | undefined> {
  return (await client.find(pathOf(appId), applicationSchema))?.attempts[0];
}

/** Without the details of stages, which cost the server a pass over each. */
export async function readRun(
  client: HistoryClient,
  appId: string,
  attempt: Recorded["attempt"],
): Promise<Recorded | undefined> {
  const environment = await client.find(`${pathOf(appId)}/environment`, environmentSchema);
  const executors = environment && (await client.find(`${pathOf(appId)}/allexecutors`, z.array(executorSchema)));
  const stages = executors && (await client.find(`${pathOf(appId)}/stages`, z.array(stageSchema)));
  return stages && { appId, attempt, environment, executors, stages };
}

export interface Span {
  submissionID: string;
  startTime: string;
  endTime?: string;
}

/** By Spark's id, the submission id in that log, so that no search makes the server read it again. */
export type LogOwners = Map<string, string>;

/** Under a master other than Kubernetes, Spark makes up the id. The log has ours among its properties. */
export async function findAppId(
  client: HistoryClient,
  { submissionID, startTime, endTime }: Span,
  owners: LogOwners,
): Promise<string | undefined> {
  const [fromMs, toMs] = [Date.parse(startTime), endTime ? Date.parse(endTime) : Date.now()];
  const [minDate, maxDate] = [fromMs - CLOCK_SKEW_MS, toMs + CLOCK_SKEW_MS].map((ms) =>
    new Date(ms).toISOString().replace("Z", "GMT"),
  );
  const listed = await client.find(
    `applications?minDate=${minDate}&maxDate=${maxDate}&limit=${MAX_LISTED}`,
    z.array(applicationSchema),
  );
  const distanceMs = ({ attempts: [attempt] }: z.infer<typeof applicationSchema>): number =>
    attempt?.completed ? Math.abs(attempt.endTimeEpoch - toMs) : Math.abs((attempt?.startTimeEpoch ?? 0) - fromMs);
  const candidates = (listed ?? [])
    .filter(({ id }) => APP_ID.test(id) && !/^spark-[\da-f]{32}$/.test(id))
    .sort((a, b) => distanceMs(a) - distanceMs(b));
  const known = candidates.find(({ id }) => owners.get(id) === submissionID);
  if (known) return known.id;
  for (const { id } of candidates.slice(0, MAX_CANDIDATES).filter((each) => !owners.has(each.id))) {
    const properties = (await client.find(`${pathOf(id)}/environment`, environmentSchema))?.sparkProperties ?? [];
    // A log that has only begun has none yet.
    if (properties.length > 0) owners.set(id, new Map(properties).get(SUBMISSION_ID_KEY) ?? "");
    if (owners.size > MAX_LISTED) owners.delete(owners.keys().next().value ?? "");
    if (owners.get(id) === submissionID) return id;
  }
  return undefined;
}

/** When to ask again for a log that has ended at that time: ever less often. Undefined after `timeoutMs`. */
export function nextTryMs(endTime: string, nowMs: number, timeoutMs: number): number | undefined {
  const ageMs = nowMs - Date.parse(endTime);
  return ageMs < timeoutMs ? nowMs + Math.min(Math.max(2000, ageMs / 5), 300_000) : undefined;
}
