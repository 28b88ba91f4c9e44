// A server's NetworkPolicy. Policies add up, so where another one has closed its pod, ours must not open it again.
import type { V1LabelSelector, V1NetworkPolicySpec } from "@kubernetes/client-node";
import { LABEL } from "../../api/names.ts";
import type { Peer } from "../../api/network-policy-schema.ts";
import { APPLICATION, controlledBy, type Resource } from "../../api/resources.ts";
import type { KubeObject } from "../../kube/model/objects.ts";
import type { Wanted } from "../../kube/model/owned.ts";
import type { Platform } from "../../spark/model/platform.ts";
import { exposedName, type Named } from "./objects.ts";
import type { Opening, Server } from "./server.ts";

export const NETWORK_POLICY: Resource = {
  apiVersion: "networking.k8s.io/v1",
  kind: "NetworkPolicy",
  plural: "networkpolicies",
};

/** Someone else's, as the cache keeps it. */
export interface OtherPolicy extends KubeObject {
  spec: Pick<V1NetworkPolicySpec, "podSelector" | "policyTypes">;
}

interface IngressRule {
  from?: Peer[];
  ports?: { port: number | string }[];
}

export function trimPolicy({ metadata: { name, namespace, uid, resourceVersion }, spec }: OtherPolicy): OtherPolicy {
  return {
    metadata: { name, namespace, uid, resourceVersion },
    spec: { podSelector: spec.podSelector, policyTypes: spec.policyTypes },
  };
}

/** Whether it shuts out of a pod with these labels all that no policy admits. */
export function isolates(
  { spec: { podSelector, policyTypes } }: OtherPolicy,
  labels: Record<string, unknown>,
): boolean {
  const { matchLabels = {}, matchExpressions = [] } = podSelector ?? {};
  const holds = ({ key, operator, values }: (typeof matchExpressions)[number]): boolean => {
    const isFound = Object.hasOwn(labels, key) && (values?.length ? values.some((each) => each === labels[key]) : true);
    return isFound === (operator === "In" || operator === "Exists");
  };
  return (
    (policyTypes?.includes("Ingress") ?? true) &&
    Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
    matchExpressions.every(holds)
  );
}

/** A rule without peers would admit everyone. */
function admit(from: Peer[] | undefined, ports: (number | string)[]): IngressRule[] {
  return from?.length ? [{ from, ports: ports.map((port) => ({ port })) }] : [];
}

function portsOfPeers({ options, clientPorts }: Server): (number | string)[] {
  return options?.ports?.length ? options.ports : clientPorts;
}

/** A route's proxy could be any pod, and to admit them all would let each of them past its login. */
function isRouteToClients({ port, from }: Opening, { clientPorts }: Server): boolean {
  return from === undefined && clientPorts.some((each) => each === port);
}

function openRules(server: Server): IngressRule[] {
  // Where the manifest names a port's peers, they are the only ones.
  const named = server.options?.from?.length ? portsOfPeers(server) : [];
  const isNamed = ({ port }: Opening): boolean => named.includes(server.portsByName[port] ?? port);
  const asked = server.openings.filter((each) => !isNamed(each) && !isRouteToClients(each, server));
  return [{ from: [{ podSelector: {} }] }, ...asked.map(({ port, from }) => ({ from, ports: [{ port }] }))];
}

/** Why a route that was asked for leads nowhere. */
export function whyUnreachable(server: Server, platform: Platform): string | undefined {
  const route = server.openings.find((each) => isRouteToClients(each, server));
  if (route === undefined || server.options?.from?.length || platform.serverPeers?.length) return undefined;
  return `The route to port ${route.port} works only from the server's own namespace; name the route's controller in spec.networkPolicy.from`;
}

/** `isIsolated`: another policy selects the server's pod. */
export function serverPolicy({ metadata }: Named, server: Server, platform: Platform, isIsolated: boolean): Wanted {
  const podsOf = (role: string): Pick<V1LabelSelector, "matchLabels"> => ({
    matchLabels: { [LABEL.appName]: metadata.name, [LABEL.role]: role },
  });
  const ingress = [
    ...(isIsolated
      ? admit([{ podSelector: { ...podsOf("executor") } }], ["driver-rpc-port", "blockmanager"])
      : openRules(server)),
    ...admit(server.options?.from, portsOfPeers(server)),
    ...admit(platform.serverPeers, server.clientPorts),
  ];
  return {
    resource: NETWORK_POLICY,
    metadata: {
      name: exposedName(metadata.name, "clients"),
      namespace: metadata.namespace,
      labels: { [LABEL.appName]: metadata.name, [LABEL.createdByOperator]: "true", [LABEL.exposes]: metadata.name },
      ownerReferences: controlledBy(APPLICATION, metadata),
    },
    spec: { podSelector: podsOf("driver"), policyTypes: ["Ingress"], ingress },
  };
}
