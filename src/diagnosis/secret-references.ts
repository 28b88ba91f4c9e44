// Where a job's secrets are, so that a diagnosis can quote its output without them.
import { fieldsOf } from "../text/json.ts";
import { looksSecret, maskSecrets } from "../text/secrets.ts";

const SECRET_BY_PROPERTY = /^spark\.kubernetes\.(?:driver|executor)\.(?:secrets\.(.+)|secretKeyRef\..+)$/;
// Their values say where a secret is, or which class fetches it.
const POINTS_TO_A_SECRET = /secretKeyRef|provider|secretName|secretType|redaction\.(\w+\.)?regex|(file|path)$/i;

export interface SecretReferences {
  /** Kubernetes Secrets, by name. */
  names: Set<string>;
  /** Secrets that are written out. */
  values: Set<string>;
}

function addProperty(found: SecretReferences, key: string, value: string): void {
  const match = SECRET_BY_PROPERTY.exec(key);
  if (match) found.names.add(match[1] ?? value.replace(/:.*/s, ""));
  else if (key === "secretName") found.names.add(value);
  else if (looksSecret(key) && !POINTS_TO_A_SECRET.test(key)) found.values.add(value);
}

function walk(found: SecretReferences, value: unknown, isInSecretField: boolean): void {
  if (typeof value !== "object" || value === null) return;
  const fields: Record<string, unknown> = { ...value };
  const { name, value: literal } = fields;
  if (typeof name === "string" && isInSecretField) found.names.add(name);
  if (typeof name === "string" && typeof literal === "string") addProperty(found, name, literal);
  for (const [key, child] of Object.entries(fields)) {
    if (typeof child === "string") addProperty(found, key, child);
    // Pull secrets go to the kubelet, not to the job.
    else if (key !== "imagePullSecrets") walk(found, child, isInSecretField || /secret/i.test(key));
  }
}

/** By shape rather than by field, so that templates and sidecars are covered too. */
export function findSecrets(spec: unknown, properties: Iterable<[string, string]> = []): SecretReferences {
  const found: SecretReferences = { names: new Set(), values: new Set() };
  walk(found, spec, false);
  const given = fieldsOf(spec)["arguments"];
  const words = Array.isArray(given) ? given.map(String) : [];
  for (const [index, word] of words.entries()) {
    const flag = /^(--?[\w.-]+)(?:=(.*))?$/s.exec(word);
    const value = flag?.[2] ?? words[index + 1];
    if (flag?.[1] && value) addProperty(found, flag[1], value);
  }
  for (const [key, value] of properties) addProperty(found, key, value);
  return found;
}

/** The API server quotes the values that it refuses. */
export function maskSecretsOf(spec: unknown, text: string): string {
  return maskSecrets(text, [...findSecrets(spec).values]);
}
