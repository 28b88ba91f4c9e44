// The node's way to the API server.
// The client library declares its plain objects as classes, so the lint against spreading a class is off in this directory.
import type { V1Pod, V1PodSpec } from "@kubernetes/client-node";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import type { KubeObject, ObjectMetadata } from "../../src/kube/model/objects.ts";
import { pathOf } from "../../src/kube/model/paths.ts";
import { Store, type StoreOptions } from "../../src/runtime/store.ts";
import { Watcher } from "../../src/runtime/watcher.ts";
import { messageOf } from "../../src/text/error-message.ts";
import { ADMIN_KUBECONFIG, NODE_NAME } from "./layout.ts";

export type Stored<Fields> = Fields & { metadata: ObjectMetadata };
export type Pod = Stored<{ spec: V1PodSpec; status: V1Pod["status"] }>;
export type Recorder = (type: "Normal" | "Warning", reason: string, message: string, fieldPath?: string) => void;

export const client = new KubeClient(loadAccess({ kubeconfig: ADMIN_KUBECONFIG }, {}));

export function complain(error: unknown): void {
  console.error(new Date().toISOString(), messageOf(error));
}

/** Kubernetes keeps whole seconds. */
export function now(): Date {
  return new Date(Math.floor(Date.now() / 1000) * 1000);
}

export function watch<T extends KubeObject>(
  plural: string,
  onChange: StoreOptions<T>["onChange"],
  fieldSelector?: string,
): void {
  const store = new Store<T>({ onChange });
  const settings = { client, store, path: pathOf("v1", plural), fieldSelector, watchSeconds: 300 };
  const watcher = new Watcher<T>({ ...settings, trim: (object) => object, onError: (_, error) => complain(error) });
  void watcher.run(new AbortController().signal);
}

/** Writes a pod's events in order. One that repeats is counted. */
export function eventRecorder({ metadata: { name, namespace, uid } }: Pod): Recorder {
  const written = new Map<string, { name: string; count: number }>();
  let last: Promise<unknown> = Promise.resolve();
  return (type, reason, message, fieldPath) => {
    const key = JSON.stringify([reason, message, fieldPath]);
    const known = written.get(key) ?? { name: `${name}.${process.hrtime.bigint().toString(16)}`, count: 0 };
    written.set(key, known);
    const latest = { count: ++known.count, lastTimestamp: now() };
    const write = (): Promise<unknown> =>
      latest.count > 1
        ? client.patch(pathOf("v1", "events", namespace, known.name), latest)
        : client.create(pathOf("v1", "events", namespace), {
            metadata: { name: known.name },
            involvedObject: { apiVersion: "v1", kind: "Pod", name, namespace, uid, fieldPath },
            source: { component: "kubelet", host: NODE_NAME },
            firstTimestamp: latest.lastTimestamp,
            type,
            reason,
            message,
            ...latest,
          });
    last = last.then(write).catch(complain);
  };
}

/** The values of a ConfigMap or a Secret. Undefined if it is absent and optional. */
export async function readData(
  kind: "configmap" | "secret",
  namespace: string,
  { name = "", optional }: { name?: string; optional?: boolean },
): Promise<Map<string, Buffer> | undefined> {
  type Values = Record<string, string>;
  const found = await client.find<{ data?: Values; binaryData?: Values }>(pathOf("v1", `${kind}s`, namespace, name));
  if (!found && !optional) throw new Error(`${kind} "${name}" not found`);
  const decode = (values: Values = {}, isBase64: boolean): [string, Buffer][] =>
    Object.entries(values).map(([key, value]) => [key, Buffer.from(value, isBase64 ? "base64" : "utf8")]);
  return found && new Map([...decode(found.data, kind === "secret"), ...decode(found.binaryData, true)]);
}
