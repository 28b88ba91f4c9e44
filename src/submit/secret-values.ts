// Tells the settings that hold a secret. One in doubt is moved to a Secret if it can be; only a sure one is refused.
import { assignmentsIn, isNamedAsSecret, isSecretProperty, withoutReferences } from "../text/secret-property.ts";
import { hasSecretShape } from "../text/secrets.ts";

// Azure's properties go on with the account's host name.
const ENDS_IN_SECRET =
  /(secret|pass(wd|word|phrase)?|pwd?|token|cred(ential)?s?|sig(nature)?|sas|key(.?id)?|auth(orization)?|user\.info)((\.[\w-]+){1,2}\.(dfs|blob)\.core\.[\w.]+)?$/i;
/** As in OPENAI_KEY and GITHUB_PAT, but also in spark.my.sort.key. */
const MAY_END_IN_SECRET = /(key|auth|[._-]pat)$/i;
const MIN_KEY_CHARACTERS = 16;

/** One word that mixes letters and digits. */
function looksGenerated(value: string): boolean {
  return /^[^\s/]\S{7,}$/.test(value) && /\d[a-z]/i.test(value) && /[a-z]\d/i.test(value);
}

function isSurelyNamedAsSecret(name: string, value: string): boolean {
  return isNamedAsSecret(name, value) && (ENDS_IN_SECRET.test(name) || looksGenerated(value));
}

/** A password in a URL or in an assignment, a private key or a token. */
export function surelyHoldsSecret(text: string): boolean {
  const value = withoutReferences(text);
  return hasSecretShape(value) || assignmentsIn(value).some(([name, part]) => isSurelyNamedAsSecret(name, part));
}

export function isSurelySecret(name: string, value: string): boolean {
  return isSurelyNamedAsSecret(name, withoutReferences(value)) || surelyHoldsSecret(value);
}

export function mayBeSecret(name: string, value: string): boolean {
  const mayBeKey = MAY_END_IN_SECRET.test(name) && value.length >= MIN_KEY_CHARACTERS && looksGenerated(value);
  return isSecretProperty(name, value) || (mayBeKey && isNamedAsSecret("secret", withoutReferences(value)));
}

/** Of the word at `index` of a command line, which the option before it may name. */
export function isSecretWord(words: readonly unknown[], index: number): boolean {
  const [before, word] = [words[index - 1], words[index]];
  if (typeof word !== "string") return false;
  const option = typeof before === "string" && !word.startsWith("--") ? /^--?([\w.-]+)$/.exec(before)?.[1] : undefined;
  return isSurelySecret(option === undefined ? "" : `-${option}`, word);
}

/** Of a label or an annotation. Many have a name that only speaks of a secret, as checksum/secret does. */
export function isSecretMetadata(name: string, value: string): boolean {
  return isSurelySecret(/(^|\/)(db[.-])?(password|token|api-?key)$/i.test(name) ? name : "", value);
}
