// Neither kubectl nor Flux runs a hook, so the operator itself lets go of its jobs when it is removed.
import type { Logger } from "pino";
import type { Access } from "../kube/access.ts";
import type { KubeClient } from "../kube/client.ts";
import { hasStatus, unless } from "../kube/errors.ts";
import { listWhere } from "../kube/list.ts";
import { pathOf } from "../kube/model/paths.ts";
import { type Area, planLeaving, type Reach, reachOf, type Served } from "../setup/decide/leaving.ts";
import type { Deployment, Named } from "../setup/decide/model.ts";
import { releaseFinalizers } from "../setup/effects/finalizers.ts";
import { until } from "../setup/effects/poll.ts";
import { findRole, giveUp, roleNamed } from "../setup/effects/removal-rights.ts";
import { messageOf } from "../text/error-message.ts";
import { RemovalAccount } from "./removal-account.ts";

// Longer than a leader may take to stop working.
const LEADERS_TURN_SECONDS = 4;

interface Replica {
  client: KubeClient;
  log: Logger;
  /** Of its Deployment. */
  name: string;
  home: string;
  reach: Reach;
}

/** For the last moment of a replica, when it has stopped working. */
export type Leave = (hasLed: boolean) => Promise<void>;

export async function letGo(client: KubeClient, log: Logger, area: Area): Promise<void> {
  for (const warning of await releaseFinalizers(client, area)) log.warn(warning);
  log.info(area, "our finalizers are off the jobs that no replica will serve");
}

/** Undefined if it is being removed. */
async function findDeployment({ client, name, home }: Replica): Promise<Deployment | undefined> {
  const [deployment, namespace] = await Promise.all([
    client.find<Deployment>(pathOf("apps/v1", "deployments", home, name)),
    client.get<Named>(pathOf("v1", "namespaces", undefined, home)),
  ]);
  return (deployment?.metadata.deletionTimestamp ?? namespace.metadata.deletionTimestamp) ? undefined : deployment;
}

async function resolve(client: KubeClient, reach: Reach): Promise<Served> {
  const { namespaces, namespaceSelector: labelSelector } = reach;
  const found = labelSelector ? await listWhere<Named>(client, pathOf("v1", "namespaces"), { labelSelector }) : [];
  return { namespaces, namespaceSelector: labelSelector, selected: found.map(({ metadata }) => metadata.name) };
}

async function leave(replica: Replica, hasLed: boolean): Promise<void> {
  const { client, log, name, home, reach } = replica;
  const next = await findDeployment(replica);
  const { areas, grants } = planLeaving(await resolve(client, reach), next && (await resolve(client, reachOf(next))));
  const roles = grants.map((namespace) => roleNamed(`${name}-release`, namespace));
  const areGone = async (): Promise<boolean> =>
    !(await Promise.all(roles.map((role) => findRole(client, role)))).some(Boolean);
  // A leader that still works could add a finalizer. But there may be none just now.
  if (!hasLed && (await until(areGone, LEADERS_TURN_SECONDS))) return;
  // A listed namespace may not exist.
  for (const area of areas) await unless([403], letGo(client, log, area));
  // A new install of the same name has taken the rights over.
  if (!next && (await findDeployment(replica))) return;
  for (const role of roles) await giveUp(client, role);
  const account = { apiVersion: "v1", kind: "ServiceAccount", metadata: { name: `${name}-removal`, namespace: home } };
  if (!next) await giveUp(client, roleNamed(`${name}-removal`, home), [account]);
}

/** `name` is that of the operator's own Deployment. */
export function prepareToLeave(access: Access, name: string, reach: Reach, log: Logger, stop: AbortSignal): Leave {
  const account = new RemovalAccount(access, `${name}-removal`);
  void account.keepToken(log, stop);
  return async (hasLed) => {
    const client = await account.client();
    if (!client) return;
    await leave({ client, log, name, home: access.namespace, reach }, hasLed).catch((error: unknown) => {
      // Another replica has finished, or `firesteel uninstall` is at work.
      if (hasStatus(error, 401, 403)) return;
      log.warn({ error: messageOf(error) }, "if the operator was removed, run firesteel uninstall to release its jobs");
    });
  };
}
