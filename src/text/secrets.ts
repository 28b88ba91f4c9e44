export const MASK = "*****";

const SECRET_WORDS = [
  // Spark's own spark.redaction.regex, and the other spellings that storage and JDBC settings use.
  "secret|passw(?:or)?d|passphrase|pwd|token|credential|signature|(?:access|account|api|private|encryption)[._-]?key",
  "(?:(?<![a-z])(?:pass|sas)|(?:db|pg|key|store)pass)(?![a-z])",
  // These only as a name's end: hive.security.authorization.manager is a class.
  "(?:authorization|user\\.info|redis[._]auth|[._-](?:pw|creds)|(?:auth|licen[cs]e|master|sas|shared|signing|storage|sse)[._-]?key)(?![\\w.-])",
].join("|");
const SECRET_NAME = new RegExp(SECRET_WORDS, "i");
const ASSIGNMENT = new RegExp(
  `((?:${SECRET_WORDS}|\\bsig)[\\w.-]{0,64}(?:=|["']\\s?:\\s?| = ?(?=["'])))("[^"\\n]*"|'[^'\\n]*'|(?:Basic |Bearer )?[^\\s&;"']+)`,
  "gi",
);
// Digits before one of /?;, are a port, and a bracket (x5b) opens an IPv6 address.
const URL_PASSWORD =
  /(:\/\/[^\s/:@\x5b]{0,256}:|jdbc:oracle:\w{1,8}:[^\s/@]{1,256}\/)(?:\d{1,64}|(?:\d{0,64}[^\d\s/?;,@]|[?;,@])(?:[^\s/]{0,1024}|[^\s@]{1,1024}))@/g;
const PRIVATE_KEY = /-----BEGIN [A-Z\d ]{0,20}PRIVATE KEY.*?(?:-----END [A-Z\d ]{1,40}-----|$)/gs;
// What announces a token, and the token: a header, a URL's only login or its key, a webhook's path.
const TOKEN = /(\bBearer |\bAuthorization: (?:Basic|Token|ApiKey) )[\w.~+/=-]{8,}/g;
const TOKEN_IN_URL =
  /(https?:\/\/)[\w.~%-]{20,1024}@|([?&](?:key|code)=)[\w%+/=-]{32,}|(hooks\.slack\.com\/services\/)[\w/]+/g;
const JSON_WEB_TOKEN = /\beyJ[\w-]{8,2000}\.eyJ[\w.-]{8,}/g;
const SHAPES = [URL_PASSWORD, TOKEN, TOKEN_IN_URL, JSON_WEB_TOKEN];

/** All of the above for Spark, which hides a property if its name or its value has a match. It captures no group. */
export const SECRET_IN_JAVA = [
  `(?i:${SECRET_WORDS}|\\bsig=)|PRIVATE KEY`,
  ...SHAPES.map(({ source }) => source.replace(/\((?!\?)/g, "(?:")),
].join("|");

// Shorter values, such as "true" under spark.security.credentials.enabled, would mask ordinary words.
const MIN_SECRET_CHARACTERS = 4;
const ORDINARY_VALUE = /^(true|false)$/i;

export function looksSecret(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** A secret that needs no name to be known as one. */
export function hasSecretShape(text: string): boolean {
  return [PRIVATE_KEY, ...SHAPES].some((shape) => text.search(shape) >= 0);
}

/** A function that hides the given values, and whatever else has the shape of a password in a URL or an assignment. */
export function masking(known: readonly string[]): (text: string) => string {
  const parts = known.flatMap((value) => [value, ...value.split("\n")]).map((value) => value.trim());
  const values = [...new Set(parts)]
    .filter((value) => value.length >= MIN_SECRET_CHARACTERS && !ORDINARY_VALUE.test(value))
    .sort((a, b) => b.length - a.length);
  return (text) =>
    values
      .reduce(
        (masked, value) => (masked.includes(value) ? masked.replaceAll(value, MASK) : masked),
        text.replace(PRIVATE_KEY, MASK),
      )
      .replace(URL_PASSWORD, `$1${MASK}@`)
      .replace(ASSIGNMENT, `$1${MASK}`)
      .replace(TOKEN, `$1${MASK}`)
      .replace(TOKEN_IN_URL, (_, scheme?: string, query?: string, path?: string) =>
        scheme ? `${scheme}${MASK}@` : `${query ?? path}${MASK}`,
      )
      .replace(JSON_WEB_TOKEN, MASK);
}

export function maskSecrets(text: string, known: readonly string[] = []): string {
  return masking(known)(text);
}
