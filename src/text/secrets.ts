export const MASK = "*****";

// Spark's own spark.redaction.regex, and the other spellings that storage and JDBC settings use.
const SECRET_WORDS =
  "secret|passw(?:or)?d|passphrase|(?<![a-z])(?:pass|sas)(?![a-z])|pwd|token|credential|signature|(?:access|account|api|private|encryption)[._-]?key";
const SECRET_NAME = new RegExp(SECRET_WORDS, "i");
const ASSIGNMENT = new RegExp(
  `((?:${SECRET_WORDS}|\\bsig)[\\w.-]{0,64}(?:=|["']\\s?:\\s?))("[^"\\n]*"|'[^'\\n]*'|[^\\s&;"']+)`,
  "gi",
);
const URL_PASSWORD = /(:\/\/[^\s/:@]{0,256}:|jdbc:oracle:\w{1,8}:[^\s/@]{1,256}\/)[^\s/]{1,1024}@/g;
const PRIVATE_KEY = /-----BEGIN [A-Z\d ]{0,20}PRIVATE KEY.*?(?:-----END [A-Z\d ]{1,40}-----|$)/gs;
const BEARER = /\b(Bearer )[\w.~+/=-]{8,}/g;

/** All of the above for Spark, which hides a property if its name or its value has a match. */
export const SECRET_IN_JAVA = `(?i:${SECRET_WORDS}|\\bsig=)|${URL_PASSWORD.source.replace("(", "(?:")}|PRIVATE KEY|\\bBearer\\s`;

// Shorter values, such as "true" under spark.security.credentials.enabled, would mask ordinary words.
const MIN_SECRET_CHARACTERS = 4;
const ORDINARY_VALUE = /^(true|false)$/i;

export function looksSecret(name: string): boolean {
  return SECRET_NAME.test(name);
}

export function holdsPrivateKey(text: string): boolean {
  return text.search(PRIVATE_KEY) >= 0;
}

export function maskPrivateKeys(text: string): string {
  return text.replace(PRIVATE_KEY, MASK);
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
        maskPrivateKeys(text),
      )
      .replace(URL_PASSWORD, `$1${MASK}@`)
      .replace(ASSIGNMENT, `$1${MASK}`)
      .replace(BEARER, `$1${MASK}`);
}

export function maskSecrets(text: string, known: readonly string[] = []): string {
  return masking(known)(text);
}
