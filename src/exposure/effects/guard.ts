// Keeps a server's NetworkPolicy: before each of its pods exists, and for as long as one does.
import type { Application } from "../../api/application.ts";
import { type Connect, connectSpecSchema } from "../../api/connect-schema.ts";
import { LABEL } from "../../api/names.ts";
import { networkPolicySchema } from "../../api/network-policy-schema.ts";
import type { Ports } from "../../application/effects/ports.ts";
import { serverName, withConnectSettings } from "../../connect/decide/services.ts";
import { applyOwned } from "../../kube/apply.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasOwner, isApplied } from "../../kube/model/owned.ts";
import { podPath, resourcePath } from "../../kube/model/paths.ts";
import { isDriver } from "../../kube/model/pod-state.ts";
import { keyOf, type Store } from "../../runtime/store.ts";
import { DEFAULT_PLATFORM } from "../../spark/model/platform.ts";
import type { Submission } from "../../spark/objects/objects.ts";
import { fieldsOf, valueAt } from "../../text/json.ts";
import type { Found } from "../decide/found.ts";
import { isolates, NETWORK_POLICY, type OtherPolicy, serverPolicy, whyUnreachable } from "../decide/network-policy.ts";
import { isServer, type Server, serverOf } from "../decide/server.ts";

export interface GuardPorts extends Pick<Ports, "client" | "pods" | "settings"> {
  connects: Store<Connect>;
  /** Grouped by their namespace. */
  otherPolicies: Store<OtherPolicy>;
  exposing(key: string): Found[];
}

function ownPolicy(ports: GuardPorts, app: Application): Found | undefined {
  return ports
    .exposing(keyOf(app))
    .find((each) => each.resource === NETWORK_POLICY && hasOwner(each, app.metadata.uid));
}

/** Its peers and its Service are not in its application, which an upgrade does not write again. */
function connectOf(
  { connects }: GuardPorts,
  { metadata: { name, namespace, labels } }: Application,
): Connect | undefined {
  const owner = labels?.[LABEL.connectName];
  return owner && serverName(owner) === name ? connects.get(`${namespace}/${owner}`) : undefined;
}

function describe(ports: GuardPorts, app: Application): Server | undefined {
  const server = serverOf(app, ports.settings.platform ?? DEFAULT_PLATFORM);
  const spec = connectSpecSchema.safeParse(connectOf(ports, app)?.spec).data;
  return server && spec ? withConnectSettings(server, spec) : server;
}

function hasUnreadablePeers(ports: GuardPorts, app: Application): boolean {
  const connect = connectOf(ports, app);
  const read = connect
    ? connectSpecSchema.safeParse(connect.spec)
    : networkPolicySchema.safeParse(fieldsOf(app.spec)["networkPolicy"]);
  return !read.success;
}

export function isIsolated({ otherPolicies }: GuardPorts, namespace: string, labels: Record<string, unknown>): boolean {
  return otherPolicies.group(namespace).some((policy) => isolates(policy, labels));
}

async function apply(ports: GuardPorts, app: Application, server: Server, pod: unknown): Promise<string | undefined> {
  // An edit that is refused must not cut the clients off.
  if (ownPolicy(ports, app) && hasUnreadablePeers(ports, app)) return undefined;
  const labels = fieldsOf(valueAt(pod, "metadata.labels"));
  const hasOther = isIsolated(ports, app.metadata.namespace, labels);
  const wanted = serverPolicy(app, server, ports.settings.platform ?? DEFAULT_PLATFORM, hasOther);
  return isApplied(wanted, ownPolicy(ports, app)) ? undefined : applyOwned(ports.client, wanted, app.metadata.uid);
}

/** Returns why the pod must not be created. Only now may a policy go: until the last pod had, it was a server's. */
export async function guardLaunch(
  ports: GuardPorts,
  app: Application,
  { job, pod }: Submission,
): Promise<string | undefined> {
  const server = isServer(app, job.conf) ? describe(ports, app) : undefined;
  if (server) return apply(ports, app, server, pod);
  const { namespace, name, uid } = ownPolicy(ports, app)?.metadata ?? {};
  if (uid) await ports.client.deleteIf(resourcePath(NETWORK_POLICY, namespace, name), { uid });
  return undefined;
}

/** Returns what is wrong. */
export async function keepGuard(ports: GuardPorts, app: Application): Promise<string[]> {
  if (app.metadata.deletionTimestamp || !(isServer(app) || ownPolicy(ports, app))) return [];
  const driver = ports.pods
    .group(keyOf(app))
    .find(
      (pod) => isDriver(pod) && hasOwner(pod, app.metadata.uid) && /^(Pending|Running)$/.test(pod.status.phase ?? ""),
    );
  const server = driver && describe(ports, app);
  if (!server) return [];
  // The cache has few of its labels, and other policies may select it by any.
  const hasOthers = ports.otherPolicies.group(app.metadata.namespace).length > 0;
  const pod = hasOthers ? await ports.client.find<Pod>(podPath(driver.metadata)) : driver;
  const failures = [
    pod && (await apply(ports, app, server, pod)),
    whyUnreachable(server, ports.settings.platform ?? DEFAULT_PLATFORM),
  ];
  return failures.filter((failure) => failure !== undefined);
}
