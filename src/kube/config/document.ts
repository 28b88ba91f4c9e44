// The text of a kubeconfig: reading it, merging several, and putting new tokens into it.
import { type Document, isMap as isYamlMap, isPair, isScalar, Scalar, visit, type YAMLError } from "yaml";
import { withCommas } from "../../input/limits.ts";
import { expansionOf } from "../../input/yaml-aliases.ts";
import { BeyondLimit, parseYaml } from "../../input/yaml-parser.ts";
import { type Fields, fieldsOf, isMap, parseJson, textOf, valueAt } from "../../text/json.ts";

// The library searches all anchors and aliases for each alias.
const MAX_ALIASES = 2000;
// kubectl reads only the first. The others are kept when tokens are saved.
const MAX_DOCUMENTS = 1000;
// As many as the lines of a few certificates.
const MAX_MENDS = 200;
// Each means parsing the file once more.
const MAX_REPARSED_CHARACTERS = 10_000_000;
/** The only places where `yes` or `012` is not text. */
const TYPED_FIELDS = ["insecure-skip-tls-verify", "disable-compression", "provideClusterInfo", "extension"];

/** A context, cluster or user. It is checked only when it is used. */
export interface Entry {
  name: string;
  file: string;
  fields: unknown;
}

/** Of two entries with one name, the first counts. */
export interface Kubeconfig {
  currentContext: string;
  contexts: Entry[];
  clusters: Entry[];
  users: Entry[];
}

function keepTextAsWritten(document: Document): void {
  const isTyped = (node: unknown): boolean =>
    isPair(node) && isScalar(node.key) && TYPED_FIELDS.includes(node.key.source ?? "");
  visit(document, {
    Scalar(_, scalar, path) {
      const { value, source, format } = scalar;
      // Python writes bytes as !!binary.
      if (value instanceof Uint8Array) return new Scalar(new TextDecoder().decode(value));
      const isTime = value instanceof Date || format === "TIME";
      const isGuess = ["boolean", "number"].includes(typeof value) && !path.some(isTyped);
      if (isTime || isGuess) scalar.value = source;
      return undefined;
    },
  });
}

/** Go lets quotes and brackets go on at any indentation, and a comment touch them. Spaces there change no value. */
function withSpacesAt(text: string, { message, pos: [offset] }: YAMLError): string | undefined {
  if (!/sufficiently indented|Missing closing .quote|Comments must be separated/.test(message)) return undefined;
  const blank = /^\s*/.exec(text.slice(offset))?.[0] ?? "";
  const start = offset + blank.length;
  return start < text.length ? text.slice(0, start) + " ".repeat(32) + text.slice(start) : undefined;
}

/** Not in the parser's own words, which may quote a key. */
function explain(text: string, { code, message, pos: [offset] }: YAMLError): Error {
  const quote = /^Missing closing (.)quote/.exec(message)?.[1];
  const line = text.slice(0, quote ? text.lastIndexOf(quote, offset) : offset).split("\n").length;
  const cause = quote ? "unclosed quote" : code.toLowerCase().replaceAll("_", " ");
  return new Error(`line ${line} is not valid YAML (${cause})`);
}

function parseWithinLimits(text: string): Document[] {
  try {
    const documents = parseYaml(text, { version: "1.1", uniqueKeys: false, logLevel: "error" }, MAX_DOCUMENTS + 1);
    if (documents.length > MAX_DOCUMENTS) throw new Error(`it has more than ${withCommas(MAX_DOCUMENTS)} documents`);
    if (expansionOf(documents[0]?.contents, text).targets.size > MAX_ALIASES)
      throw new Error(`it has more than ${withCommas(MAX_ALIASES)} aliases`);
    return documents;
  } catch (error) {
    throw error instanceof BeyondLimit ? new Error(`it ${error.message}`) : error;
  }
}

/** kubectl reads only the first of them, as YAML 1.1. */
function parseDocuments(given: string): Document[] {
  let [text, failure] = [given, undefined as Error | undefined];
  for (let mends = 1; ; mends++) {
    const documents = parseWithinLimits(text);
    const [first] = documents;
    const [error] = first?.errors ?? [];
    if (!error) {
      if (first) keepTextAsWritten(first);
      return documents;
    }
    failure ??= explain(text, error);
    const mended = mends <= Math.min(MAX_MENDS, MAX_REPARSED_CHARACTERS / text.length) && withSpacesAt(text, error);
    if (!mended) throw failure;
    text = mended;
  }
}

function toFields(document: Document | undefined): Fields {
  let value: unknown;
  try {
    value = document?.toJS({ maxAliasCount: -1 }) ?? {};
  } catch {
    throw new Error("it has a YAML alias without an anchor; put a value that starts with * in quotes");
  }
  if (!isMap(value)) throw new Error("it is not a map of clusters, contexts and users");
  return value;
}

function listOf(fields: Fields, name: string): unknown[] {
  const list = fields[name];
  return Array.isArray(list) ? list : [];
}

function nameOf(item: unknown): string {
  return textOf(fieldsOf(item)["name"]) ?? "";
}

/** YAML or JSON, as client-go reads its own files. */
export function parseFields(text: string): Fields {
  return toFields(parseDocuments(text)[0]);
}

export function parseKubeconfig(text: string, file: string): Kubeconfig {
  const fields = parseFields(text);
  const entries = (kind: string): Entry[] =>
    listOf(fields, `${kind}s`).map((item) => ({ name: nameOf(item), file, fields: fieldsOf(item)[kind] }));
  return {
    currentContext: textOf(fields["current-context"]) ?? "",
    contexts: entries("context"),
    clusters: entries("cluster"),
    users: entries("user"),
  };
}

export function mergeKubeconfigs(configs: Kubeconfig[]): Kubeconfig {
  return {
    currentContext: configs.find(({ currentContext }) => currentContext !== "")?.currentContext ?? "",
    contexts: configs.flatMap(({ contexts }) => contexts),
    clusters: configs.flatMap(({ clusters }) => clusters),
    users: configs.flatMap(({ users }) => users),
  };
}

/** The text with these settings of a user's auth-provider changed. JSON stays JSON, and YAML keeps its comments. */
export function withProviderSettings(text: string, user: string, settings: Record<string, string>): string {
  const [document, ...others] = parseDocuments(text);
  const fields = toFields(document);
  const users = listOf(fields, "users");
  const index = users.findIndex((item) => nameOf(item) === user);
  const config = valueAt(users[index], "user.auth-provider.config");
  if (!document || !isMap(config)) throw new Error(`the user ${user} has no auth-provider any more`);
  Object.assign(config, settings);
  if (parseJson(text) !== undefined) return `${JSON.stringify(fields, null, 2)}\n`;

  const node = document.getIn(["users", index, "user", "auth-provider", "config"]);
  if (isYamlMap(node)) for (const [name, value] of Object.entries(settings)) node.set(name, value);
  // It is behind an alias, so it is written out in full.
  else document.contents = document.createNode(fields);
  return [document, ...others].map((each) => each.toString({ lineWidth: 0, indentSeq: false })).join("");
}
