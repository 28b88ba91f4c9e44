// The cluster that the demo runs on: the local one, unless a flag names another. Never the user's current context.
import { type ClusterNeeds, withCluster } from "./cluster/cluster.ts";
import { isInstalled } from "./cluster/host.ts";
import { clusterEnv } from "./cluster/kubectl.ts";
import { beside } from "./cluster/sandbox.ts";
import { PlainError } from "./command.ts";
import type { Argv } from "./processes.ts";

export interface Target {
  isLocal: boolean;
  env: NodeJS.ProcessEnv;
  /** Points `kubectl` or `firesteel operator` at the cluster. */
  aim(command: Argv): Argv;
}

export async function withTarget<T>(
  named: { context?: string; kubeconfig?: string },
  needs: ClusterNeeds,
  work: (target: Target) => Promise<T>,
): Promise<T> {
  const flags = Object.entries(named).map(([name, value]) => `--${name}=${value}`);
  if (flags.length === 0) return withCluster(needs, () => work({ isLocal: true, env: clusterEnv(), aim: beside }));
  if (!isInstalled("kubectl")) throw new PlainError("Running on another cluster needs kubectl on the PATH");
  return work({ isLocal: false, env: process.env, aim: (command) => [...command, ...flags] });
}
