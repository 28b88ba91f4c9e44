// Writes into a pod's status what a kubelet would, for what the local node cannot cause and for runs of hundreds.
import { expect, onTestFinished } from "vitest";
import { NODE_IP } from "../../dev/node/layout.ts";
import { unless } from "../../src/kube/errors.ts";
import { client, eventually, get, path } from "./kube.ts";

function now(ms = Date.now()) {
  return new Date(ms).toISOString().replace(/\.\d+/, "");
}

export function setStatus(pod, phase, state, more = {}) {
  const { name, namespace, uid } = pod.metadata;
  const [container] = pod.spec.containers;
  const containerStatuses = [
    { name: container.name, image: container.image, imageID: "", ready: phase === "Running", restartCount: 0, state },
  ];
  return client.patch<any>(`${path("pods", namespace, name)}/status`, {
    metadata: { uid },
    status: { phase, containerStatuses, ...more },
  });
}

export function markRunning(pod, more?) {
  return setStatus(pod, "Running", { running: { startedAt: now() } }, more);
}

/** At the one address that the cluster's network has without a node. */
export function markServing(pod) {
  return markRunning(pod, {
    podIP: NODE_IP,
    podIPs: [{ ip: NODE_IP }],
    conditions: [{ type: "Ready", status: "True" }],
  });
}

/** A pod becomes an endpoint only on a node that the API server knows. This one is a cordoned record, with nothing behind it. */
export async function bind({ metadata: { name, namespace } }, atTheEnd = onTestFinished) {
  const { metadata } = await client.create<any>(path("nodes"), {
    metadata: { generateName: "record-" },
    spec: { unschedulable: true },
  });
  atTheEnd(() => client.delete<void>(path("nodes", undefined, metadata.name)));
  await client.create(`${path("pods", namespace, name)}/binding`, {
    metadata: { name },
    target: { name: metadata.name },
  });
}

export function markExited(pod, exitCode, reason = exitCode === 0 ? "Completed" : "Error", atMs = Date.now()) {
  const terminated = { exitCode, reason, startedAt: now(atMs), finishedAt: now(atMs) };
  return setStatus(pod, exitCode === 0 ? "Succeeded" : "Failed", { terminated });
}

/** The application's nth driver pod, counting from 1, once it exists. */
export function nthDriver(space, number, name = "app") {
  return eventually(() => {
    expect(space.drivers(name).length).toBeGreaterThanOrEqual(number);
    return space.drivers(name)[number - 1];
  });
}

/** An executor pod as Spark would label and own it, which no scheduler takes. */
export function addExecutor(space, driver, number) {
  const { labels, name, uid, ownerReferences } = driver.metadata;
  const { apiVersion, kind, name: appName, uid: appUid } = ownerReferences[0];
  return space.create("pods", {
    metadata: {
      name: `${appName}-${uid.slice(0, 8)}-exec-${number}`,
      labels: { ...labels, "spark-role": "executor", "spark-exec-id": String(number) },
      ownerReferences: [
        { apiVersion: "v1", kind: "Pod", name, uid, controller: true },
        { apiVersion, kind, name: appName, uid: appUid },
      ],
    },
    spec: {
      schedulerName: "nobody",
      restartPolicy: "Never",
      containers: [{ name: "spark-kubernetes-executor", image: "apache/spark:4.3.0" }],
    },
  });
}

/** For a pod on a node: waits until it has been told to stop. */
export function toldToStop({ metadata: { name, namespace } }, timeoutMs?) {
  return eventually(async () => {
    const { metadata, spec } = await get("pods", namespace, name);
    expect(metadata.deletionTimestamp ?? spec.activeDeadlineSeconds).toBeDefined();
  }, timeoutMs);
}

/** A kubelet's last two acts for a pod that was stopped. It sends no event. */
export async function reportAndRemove(pod, exitCode, atMs = Date.now()) {
  const { metadata } = await markExited(pod, exitCode, undefined, atMs);
  const options = { gracePeriodSeconds: 0, preconditions: { uid: metadata.uid } };
  if (metadata.deletionTimestamp)
    await unless([404, 409], client.delete(path("pods", metadata.namespace, metadata.name), options));
}

/** As the scheduler does. */
export async function preempt({ metadata: { name, namespace } }) {
  const target = {
    type: "DisruptionTarget",
    status: "True",
    reason: "PreemptionByScheduler",
    lastTransitionTime: now(),
  };
  await client.patch(
    `${path("pods", namespace, name)}/status`,
    { status: { conditions: [target] } },
    "strategic-merge",
  );
  await client.delete(path("pods", namespace, name));
}
