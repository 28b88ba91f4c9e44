// Credential plugins, such as those of EKS, GKE and AKS: `exec` in a kubeconfig.
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { basename, delimiter, isAbsolute, join } from "node:path";
import { isatty } from "node:tty";
import { messageOf } from "../../text/error-message.ts";
import { type Fields, fieldsOf, textOf } from "../../text/json.ts";
import type { Cluster, Exec } from "../config/entries.ts";
import type { Environment } from "../config/proxy.ts";
import type { Target } from "../config/target.ts";
import { beside } from "./files.ts";
import { runForJson } from "./program.ts";
import { expiryOf, type Proof } from "./proof.ts";

const GROUP = "client.authentication.k8s.io";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Where kubectl finds it: by our PATH and not the plugin's, or from the kubeconfig's folder. Failing that, as written. */
function locate(command: string, kubeconfig: string, env: Environment): string {
  if (basename(command) === command) {
    const folders = (env["PATH"] ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
    return folders.map((folder) => join(folder, command)).find(isProgram) ?? command;
  }
  const path = beside(kubeconfig, command);
  return existsSync(path) || !existsSync(command) ? path : command;
}

function describeCluster(cluster: Cluster, authority: Buffer | undefined): object {
  return {
    server: cluster.server,
    "tls-server-name": cluster["tls-server-name"] || undefined,
    "insecure-skip-tls-verify": cluster["insecure-skip-tls-verify"] || undefined,
    "certificate-authority-data": authority?.toString("base64"),
    "proxy-url": cluster["proxy-url"] || undefined,
    "disable-compression": cluster["disable-compression"] || undefined,
    config: cluster.extensions.find(({ name }) => name === `${GROUP}/exec`)?.extension ?? null,
  };
}

function toProof(output: Fields, command: string): Proof {
  const status = fieldsOf(output["status"]);
  const [token, cert, key] = ["token", "clientCertificateData", "clientKeyData"].map((name) => textOf(status[name]));
  const keyPair = cert && key ? { cert, key } : undefined;
  if (token || keyPair) return { token, keyPair, expiresAtMs: expiryOf(status["expirationTimestamp"]) };
  throw new Error(`The login program ${command} printed neither a token nor a certificate with its key`);
}

export async function runPlugin(
  exec: Exec,
  { cluster, user }: Target,
  authority: Buffer | undefined,
  env: Environment,
): Promise<Proof> {
  const isInteractive = exec.interactiveMode !== "Never" && isatty(0);
  const info = {
    kind: "ExecCredential",
    apiVersion: exec.apiVersion || `${GROUP}/v1beta1`,
    spec: {
      cluster: exec.provideClusterInfo ? describeCluster(cluster, authority) : undefined,
      interactive: isInteractive,
    },
  };
  const variables = Object.fromEntries(exec.env.map(({ name, value }) => [name, value]));
  const command = locate(exec.command, user.file, env);
  const output = await runForJson({
    ...exec,
    command,
    env: { ...env, ...variables, KUBERNETES_EXEC_INFO: JSON.stringify(info) },
    isInteractive,
  }).catch((error: unknown) => {
    if (isInteractive || exec.interactiveMode !== "Always") throw error;
    throw new Error(`${messageOf(error)}; it has interactiveMode: Always, and standard input is not a terminal`);
  });
  return toProof(output, command);
}
