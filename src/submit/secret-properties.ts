// Whoever may view a namespace reads its applications, so no property's secret goes into the spec.
import { type Role, ROLES } from "../api/names.ts";
import { Refusal } from "../input/problem.ts";
import { K8S } from "../spark/conf/conf.ts";
import { envPrefix } from "../spark/conf/fields.ts";
import { hasOpenQuote, JAVA_WORD } from "../spark/conf/java-options.ts";
import { namesIn } from "../spark/pod/variables.ts";
import { AUTH_SECRET_KEY, mayComeFromSecret, staysOffCommandLine } from "../spark/properties/secret-sources.ts";
import { mountVolume } from "./attachments.ts";
import { type Draft, isRemoteDriver, podRoles, runsOnWorkers } from "./draft.ts";
import { FILE_LISTS } from "./local-files.ts";
import type { SecretKey, SecretStore } from "./secret-store.ts";
import { isSecretMetadata, isSurelySecret, mayBeSecret } from "./secret-values.ts";

const JAVA_OPTIONS = /^spark\.(driver|executor)\.(extra|default)JavaOptions$/;
const JAVA_OPTIONS_DIR = "/opt/firesteel/java";
const RPC_PASSWORD = /^spark\.ssl\.rpc\.((?:key|keyStore|trustStore|privateKey)Password)$/;
// Patterns for secrets. The token is refused later.
const STAYS = /redaction\.(\w+\.)?regex$|^spark\.kubernetes\.authenticate\.(\w+\.)?oauthToken/;
const METADATA = /^spark\.kubernetes\.\w+\.(?:service\.)?(?:annotation|label)\.(.+)/s;

export const SHOWN_BY_MANAGER = "holds a secret, which this manager would show on the driver's command line";
export const SHOWN_IN_LOG = "has a secret in a URL, which Spark would write to the driver's log";
export const SHOWN_IN_METADATA =
  "holds a secret, which all who may view pods would read; give the pod a variable from a Secret instead";

/** As Spark reads a word of Java options. */
function unquote(word: string): string {
  return word.replace(/\\(.)|"((?:[^"\\]|\\.)*)"|'([^']*)'/gs, (_, escaped?: string, double?: string, single = "") =>
    double === undefined ? (escaped ?? single) : double.replace(/\\(.)/gs, "$1"),
  );
}

function isSecretOption(word: string, isSecret: typeof mayBeSecret): boolean {
  const [, name = "", value = unquote(word)] = /^-D([^=]+)=(.*)$/s.exec(unquote(word)) ?? [];
  return isSecret(name, value);
}

function toArgumentFile(words: string[]): string {
  const escape = (word: string): string =>
    word.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
  return words.map((word) => `"${escape(unquote(word))}"\n`).join("");
}

/** Java reads more options from an @file, and unlike those of JAVA_TOOL_OPTIONS does not print them. */
function moveJavaOptions(draft: Draft, store: SecretStore, key: string, role: Role): void {
  const { conf, master, notes } = draft;
  if (hasOpenQuote(conf.get(key) ?? "") && mayBeSecret("", conf.get(key) ?? ""))
    throw new Refusal(conf.originOf(key), "has a quote that is not closed; close it, or put a backslash before it");
  const words = conf.get(key)?.match(JAVA_WORD) ?? [];
  const secrets = words.filter((word) => isSecretOption(word, mayBeSecret));
  if (secrets.length === 0) return;
  if (role === "executor" && master.kind === "local") {
    conf.delete(key);
    notes.push(`${key} is left out: it holds a secret, and a local master starts no executor`);
  } else if (podRoles(draft).includes(role) && !isRemoteDriver(draft)) {
    const names = secrets.map((word) => /^-D[\w.-]+(?==)/.exec(unquote(word))?.[0] ?? "an option").join(", ");
    const stored = store.add(key, toArgumentFile(secrets), `${names} of ${key}, each in quotes and with its value`);
    const name = key.replace(JAVA_OPTIONS, "$1-$2-options");
    const secret = { secretName: stored.name, items: [{ key: stored.key, path: "options" }] };
    mountVolume(draft, name, { secret }, `${JAVA_OPTIONS_DIR}/${name}`, [role]);
    const file = `@${JAVA_OPTIONS_DIR}/${name}/options`;
    let left = secrets.length;
    const replace = (word: string): string => (secrets.includes(word) ? (--left === 0 ? file : "") : word);
    conf.rewrite(key, (conf.get(key) ?? "").replace(JAVA_WORD, replace).trim());
  } else if (secrets.some((word) => isSecretOption(word, isSurelySecret))) {
    // Only YARN fetches a job's files before it starts the JVM.
    const file =
      master.kind === "yarn"
        ? "a file for --files, and write @NAME in its place"
        : "a file that each worker has, and write @PATH in its place";
    throw new Refusal(
      conf.originOf(key),
      `holds a secret, which this manager would show on the ${role}'s command line; put that option into ${file}`,
    );
  }
}

function setVariable({ conf }: Draft, role: Role, variable: string, { name, key }: SecretKey): void {
  conf.setDefault(`${K8S}.${role}.secretKeyRef.${variable}`, `${name}:${key}`);
}

export function referenceInSecret(origin: string, variable: string): Refusal {
  return new Refusal(origin, `holds a secret, and in a Secret $(${variable}) would stay text; write that value out`);
}

function moveVariables(draft: Draft, store: SecretStore, role: Role): void {
  const { conf } = draft;
  const prefix = envPrefix(role);
  const all = new Map(conf.under(prefix));
  const secrets = new Map([...all].filter(([name, value]) => mayBeSecret(name, value)));
  for (const [name, value] of all) {
    const referred = namesIn(value).filter((other) => all.has(other));
    if (secrets.has(name) && referred[0]) throw referenceInSecret(conf.originOf(prefix + name), referred[0]);
    if (secrets.has(name)) setVariable(draft, role, name, store.add(prefix + name, value.trim()));
    // A variable sees only those before it, and the field's come last.
    else if (referred.some((other) => secrets.has(other))) draft.append(`${role}.env`, { name, value });
    else continue;
    conf.delete(prefix + name);
  }
}

function whyRefused(draft: Draft, key: string): string {
  if (key === "spark.jars.repositories")
    return `${SHOWN_IN_LOG}; put the login into an ivysettings.xml, and name that in spark.jars.ivySettings`;
  if (FILE_LISTS.includes(key)) return `${SHOWN_IN_LOG}; download the file, and give its path`;
  return runsOnWorkers(draft)
    ? `${SHOWN_BY_MANAGER}; use --deploy-mode client, or put it into a file that the workers have`
    : "holds a secret, and Spark would show this property in pods or logs; give the secret another property, or a file";
}

function moveProperty(draft: Draft, store: SecretStore, key: string, value: string): void {
  const { conf, master, notes } = draft;
  const rpcPassword = master.kind === "kubernetes" && RPC_PASSWORD.exec(key)?.[1];
  const canMove =
    mayComeFromSecret(key, master) &&
    !FILE_LISTS.includes(key) &&
    (!runsOnWorkers(draft) || staysOffCommandLine(key, master));
  if (canMove) draft.append("sparkConfFrom", { name: key, secretKeyRef: store.add(key, value) });
  else if (rpcPassword) {
    const [variable, stored] = [rpcPassword.replace(/[A-Z]/g, "_$&").toUpperCase(), store.add(key, value.trim())];
    for (const role of ROLES) setVariable(draft, role, `_SPARK_SSL_RPC_${variable}`, stored);
  } else if (key === AUTH_SECRET_KEY && !runsOnWorkers(draft))
    notes.push(`${key} is left out: under this master, Spark makes a secret of its own`);
  else if (isSurelySecret(key, value)) throw new Refusal(conf.originOf(key), whyRefused(draft, key));
  else return;
  conf.delete(key);
}

export function moveSecretProperties(draft: Draft, store: SecretStore): void {
  for (const role of podRoles(draft)) moveVariables(draft, store, role);
  for (const [key, value] of draft.conf.under("")) {
    const role = ROLES.find((each) => each === JAVA_OPTIONS.exec(key)?.[1]);
    const metadata = METADATA.exec(key)?.[1];
    if (metadata && isSecretMetadata(metadata, value)) throw new Refusal(draft.conf.originOf(key), SHOWN_IN_METADATA);
    if (role) moveJavaOptions(draft, store, key, role);
    else if (!metadata && !STAYS.test(key) && mayBeSecret(key, value)) moveProperty(draft, store, key, value);
  }
}
