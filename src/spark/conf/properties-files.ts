// The properties files that a spec names in ConfigMaps.
import type { Spec } from "../../api/spec-schema.ts";
import { decodeText } from "../../input/decode.ts";
import { Refusal } from "../../input/problem.ts";
import { parseProperties, type PropertyLine } from "./properties.ts";

export interface PropertiesFile {
  source: string;
  lines: PropertyLine[];
}

export interface FileReference {
  /** The field that names it. */
  path: string;
  configMap: string;
  key: string;
  isOptional: boolean;
}

export interface ConfigMapContent {
  data?: Record<string, string>;
  /** Where kubectl puts a file that is not UTF-8. */
  binaryData?: Record<string, string>;
}

/** Lowest precedence first. */
export function referencedFiles({ sparkConfigMap, propertiesFile }: Spec): FileReference[] {
  const defaults = { path: "spec.sparkConfigMap", key: "spark-defaults.conf", isOptional: true };
  return [
    ...(sparkConfigMap ? [{ ...defaults, configMap: sparkConfigMap }] : []),
    ...(propertiesFile ? [{ path: "spec.propertiesFile", ...propertiesFile, isOptional: false }] : []),
  ];
}

export function readPropertiesFile(bytes: Uint8Array, source: string): PropertiesFile {
  return { source, lines: parseProperties(decodeText(bytes, source), source) };
}

export function readReferencedFile(
  reference: FileReference,
  { data = {}, binaryData = {} }: ConfigMapContent,
): PropertiesFile {
  const { configMap, key } = reference;
  const source = `${key} of ConfigMap ${configMap}`;
  const [text, encoded] = [data, binaryData].map((files) => (Object.hasOwn(files, key) ? files[key] : undefined));
  if (text !== undefined) return readPropertiesFile(Buffer.from(text), source);
  if (encoded !== undefined) return readPropertiesFile(Buffer.from(encoded, "base64"), source);
  if (reference.isOptional) return { source, lines: [] };
  const keys = Object.keys({ ...data, ...binaryData }).slice(0, 20);
  throw new Refusal(reference.path, `ConfigMap ${configMap} has no key ${key}; it has: ${keys.join(", ") || "none"}`);
}
