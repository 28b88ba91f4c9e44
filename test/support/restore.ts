// Backs an application's objects up and restores them, by the rules of Velero.
import { expect } from "vitest";
import { withoutDefaultStatus } from "../../src/api/default-status.ts";
import { hasStatus, unless } from "../../src/kube/errors.ts";
import { client, eventually, path } from "./kube.ts";

const KINDS = {
  configmaps: ["v1", "ConfigMap"],
  pods: ["v1", "Pod"],
  services: ["v1", "Service"],
  networkpolicies: ["networking.k8s.io/v1", "NetworkPolicy"],
  sparkapplications: ["sparkoperator.k8s.io/v1beta2", "SparkApplication"],
  sparkconnects: ["sparkoperator.k8s.io/v1alpha1", "SparkConnect"],
};
const OWNER_LABELS = ["sparkoperator.k8s.io/app-name", "sparkoperator.k8s.io/connect-name"];

/** In the order of their restore. */
export async function backUp(space, name = "app") {
  const isOfIt = ({ metadata }) =>
    metadata.name === name || OWNER_LABELS.some((label) => [name, `${name}-server`].includes(metadata.labels?.[label]));
  const lists = await Promise.all(Object.keys(KINDS).map((plural) => space.list(plural)));
  return Object.keys(KINDS).flatMap((plural, index) =>
    lists[index].filter(isOfIt).map((object) => ({ plural, object })),
  );
}

/** They go as with a lost cluster: the owners first, and whatever their finalizers say. */
export async function lose(space, backup) {
  for (const { plural, object } of backup.toReversed()) {
    const { name } = object.metadata;
    await unless([404], space.delete(plural, name, { gracePeriodSeconds: 0 }));
    await eventually(async () => {
      await unless([404], space.patch(plural, name, { metadata: { finalizers: null } }));
      expect(await space.get(plural, name)).toBeUndefined();
    });
  }
}

function toRestored(plural, object) {
  const { spec } = object;
  const { name, labels, annotations, finalizers } = object.metadata;
  const [apiVersion, kind] = KINDS[plural];
  const metadata = { name, labels: { ...labels, "velero.io/restore-name": "monday" }, annotations, finalizers };
  const isAllocated = plural === "services" && spec.clusterIP !== "None";
  const reset = {
    ...(plural === "pods" && { nodeName: undefined }),
    ...(isAllocated && { clusterIP: undefined, clusterIPs: undefined }),
  };
  return { ...object, status: undefined, apiVersion, kind, metadata, spec: spec && { ...spec, ...reset } };
}

/** In a write of its own, over whatever is there. */
export function restoreStatus(space, { plural, object: { metadata, status } }) {
  return eventually(async () => {
    const found = await space.get(plural, metadata.name);
    await client.replace(`${path(plural, space.name, metadata.name)}/status`, { ...found, status });
  });
}

export async function restore(space, backup, { withStatus = false, without = [] as string[] } = {}) {
  for (const { plural, object } of backup) {
    if (without.includes(plural) || (plural === "pods" && /Succeeded|Failed/.test(object.status.phase))) continue;
    const isNew = await space.create(plural, toRestored(plural, object)).catch((error) => {
      if (!hasStatus(error, 409)) throw error;
    });
    if (isNew && withStatus && plural.startsWith("spark") && withoutDefaultStatus(object).status)
      await restoreStatus(space, { plural, object });
  }
}

/** A backup is known from its restore by their times, which have whole seconds. */
export function nextSecond() {
  const second = Math.floor(Date.now() / 1000);
  return eventually(() => expect(Math.floor(Date.now() / 1000)).toBeGreaterThan(second));
}

export async function loseAndRestore(space, name = "app", options?) {
  const backup = await backUp(space, name);
  await lose(space, backup);
  await nextSecond();
  await restore(space, backup, options);
  return backup;
}
