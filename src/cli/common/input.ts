import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { MAX_FILE_MIB } from "../../input/limits.ts";
import { readAtMost } from "../../runtime/read-at-most.ts";
import { Refusal } from "../../input/problem.ts";
import { type PropertiesFile, readPropertiesFile } from "../../spark/conf/properties-files.ts";
import { messageOf } from "../../text/error-message.ts";
import { whyNotDefaults } from "../../text/secret-property.ts";

export const DEFAULT_PROPERTIES = "the operator's default properties";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  ELOOP: "is a link that leads back to itself",
  EISDIR: "is a directory, not a file",
  EACCES: "may not be read",
};

export function nameOf(file: string): string {
  return file === "-" ? "standard input" : file;
}

export function whyUnreadable(error: unknown): string {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  return REASONS[code] ?? messageOf(error);
}

/** A file, or standard input for "-". */
export async function readInput(file: string): Promise<Buffer> {
  const bytes = await readAtMost(file === "-" ? process.stdin : createReadStream(file), MAX_FILE_MIB).catch(
    (error: unknown) => {
      throw new Refusal(nameOf(file), whyUnreadable(error));
    },
  );
  if (bytes === undefined) throw new Refusal(nameOf(file), `is larger than ${MAX_FILE_MIB} MiB`);
  return bytes;
}

/** With `sha256`, whoever may edit the file's ConfigMap, but not the operator's pods, cannot change what every job runs. */
export async function readDefaultProperties(file: string | undefined, sha256?: string): Promise<PropertiesFile[]> {
  if (file === undefined) return [];
  const bytes = await readInput(file);
  if (sha256 !== undefined && createHash("sha256").update(bytes).digest("hex") !== sha256)
    throw new Refusal(file, "has been changed since the install; run firesteel install or helm upgrade to put it back");
  const defaults = { ...readPropertiesFile(bytes, nameOf(file)), source: DEFAULT_PROPERTIES };
  const refusal = whyNotDefaults(defaults.lines.map(({ key, value }) => [key, value]));
  if (refusal) throw new Refusal(nameOf(file), refusal);
  return [defaults];
}
