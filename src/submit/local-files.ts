// The files on the submitter's disk that a job needs, and the addresses that they get in its pod.
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Refusal } from "../input/problem.ts";
import { FILES_DIR } from "../spark/pod/upload.ts";
import { sizeOfFile } from "./gather.ts";
import { findKeyMaterial, hasKeysName } from "./key-material.ts";
import type { Submitter } from "./submitter.ts";

export const KEYS_DIR = "/opt/firesteel/keys";

/** A ConfigMap or a Secret holds 1 MiB, names included. */
export const MAX_INLINE_KIB = 900;
export const MAX_UPLOAD_GIB = 4;
const MAX_FILES = 1000;

export interface LocalFile {
  path: string;
  /** Its path under FILES_DIR, or for a secret under KEYS_DIR. */
  name: string;
  bytes: number;
  /** What it holds, if it travels in the Secret. */
  secret?: string;
  isForExecutors?: boolean;
}

function isOnDisk(location: string): boolean {
  return location.startsWith("file:") || !/^[a-z][a-z\d+.-]+:/i.test(location);
}

export function pathOnDisk(location: string, origin: string): string | undefined {
  if (!location.startsWith("file:")) return isOnDisk(location) ? location : undefined;
  try {
    return fileURLToPath(location);
  } catch {
    throw new Refusal(origin, `${location} is not a file's URL; one needs three slashes, file:///`);
  }
}

export class LocalFiles {
  readonly #submitter: Submitter;
  readonly #areOnWorkers: boolean;
  readonly #files = new Map<string, LocalFile>();

  /** `areOnWorkers`: the manager opens the paths itself, on a machine of its own. */
  constructor(submitter: Submitter, areOnWorkers: boolean) {
    this.#submitter = submitter;
    this.#areOnWorkers = areOnWorkers;
  }

  get all(): LocalFile[] {
    return [...this.#files.values()];
  }

  get bytes(): number {
    return this.all.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** The file's path in the pod. */
  add(path: string, origin: string, alias = ""): string {
    const bytes = sizeOfFile(this.#submitter, path, origin);
    const isTaken = this.all.some(({ name }) => name === basename(path));
    // Spark tells files by their names, so a namesake keeps its name, in a directory of its own.
    const name = isTaken ? `_${this.#files.size}/${basename(path)}` : basename(path);
    const file = this.#files.get(resolve(path)) ?? { path, name, bytes, secret: this.#findSecret(path, bytes, alias) };
    this.#files.set(resolve(path), file);
    if (this.#files.size > MAX_FILES)
      throw new Refusal(origin, `brings the local files to more than ${MAX_FILES}; pack them`);
    if (this.bytes > MAX_UPLOAD_GIB * 2 ** 30)
      throw new Refusal(origin, `brings the local files to more than ${MAX_UPLOAD_GIB} GiB; put ${path} at a URL`);
    return `${file.secret ? KEYS_DIR : FILES_DIR}/${file.name}`;
  }

  /** What the Secret has no room for makes the files too large for a ConfigMap too, so it goes straight to the pod. */
  #findSecret(path: string, bytes: number, alias: string): string | undefined {
    const secretBytes = this.all.reduce((sum, file) => sum + (file.secret ? file.bytes : 0), bytes);
    if (secretBytes > MAX_INLINE_KIB * 1024) return undefined;
    return findKeyMaterial(path, this.#submitter.read(path)) ?? (hasKeysName(alias) ? "a key" : undefined);
  }

  /** The URLs for one entry of an option such as --jars, which may be a pattern and may have an #alias. */
  relocate(entry: string, origin: string): string[] {
    const [, location = "", alias = ""] = /^([^#]*)(#.*)?$/s.exec(entry) ?? [];
    const path = pathOnDisk(location, origin);
    if (path === undefined) return [entry];
    if (this.#areOnWorkers && path.startsWith("/")) return [entry];
    if (this.#areOnWorkers)
      throw new Refusal(
        origin,
        `in cluster mode this manager's workers fetch ${path} themselves; give a URL or their own path, or use client mode`,
      );
    const toUrl = (inPod: string): string => `file://${inPod.split("/").map(encodeURIComponent).join("/")}${alias}`;
    return this.#expand(path).map((match) => toUrl(this.add(match, origin, alias.slice(1))));
  }

  #expand(path: string): string[] {
    if (
      !/[*?]/.test(basename(path)) ||
      this.#submitter.inspect(path) ||
      !this.#submitter.inspect(dirname(path))?.isDirectory
    )
      return [path];
    const source = basename(path)
      .replace(/[^\w*?]/g, "\\$&")
      .replace(/\*+/g, ".*")
      .replaceAll("?", ".");
    const matches = this.#submitter.list(dirname(path)).filter((name) => new RegExp(`^${source}$`, "s").test(name));
    return matches.length > 0 ? matches.sort().map((name) => join(dirname(path), name)) : [path];
  }
}
