// A pod's service account, as the kubeconfig that would say the same.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Entry, Kubeconfig } from "../config/document.ts";
import type { Environment } from "../config/proxy.ts";

export const SERVICE_ACCOUNT_DIR = "/var/run/secrets/kubernetes.io/serviceaccount";

/** Undefined outside a pod, and in one without a token. */
export function findServiceAccount(env: Environment, folder: string): Kubeconfig | undefined {
  const [host, port] = [env["KUBERNETES_SERVICE_HOST"], env["KUBERNETES_SERVICE_PORT"] || "443"];
  const [tokenFile, namespaceFile] = [join(folder, "token"), join(folder, "namespace")];
  if (!host || !existsSync(tokenFile)) return undefined;
  const name = "in-cluster";
  const entry = (fields: object): Entry[] => [{ name, file: tokenFile, fields }];
  const server = `https://${host.includes(":") ? `[${host}]` : host}:${port}`;
  const namespace = existsSync(namespaceFile) ? readFileSync(namespaceFile, "utf8").trim() : "";
  return {
    currentContext: name,
    contexts: entry({ cluster: name, user: name, namespace }),
    clusters: entry({ server, "certificate-authority": "ca.crt" }),
    users: entry({ tokenFile }),
  };
}
