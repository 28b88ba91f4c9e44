// The chart, installed by real Helm into a test's namespace, where the operator runs under its own RBAC.
import { expect } from "vitest";
import { helm } from "./helm.ts";
import { eventually, installCrds, kubectl, list, removeCrds } from "./kube.ts";
import { closeNamespaces } from "./namespace.ts";

/** The CRDs are there already, as they are for anyone who moves over from another operator. */
export function installChart(home, values = {}, chart = "helm") {
  return helm(
    ["upgrade", "--install", "firesteel", chart, "-n", home.name, "--wait", "--take-ownership", "--force-conflicts"],
    values,
  );
}

const RIGHTS = ["serviceaccounts,roles,rolebindings,clusterroles,clusterrolebindings", "--all-namespaces"];
const OURS = "--selector=app.kubernetes.io/name=firesteel";

/** The accounts and roles of any install, as "kind namespace/name". */
export async function rightsLeft() {
  const { items } = JSON.parse(await kubectl(["get", ...RIGHTS, OURS, "--output=json"]));
  return items.map(({ kind, metadata: { namespace = "", name } }) => `${kind} ${namespace}/${name}`).sort();
}

export async function removeKeptRights() {
  await kubectl(["delete", ...RIGHTS, OURS, "--ignore-not-found"]);
}

export const jobRightsIn = (...names) =>
  names
    .flatMap((name) => ["Role", "RoleBinding", "ServiceAccount"].map((kind) => `${kind} ${name}/firesteel-spark`))
    .sort();

/** Also puts back CRDs that no release has claimed, which an uninstall does not. */
export async function removeInstall(home) {
  await helm(["uninstall", "firesteel", "-n", home.name, "--ignore-not-found"]);
  await closeNamespaces();
  await eventually(async () => expect(await list("pods", undefined, "app.kubernetes.io/name=firesteel")).toEqual([]));
  await removeKeptRights();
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
