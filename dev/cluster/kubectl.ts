import { delimiter, join } from "node:path";
import { CACHE_DIR, KUBECONFIG, LOG_DIR, STATE_DIR } from "../paths.ts";
import { succeeds, waitUntil } from "../processes.ts";
import { HELM, KUBECTL } from "./programs.ts";
import { beside } from "./sandbox.ts";

/** With our kubectl and Helm first. */
export const TOOLS_PATH = [KUBECTL.bin, HELM.bin, process.env["PATH"]].join(delimiter);

/** The environment of a command beside the cluster. */
export function clusterEnv(): NodeJS.ProcessEnv {
  // The default cache is named after a user id, which differs there.
  return {
    ...process.env,
    FIRESTEEL_CACHE: CACHE_DIR,
    PATH: TOOLS_PATH,
    KUBECONFIG,
    KUBECACHEDIR: join(STATE_DIR, "kubectl-cache"),
  };
}

export function waitForKubectl(what: string, ...args: string[]): Promise<void> {
  const isDone = (): Promise<boolean> =>
    succeeds(beside(["kubectl", "--request-timeout=10s", ...args]), { env: clusterEnv() });
  return waitUntil(`${what}; the logs are in ${LOG_DIR}`, isDone);
}
