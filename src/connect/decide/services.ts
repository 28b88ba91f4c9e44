// The Services in front of a Connect server, and who reaches it through them.
import * as z from "zod";
import type { V1ServicePort } from "@kubernetes/client-node";
import type { Connect, ConnectSpec } from "../../api/connect-schema.ts";
import { LABEL } from "../../api/names.ts";
import { type Container, intOrString, text } from "../../api/pod-schema.ts";
import { CONNECT, controlledBy } from "../../api/resources.ts";
import { exposedName, SERVICE } from "../../exposure/decide/objects.ts";
import { isPublished, OUTSIDE, type Server } from "../../exposure/decide/server.ts";
import type { With } from "../../kube/model/objects.ts";
import type { Wanted } from "../../kube/model/owned.ts";
import { CLIENT_PORT, CONNECT_PORT_KEY, isBehindProxy } from "../../spark/model/connect.ts";
import { templateContainer } from "../../spark/model/pod-draft.ts";
import { textOf } from "../../text/json.ts";

type Base = NonNullable<ConnectSpec["server"]["service"]>;

const askedPort = z.looseObject({ name: text.optional(), port: z.int(), targetPort: intOrString.optional() });

// The CRD lets any Service through. What cannot be read publishes nothing more than the port for clients.
const publishingSchema = z.object({
  type: text.catch(""),
  ports: z.array(askedPort).catch([]),
  externalIPs: z.array(text).catch([]),
  externalTrafficPolicy: text.catch(""),
  loadBalancerSourceRanges: z.array(text).catch([]),
});

export type ServicePort = With<V1ServicePort, "name" | "targetPort">;

export interface WantedService extends Wanted {
  spec: { ports: ServicePort[]; selector: Record<string, string> };
}

export function serverName(name: string): string {
  return `${name}-server`;
}

export function listeningPort({ sparkConf }: ConnectSpec): number {
  return Number(sparkConf?.[CONNECT_PORT_KEY]) || CLIENT_PORT;
}

function containersOf({ server: { template } }: ConnectSpec): Partial<Container>[] {
  return [...(template?.spec?.containers ?? []), ...(template?.spec?.initContainers ?? [])];
}

function servedPort(spec: ConnectSpec): number {
  const sidecars = containersOf(spec).filter((each) => each !== templateContainer(spec.server.template, "driver"));
  return isBehindProxy(spec.sparkConf, sidecars) ? CLIENT_PORT : listeningPort(spec);
}

function clientsPort(spec: ConnectSpec): ServicePort {
  return { name: "spark-connect-server", port: CLIENT_PORT, targetPort: servedPort(spec), appProtocol: "grpc" };
}

function usualPorts(spec: ConnectSpec): ServicePort[] {
  return [
    { name: "driver-rpc", port: 7078, targetPort: "driver-rpc-port" },
    { name: "blockmanager", port: 7079, targetPort: "blockmanager" },
    { name: "web-ui", port: 4040, targetPort: "spark-ui", appProtocol: "http" },
    clientsPort(spec),
  ];
}

function publishingOf({ server }: ConnectSpec): z.infer<typeof publishingSchema> {
  return publishingSchema.parse(server.service?.spec ?? {});
}

function declaredPorts(spec: ConnectSpec): { name?: string; port: number }[] {
  return containersOf(spec)
    .flatMap(({ ports = [] }) => ports)
    .map((each) => ({ name: textOf(each["name"]), port: Number(each["containerPort"]) }));
}

/** A port that does not say where it leads is one of the usual ones, or a container's, or else the one for clients. */
function targetOf({ name, port, targetPort }: z.infer<typeof askedPort>, spec: ConnectSpec): number | string {
  // kubeflow/spark-operator ignores the target, so 15002 means the server wherever that listens.
  if (targetPort) return targetPort === CLIENT_PORT ? servedPort(spec) : targetPort;
  const usual = usualPorts(spec);
  const known =
    usual.find((each) => each.port === port)?.targetPort ??
    declaredPorts(spec).find((each) => each.port === port)?.port ??
    usual.find((each) => each.name === name)?.targetPort;
  return known ?? servedPort(spec);
}

/** None, for a Service that stays in the cluster. */
function publishedPorts(spec: ConnectSpec): ServicePort[] {
  const { type, ports, externalIPs } = publishingOf(spec);
  if (!isPublished(type) && externalIPs.length === 0) return [];
  if (ports.length === 0) return [clientsPort(spec)];
  return ports.map((asked) => {
    const usual = usualPorts(spec).find(({ port }) => port === asked.port);
    const name = asked.name || (usual?.name ?? `port-${asked.port}`);
    return { ...usual, ...asked, name, targetPort: targetOf(asked, spec) };
  });
}

function toService({ metadata }: Connect, base: Base | undefined, ports: ServicePort[]): WantedService {
  return {
    resource: SERVICE,
    metadata: {
      name: base?.metadata?.name || exposedName(metadata.name, "server"),
      namespace: metadata.namespace,
      labels: {
        ...base?.metadata?.labels,
        [LABEL.createdByOperator]: "true",
        [LABEL.connectName]: metadata.name,
        [LABEL.exposes]: serverName(metadata.name),
      },
      annotations: base?.metadata?.annotations,
      ownerReferences: controlledBy(CONNECT, metadata),
    },
    spec: { ...base?.spec, selector: { [LABEL.appName]: serverName(metadata.name), [LABEL.role]: "driver" }, ports },
  };
}

/** Status names the first, whose port 15002 clients in the cluster dial. */
export function serverServices(connect: Connect, spec: ConnectSpec): WantedService[] {
  const published = publishedPorts(spec);
  const own = toService(connect, spec.server.service, published.length > 0 ? published : usualPorts(spec));
  if (own.spec.ports.some(({ port }) => port === CLIENT_PORT)) return [own];
  const metadata = { name: exposedName(connect.metadata.name, "server-internal") };
  return [toService(connect, { metadata }, usualPorts(spec)), own];
}

/**
 * The merge patch that takes from a Service what `wanted` does not publish, if there is any.
 * An apply would leave what someone else wrote, as kubeflow/spark-operator did its type and its four ports.
 */
export function withdrawal(foundSpec: unknown, { spec }: WantedService): object | undefined {
  const [found, wanted] = [publishingSchema.parse(foundSpec), publishingSchema.parse(spec)];
  const hasOtherPorts = found.ports.some(({ port }) => !spec.ports.some((each) => each.port === port));
  // A port that stays keeps its node port.
  const ports = spec.ports.map(({ name, port, targetPort }) => ({
    ...found.ports.find((each) => each.port === port),
    name,
    port,
    targetPort,
  }));
  const patch = {
    ...(hasOtherPorts && { ports }),
    ...(isPublished(found.type) && !isPublished(wanted.type) && { type: "ClusterIP", loadBalancerSourceRanges: null }),
    ...(found.externalIPs.length > 0 && wanted.externalIPs.length === 0 && { externalIPs: null }),
  };
  return Object.keys(patch).length > 0 ? patch : undefined;
}

/** `server` is what its application alone tells. */
export function withConnectSettings(server: Server, spec: ConnectSpec): Server {
  const { loadBalancerSourceRanges: ranges, externalTrafficPolicy } = publishingOf(spec);
  // Under any other traffic policy, the pod sees a node's address and not the client's.
  const keepsSource = externalTrafficPolicy === "Local" && ranges.length > 0;
  const from = keepsSource ? ranges.map((cidr) => ({ ipBlock: { cidr: cidr.trim() } })) : OUTSIDE;
  const published = publishedPorts(spec).map(({ targetPort }) => ({ port: targetPort, from }));
  const declared = declaredPorts(spec).flatMap(({ name, port }) => (name ? [[name, port] as const] : []));
  return {
    clientPorts: [servedPort(spec)],
    portsByName: { ...server.portsByName, ...Object.fromEntries(declared) },
    options: spec.networkPolicy,
    openings: [...server.openings, ...published],
  };
}
