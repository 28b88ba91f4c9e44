// A user's way to a history server inside the cluster: port-forwarding, with that user's own rights.
import type { Duplex } from "node:stream";
import { connect as connectTls } from "node:tls";
import type { V1Service } from "@kubernetes/client-node";
import type { Access } from "../kube/access.ts";
import type { KubeClient } from "../kube/client.ts";
import { portOf } from "../kube/config/proxy.ts";
import { hasStatus } from "../kube/errors.ts";
import { selectorOf } from "../kube/list.ts";
import type { List, Pod } from "../kube/model/objects.ts";
import { pathOf, podPath } from "../kube/model/paths.ts";
import { conditionOf } from "../kube/model/pod-state.ts";
import { forwardPort } from "../kube/streams.ts";
import { HistoryUnreachable } from "./client.ts";

const SERVICE_HOST = /^([a-z\d-]+)\.([a-z\d-]+)\.svc(\.|$)/;

async function findBackend(
  client: KubeClient,
  url: URL,
  name: string,
  namespace: string,
): Promise<[path: string, port: number]> {
  const service = await client.find<V1Service>(pathOf("v1", "services", namespace, name));
  const wanted = portOf(url);
  const { selector = {}, ports = [] } = service?.spec ?? {};
  const target = ports.find(({ port }) => port === wanted)?.targetPort;
  const labelSelector = selectorOf(selector);
  if (target === undefined || labelSelector === "")
    throw new HistoryUnreachable(
      `There is no Service ${name} in namespace ${namespace} with pods behind port ${wanted}; name the history server with --history-server`,
    );
  const { items } = await client.get<List<Pod>>(pathOf("v1", "pods", namespace), { labelSelector });
  const pod = items.find((each) => conditionOf(each, "Ready")?.status === "True");
  const declared = pod?.spec.containers?.flatMap((container) => container.ports ?? []);
  const port = typeof target === "number" ? target : declared?.find((each) => each.name === target)?.containerPort;
  if (pod && port) return [podPath(pod.metadata), port];
  throw new HistoryUnreachable(
    `The history server has no pod that is ready; see: kubectl get pods -n ${namespace} -l ${labelSelector}`,
  );
}

/** Undefined for a server outside the cluster. */
export function serviceOf({ hostname }: URL): { name: string; namespace: string } | undefined {
  const [, name, namespace] = SERVICE_HOST.exec(hostname) ?? [];
  return name && namespace ? { name, namespace } : undefined;
}

/** Undefined for a server outside the cluster, which is called directly. */
export function routeTo(access: Access, client: KubeClient, server: string): (() => Promise<Duplex>) | undefined {
  const url = new URL(server);
  const { name, namespace } = serviceOf(url) ?? {};
  if (name === undefined || namespace === undefined) return undefined;
  let backend: Promise<[string, number]> | undefined;
  return async () => {
    try {
      const socket = await forwardPort(access, ...(await (backend ??= findBackend(client, url, name, namespace))));
      return url.protocol === "https:" ? connectTls({ socket, servername: url.hostname }) : socket;
    } catch (error) {
      // Its pod may have been replaced.
      backend = undefined;
      if (!hasStatus(error, 403)) throw error;
      throw new HistoryUnreachable(
        `You may not reach the history server, which the chart's history.readers would allow: ${error.message}`,
      );
    }
  };
}
