// Credential plugins, such as those of EKS, GKE and AKS: `exec` in a kubeconfig. The official client would hide their
// prompts, give them no KUBERNETES_EXEC_INFO, and start one for each request that waits.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { isatty } from "node:tty";
import { decodeText } from "../../input/decode.ts";
import { MIB } from "../../input/limits.ts";
import { messageOf } from "../../text/error-message.ts";
import { type Fields, fieldsOf, textOf } from "../../text/json.ts";
import { parseFields } from "../config/document.ts";
import type { Cluster, Exec } from "../config/entries.ts";
import type { Environment } from "../config/proxy.ts";
import type { Target } from "../config/target.ts";
import type { Tls } from "../transport/dial.ts";

const GROUP = "client.authentication.k8s.io";
// As long as a code for a login in the browser lasts.
const TIME_LIMIT_MINUTES = 15;

/** What a login gives. */
export interface Grant {
  token?: string;
  keyPair?: { cert: string; key: string };
  /** Infinity for one that holds until the API server refuses it. */
  expiresAtMs: number;
  /** The settings of an auth-provider, for its next login, in case the kubeconfig could not take them. */
  renewed?: Record<string, string>;
}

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
  if (basename(command) !== command) return resolve(dirname(kubeconfig), command);
  const folders = (env["PATH"] ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, command)).find(isProgram) ?? command;
}

function describeCluster(cluster: Cluster, authority: Tls["ca"]): object {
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

/** What it says on stderr, such as a code to enter, is shown at once. No error quotes its output or its arguments. */
async function run(command: string, exec: Exec, env: Environment, isInteractive: boolean): Promise<Fields> {
  const lacksTerminal = exec.interactiveMode === "Always" && !isInteractive;
  const hint = lacksTerminal ? "; it has interactiveMode: Always, and standard input is not a terminal" : "";
  const failure = (what: string): Error => new Error(`The login program ${command} ${what}${hint}`);
  const child = spawn(command, exec.args, { env, stdio: [isInteractive ? "inherit" : "ignore", "pipe", "inherit"] });
  let broken: string | undefined;
  const stop = (why: string): void => {
    broken = why;
    child.kill("SIGKILL");
    child.stdout.destroy();
  };
  const timer = setTimeout(stop, TIME_LIMIT_MINUTES * 60_000, `did not end within ${TIME_LIMIT_MINUTES} minutes`);
  let output = Buffer.alloc(0);
  child.stdout.on("data", (chunk: Buffer) => {
    output = Buffer.concat([output, chunk]);
    if (output.length > MIB) stop("printed more than 1 MiB");
  });
  const [code, signal] = await once(child, "close")
    .catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw failure(`cannot be started: ${messageOf(error)}`);
      throw failure(`was not found. ${exec.installHint.trim() || "Install it, or correct its path in the kubeconfig"}`);
    })
    .finally(() => clearTimeout(timer));
  if (broken) throw failure(broken);
  if (code !== 0) throw failure(signal ? `was ended by ${signal}` : `failed with exit code ${code}`);
  try {
    return parseFields(decodeText(output, command));
  } catch {
    throw failure("printed something that is not a JSON object; its messages belong on stderr");
  }
}

export async function runPlugin(exec: Exec, target: Target, ca: Tls["ca"], env: Environment): Promise<Grant> {
  const interactive = exec.interactiveMode !== "Never" && isatty(0);
  const spec = { cluster: exec.provideClusterInfo ? describeCluster(target.cluster, ca) : undefined, interactive };
  const info = JSON.stringify({ kind: "ExecCredential", apiVersion: exec.apiVersion || `${GROUP}/v1beta1`, spec });
  const variables = Object.fromEntries(exec.env.map(({ name, value }) => [name, value]));
  const command = locate(exec.command, target.user.file, env);
  const output = await run(command, exec, { ...env, ...variables, KUBERNETES_EXEC_INFO: info }, interactive);
  const said = (field: string): string => textOf(fieldsOf(output["status"])[field]) ?? "";
  const [token, cert, key] = [said("token"), said("clientCertificateData"), said("clientKeyData")];
  const keyPair = cert && key ? { cert, key } : undefined;
  if (token || keyPair) return { token, keyPair, expiresAtMs: Date.parse(said("expirationTimestamp")) || Infinity };
  throw new Error(`The login program ${command} printed neither a token nor a certificate with its key`);
}
