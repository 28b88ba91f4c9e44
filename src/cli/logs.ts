import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import type { Application } from "../api/application.ts";
import { LABEL } from "../api/names.ts";
import { isTerminalState } from "../application/decide/status.ts";
import { ApiError, isTransient, SetupError } from "../kube/errors.ts";
import type { Pod } from "../kube/model/objects.ts";
import { pathOf, podPath } from "../kube/model/paths.ts";
import { hasEnded, hasStarted, sparkContainerName } from "../kube/model/pod-state.ts";
import { type Cluster, getApplication, listAll } from "./cluster.ts";
import { versionsOf } from "./reaction.ts";
import { describeDiagnosis, say } from "./terminal.ts";

export interface LogFlags {
  follow?: boolean;
  tail?: number;
  executor?: string;
  executors?: boolean;
}

const MAX_FOLLOWED = 50;
const QUIET_LOG_MS = 60 * 60_000;

/** Prints a pod's log. Following it outlasts a broken connection, and the timestamps keep lines from coming twice. */
export async function printLog({ client }: Cluster, pod: Pod, { follow, tail }: LogFlags, prefix = ""): Promise<void> {
  let [lastTime, isLastRead] = ["", !follow];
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
        await (isNew && !process.stdout.write(`${prefix}${text}\n`) && once(process.stdout, "drain"));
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

async function startedDriver(cluster: Cluster, app: Application, waits: boolean): Promise<Pod> {
  let [last, told] = [app, ""];
  for await (const version of versionsOf(cluster, app)) {
    if (version === undefined) continue;
    last = version;
    const { driverInfo, diagnosis, applicationState } = version.status ?? {};
    const pod =
      driverInfo?.podName && (await cluster.client.find<Pod>(podPath({ ...app.metadata, name: driverInfo.podName })));
    if (pod && (hasStarted(pod) || hasEnded(pod))) return pod;
    if (!waits || isTerminalState(applicationState?.state)) break;
    const news = diagnosis ? describeDiagnosis(diagnosis) : "Waiting for the driver to start";
    if (news !== told) say((told = news));
  }
  const why = last.status?.diagnosis?.message ?? "its driver has not started, or its pod is gone";
  throw new SetupError(`${app.metadata.name} has no log: ${why}`);
}

export async function logs(cluster: Cluster, name: string, flags: LogFlags): Promise<number> {
  const app = await getApplication(cluster, name);
  if (flags.executor === undefined && !flags.executors) {
    await printLog(cluster, await startedDriver(cluster, app, flags.follow ?? false), flags);
    return 0;
  }
  const selector = `${LABEL.appName}=${app.metadata.name},${LABEL.role}=executor`;
  const idOf = ({ metadata }: Pod): string => metadata.labels?.[LABEL.executorId] ?? metadata.name;
  const pods = (await listAll<Pod>(cluster.client, pathOf("v1", "pods", cluster.namespace), selector)).filter(
    (pod) =>
      (hasStarted(pod) || hasEnded(pod)) &&
      (flags.executors || [idOf(pod), pod.metadata.name].includes(flags.executor ?? "")),
  );
  if (pods.length === 0)
    throw new SetupError(
      `${app.metadata.name} has no such executor now; executor.deleteOnTermination: false keeps those that have ended`,
    );
  if (flags.follow && pods.length > MAX_FOLLOWED)
    throw new SetupError(
      `${pods.length} executors are more than the ${MAX_FOLLOWED} that can be followed at once; name one with --executor`,
    );
  const print = (pod: Pod): Promise<void> => printLog(cluster, pod, flags, flags.executors ? `[${idOf(pod)}] ` : "");
  if (flags.follow) await Promise.all(pods.map(print));
  else for (const pod of pods) await print(pod);
  return 0;
}
