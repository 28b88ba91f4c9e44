// Whether a property holds a secret itself, and not just the way to one. helm/templates/_secrets.tpl has the same rules.
import { looksSecret, maskSecrets } from "./secrets.ts";

// Hadoop, Spark or Kubernetes fills these in where the job runs.
const REFERENCE = /\$\{[^}]*\}|\$\([^)]*\)/g;
// The value is only looked at, as it may hold another.
const ASSIGNMENT = /([\w.-]{1,256})(?:=|["']\s?:\s?)(?=["']?([^\s&;"']{0,16}))/g;
// They say where a secret is, or how it is used.
const ABOUT_A_SECRET =
  /secretKeyRef|\.secrets\.|pullSecrets|redaction|\.(label|annotation)\.|tokenizer|keyprovider|provider\.type|token\.endpoint|(providers?|file|path|dir|name|type|class|impl|endpoint|ur[il]|length|interval|timeout|wait|ratio|binding|exclude|algorithm|itemKey|tokens|renewal\.credentials)$/i;
const NO_SECRET = /^\s*(true|false)?\s*$/i;

function isSecret(name: string, value: string): boolean {
  return (looksSecret(name) || name === "sig") && !ABOUT_A_SECRET.test(name) && !NO_SECRET.test(value);
}

/** By its name, or by a part of its value, such as -Ddb.password=x or a URL's login. */
export function isSecretProperty(key: string, given: string): boolean {
  const value = given.replace(REFERENCE, "");
  if (isSecret(key, value)) return true;
  if (Array.from(value.matchAll(ASSIGNMENT)).some(([, name = "", part = ""]) => isSecret(name, part))) return true;
  // What is left to mask without assignments: a URL's password, a private key or a bearer token.
  const rest = value.replace(/[="']/g, "_");
  return maskSecrets(rest) !== rest;
}

export function secretKeysIn(properties: Iterable<readonly [string, string]>): string[] {
  return Array.from(properties).flatMap(([key, value]) => (isSecretProperty(key, value) ? [key] : []));
}

/** Undefined if the operator's default properties hold no secret. */
export function whyNotDefaults(properties: Iterable<readonly [string, string]>): string | undefined {
  const keys = secretKeysIn(properties);
  if (keys.length === 0) return undefined;
  const cure =
    "Keep it in a Secret, and name that in each job's spec.sparkConfFrom, or see docs/start/install.md#secrets-for-every-job";
  return `${keys.join(", ")} would put a secret into every job's ConfigMap, which the view role may read. ${cure}`;
}
