// The text of a kubeconfig, and the merge of several.
import { Unreadable } from "../../input/yaml-errors.ts";
import { readYaml } from "../../input/yaml.ts";
import { type Fields, fieldsOf, isMap } from "../../text/json.ts";

/** A context, cluster or user. It is checked only when it is used. */
export interface Entry {
  name: string;
  file: string;
  fields: unknown;
}

/** Of two entries with one name, the first counts. The official client's own merge refuses them. */
export interface Kubeconfig {
  currentContext: string;
  contexts: Entry[];
  clusters: Entry[];
  users: Entry[];
}

/** YAML or JSON. No error quotes it. */
export function parseFields(text: string): Fields {
  try {
    const value = readYaml(text) ?? {};
    if (isMap(value)) return value;
  } catch (error) {
    throw error instanceof Unreadable ? new Error(`line ${error.line} ${error.message}`) : error;
  }
  throw new Error("it is not a map of clusters, contexts and users");
}

function toName(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? String(value) : "";
}

export function mergeKubeconfigs(files: [file: string, fields: Fields][]): Kubeconfig {
  const entries = (kind: string): Entry[] =>
    files.flatMap(([file, fields]) => {
      const items = [fields[`${kind}s`] ?? []].flat().map(fieldsOf);
      return items.map((item) => ({ name: toName(item["name"]), file, fields: item[kind] }));
    });
  return {
    currentContext: files.map(([, fields]) => toName(fields["current-context"])).find(Boolean) ?? "",
    contexts: entries("context"),
    clusters: entries("cluster"),
    users: entries("user"),
  };
}
