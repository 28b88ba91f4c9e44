// Whether a property holds a secret itself, and not just the way to one. helm/templates/_secrets.tpl has the same rules.
import { hasSecretShape, looksSecret } from "./secrets.ts";
import { shorten } from "./shorten.ts";

const MAX_KEYS_CHARACTERS = 3000;

// Hadoop, Spark, Kubernetes or an agent that reads annotations fills these in where the job runs.
const REFERENCE = /\$\{[^}]{1,200}\}|\$\([\w.-]{1,200}\)|\{\{[^}]{1,200}\}\}|%%\w{1,200}%%/g;
// A partition's directory, as in /token=abc/, is no assignment.
const PATH_IN_STORE = /\b((?:s3a?|gs|abfss?|wasbs?|hdfs):\/\/[^\s/]{1,256}\/)[^\s?;,@]*=/g;
// As in a=b, a = b, "a": "b", a: b and SQL's a 'b', each with the quote that opens the value.
const SIGN =
  /(?:\\?["'])?(?: {1,40}= {0,40}|=|: {1,40})(?: ?\\?["'] ?)?|\\?["'] ?:(?: {0,40}\\?["'])?|["']? {1,40}["']/g;
const OPTION = /((?:^|\s)--[\w.-]{1,200}) +([^\s="'-])/g;
// The value is only looked at, as it may hold another.
const ASSIGNMENT = /(?<![\w.-])([\w.-]+)=(?=([^\s&;"'\\]{0,200}))/g;

// A bucket or an account may have any name.
const NO_PART_OF_NAME = /\.s3a\.bucket\.[^.]+|\.[^.]+\.dfs\.core\..*|tokeni[sz]|[._-]no-passw/gi;
// They say where a secret is, or how it is used.
const ABOUT_A_SECRET =
  /spark\.kubernetes\.(\w+\.)?(secretKeyRef|secrets|label|annotation|service|volumes|node)\.|pullSecrets|redaction\.(\w+\.)?regex|keyprovider|provider\.type|token\.endpoint|(providers?|file|path|dir|name|type|class|impl|factory|endpoint|ur[il]|length|bits|interval|timeout|wait|lifetime|ttl|[._-]ms|ratio|binding|mapping|exclude|algorithm|mechanism|version|[._-]role|scope|column|itemKey|renewal\.credentials)$/i;
// A switch, a shell's variable or command, or the place of a secret.
const NO_SECRET =
  /^([Tt]rue|TRUE|[Ff]alse|FALSE|\$[A-Z_][A-Z_\d]*|\$\(\w+|(arn:|alias\/|(s3a?|gs|abfss?|wasbs?|hdfs|file):\/\/)\S+|\/[a-z\d./_-]*|\/[\w./-]+\.[a-z]\w{1,5})?$/;
// Data has tokens and signatures too. One that grants access is no number, no short word and no mark like [PAD].
const ALSO_IN_DATA = /token|signature|\bsas\b|^sig$/gi;
const SHORT = /^(.{1,3}|\d{4,5}|[\x5b<].{2,12}[\]>])$/;
// As in "--pass 2", the well-known password of Java's own trust store, and the ID of a key in Amazon's KMS.
const HARMLESS_PAIR =
  /\bpass=(\d|yes|no)$|trustStore\.?Password=changeit$|\.s3a\..*encryption\.key=[\da-f]{8}(-[\da-f]{4,12}){4}$/i;

export function withoutReferences(value: string): string {
  return value.replace(REFERENCE, "");
}

/** By its name. `value` has no references. */
export function isNamedAsSecret(key: string, given: string): boolean {
  const value = given.trim();
  const whole = key.replace(NO_PART_OF_NAME, "");
  const name = SHORT.test(value) ? whole.replace(ALSO_IN_DATA, "") : whole;
  const isHarmless = ABOUT_A_SECRET.test(whole) || NO_SECRET.test(value) || HARMLESS_PAIR.test(`${key}=${value}`);
  return (looksSecret(name) || name === "sig") && !isHarmless;
}

export function assignmentsIn(value: string): [name: string, value: string][] {
  const plain = value.replace(PATH_IN_STORE, "$1").replace(OPTION, "$1=$2").replace(SIGN, "=");
  return Array.from(plain.matchAll(ASSIGNMENT), ([, name = "", part = ""]) => [name, part]);
}

/** By its name, or by a part of its value, such as -Ddb.password=x or a URL's login. */
export function isSecretProperty(key: string, given: string): boolean {
  const value = withoutReferences(given);
  return (
    isNamedAsSecret(key, value) ||
    hasSecretShape(value) ||
    assignmentsIn(value).some(([name, part]) => isNamedAsSecret(name, part))
  );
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
  const named = shorten(keys.join(", "), MAX_KEYS_CHARACTERS);
  return `${named} would put a secret into every job's ConfigMap, which the view role may read. ${cure}`;
}
