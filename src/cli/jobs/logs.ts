import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { type Application, latestAttempt } from "../../api/application.ts";
import { LABEL, type Role } from "../../api/names.ts";
import type { Attempt } from "../../api/status-schema.ts";
import { belongsTo } from "../../application/decide/own-pods.ts";
import { isTerminalState } from "../../application/decide/status.ts";
import { diagnose } from "../../diagnosis/reasons.ts";
import { forTerminal } from "../../diagnosis/words/terminal.ts";
import { attemptOf } from "../../history/attempts.ts";
import { type KeptLog, readKeptLog } from "../../history/kept-logs.ts";
import { ApiError, isTransient, SetupError } from "../../kube/errors.ts";
import { listWhere } from "../../kube/list.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { pathOf, podPath } from "../../kube/model/paths.ts";
import { hasEnded, hasStarted, sparkContainerName } from "../../kube/model/pod-state.ts";
import { type Cluster, getApplication } from "../common/cluster.ts";
import { OutputWatch } from "./output-watch.ts";
import { versionsOf } from "./reaction.ts";
import { describeDiagnosis, say, writeLog } from "../common/terminal.ts";

export interface LogFlags {
  follow?: boolean;
  tail?: number;
  executor?: string;
  executors?: boolean;
  attempt?: number;
}

const KEEP_EXECUTORS = "To keep those that have ended, set spec.executor.deleteOnTermination to false.";
const MAX_FOLLOWED = 50;
const QUIET_LOG_MS = 60 * 60_000;

/** Prints a pod's log. Following it outlasts a broken connection, and the timestamps keep lines from coming twice. */
export async function printLog(
  { client }: Cluster,
  pod: Pod,
  { follow, tail }: LogFlags,
  output: OutputWatch,
  prefix = "",
): Promise<void> {
  let [lastTime, isLastRead] = ["", !follow];
  const print = (text: string): Promise<unknown> | false => {
    output.add(text, pod);
    return !writeLog(`${prefix}${text}\n`) && once(process.stdout, "drain");
  };
  for (;;) {
    const resumeAfter = lastTime;
    const range = resumeAfter ? { sinceTime: resumeAfter } : { tailLines: tail };
    const query = { container: sparkContainerName(pod), follow, timestamps: true, ...range };
    const stop = new AbortController();
    try {
      for await (const line of await client.lines(
        { method: "GET", path: `${podPath(pod.metadata)}/log`, query },
        stop.signal,
        QUIET_LOG_MS,
      )) {
        const [, time = lastTime, text = ""] = /^(?:(\d{4}-\S+) )?(.*)$/s.exec(line) ?? [];
        const isNew = resumeAfter === "" || time > resumeAfter;
        lastTime = isNew ? time : lastTime;
        await (isNew && print(text));
      }
    } catch (error) {
      if (isLastRead || (error instanceof ApiError && !isTransient(error))) throw error;
    }
    if (isLastRead) return;
    const now = await client.find<Pod>(podPath(pod.metadata));
    if (now?.metadata.uid !== pod.metadata.uid) return;
    // Once more, for what it wrote between a break and its end.
    isLastRead = hasEnded(now);
    if (!isLastRead) await delay(500);
  }
}

/** Or else the application as it was last seen. */
async function startedDriver(cluster: Cluster, app: Application, waits: boolean): Promise<Pod | { last: Application }> {
  let [last, told] = [app, ""];
  for await (const version of versionsOf(cluster, app)) {
    if (version === undefined) continue;
    last = version;
    const { driverInfo, diagnosis, applicationState } = version.status ?? {};
    const pod =
      driverInfo?.podName && (await cluster.client.find<Pod>(podPath({ ...app.metadata, name: driverInfo.podName })));
    if (pod && (hasStarted(pod) || hasEnded(pod))) return pod;
    if (!waits || isTerminalState(applicationState?.state)) break;
    const news = diagnosis ? describeDiagnosis(forTerminal(diagnosis, version)) : "Waiting for the driver to start";
    if (news !== told) say((told = news));
  }
  return { last };
}

function printKept({ podName, text }: KeptLog, attempt: Attempt, { tail }: LogFlags): void {
  say(`${podName} of attempt ${attempt.number} is gone; this is the end of its log.`);
  const lines = text.split(/(?<=\n)/);
  writeLog(lines.slice(Math.max(0, lines.length - (tail ?? Infinity))).join(""));
}

/** Undefined for an attempt of which none would have been kept. */
async function keptOf(
  cluster: Cluster,
  app: Application,
  attempt: Attempt | undefined,
  role: Role,
): Promise<KeptLog | undefined> {
  const hasFailed = role === "driver" ? attempt?.outcome === "Failed" : attempt?.failedExecutors;
  return attempt && hasFailed ? readKeptLog(cluster.client, app, attempt.number, role) : undefined;
}

async function printDriver(cluster: Cluster, app: Application, flags: LogFlags, output: OutputWatch): Promise<void> {
  const asked = flags.attempt === undefined ? undefined : attemptOf(app, flags.attempt);
  const found = asked?.outcome
    ? await cluster.client.find<Pod>(podPath({ ...app.metadata, name: asked.podName }))
    : await startedDriver(cluster, app, flags.follow ?? false);
  const last = found && "last" in found ? found.last : app;
  if (found && !("last" in found) && (asked === undefined || belongsTo(found, asked)))
    return printLog(cluster, found, flags, output);

  const attempt = asked ?? latestAttempt(last);
  const kept = await keptOf(cluster, last, attempt, "driver");
  if (kept && attempt) {
    printKept(kept, attempt, flags);
    if (attempt.failedExecutors) say("Executors failed too. For the log of the first, add --executors.");
    return;
  }
  const isGone = asked?.outcome && asked.runningTime;
  const why = isGone
    ? `the pod of attempt ${asked.number} is gone, and ${asked.outcome === "Failed" ? "its log was not kept" : "only a failed driver's log is kept"}`
    : ((asked?.diagnosis ?? last.status?.diagnosis)?.message ?? "its driver has not started, or its pod is gone");
  throw new SetupError(`${app.metadata.name} has no log: ${why}`);
}

async function printExecutors(cluster: Cluster, app: Application, flags: LogFlags, output: OutputWatch): Promise<void> {
  const asked = flags.attempt === undefined ? undefined : attemptOf(app, flags.attempt);
  const labelSelector = `${LABEL.appName}=${app.metadata.name},${LABEL.role}=executor`;
  const idOf = ({ metadata }: Pod): string => metadata.labels?.[LABEL.executorId] ?? metadata.name;
  const isAskedFor = (...names: (string | undefined)[]): boolean =>
    Boolean(flags.executors) || names.includes(flags.executor);
  const pods = (
    await listWhere<Pod>(cluster.client, pathOf("v1", "pods", cluster.namespace), { labelSelector })
  ).filter(
    (pod) =>
      (hasStarted(pod) || hasEnded(pod)) &&
      (asked === undefined || belongsTo(pod, asked)) &&
      isAskedFor(idOf(pod), pod.metadata.name),
  );
  if (pods.length === 0) {
    const attempt = asked ?? latestAttempt(app);
    const kept = await keptOf(cluster, app, attempt, "executor");
    if (kept && attempt && isAskedFor(kept.podName, /\d+$/.exec(kept.podName)?.[0]))
      return printKept(kept, attempt, flags);
    const first = kept ? `; only the log of ${kept.podName}, which failed first, was kept` : "";
    const { remedy } = forTerminal(diagnose("ExecutorsFailing", "", KEEP_EXECUTORS), app);
    throw new SetupError(`${app.metadata.name} has no such executor now${first}. ${remedy}`);
  }
  if (flags.follow && pods.length > MAX_FOLLOWED)
    throw new SetupError(
      `${pods.length} executors are more than the ${MAX_FOLLOWED} that can be followed at once; name one with --executor`,
    );
  const print = (pod: Pod): Promise<void> =>
    printLog(cluster, pod, flags, output, flags.executors ? `[${idOf(pod)}] ` : "");
  if (flags.follow) await Promise.all(pods.map(print));
  else for (const pod of pods) await print(pod);
}

export async function logs(cluster: Cluster, name: string, flags: LogFlags): Promise<number> {
  const print = flags.executor === undefined && !flags.executors ? printDriver : printExecutors;
  const [app, output] = [await getApplication(cluster, name), new OutputWatch(cluster.client)];
  await print(cluster, app, flags, output);
  const lost = await output.finding(app);
  if (lost) say(`warning: ${describeDiagnosis(lost)}`);
  return 0;
}
