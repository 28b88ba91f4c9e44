// Where a Connect server would run otherwise under kubeflow/spark-operator.
import { type Problem, problemAt } from "../../input/problem.ts";
import { CLIENT_PORT, CONNECT_PORT_KEY, isBehindProxy } from "../model/connect.ts";
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { serverProperties, type ServerProperty } from "../pod/server-variables.ts";

export const PEER = "kubeflow/spark-operator";

/** Spark's own ${env:X} and ${spark.x}, and Hadoop's ${env.X}, mean nothing to a shell. */
const FOR_A_SHELL = /\$(\(|\{\w+(\}|:?[-=?+])|[A-Z_]\w|[a-z]+_)/;
const SHELL_QUOTING = /^(["']).*\1$|\\[ &;|$()<>"']/s;
const SHAPES_THE_POD =
  /^spark\.kubernetes\.(node\.selector|driverEnv|driver\.(node\.selector|secrets|secretKeyRef|volumes))\./;

function doubtAbout({ key, rest, expanding }: ServerProperty): string | undefined {
  if (SHELL_QUOTING.test(rest))
    return `keeps its quotes and backslashes, which a shell takes off under ${PEER}; remove them unless they are meant`;
  if (FOR_A_SHELL.test(rest))
    return `keeps its $ as text, which a shell expands under ${PEER}; only $NAME of a variable in spec.driver.template is expanded`;
  if (SHAPES_THE_POD.test(key))
    return `shapes the server's pod, which it does not under ${PEER}; put it into the template of the pods that it is meant for`;
  if (key === "spark.driver.host" && expanding === undefined)
    return `is where the executors will look for the server, though ${PEER} ignores it; remove it unless that is meant`;
  return undefined;
}

function inPort({ conf }: Job, { spec }: PodDraft): Problem[] {
  const port = conf.get(CONNECT_PORT_KEY);
  if (!port || Number(port) === CLIENT_PORT || !spec.containers?.length) return [];
  if (isBehindProxy(Object.fromEntries(conf.under("")), [...spec.containers, ...(spec.initContainers ?? [])]))
    return [];
  const message = `is where the Service leads, past any proxy on ${CLIENT_PORT}; if a sidecar is one, declare that port in it`;
  return [{ path: conf.originOf(CONNECT_PORT_KEY), message }];
}

export function findServerDifferences(job: Job, server: PodDraft): Problem[] {
  const inProperties = serverProperties(job, server).flatMap((each) => problemAt(each.origin, doubtAbout(each)));
  return [...inProperties, ...inPort(job, server)];
}
