// The text of a kubeconfig: reading it, merging several, and putting new tokens into it.
import { type Document, isMap as isYamlMap, parseAllDocuments } from "yaml";
import { readYaml, Unreadable } from "../../input/yaml.ts";
import { type Fields, fieldsOf, isMap, parseJson, textOf, valueAt } from "../../text/json.ts";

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

function listOf(fields: Fields, name: string): unknown[] {
  const list = fields[name];
  return Array.isArray(list) ? list : [];
}

function nameOf(item: unknown): string {
  return textOf(fieldsOf(item)["name"]) ?? "";
}

/** YAML or JSON, as client-go reads its own files. */
export function parseFields(text: string): Fields {
  try {
    const value = readYaml(text) ?? {};
    if (isMap(value)) return value;
  } catch (error) {
    throw error instanceof Unreadable ? new Error(`line ${error.line} ${error.message}`) : error;
  }
  throw new Error("it is not a map of clusters, contexts and users");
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
  const [document, ...others]: Document[] = parseAllDocuments(text);
  const fields = parseFields(text);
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
