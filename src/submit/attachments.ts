// The ConfigMaps and Secrets that carry the submitter's files, and the fields that name them.
import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { type Role, ROLES, SPARK_CONTAINER } from "../api/names.ts";
import { readManifests } from "../input/manifests.ts";
import { type Problem, Refusal } from "../input/problem.ts";
import { type Conf, K8S } from "../spark/conf/conf.ts";
import { FILES_DIR } from "../spark/pod/upload.ts";
import { type Fields, isMap } from "../text/json.ts";
import { readSmallFile } from "./gather.ts";
import { findKeyMaterial } from "./key-material.ts";
import { KEYS_DIR, type LocalFile, type LocalFiles, MAX_INLINE_KIB, pathOnDisk } from "./local-files.ts";
import type { Submitter } from "./submitter.ts";
import { take, type Target } from "./target.ts";

export interface Attachment {
  apiVersion: "v1";
  kind: "ConfigMap" | "Secret";
  metadata: { name: string; namespace?: string };
  data?: Record<string, string>;
  binaryData?: Record<string, string>;
}

export interface AttachedFile {
  key: string;
  path: string;
  bytes: Uint8Array;
}

/** A manifest in the making. */
export interface Draft {
  name: string;
  target: Target;
  conf: Conf;
  submitter: Submitter;
  attachments: Attachment[];
  /** By the name of a Secret: the files that it is made of. */
  secretFiles: Map<string, AttachedFile[]>;
  notes: string[];
  warnings: Problem[];
  set: (path: string, value: unknown, origin?: string) => void;
  append: (path: string, item: unknown) => void;
}

export function toKey(name: string): string {
  return name.replace(/[^\w.-]|^\.(?=\.|$)/g, "_").slice(-200);
}

/** Returns the object's name. */
export function attach(draft: Draft, kind: Attachment["kind"], suffix: string, files: AttachedFile[]): string {
  const name = `${draft.name}-${suffix}`;
  const attachment: Attachment = { apiVersion: "v1", kind, metadata: { name } };
  for (const { key, bytes: content } of files) {
    const bytes = Buffer.from(content);
    // Text stays readable, unless YAML might not give it back byte for byte.
    const isText = kind === "ConfigMap" && isUtf8(bytes) && !/[^\P{C}\n\t]|[\u2028\u2029]/u.test(bytes.toString());
    const field = isText || kind === "Secret" ? "data" : "binaryData";
    attachment[field] = { ...attachment[field], [key]: bytes.toString(isText ? "utf8" : "base64") };
  }
  draft.attachments.push(attachment);
  if (kind === "Secret") draft.secretFiles.set(name, files);
  return name;
}

/** The roles that run in pods. */
export function podRoles({ target }: Draft): readonly Role[] {
  return target.master.kind === "kubernetes" ? ROLES : ["driver"];
}

export function mountVolume(
  draft: Draft,
  name: string,
  source: Fields,
  mountPath: string,
  roles: readonly Role[],
): void {
  draft.append("volumes", { name, ...source });
  for (const role of roles) draft.append(`${role}.volumeMounts`, { name, mountPath });
}

function attachAndMount(draft: Draft, kind: Attachment["kind"], files: LocalFile[]): void {
  if (files.length === 0) return;
  const isPlain = files.every(({ name }) => toKey(name) === name);
  const keyed = files.map(({ name, path }, index) => ({
    name,
    path,
    key: isPlain ? name : `${index}-${toKey(name)}`,
    bytes: draft.submitter.read(path),
  }));
  const items = isPlain ? undefined : keyed.map(({ key, name }) => ({ key, path: name }));
  const roles = files.some(({ isForExecutors }) => isForExecutors) ? podRoles(draft) : (["driver"] as const);
  if (kind === "Secret")
    mountVolume(draft, "keys", { secret: { secretName: attach(draft, kind, "keys", keyed), items } }, KEYS_DIR, roles);
  else
    mountVolume(draft, "files", { configMap: { name: attach(draft, kind, "files", keyed), items } }, FILES_DIR, roles);
}

/** Returns the files that are too large for that, and must be uploaded. */
export function attachFiles(draft: Draft, files: LocalFiles): LocalFile[] {
  const [keys, others] = [files.all.filter(({ secret }) => secret), files.all.filter(({ secret }) => !secret)];
  const needsUpload = files.bytes > MAX_INLINE_KIB * 1024;
  if (needsUpload) draft.set("awaitUpload", true);
  else attachAndMount(draft, "ConfigMap", others);
  attachAndMount(draft, "Secret", keys);
  for (const { path, secret } of keys) draft.notes.push(`${path} goes into a Secret, as it seems to hold ${secret}`);
  return needsUpload ? others : [];
}

function takeFile({ conf, submitter }: Draft, key: string): { path: string; bytes: Uint8Array } | undefined {
  const [location, origin] = [conf.get(key), conf.originOf(key)];
  const path = location && pathOnDisk(location, origin);
  if (!path) return undefined;
  conf.delete(key);
  return { path, bytes: readSmallFile(submitter, path, origin) };
}

export function attachKerberos(draft: Draft): void {
  const [keytab, krb5] = [takeFile(draft, "spark.kerberos.keytab"), takeFile(draft, `${K8S}.kerberos.krb5.path`)];
  if (keytab) {
    const key = toKey(basename(keytab.path));
    draft.set(
      "kerberos.keytabSecret",
      { name: attach(draft, "Secret", "keytab", [{ ...keytab, key }]), key },
      "--keytab",
    );
  }
  if (krb5 === undefined) return;
  const secret = findKeyMaterial(krb5.path, krb5.bytes);
  if (secret)
    throw new Refusal(`${K8S}.kerberos.krb5.path`, `must name a krb5.conf, but ${krb5.path} seems to hold ${secret}`);
  draft.set("kerberos.krb5ConfigMap", attach(draft, "ConfigMap", "krb5", [{ ...krb5, key: "krb5.conf" }]));
}

export function inlinePodTemplates(draft: Draft): void {
  for (const role of ROLES) {
    const file = takeFile(draft, `${K8S}.${role}.podTemplateFile`);
    if (file === undefined) continue;
    const [{ metadata, spec } = {}] = readManifests(file.bytes, file.path, "Pod");
    const wanted = take(draft.conf, `${K8S}.${role}.podTemplateContainerName`);
    const containers: Fields[] =
      isMap(spec) && Array.isArray(spec["containers"]) ? spec["containers"].filter(isMap) : [];
    const main = containers.find(({ name }) => wanted !== undefined && name === wanted);
    if (main) main["name"] = SPARK_CONTAINER[role];
    draft.set(`${role}.template`, { metadata, spec }, file.path);
  }
}
