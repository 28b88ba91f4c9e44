// Tells the files that must travel in a Secret, by their content and by their name. In doubt, a file is one.
import { basename } from "node:path";
import { asciiOf } from "../input/decode.ts";
import { type Entry, entriesOf } from "./archives.ts";
import type { Submitter } from "./submitter.ts";

const MAX_UNPACKED_BYTES = 32 * 2 ** 20;
const MAX_NESTED_ARCHIVES = 4;
const SMALL_FILE_BYTES = 900 * 1024;
const UNSEARCHABLE = "files that cannot be searched for keys";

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

const CLOUD_KEY = /"type"\s*:\s*"(service_account|authorized_user)"/;
const MARKS: [RegExp, string][] = [
  [/BEGIN [A-Z\d ]{0,20}PRIVATE KEY|PuTTY-User-Key-File|AGE-SECRET-KEY-|client-key-data"?:/, "a private key"],
  [CLOUD_KEY, "a cloud account's key"],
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
// These names also serve for other things, so they count only with a value that no person would have chosen.
const WEAK_NAME = "(?:token|credential|(?:master|shared|sas|signing|storage)[._-]?key)";
const GENERATED = "(?=[\\w%+/:=-]{0,200}[a-z]\\d)[\\w%+/:=-]{8}";
const IN_ANY_TEXT = [
  `${WEAK_NAME}["']?[ \\t]{0,40}[=:,][ \\t]{0,40}["']${GENERATED}`,
  `(?:[?&]sig=|\\bBearer |Authorization["':, ]{1,8}Basic )${GENERATED}`,
  `jdbc:oracle:\\w{1,8}:\\w{1,128}/${VALUE}[^\\s/@]{0,256}@`,
  // As among SQL's options.
  `[(,]\\s{0,40}'?${NAME}'?[ \\t]{1,40}'${VALUE}`,
  `${NAME}(?:\\\\?["']\\]?)?[ \\t]{0,40}(?:[=:]|<-)[ \\t]{0,40}\\\\?["']${VALUE}`,
  `\\(["'][\\w.-]{0,200}${NAME}["'],\\s{0,40}["']${VALUE}`,
  `[?&;]${NAME}=${VALUE}`,
  `://[^\\s/:@]{0,256}:${VALUE}[^\\s/@]{0,256}@`,
];
const IN_SETTINGS = [
  `${WEAK_NAME}[ \\t]{0,40}[=:][ \\t]{0,40}${GENERATED}`,
  `${NAME}[ \\t]{0,40}[=:][ \\t]{0,40}${VALUE}`,
  `^[ \\t]{0,40}[\\w.-]{0,200}${NAME}[ \\t]{1,80}${VALUE}\\S*[ \\t\\r]*$`,
  `${NAME}(?:\\s{0,40}</name>\\s{0,200}<value)?>\\s{0,40}(?:<!\\[CDATA\\[)?${VALUE}`,
];
const PASSWORD_IN_CODE = new RegExp(IN_ANY_TEXT.join("|"), "im");
const PASSWORD_IN_SETTINGS = new RegExp([...IN_ANY_TEXT, ...IN_SETTINGS].join("|"), "im");

export function hasKeysName(path: string): boolean {
  return KEY_NAME.test(basename(path));
}

function findBySignature(bytes: Buffer): string | undefined {
  const encoded = /^[\w+/]{16,44}/.exec(asciiOf(bytes.subarray(0, 128)))?.[0] ?? "";
  const starts = [bytes.subarray(0, 32), Buffer.from(encoded, "base64")];
  return SIGNATURES.find(([signature]) => starts.some((start) => signature.test(start.toString("hex"))))?.[1];
}

function findInFile({ name, bytes }: Entry): string | undefined {
  const text = asciiOf(bytes);
  const kind = findBySignature(bytes) ?? MARKS.find(([mark]) => mark.test(text))?.[1];
  if (kind) return kind;
  if (hasKeysName(name) || (name.endsWith(".pem") && !text.includes("BEGIN CERTIFICATE"))) return "a key";
  const hasPassword = CODE.test(name)
    ? PASSWORD_IN_CODE.test(text)
    : PASSWORD_NAME.test(basename(name)) || PASSWORD_IN_SETTINGS.test(text);
  return hasPassword ? A_PASSWORD : undefined;
}

/** The libraries in a large jar bring trust stores, sample keys and code that reads keys. None brings these two. */
function findInLargeJar({ name, bytes }: Entry): string | undefined {
  if (name.endsWith(".keytab") || findBySignature(bytes) === "a keytab") return "a keytab";
  return name.endsWith(".json") && CLOUD_KEY.test(asciiOf(bytes)) ? "a cloud account's key" : undefined;
}

function searchWith(find: (file: Entry) => string | undefined, whole: Entry): string | undefined {
  let bytesLeft = MAX_UNPACKED_BYTES;
  const search = (file: Entry, depth: number): string | undefined => {
    for (const entry of entriesOf(file, bytesLeft)) {
      bytesLeft -= entry.bytes.length;
      if (bytesLeft <= 0 || depth === MAX_NESTED_ARCHIVES) throw new Error("too much to search");
      const found = entry.bytes.length > 0 ? search(entry, depth + 1) : undefined;
      if (found) return found;
    }
    return find(file);
  };
  try {
    return search(whole, 0);
  } catch {
    return UNSEARCHABLE;
  }
}

/** What the file seems to hold, as in "a keytab". Undefined if it holds no secret. */
export function findKeyMaterial(name: string, content: Uint8Array): string | undefined {
  return searchWith(findInFile, { name, bytes: Buffer.from(content) });
}

/** The same for a file of any size. Of a large one, no more than its first 32 MiB are searched. */
export function findKeyMaterialOnDisk(submitter: Submitter, path: string, size: number): string | undefined {
  if (size <= SMALL_FILE_BYTES) return findKeyMaterial(path, submitter.read(path));
  const start = {
    name: path,
    bytes: Buffer.from(submitter.read(path, MAX_UNPACKED_BYTES).subarray(0, MAX_UNPACKED_BYTES)),
  };
  const isJar = /\.jar$/i.test(path);
  const found = searchWith(isJar ? findInLargeJar : findInFile, start);
  // A large archive seldom fits the search, which says nothing against it.
  if (found && found !== UNSEARCHABLE) return found;
  return findBySignature(start.bytes) ?? (hasKeysName(path) ? "a key" : undefined);
}
