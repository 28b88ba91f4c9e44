// What Spark's own history server answered for real jobs, and a server on loopback that answers the same again.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { withDetails } from "../../src/history/details.ts";
import { readAttempt, readRun } from "../../src/history/read.ts";
import { toReport } from "../../src/report/report.ts";
import { MINIMAL } from "./specs.ts";

const fileOf = (name) => new URL(`../fixtures/history/${name}.json`, import.meta.url);
const KEPT =
  /^spark\.(master|sql\.(adaptive|shuffle|files)\..*|(driver|executor)\.(cores|instances|memory\w*|metrics\.\w+)|kubernetes\.(memoryOverheadFactor|resource\.type))$/;

/** All that a report reads of one application. */
export async function readWhole(client, appId, untilMs = Date.now()): Promise<any> {
  const run = await readRun(client, appId, (await readAttempt(client, appId))!);
  return withDetails(client, run!, untilMs);
}

/** A report on a run that began 9 s after its application was created. */
export function reportOn(
  run,
  attempt = {},
  metadata = {},
  { spec = MINIMAL as object, schedule = undefined as any } = {},
) {
  const time = (offsetMs) => new Date(run.attempt.startTimeEpoch + offsetMs).toISOString();
  const times = { startTime: time(-9000), scheduledTime: time(-7000), runningTime: time(-3000) };
  const app: any = { metadata: { name: "app", namespace: "jobs", creationTimestamp: time(-9000), ...metadata }, spec };
  return toReport(
    app,
    { number: 1, submissionID: "id", podName: "", outcome: "Succeeded", ...times, ...attempt },
    run,
    schedule,
  );
}

/** Keeps the answers to what a report asks. Without what names the machine, and without stack traces. */
export async function recordAnswers(name, url, appId, directories: string[] = []) {
  const answers: any = {};
  const find = async (path, schema) => {
    const response = await fetch(`${url}/api/v1/${path}`);
    if (response.ok) return schema.parse((answers[path.replace(/^applications\/[^/]+/, "")] = await response.json()));
  };
  await readWhole({ find }, appId);
  const { sparkProperties, resourceProfiles } = answers["/environment"];
  answers["/environment"] = { sparkProperties: sparkProperties.filter(([key]) => KEPT.test(key)), resourceProfiles };
  const tidy = (key, value) => {
    if (/^(details|failureReason|errorMessage|logSource\w+)$/.test(key)) return undefined;
    if (key === "removeReason") return value.slice(0, 120);
    return typeof value === "string" ? directories.reduce((text, each) => text.replaceAll(each, "/app"), value) : value;
  };
  writeFileSync(fileOf(name), `${JSON.stringify(answers, tidy)}\n`);
}

/** A recorded run, as a report reads it. `change` may edit the answers first. */
export function loadRun(name, { change, untilMs = 0 }: any = {}) {
  const answers = loadAnswers(name);
  change?.(answers);
  const find = async (path, schema) => schema.optional().parse(answers[path.replace("applications/id", "")]);
  return readWhole({ find }, "id", untilMs);
}

export function loadAnswers(name) {
  return JSON.parse(readFileSync(fileOf(name), "utf8"));
}

/** It has the applications that the test puts into `logs`, by id. `fault` may answer in its place. */
export async function startHistoryServer() {
  const state = { logs: new Map(), requests: [] as string[], fault: undefined as any, url: "" };
  const server = createServer(({ url = "" }, response) => {
    state.requests.push(url);
    if (state.fault) return state.fault(response);
    const [, id, path] = /^\/api\/v1\/applications\/([^/]+)(.*)/.exec(url) ?? [];
    const listed = [...state.logs].map(([appId, answers]) => ({ ...answers[""], id: appId }));
    const answer = url.startsWith("/api/v1/applications?") ? listed : state.logs.get(id)?.[path];
    response.writeHead(answer ? 200 : 404).end(JSON.stringify(answer));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  state.url = `http://127.0.0.1:${(server.address() as any).port}`;
  return state;
}
