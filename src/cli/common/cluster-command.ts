// What the commands that work on a cluster share.
import type { Command } from "commander";
import type { Cluster, ClusterFlags } from "./cluster.ts";

export function withContextOptions(command: Command): Command {
  return command
    .option("--context <name>", "instead of the kubeconfig's current context")
    .option("--kubeconfig <file>", "instead of $KUBECONFIG or ~/.kube/config");
}

export async function onCluster(flags: ClusterFlags, work: (cluster: Cluster) => Promise<number>): Promise<void> {
  process.exitCode = await (await import("./cluster.ts")).withCluster(flags, work);
}
