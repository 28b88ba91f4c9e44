// The names that completion takes from the kubeconfig and the cluster.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { APPLICATION, SCHEDULE } from "../../api/resources.ts";
import { LIST_OF_METADATA } from "../../kube/list.ts";
import { readKubeconfigs, usualKubeconfigs } from "../../kube/login/files.ts";
import { pathOf, resourcePath } from "../../kube/model/paths.ts";
import { withCluster } from "../common/cluster.ts";
import type { Lookup } from "./suggest.ts";

export async function lookUp(lookup: Lookup, given: Map<string, string>): Promise<string[]> {
  // The shell has not expanded the words yet.
  const kubeconfig = given.get("--kubeconfig")?.replace(/^(~|\$HOME)(?=\/)/, homedir);
  if (lookup === "contexts") {
    const files = kubeconfig ? [kubeconfig] : usualKubeconfigs(process.env).filter((file) => existsSync(file));
    return [...new Set(readKubeconfigs(files).contexts.map(({ name }) => name))];
  }

  const flags = { kubeconfig, context: given.get("--context"), namespace: given.get("--namespace") };
  return withCluster(flags, async ({ client, namespace }) => {
    const path =
      lookup === "namespaces"
        ? pathOf("v1", "namespaces")
        : resourcePath(lookup === "schedules" ? SCHEDULE : APPLICATION, namespace);
    const request = { method: "GET", path, accept: LIST_OF_METADATA, retries: 0 } as const;
    const { items } = await client.json<{ items: { metadata: { name: string } }[] | null }>(request);
    return (items ?? []).map(({ metadata }) => metadata.name);
  });
}
