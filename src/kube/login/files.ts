// Kubeconfigs on disk, and the files that they name.
import { existsSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import pRetry from "p-retry";
import { decodeText } from "../../input/decode.ts";
import { MAX_KUBECONFIG_MIB } from "../../input/limits.ts";
import { messageOf } from "../../text/error-message.ts";
import { type Kubeconfig, mergeKubeconfigs, parseKubeconfig, withProviderSettings } from "../config/document.ts";
import type { User } from "../config/entries.ts";
import type { Environment } from "../config/proxy.ts";
import { readUpTo } from "./small-file.ts";

function readFile(path: string): Buffer {
  const bytes = readUpTo(path, MAX_KUBECONFIG_MIB);
  if (bytes === undefined) throw new Error(`${path} is larger than ${MAX_KUBECONFIG_MIB} MiB, which is the limit`);
  return bytes;
}

/** Where kubectl looks when it is given no file. They need not exist. */
export function usualKubeconfigs(env: Environment): string[] {
  if (env["KUBECONFIG"]) return env["KUBECONFIG"].split(delimiter).filter((file) => file !== "");
  // On Windows, HOME counts only if it has one.
  const files = [env["HOME"], env["USERPROFILE"]].flatMap((home) => (home ? join(home, ".kube/config") : []));
  return [files.find((file) => existsSync(file)) ?? files[0] ?? join(homedir(), ".kube/config")];
}

export function readKubeconfigs(files: string[]): Kubeconfig {
  return mergeKubeconfigs(
    files.map((file) => {
      try {
        return parseKubeconfig(decodeText(readFile(file), file), resolve(file));
      } catch (error) {
        throw new Error(`Cannot read the kubeconfig ${file}: ${messageOf(error)}`);
      }
    }),
  );
}

/** A pipe, as of `--kubeconfig <(command)`, cannot. */
export function canBeReadAgain(file: string): boolean {
  return statSync(file).isFile();
}

/** A path in a kubeconfig starts from that file's folder. */
export function beside(kubeconfig: string, path: string): string {
  return resolve(dirname(kubeconfig), path);
}

function readNamed(what: string, path: string): Buffer {
  try {
    return readFile(path);
  } catch (error) {
    throw new Error(`Cannot read the ${what}: ${messageOf(error)}`);
  }
}

export function readToken(path: string): string {
  const token = decodeText(readNamed("tokenFile", path), path).trim();
  if (token === "") throw new Error(`The tokenFile ${path} is empty`);
  return token;
}

/** A certificate or key, from the file `path` or else from `data`. */
export function readPem(field: string, path: string | undefined, data: string | undefined): Buffer | undefined {
  if (!path && !data) return undefined;
  const pem = path ? readNamed(field, path) : Buffer.from(data ?? "", "base64");
  if (pem.includes("-----BEGIN ")) return pem;
  throw new Error(
    path ? `The ${field} ${path} is not in PEM form` : `The kubeconfig's ${field}-data is not a PEM file in base64`,
  );
}

/** Under kubectl's lock, and in place, so that a link, a mount and the file's owner stay as they are. */
export async function saveProviderSettings({ name, file }: User, settings: Record<string, string>): Promise<void> {
  if (!canBeReadAgain(file)) throw new Error("it is not a file");
  const lock = `${file}.lock`;
  await pRetry(() => writeFileSync(lock, "", { flag: "wx" }), { retries: 4, minTimeout: 50 });
  try {
    const bytes = readFile(file);
    const text = withProviderSettings(decodeText(bytes, file), name, settings);
    writeFileSync(file, bytes.includes("\r") ? text.replaceAll("\n", "\r\n") : text);
  } finally {
    rmSync(lock, { force: true });
  }
}
