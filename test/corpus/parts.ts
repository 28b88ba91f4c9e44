// Pieces of the specs of scenarios.
import { JAVA_HOME } from "../../dev/cluster/layers.ts";
import { expect } from "vitest";
import { eventually } from "../support/kube.ts";
import { merge } from "../support/specs.ts";

export const OLD = ["3.5.10"];
export const BOTH = ["4.3.0", "3.5.10"];
export const EVERY_LAYOUT = ["json", "pattern"];
export const NOTHING = "System.out.println();";

export function mounted(mountPath, source, role = "driver", name = "v") {
  return { volumes: [{ name, ...source }], [role]: { volumeMounts: [{ name, mountPath }] } };
}

/** Whatever Java the image has. */
export function onJava17(role = "driver") {
  const java = mounted("/java", { hostPath: { path: JAVA_HOME } }, role, "java");
  return merge(java, { [role]: { env: [{ name: "JAVA_HOME", value: "/java" }] } });
}

/** An artifact's jars, or those of them that `pattern` names, on the driver's class path. */
export function withJars({ directory }, pattern = "*") {
  return merge(mounted("/tools", { hostPath: { path: directory } }), { driver: { classPath: `/tools/${pattern}` } });
}

export async function withSecret(space) {
  await space.create("secrets", { metadata: { name: "login" }, stringData: { word: "correct-horse" } });
  return { driver: { envSecretKeyRefs: { WORD: { name: "login", key: "word" } } } };
}

export async function setQuota(space, hard) {
  await space.create("resourcequotas", { metadata: { name: "team" }, spec: { hard } });
  await eventually(async () => expect((await space.get("resourcequotas", "team")).status.used).toBeDefined());
}

/** A ConfigMap with these files, mounted in the driver alone. */
export async function withFiles(space, path, data) {
  await space.create("configmaps", { metadata: { name: "files" }, data });
  return { driver: { configMaps: [{ name: "files", path }] } };
}

export function withVariable(name, value, role = "driver") {
  return { [role]: { env: [{ name, value }] } };
}
