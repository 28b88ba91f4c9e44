// Kustomize renames a ConfigMap or a Secret, and follows it into a job only where it has been told to look.
import { pathTo, type Problem, quote } from "../../input/problem.ts";
import { type Reference, referencesIn } from "../../kube/model/references.ts";
import { type Fields, textOf, valueAt } from "../../text/json.ts";

const HASH = /-[245-9bcdfghkmt]{10}$/;
const MAX_NAME_PARTS = 12;

const nameOf = (manifest: Fields): string => textOf(valueAt(manifest, "metadata.name")) ?? "";

/** By `Kind/name`, with and without a generator's hash: the name that it has. */
export type Names = Map<string, string>;

export function namesIn(manifests: Fields[]): Names {
  const entries = (change: (name: string) => string): [string, string][] =>
    manifests.map((each) => [`${String(each["kind"])}/${change(nameOf(each))}`, nameOf(each)]);
  return new Map([...entries((name) => name.replace(HASH, "")), ...entries((name) => name)]);
}

/** A namePrefix or a nameSuffix is on the job's own name too. */
function findNewName({ kind, name }: Reference, job: string, names: Names): string | undefined {
  const parts = job.split("-", MAX_NAME_PARTS);
  const forms = parts.flatMap((_, start) =>
    parts.slice(start).map((__, end) => [...parts.slice(0, start), name, ...parts.slice(parts.length - end)].join("-")),
  );
  return forms.map((form) => names.get(`${kind}/${form}`)).find((found) => found !== undefined);
}

function remedyFor({ kind, place }: Reference, manifest: Fields): string {
  if (place.includes("envSecretKeyRefs"))
    return "Kustomize cannot follow it into this field, so give the variable in env";
  const path = place.filter((key) => typeof key === "string").join("/");
  return `add { kind: ${String(manifest["kind"])}, path: ${path} } to the fieldSpecs of its nameReference for ${kind}`;
}

/** `names` are those of the job's own file, since Kustomize prints all as one. */
export function findRenamed(manifest: Fields, names: Names): Problem[] {
  return referencesIn(manifest["spec"], ["spec"]).flatMap((reference) => {
    const { kind, name, place } = reference;
    const found = findNewName(reference, nameOf(manifest), names);
    if (found === undefined || found === name) return [];
    const what = `names the ${kind} ${quote("", name)}, which Kustomize has renamed to ${quote("", found)}`;
    return [{ path: place.reduce<string>(pathTo, ""), message: `${what}; ${remedyFor(reference, manifest)}` }];
  });
}
