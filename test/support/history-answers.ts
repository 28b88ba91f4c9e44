// What Spark's own history server answered for real jobs, and a server on loopback that answers the same again.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

const fileOf = (name) => new URL(`../fixtures/history/${name}.json`, import.meta.url);
const SIZES =
  /^spark\.(master|(driver|executor)\.(cores|instances|memory\w*)|kubernetes\.(memoryOverheadFactor|resource\.type))$/;

/** `rest` fetches a path of one application. Without what names the machine, and without stack traces. */
export async function recordAnswers(name, rest) {
  const [application, environment, executors, stages] = await Promise.all(
    ["", "/environment", "/allexecutors", "/stages"].map(rest),
  );
  const { sparkProperties, resourceProfiles } = environment;
  const answers = {
    "": application,
    "/environment": { sparkProperties: sparkProperties.filter(([key]) => SIZES.test(key)), resourceProfiles },
    "/allexecutors": executors.map((each) => ({ ...each, removeReason: each.removeReason?.slice(0, 120) })),
    "/stages": stages.map((each) => ({ ...each, details: undefined, failureReason: undefined })),
  };
  for (const { stageId, attemptId } of stages.filter(({ numCompleteTasks }) => numCompleteTasks > 0)) {
    const path = `/stages/${stageId}/${attemptId}/taskSummary?quantiles=0.5,1.0`;
    answers[path] = await rest(path);
  }
  writeFileSync(fileOf(name), `${JSON.stringify(answers)}\n`);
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
