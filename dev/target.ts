// The cluster that the demo runs on: the local one, unless a flag names another. Never the user's current context.
import { type ClusterNeeds, withCluster } from "./cluster/cluster.ts";
import { isInstalled } from "./cluster/host.ts";
import { clusterEnv } from "./cluster/kubectl.ts";
import { beside } from "./cluster/sandbox.ts";
import { PlainError } from "./command.ts";
import type { Argv } from "./processes.ts";

export interface Target {
  /** It goes when the work ends, so nothing in it needs removing. */
  isTemporary: boolean;
  env: NodeJS.ProcessEnv;
  /** These point `kubectl` or `firesteel` at the cluster. */
  flags: string[];
  wrap(command: Argv): Argv;
}

export async function withTarget<T>(
  named: { context?: string; kubeconfig?: string },
  needs: ClusterNeeds,
  work: (target: Target) => Promise<T>,
): Promise<T> {
  const [empty] = Object.entries(named).find(([, value]) => value === "") ?? [];
  // kubectl would take it for the current context.
  if (empty) throw new PlainError(`--${empty} is empty`);
  const flags = Object.entries(named).map(([name, value]) => `--${name}=${value}`);
  if (flags.length === 0)
    return withCluster(needs, (isTemporary) => work({ isTemporary, env: clusterEnv(), flags, wrap: beside }));
  if (!isInstalled("kubectl")) throw new PlainError("Running on another cluster needs kubectl on the PATH");
  return work({ isTemporary: false, env: process.env, flags, wrap: (command) => command });
}
