// The files on the submitter's disk that a job needs, and the addresses that they get in its pod.
import { basename, isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Refusal } from "../input/problem.ts";
import { URI_LISTS } from "../spark/options/dependencies.ts";
import { FILES_DIR, KEYS_DIR } from "../spark/pod/upload.ts";
import { type Launch, runsOnWorkers } from "./draft.ts";
import { findKeyMaterial, findKeyMaterialOnDisk, hasKeysName } from "./key-material.ts";
import { expandPattern } from "./patterns.ts";
import { adviseLocalUrl, probe, sizeOfFile } from "./submitter.ts";

export const FILE_LISTS = [
  ...URI_LISTS,
  ...["jars", "files", "pyFiles", "archives"].map((kind) => `spark.yarn.dist.${kind}`),
];

/** A ConfigMap or a Secret holds 1 MiB, names included. */
export const MAX_INLINE_KIB = 900;
const MAX_UPLOAD_GIB = 4;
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

export function pathInPod({ name, secret }: LocalFile): string {
  return `${secret ? KEYS_DIR : FILES_DIR}/${name}`;
}

export function toFileUrl(path: string): string {
  return `file://${path.split("/").map(encodeURIComponent).join("/")}`;
}

export class LocalFiles {
  readonly #launch: Launch;
  readonly #files = new Map<string, LocalFile>();

  constructor(launch: Launch) {
    this.#launch = launch;
  }

  get all(): LocalFile[] {
    return [...this.#files.values()];
  }

  get bytes(): number {
    return this.all.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  find(path: string): LocalFile | undefined {
    return this.#files.get(this.#absolute(path));
  }

  /** The file's path in the pod. `isSecret` is for one that its use gives away, whatever it looks like. */
  add(path: string, origin: string, { isSecret = false, isForExecutors = false, advice = "" } = {}): string {
    const bytes = sizeOfFile(this.#launch.submitter, path, origin, advice);
    const isTaken = this.all.some(({ name }) => name === basename(path));
    // Spark tells files by their names, so a namesake keeps its name, in a directory of its own.
    const name = isTaken ? `_${this.#files.size}/${basename(path)}` : basename(path);
    const file = this.find(path) ?? { path, name, bytes, secret: this.#findSecret(path, bytes, isSecret) };
    file.isForExecutors ||= isForExecutors;
    this.#files.set(this.#absolute(path), file);
    if (this.#files.size > MAX_FILES)
      throw new Refusal(origin, `brings the local files to more than ${MAX_FILES}; pack them`);
    if (this.bytes > MAX_UPLOAD_GIB * 2 ** 30)
      throw new Refusal(origin, `brings the local files to more than ${MAX_UPLOAD_GIB} GiB; put ${path} at a URL`);
    return pathInPod(file);
  }

  /** The URLs for one entry of an option such as --jars, which may be a pattern and may have an #alias. */
  relocate(entry: string, origin: string): string[] {
    const { submitter, warnings } = this.#launch;
    const [, location = "", alias = ""] = /^([^#]*)(#.*)?$/s.exec(entry) ?? [];
    const path = pathOnDisk(location, origin);
    if (path === undefined) return [entry];
    if (runsOnWorkers(this.#launch) && isAbsolute(path)) {
      if (expandPattern(submitter, path).some((match) => probe(submitter, match))) this.#leaveToWorkers(path, origin);
      return [entry];
    }
    const matches = expandPattern(submitter, path);
    if (matches.length === 0) warnings.push({ path: origin, message: `${path} matches no file on this machine` });
    const options = { isSecret: hasKeysName(alias.slice(1)), advice: adviseLocalUrl(path) };
    const place = (match: string): string =>
      this.#canSend(match, options.isSecret) ? this.add(match, origin, options) : this.#leaveToWorkers(match, origin);
    return matches.map((match) => toFileUrl(place(match)) + alias);
  }

  /** Standalone workers fetch files from the pod, but over plain HTTP, which is no way for a key. */
  #canSend(path: string, isSecret: boolean): boolean {
    const { master, submitter, notes } = this.#launch;
    if (!runsOnWorkers(this.#launch)) return true;
    if (master.kind !== "standalone") return false;
    const found = submitter.inspect(path);
    if (found?.isDirectory !== false) return true;
    const secret = findKeyMaterialOnDisk(submitter, path, found.bytes) ?? (isSecret ? "a key" : undefined);
    if (secret) notes.push(`${path} is not served to the workers, as it seems to hold ${secret}`);
    return !secret;
  }

  #absolute(path: string): string {
    return resolve(this.#launch.submitter.cwd, path);
  }

  #leaveToWorkers(path: string, origin: string): string {
    const message = `${path} is not sent, so each worker needs it at ${this.#absolute(path)}; or give a URL, or use client mode`;
    this.#launch.warnings.push({ path: origin, message });
    return this.#absolute(path);
  }

  /** What the Secret has no room for makes the files too large for a ConfigMap too, so it goes straight to the pod. */
  #findSecret(path: string, bytes: number, isSecret: boolean): string | undefined {
    const secretBytes = this.all.reduce((sum, file) => sum + (file.secret ? file.bytes : 0), bytes);
    if (secretBytes > MAX_INLINE_KIB * 1024) return undefined;
    return findKeyMaterial(path, this.#launch.submitter.read(path)) ?? (isSecret ? "a key" : undefined);
  }
}
