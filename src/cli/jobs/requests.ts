// `kill`, `rerun`, `suspend`, `resume` and `run-now`. Each writes what kubectl could, and waits for the operator's answer.
import { randomUUID } from "node:crypto";
import type { Application } from "../../api/application.ts";
import { ANNOTATION } from "../../api/names.ts";
import { SCHEDULE } from "../../api/resources.ts";
import type { Schedule } from "../../api/schedule-schema.ts";
import type { Status } from "../../api/status-schema.ts";
import { isTerminalState } from "../../application/decide/status.ts";
import { summarize } from "../../application/view/summary.ts";
import { hasReason } from "../../diagnosis/reasons.ts";
import { SetupError, unless } from "../../kube/errors.ts";
import { applicationPath, resourcePath } from "../../kube/model/paths.ts";
import { runByHand } from "../../schedule/decide/runs.ts";
import { isMap } from "../../text/json.ts";
import { type Cluster, getApplication, getObject } from "../common/cluster.ts";
import { awaitReaction } from "./reaction.ts";

export type Verb = "kill" | "rerun" | "suspend" | "resume";

const DONE: Record<Verb, string> = { kill: "killed", rerun: "runs again", suspend: "suspended", resume: "resumed" };

function patch(
  { client }: Cluster,
  { metadata }: Application,
  changes: { metadata?: object; spec?: object },
): Promise<Application> {
  const body = { ...changes, metadata: { ...changes.metadata, uid: metadata.uid } };
  return client.patch(applicationPath(metadata.namespace, metadata.name), body);
}

/** Returns the annotation's new value. */
export async function annotate(cluster: Cluster, app: Application, verb: "kill" | "rerun"): Promise<string> {
  const value = randomUUID();
  await patch(cluster, app, { metadata: { annotations: { [ANNOTATION[verb]]: value } } });
  return value;
}

export async function request(cluster: Cluster, app: Application, verb: Verb): Promise<number> {
  const { name, state } = summarize(app);
  if (isTerminalState(state) && verb !== "rerun") {
    console.log(`${name} has ended already: ${state}`);
    return 0;
  }
  if (isMap(app.spec) && app.spec["awaitUpload"] && (verb === "rerun" || verb === "resume"))
    throw new SetupError(`${name} got its files by upload, and they went with its pod; submit it again`);

  const isRefused = (status?: Status): boolean => hasReason(status?.diagnosis, "EditRefused", "InvalidSpec");
  let answered: Application;
  if (verb === "kill" || verb === "rerun") {
    const value = await annotate(cluster, app, verb);
    // A rerun is on record only when the last run is gone, which may take long.
    const isTakenUp = ({ status }: Application): boolean =>
      status?.series?.[verb] === value ||
      (verb === "rerun" && (status?.applicationState.state === "INVALIDATING" || isRefused(status)));
    answered = await awaitReaction(cluster, app, isTakenUp);
  } else {
    const { generation } = (await patch(cluster, app, { spec: { suspend: verb === "suspend" } })).metadata;
    answered = await awaitReaction(cluster, app, ({ status }) => (status?.observedGeneration ?? 0) >= generation);
  }
  if (verb === "rerun" && isRefused(answered.status))
    throw new SetupError(`${name} cannot run: ${summarize(answered).message}`);
  console.log(`${name} ${DONE[verb]}`);
  return 0;
}

export async function requestOfEach(cluster: Cluster, names: string[], verb: Verb): Promise<number> {
  // All are found first, so that a misspelt name leaves the others as they are.
  const apps = await Promise.all(names.map((name) => getApplication(cluster, name)));
  await Promise.all(apps.map((app) => request(cluster, app, verb)));
  return 0;
}

export async function runNow(cluster: Cluster, name: string): Promise<number> {
  const { client, namespace } = cluster;
  const schedule = await getObject<Schedule>(
    cluster,
    resourcePath(SCHEDULE, namespace, name),
    `ScheduledSparkApplication ${name}`,
  );
  const run = runByHand(schedule, randomUUID());
  // A run of that name can only be this one, from a request whose answer was lost.
  await unless([409], client.create(applicationPath(namespace), run));
  await awaitReaction(cluster, await getApplication(cluster, run.metadata.name), ({ status }) => status !== undefined);
  console.log(run.metadata.name);
  return 0;
}
