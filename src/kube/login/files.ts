// Kubeconfigs on disk, and the files that they name.
import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { decodeText } from "../../input/decode.ts";
import { MAX_KUBECONFIG_MIB, MIB } from "../../input/limits.ts";
import { messageOf } from "../../text/error-message.ts";
import { type Kubeconfig, mergeKubeconfigs, parseFields } from "../config/document.ts";
import type { Environment } from "../config/proxy.ts";
import { readUpTo } from "./small-file.ts";

const TOO_LARGE = `is larger than ${MAX_KUBECONFIG_MIB} MiB, which is the limit`;
/** PEM, PEM in base64, or a JSON Web Token. */
const PASTED_SECRET = /-----BEGIN|^LS0tLS1|^eyJ/;

export function readText(path: string): string {
  const bytes = readUpTo(path, MAX_KUBECONFIG_MIB);
  if (bytes === undefined) throw new Error(`${path} ${TOO_LARGE}`);
  return decodeText(bytes, path);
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
        return [resolve(file), parseFields(readText(file))];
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

/** The file of a field, which starts from `kubeconfig`'s folder. The official client would read any size, and quote any path. */
export function namedFile(field: string, path: string | undefined, kubeconfig = "."): string | undefined {
  if (!path) return undefined;
  try {
    if (PASTED_SECRET.test(path)) throw new Error("the field must be the path of a file, and not what the file holds");
    const file = resolve(dirname(kubeconfig), path);
    const stats = statSync(file);
    if (stats.isDirectory() || stats.isCharacterDevice()) throw new Error(`${file} is not a file`);
    if (stats.size > MAX_KUBECONFIG_MIB * MIB) throw new Error(`${file} ${TOO_LARGE}`);
    return file;
  } catch (error) {
    throw new Error(`Cannot read the ${field}: ${messageOf(error)}`);
  }
}
