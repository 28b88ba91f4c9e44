// Tells the files that must travel in a Secret, by their content and by their name. In doubt, a file is one.
import { basename } from "node:path";
import { asciiOf } from "../input/decode.ts";
import { type Entry, entriesOf } from "./archives.ts";

const MAX_UNPACKED_BYTES = 32 * 2 ** 20;
const MAX_NESTED_ARCHIVES = 4;

/** A file of settings may be needed for its other lines. */
export const A_PASSWORD = "a password";

const SEQUENCE = "30(?:[0-7].|80|81..|82.{4}|83.{6})";
/** Of the first bytes, in hexadecimal. */
const SIGNATURES: [RegExp, string][] = [
  [/^050[12](0000|ffff|..0.0000)/, "a keytab"],
  [/^050[34]00/, "Kerberos tickets"],
  [/^(feedfeed|cececece)/, "a key store"],
  [new RegExp(`^${SEQUENCE}020103`), "a key store"],
  [new RegExp(`^${SEQUENCE}02010[01](30|02|04)`), "a private key"],
  [new RegExp(`^(${SEQUENCE}){2,3}06..2a864886f70d010[5c]`), "a private key"],
  [/^484454530[01]/, "Hadoop tokens"],
];

const MARKS: [RegExp, string][] = [
  [/BEGIN [A-Z\d ]{0,20}PRIVATE KEY|PuTTY-User-Key-File|AGE-SECRET-KEY-|client-key-data"?:/, "a private key"],
  [/"type"\s*:\s*"(service_account|authorized_user)"/, "a cloud account's key"],
  [/(?<![\w-])eyJ[\w-]{8,2000}\.eyJ[\w-]{8}/, "a token"],
];

const KEY_NAME =
  /\.(keytab|kt|jks|jceks|bcfks|p12|pfx|pkcs12|p8|pk8|ppk|key|sso|ccache)$|(^|\.)(key|trust)store$|^krb5cc|^id_(rsa|dsa|ecdsa|ed25519)$/i;
const PASSWORD_NAME = /(^|[._-])(passw(or)?ds?|secrets?|credentials?|token)(\.\w+)?$|^\.(netrc|pgpass)$/i;
const CODE = /\.(pyi?|pyc|r|scala|java|class|sql|js|html|md|rst|jar|zip|whl|egg)$/i;

// A name that ends so holds the secret itself, where `password.file` or `tokenizer` does not.
const NAME =
  "(?:passw(?:or)?d|passphrase|(?<![a-z])(?:pwd|pass)|secret|(?:secret|access|account|api|private|encryption)[._-]?key|account\\.key\\.[\\w.]{1,80}|(?:auth|access|api|refresh|session|sas|bearer)[._-]?token|(?<![\\w.-])token|user\\.info)";
// Neither a switch, nor a placeholder that is filled in later.
const VALUE = `(?!(?:true|false|null|none)\\b|\\$[{(]|\\$[A-Z_]+\\b|%[s(])[^\\s"'<{\\\\]`;
const IN_ANY_TEXT = [
  `${NAME}(?:\\\\?["']\\]?)?[ \\t]{0,40}(?:[=:]|<-)[ \\t]{0,40}\\\\?["']${VALUE}`,
  `\\(["'][\\w.-]{0,200}${NAME}["'],\\s{0,40}["']${VALUE}`,
  `[?&;]${NAME}=${VALUE}`,
  `://[^\\s/:@]{0,256}:${VALUE}[^\\s/@]{0,256}@`,
];
const IN_SETTINGS = [
  `${NAME}[ \\t]{0,40}[=:][ \\t]{0,40}${VALUE}`,
  `^[ \\t]{0,40}[\\w.-]{0,200}${NAME}[ \\t]{1,80}${VALUE}\\S*[ \\t\\r]*$`,
  `${NAME}(?:\\s{0,40}</name>\\s{0,200}<value)?>\\s{0,40}(?:<!\\[CDATA\\[)?${VALUE}`,
];
const PASSWORD_IN_CODE = new RegExp(IN_ANY_TEXT.join("|"), "im");
const PASSWORD_IN_SETTINGS = new RegExp([...IN_ANY_TEXT, ...IN_SETTINGS].join("|"), "im");

export function hasKeysName(path: string): boolean {
  return KEY_NAME.test(basename(path));
}

function findInFile({ name, bytes }: Entry): string | undefined {
  const text = asciiOf(bytes);
  const starts = [bytes.subarray(0, 32), Buffer.from(/^[\w+/]{16,44}/.exec(text)?.[0] ?? "", "base64")];
  const [, kind] =
    SIGNATURES.find(([signature]) => starts.some((start) => signature.test(start.toString("hex")))) ??
    MARKS.find(([mark]) => mark.test(text)) ??
    [];
  if (kind) return kind;
  if (hasKeysName(name) || (name.endsWith(".pem") && !text.includes("BEGIN CERTIFICATE"))) return "a key";
  const hasPassword = CODE.test(name)
    ? PASSWORD_IN_CODE.test(text)
    : PASSWORD_NAME.test(basename(name)) || PASSWORD_IN_SETTINGS.test(text);
  return hasPassword ? A_PASSWORD : undefined;
}

/** What the file seems to hold, as in "a keytab". Undefined if it holds no secret. */
export function findKeyMaterial(name: string, content: Uint8Array): string | undefined {
  let bytesLeft = MAX_UNPACKED_BYTES;
  const search = (file: Entry, depth: number): string | undefined => {
    for (const entry of entriesOf(file, bytesLeft)) {
      bytesLeft -= entry.bytes.length;
      if (bytesLeft <= 0 || depth === MAX_NESTED_ARCHIVES) throw new Error("too much to search");
      const found = entry.bytes.length > 0 ? search(entry, depth + 1) : undefined;
      if (found) return found;
    }
    return findInFile(file);
  };
  try {
    return search({ name, bytes: Buffer.from(content) }, 0);
  } catch {
    return "files that cannot be searched for keys";
  }
}
