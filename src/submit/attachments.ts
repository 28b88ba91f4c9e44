// The ConfigMaps and Secrets that carry the submitter's files, and the volumes that show them.
import { isUtf8 } from "node:buffer";
import type { Role } from "../api/names.ts";
import { FILES_DIR, KEYS_DIR } from "../spark/pod/upload.ts";
import type { Fields } from "../text/json.ts";
import { type AttachedFile, type Attachment, type Draft, podRoles } from "./draft.ts";
import { type LocalFile, type LocalFiles, MAX_INLINE_KIB } from "./local-files.ts";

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
  for (const { path } of others.filter((file) => needsUpload && file.isForExecutors && podRoles(draft).length > 1))
    draft.warnings.push({ path, message: "is uploaded to the driver alone, so the executors go without it" });
  return needsUpload ? others : [];
}
