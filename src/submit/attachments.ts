// The ConfigMaps and Secrets that carry the submitter's files, and the fields that name them.
import { isUtf8 } from "node:buffer";
import { basename, join } from "node:path";
import { ROLES, SPARK_CONTAINER } from "../api/names.ts";
import { readManifests } from "../input/manifests.ts";
import { Refusal } from "../input/problem.ts";
import { type Conf, K8S } from "../spark/conf/conf.ts";
import { FILES_DIR } from "../spark/pod/upload.ts";
import { type Fields, isMap } from "../text/json.ts";
import { confDirectory, readSmallFile } from "./gather.ts";
import { type LocalFiles, pathOnDisk } from "./local-files.ts";
import type { Submitter } from "./submitter.ts";
import { take } from "./target.ts";

/** A ConfigMap holds 1 MiB, names included. */
export const MAX_INLINE_KIB = 900;

export interface Attachment {
  apiVersion: "v1";
  kind: "ConfigMap" | "Secret";
  metadata: { name: string; namespace?: string };
  data?: Record<string, string>;
  binaryData?: Record<string, string>;
}

/** A manifest in the making. */
export interface Draft {
  name: string;
  conf: Conf;
  submitter: Submitter;
  attachments: Attachment[];
  notes: string[];
  set: (path: string, value: unknown, origin?: string) => void;
}

function toKey(name: string): string {
  return name.replace(/[^\w.-]|^\.(?=\.|$)/g, "_").slice(-200);
}

function attach(
  draft: Draft,
  kind: Attachment["kind"],
  suffix: string,
  files: [key: string, bytes: Uint8Array][],
): string {
  const attachment: Attachment = { apiVersion: "v1", kind, metadata: { name: `${draft.name}-${suffix}` } };
  for (const [key, content] of files) {
    const bytes = Buffer.from(content);
    // Text stays readable, unless YAML might not give it back byte for byte.
    const isText = kind === "ConfigMap" && isUtf8(bytes) && !/[^\P{C}\n\t]|[\u2028\u2029]/u.test(bytes.toString());
    const field = isText || kind === "Secret" ? "data" : "binaryData";
    attachment[field] = { ...attachment[field], [key]: bytes.toString(isText ? "utf8" : "base64") };
  }
  draft.attachments.push(attachment);
  return attachment.metadata.name;
}

/** Returns whether they are too large for that, and must be uploaded. */
export function attachFiles(draft: Draft, files: LocalFiles): boolean {
  if (files.all.length === 0) return false;
  if (files.bytes > MAX_INLINE_KIB * 1024) {
    draft.set("awaitUpload", true);
    return true;
  }
  const isPlain = files.all.every(({ name }) => toKey(name) === name);
  const keyed = files.all.map((file, index) => ({
    ...file,
    key: isPlain ? file.name : `${index}-${toKey(file.name)}`,
  }));
  const name = attach(
    draft,
    "ConfigMap",
    "files",
    keyed.map(({ key, path }) => [key, draft.submitter.read(path)]),
  );
  const items = isPlain ? undefined : keyed.map((file) => ({ key: file.key, path: file.name }));
  draft.set("volumes", [{ name: "files", configMap: { name, items } }]);
  draft.set("driver.volumeMounts", [{ name: "files", mountPath: FILES_DIR }]);
  return false;
}

function readDirectory(
  { submitter }: Draft,
  directory: string,
  origin: string,
  isWanted: (name: string) => boolean,
): [string, Uint8Array][] {
  const names = submitter
    .list(directory)
    .filter(
      (name) =>
        toKey(name) === name && isWanted(name) && submitter.inspect(join(directory, name))?.isDirectory === false,
    );
  const bytes = names.reduce((sum, name) => sum + (submitter.inspect(join(directory, name))?.bytes ?? 0), 0);
  if (bytes > MAX_INLINE_KIB * 1024)
    throw new Refusal(origin, `${directory} holds more than ${MAX_INLINE_KIB} KiB, too much for a ConfigMap`);
  return names.sort().map((name) => [name, submitter.read(join(directory, name))]);
}

export function attachConfiguration(draft: Draft): void {
  const { submitter, conf } = draft;
  const isSetting = (name: string): boolean => !/^\.|\.(template|example|sh|cmd)$/.test(name);
  const sparkDirectory = confDirectory(submitter);
  if (sparkDirectory && submitter.inspect(sparkDirectory)?.isDirectory) {
    // Spark's own properties have gone into the manifest.
    const files = readDirectory(
      draft,
      sparkDirectory,
      "$SPARK_CONF_DIR",
      (name) => isSetting(name) && !/^spark.*\.(conf|properties)$/.test(name),
    );
    if (files.length > 0) draft.set("sparkConfigMap", attach(draft, "ConfigMap", "spark-conf", files));
  }

  const variable = ["HADOOP_CONF_DIR", "YARN_CONF_DIR"].find((name) => submitter.env[name]);
  const directory = variable && submitter.env[variable];
  if (!directory || conf.has(`${K8S}.hadoop.configMapName`)) return;
  if (!submitter.inspect(directory)?.isDirectory)
    throw new Refusal(`$${variable}`, `there is no directory ${directory}`);
  // Whoever can read ConfigMaps must not get keys that happen to lie there.
  const isKey = (name: string): boolean => /\.(keytab|jks|jceks|p12|key)$|^ssl-server\.xml$/.test(name);
  for (const name of submitter.list(directory).filter(isKey))
    draft.notes.push(`${name} of $${variable} is left out, as it may hold a key`);
  const files = readDirectory(draft, directory, `$${variable}`, (name) => isSetting(name) && !isKey(name));
  draft.set("hadoopConfigMap", attach(draft, "ConfigMap", "hadoop-conf", files));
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
      { name: attach(draft, "Secret", "keytab", [[key, keytab.bytes]]), key },
      "--keytab",
    );
  }
  if (krb5) draft.set("kerberos.krb5ConfigMap", attach(draft, "ConfigMap", "krb5", [["krb5.conf", krb5.bytes]]));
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
