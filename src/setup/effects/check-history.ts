// Gathers what `firesteel check` says of history. It has no line while history is off.
import { serviceOf } from "../../history/route.ts";
import type { KubeClient } from "../../kube/client.ts";
import { hasStatus, unless } from "../../kube/errors.ts";
import { listWhere } from "../../kube/list.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { pathOf } from "../../kube/model/paths.ts";
import type { Finding } from "../decide/finding.ts";
import { historyNeedsOf, judgeHistory, type Need } from "../decide/judge-history.ts";
import type { Deployment } from "../decide/model.ts";
import { flagOf } from "../decide/operators.ts";

async function podsBehind(client: KubeClient, server: string): Promise<Pod[] | undefined> {
  const { name, namespace } = (URL.canParse(server) && serviceOf(new URL(server))) || {};
  if (name === undefined) return undefined;
  const path = pathOf("v1", "services", namespace, name);
  const service = await client.find<{ spec: { selector?: Record<string, string> } }>(path);
  if (service === undefined) return [];
  const labelSelector = Object.entries(service.spec.selector ?? {})
    .map((label) => label.join("="))
    .join();
  return labelSelector ? listWhere<Pod>(client, pathOf("v1", "pods", namespace), { labelSelector }) : undefined;
}

async function isMissing(client: KubeClient, namespace: string, { kind, name }: Need): Promise<boolean> {
  try {
    await client.get(pathOf("v1", kind === "claim" ? "persistentvolumeclaims" : "secrets", namespace, name));
    return false;
  } catch (error) {
    if (!hasStatus(error, 403, 404)) throw error;
    return hasStatus(error, 404);
  }
}

export async function checkHistory(
  client: KubeClient,
  operator: Deployment | undefined,
  namespace: string,
): Promise<Finding[]> {
  const server = operator && flagOf(operator, "--history-server");
  if (!operator || !server) return [];
  const needs = historyNeedsOf(operator);
  const [pods, lacks] = await Promise.all([
    unless([403], podsBehind(client, server)),
    Promise.all(needs.map((need) => isMissing(client, namespace, need))),
  ]);
  const missing = needs.filter((_, at) => lacks[at]);
  return [{ subject: "History", ...judgeHistory({ server, pods, missing }, namespace) }];
}
