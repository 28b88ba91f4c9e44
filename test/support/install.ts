// The chart, installed by real Helm into a test's namespace, where the operator runs under its own RBAC.
import { expect } from "vitest";
import { helm } from "./helm.ts";
import { eventually, installCrds, list, removeCrds } from "./kube.ts";
import { closeNamespaces } from "./namespace.ts";

/** The CRDs are there already, as they are for anyone who moves over from another operator. */
export function installChart(home, values = {}, chart = "helm") {
  return helm(
    ["upgrade", "--install", "firesteel", chart, "-n", home.name, "--wait", "--take-ownership", "--force-conflicts"],
    values,
  );
}

/** Also puts back CRDs that no release has claimed, which an uninstall does not. */
export async function removeInstall(home) {
  await helm(["uninstall", "firesteel", "-n", home.name, "--ignore-not-found"]);
  await closeNamespaces();
  await eventually(async () => expect(await list("pods", undefined, "app.kubernetes.io/name=firesteel")).toEqual([]));
  await removeCrds();
  await installCrds();
}

export async function operatorErrors(home) {
  // A pod that an upgrade has replaced may go at any moment.
  const pods = (await home.list("pods", "app.kubernetes.io/name=firesteel")).filter(
    ({ metadata }) => !metadata.deletionTimestamp,
  );
  const log = (await Promise.all(pods.map(({ metadata }) => home.log(metadata.name)))).join("");
  expect(log).toContain('"level":"info"');
  return log.split("\n").filter((line) => /"level":"(error|warn)"/.test(line));
}
