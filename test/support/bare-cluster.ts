// For the files that run `firesteel install`, which starts from a cluster that has nothing of ours.
import { expect } from "vitest";
import { PROGRAM } from "../../dev/paths.ts";
import { KUBECONFIG } from "./target.ts";
import { run } from "../../dev/processes.ts";
import { eventually, installCrds, kubectl, removeCrds } from "./kube.ts";
import { closeNamespaces } from "./namespace.ts";

export const firesteel = (...args) => run([process.execPath, PROGRAM, ...args, `--kubeconfig=${KUBECONFIG}`]);

/** What an install has made and not removed, as "kind/name". */
export async function installed() {
  const kinds = "crd,clusterroles,clusterrolebindings,roles,rolebindings,sa,configmaps,deployments,pdb";
  const names = await kubectl([
    "get",
    kinds,
    "-A",
    "-l",
    "app.kubernetes.io/managed-by=firesteel-install",
    "-o",
    "name",
  ]);
  return names.split("\n").filter(Boolean);
}

export async function restoreCluster() {
  await installCrds();
  await closeNamespaces();
  await firesteel("uninstall", "--yes", "--delete-applications");
  await kubectl(["delete", "namespace", "firesteel", "--ignore-not-found"]);
  await removeCrds();
  await eventually(async () => expect(await installed()).toEqual([]));
  await installCrds();
}
