// Tells the settings that hold a secret. One in doubt is moved to a Secret if it can be; only a sure one is refused.
import { isSecretProperty } from "../text/secret-property.ts";
import { maskSecrets } from "../text/secrets.ts";

/** Spark, Hadoop or Kubernetes fills these in later. */
const REFERENCE = /\$\{[^}]{1,200}\}|\$\([\w.-]{1,200}\)/g;
/** The value is not consumed, as it may hold the next one. */
const ASSIGNMENT = /(?<![\w.-])([\w.-]{1,200})(?:=|["']\s?:\s?)(?=["']?([^\s&;"']{0,200}))/g;
const OTHER_SECRET_NAME = /(user\.info|authorization)$/i;
const ORDINARY_VALUE = /^(|true|false|\/[\w./-]+\.[a-z]\w{1,5})$/i;

// Azure's properties go on with the account's host name.
const ENDS_IN_SECRET =
  /(secret|pass(wd|word|phrase)?|pwd|token|credentials?|sig(nature)?|sas|key(.?id)?)((\.[\w-]+){1,2}\.(dfs|blob)\.core\.[\w.]+)?$/i;

function isNamedAsSecret(name: string, given: string): boolean {
  const value = given.replace(REFERENCE, "").trim();
  return !ORDINARY_VALUE.test(value) && (OTHER_SECRET_NAME.test(name) || isSecretProperty(name, "some"));
}

function isSurelyNamedAsSecret(name: string, value: string): boolean {
  const isSure = OTHER_SECRET_NAME.test(name) || ENDS_IN_SECRET.test(name);
  return isSure && isNamedAsSecret(name, value);
}

/** A password in a URL or in an assignment, a private key or a bearer token. */
export function surelyHoldsSecret(text: string): boolean {
  const value = text.replace(REFERENCE, "");
  const withoutAssignments = value.replace(/[="']/g, "_");
  return (
    maskSecrets(withoutAssignments) !== withoutAssignments ||
    Array.from(value.matchAll(ASSIGNMENT)).some(([, name = "", part = ""]) => isSurelyNamedAsSecret(name, part))
  );
}

export function isSurelySecret(name: string, value: string): boolean {
  return isSurelyNamedAsSecret(name, value) || surelyHoldsSecret(value);
}

export function mayBeSecret(name: string, value: string): boolean {
  return isNamedAsSecret(name, value) || isSecretProperty("", value) || surelyHoldsSecret(value);
}
