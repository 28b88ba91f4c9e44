// The lines of `firesteel check` that hold for the whole cluster.
import { crds } from "../../api/crd.ts";

import type { Resource } from "../../api/resources.ts";
import { fieldsOf, valueAt } from "../../text/json.ts";
import { type CheckResult, listed, ok, problem } from "./check-result.ts";

import { isOlder, OLDEST_KUBERNETES } from "./versions.ts";

/** With the schema that the API server publishes, if it serves the kind. */
export type Served = [Resource, schema: unknown][];

export function checkVersion(version: string): CheckResult {
  return isOlder(version, OLDEST_KUBERNETES)
    ? problem(`${version} is too old`, `Upgrade the cluster to ${OLDEST_KUBERNETES} or later.`)
    : ok(version);
}

function missingFields(wanted: unknown, found: unknown, path: string): string[] {
  const { properties, items } = fieldsOf(wanted);
  if (items) return missingFields(items, valueAt(found, "items"), `${path}[]`);
  const present = fieldsOf(valueAt(found, "properties"));
  if (fieldsOf(found)["x-kubernetes-preserve-unknown-fields"]) return [];
  return Object.entries(fieldsOf(properties)).flatMap(([name, schema]) =>
    Object.hasOwn(present, name) ? missingFields(schema, present[name], `${path}.${name}`) : [`${path}.${name}`],
  );
}

function lacksOf([{ plural, kind }, schema]: Served[number]): string[] {
  const versions = valueAt(crds()[plural], "spec.versions");
  const wanted = valueAt(Array.isArray(versions) ? versions[0] : undefined, "schema.openAPIV3Schema.properties");
  return ["spec", "status"].flatMap((part) =>
    missingFields(valueAt(wanted, part), valueAt(schema, `properties.${part}`), `${kind}.${part}`),
  );
}

export function hasOurApplications(served: Served): boolean {
  return valueAt(served[0]?.[1], "properties.status.properties.series") !== undefined;
}

/** `remedy` installs or upgrades. */
export function checkCrds(served: Served, remedy: string): CheckResult {
  const absent = served.filter(([, schema]) => schema === undefined).map(([{ kind }]) => kind);
  if (absent.length > 0) return problem(`the cluster does not know ${listed(absent)}`, remedy);
  const lacking = served.flatMap(lacksOf);
  if (lacking.length === 0) return ok(`all ${served.length} are there, with every field`);
  const whose = hasOurApplications(served) ? "of an older Firesteel" : "another operator's";
  return problem(`they are ${whose}, and lack ${listed(lacking, 3)}`, remedy);
}
