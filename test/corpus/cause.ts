// Makes a scenario's failure happen on the cluster, and keeps what the operator had to judge it by.
import { join } from "node:path";
import { expect } from "vitest";
import { withoutDefaultStatus } from "../../src/api/default-status.ts";
import { trimApplication, trimPod } from "../../src/application/view/trim.ts";
import { terminationOf } from "../../src/kube/model/pod-state.ts";
import { eventually, path, watch } from "../support/kube.ts";
import { Namespace, stateOf } from "../support/namespace.ts";
import { merge, realSpark, scripted } from "../support/specs.ts";
import { LAYOUTS } from "./layouts.ts";
import { buildProgram } from "./programs.ts";
import { SERVERS } from "./servers.ts";

const ENDED = ["FAILING", "SUBMISSION_FAILED", "FAILED", "COMPLETED"];
const PATIENCE_MS = 240_000;
const LOCAL = { master: "local", executor: undefined };

const versionOf = ({ metadata }) => Number(metadata.resourceVersion);

async function specOf({ name, scenario, version, layout }, context) {
  const { space, files } = context;
  const program = await buildProgram(scenario, version, join(files.root, name), `${files.url}/${name}`);
  const own = typeof scenario.spec === "function" ? await scenario.spec(context) : scenario.spec;
  if (scenario.script !== undefined) return scripted(scenario.script, own);
  const where = scenario.executors ? { executor: { instances: scenario.executors } } : LOCAL;
  const parts = [where, program, own ?? {}, (await LAYOUTS[layout]?.(space)) ?? {}];
  return parts.reduce(merge, realSpark(version, {}));
}

async function observe(space) {
  const seen = {
    apps: [] as any[],
    times: [] as string[],
    pods: [] as any[],
    logs: new Map<string, Promise<string>>(),
  };
  const onPod = (type, pod) => {
    const { name } = pod.metadata;
    seen.pods.push({ pod, isGone: type === "DELETED" });
    // At once, as the operator must: Spark deletes a failed executor within a second.
    if (terminationOf(pod)?.exitCode && !seen.logs.has(name)) seen.logs.set(name, logOf(space, pod));
  };
  const watches = await Promise.all([
    watch(path("pods", space.name), onPod),
    watch(path("sparkapplications", space.name), (_, app) => {
      seen.apps.push(app);
      seen.times.push(new Date().toISOString());
    }),
  ]);
  return { ...seen, stop: () => watches.forEach((each) => each.stop()) };
}

const logOf = (space, { metadata, spec }) => space.log(metadata.name, spec.containers[0].name).catch(() => "");

/** Without the status that rests on a diagnosis, so that a replay must come to it again. */
function undiagnosed(app, stored) {
  const before: any = withoutDefaultStatus(stored);
  const { diagnosis: _, executorState: __, ...status } = before.status ?? {};
  const attempts = status.attempts?.map(({ failedExecutors: _count, lastExecutorFailure: _last, ...rest }) => rest);
  return trimApplication({ ...app, status: before.status && { ...status, attempts } });
}

async function toRecording({ space, tap }, seen, index) {
  const [app, time, refusals] = [seen.apps[index], seen.times[index], tap.refusalsIn(space)];
  const earlier = seen.pods.filter(({ pod }) => versionOf(pod) < versionOf(app));
  const pods = [...new Map<string, any>(earlier.map((each) => [each.pod.metadata.uid, each])).values()];
  const logs = {};
  const areAllRead = app.status?.diagnosis?.reason === "OutputLost";
  for (const { pod } of pods) {
    const isRead = areAllRead || ["driver", "stopper"].includes(pod.metadata.labels?.["spark-role"]);
    logs[pod.metadata.name] = await (seen.logs.get(pod.metadata.name) ?? (isRead ? logOf(space, pod) : ""));
  }
  const events = (await space.list("events"))
    .filter(
      ({ involvedObject, type, reason }) =>
        involvedObject.kind === "Pod" && (type === "Warning" || reason === "Killing"),
    )
    .map(({ involvedObject: { uid }, type, reason, message, lastTimestamp }) => ({
      uid,
      type,
      reason,
      message,
      lastTimestamp,
    }));
  const configMaps = (await space.list("configmaps")).flatMap(({ metadata: { name }, data }) =>
    [app.spec.sparkConfigMap, app.spec.propertiesFile?.configMap].includes(name) ? { metadata: { name }, data } : [],
  );
  const trimmed = (areGone) => pods.filter(({ isGone }) => isGone === areGone).map(({ pod }) => trimPod(pod));
  return {
    time,
    app: undiagnosed(app, seen.apps[index - 1]),
    pods: trimmed(false),
    departed: trimmed(true),
    events,
    configMaps,
    refusals: refusals.length > 0 ? refusals : undefined,
    logs,
  };
}

/** Returns the operator's diagnosis, and the recording. */
export async function cause(run, surroundings) {
  const { scenario, version } = run;
  const space = await Namespace.create(scenario.labels);
  const context = { ...surroundings, space, version, servers: SERVERS };
  const seen = await observe(space);
  const isJudged = (app) =>
    ENDED.includes(stateOf(app)) || (scenario.goesOn && app.status?.diagnosis?.reason === scenario.reason);
  try {
    await space.submit(await specOf(run, context));
    await scenario.afterwards?.(space, context);
    await eventually(
      () => expect(seen.apps.some(isJudged), JSON.stringify(seen.apps.at(-1)?.status)).toBe(true),
      PATIENCE_MS,
    );
    const index = seen.apps.findIndex(isJudged);
    const recording = await toRecording(context, seen, index);
    const first = seen.apps.findIndex((app) => app.status?.diagnosis);
    const earlier = scenario.quotesEarlier && (await toRecording(context, seen, first));
    const ignored = scenario.wasIgnored && [recording.app.metadata.uid];
    return { diagnosis: seen.apps[index].status.diagnosis, recording: { ...recording, earlier, ignored } };
  } finally {
    seen.stop();
    await space.close();
  }
}
