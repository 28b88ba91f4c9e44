// Gathers what `firesteel check` says of history. It has no line while history is off.
import { serviceOf } from "../../history/route.ts";
import type { KubeClient } from "../../kube/client.ts";
import { unless } from "../../kube/errors.ts";
import { listWhere, selectorOf } from "../../kube/list.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { pathOf } from "../../kube/model/paths.ts";
import type { Finding } from "../../input/problem.ts";
import { historyNeedsOf, checkHistory } from "../decide/check-history.ts";
import type { Deployment } from "../decide/model.ts";
import { flagOf } from "../decide/operators.ts";
import { findLacks } from "./gather-needs.ts";

async function podsBehind(client: KubeClient, server: string): Promise<Pod[] | undefined> {
  const { name, namespace } = (URL.canParse(server) && serviceOf(new URL(server))) || {};
  if (name === undefined) return undefined;
  const path = pathOf("v1", "services", namespace, name);
  const service = await client.find<{ spec: { selector?: Record<string, string> } }>(path);
  if (service === undefined) return [];
  const labelSelector = selectorOf(service.spec.selector);
  return labelSelector ? listWhere<Pod>(client, pathOf("v1", "pods", namespace), { labelSelector }) : undefined;
}

export async function gatherHistory(
  client: KubeClient,
  operator: Deployment | undefined,
  namespace: string,
): Promise<Finding[]> {
  const server = operator && flagOf(operator, "--history-server");
  if (!operator || !server) return [];
  const [pods, lacks] = await Promise.all([
    unless([403], podsBehind(client, server)),
    findLacks(client, namespace, historyNeedsOf(operator)),
  ]);
  return [{ path: "History", ...checkHistory({ server, pods, lacks }, namespace) }];
}
