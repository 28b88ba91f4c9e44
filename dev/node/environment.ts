// A container's variables, and the downward API.
import type { V1Container, V1EnvVarSource, V1ResourceFieldSelector, V1ServiceSpec } from "@kubernetes/client-node";
import type { List, KubeObject } from "../../src/kube/model/objects.ts";
import { pathOf } from "../../src/kube/model/paths.ts";
import { parseQuantity } from "../../src/spark/scheduling/pod-requests.ts";
import { valueAt } from "../../src/text/json.ts";
import { client, type Pod, readData } from "./api.ts";
import { API_SERVICE_IP, NODE_IP } from "./layout.ts";
import { ALLOCATABLE } from "./registration.ts";

export type Variables = Map<string, string>;

/** `$(NAME)` of a known variable becomes its value, and `$$` one dollar. */
export function expand(text: string, variables: Variables): string {
  return text.replace(/\$\$|\$\(([^)]*)\)/g, (all, name?: string) =>
    name === undefined ? "$" : (variables.get(name) ?? all),
  );
}

export function fieldOf(pod: Pod, podIP: string, fieldPath: string): string {
  if (fieldPath.startsWith("status.")) return fieldPath.startsWith("status.podIP") ? podIP : NODE_IP;
  const [, map, key] = /^metadata\.(labels|annotations)(?:\['(.*)'\])?$/.exec(fieldPath) ?? [];
  if (map === undefined) return String(valueAt(pod, fieldPath));
  const values = (map === "labels" ? pod.metadata.labels : pod.metadata.annotations) ?? {};
  const lines = Object.entries(values).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  return key === undefined ? lines.sort().join("\n") : (values[key] ?? "");
}

export function resourceOf({ spec }: Pod, selector: V1ResourceFieldSelector, own?: string): string {
  const all = [...spec.containers, ...(spec.initContainers ?? [])];
  const { resources } = all.find(({ name }) => name === (selector.containerName || own)) ?? {};
  const [kind, resource = ""] = selector.resource.split(".");
  const amount =
    kind === "limits" ? (resources?.limits?.[resource] ?? ALLOCATABLE[resource]) : resources?.requests?.[resource];
  return String(Math.ceil(parseQuantity(amount ?? 0, "") / (parseQuantity(selector.divisor ?? 1, "") || 1)));
}

function linkOf(service: string, { clusterIP, ports = [] }: V1ServiceSpec): [string, string][] {
  if (!clusterIP || clusterIP === "None") return [];
  const upper = (name: string): string => name.toUpperCase().replaceAll("-", "_");
  const links = ports.flatMap(({ name, port, protocol = "TCP" }, index) => {
    const [url, each] = [`${protocol.toLowerCase()}://${clusterIP}:${port}`, `PORT_${port}_${protocol}`];
    return Object.entries({
      ...(index === 0 && { SERVICE_HOST: clusterIP, SERVICE_PORT: port, PORT: url }),
      ...(name && { [`SERVICE_PORT_${upper(name)}`]: port }),
      [each]: url,
      [`${each}_PROTO`]: protocol.toLowerCase(),
      [`${each}_PORT`]: port,
      [`${each}_ADDR`]: clusterIP,
    });
  });
  return links.map(([name, value]) => [`${upper(service)}_${name}`, String(value)]);
}

async function serviceLinks({ metadata, spec }: Pod): Promise<Variables> {
  type Services = List<KubeObject & { spec: V1ServiceSpec }>;
  const path = pathOf("v1", "services", metadata.namespace);
  const services = spec.enableServiceLinks ? (await client.get<Services>(path)).items : [];
  return new Map([
    ...linkOf("kubernetes", { clusterIP: API_SERVICE_IP, ports: [{ name: "https", port: 443 }] }),
    ...services.flatMap((service) => linkOf(service.metadata.name, service.spec)),
  ]);
}

async function valueOf(pod: Pod, podIP: string, own: string, source: V1EnvVarSource): Promise<string | undefined> {
  if (source.fieldRef) return fieldOf(pod, podIP, source.fieldRef.fieldPath);
  if (source.resourceFieldRef) return resourceOf(pod, source.resourceFieldRef, own);
  const reference = source.secretKeyRef ?? source.configMapKeyRef;
  if (!reference) throw new Error(`the local cluster cannot read ${Object.keys(source).join()}`);
  const { namespace } = pod.metadata;
  const value = (await readData(source.secretKeyRef ? "secret" : "configmap", namespace, reference))?.get(
    reference.key,
  );
  if (value || reference.optional) return value?.toString();
  const kind = source.secretKeyRef ? "Secret" : "ConfigMap";
  throw new Error(`couldn't find key ${reference.key} in ${kind} ${namespace}/${reference.name}`);
}

export async function variablesOf(pod: Pod, podIP: string, container: V1Container): Promise<Variables> {
  const variables = await serviceLinks(pod);
  for (const { prefix = "", secretRef, configMapRef = {} } of container.envFrom ?? []) {
    const data = await readData(secretRef ? "secret" : "configmap", pod.metadata.namespace, secretRef ?? configMapRef);
    for (const [key, value] of data ?? []) variables.set(prefix + key, value.toString());
  }
  for (const { name, value = "", valueFrom } of container.env ?? []) {
    const resolved = valueFrom ? await valueOf(pod, podIP, container.name, valueFrom) : expand(value, variables);
    if (resolved !== undefined) variables.set(name, resolved);
  }
  return variables;
}
