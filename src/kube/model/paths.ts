import { API_VERSION, PLURAL } from "../../api/names.ts";
import type { Resource } from "../../api/resources.ts";

function segment(name: string): string {
  // "." and ".." would lead out of the collection. No object has such a name, and none has this one.
  return /^\.*$/.test(name) ? "-" : encodeURIComponent(name);
}

/** The URL path of a collection or of one object; without a namespace, of all namespaces. */
export function pathOf(apiVersion: string, plural: string, namespace?: string, name?: string): string {
  const root = apiVersion === "v1" ? "/api/v1" : `/apis/${apiVersion}`;
  const scope = namespace === undefined ? "" : `/namespaces/${segment(namespace)}`;
  return `${root}${scope}/${plural}${name === undefined ? "" : `/${segment(name)}`}`;
}

/** For the kinds that we create. */
export function pluralOf(kind: string): string {
  return `${kind.toLowerCase().replace(/y$/, "ie")}s`;
}

export function resourcePath({ apiVersion, plural }: Resource, namespace?: string, name?: string): string {
  return pathOf(apiVersion, plural, namespace, name);
}

export function applicationPath(namespace?: string, name?: string): string {
  return pathOf(API_VERSION, PLURAL, namespace, name);
}

export function podPath({ namespace, name }: { namespace: string; name: string }): string {
  return pathOf("v1", "pods", namespace, name);
}
