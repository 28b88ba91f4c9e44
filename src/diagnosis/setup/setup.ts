// The mounts and variables that a job's author gave its pods, each with the field that gave it.
import type { Role } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { K8S, type ReadonlyConf } from "../../spark/conf/conf.ts";
import { envPrefix } from "../../spark/conf/fields.ts";
import { isWithin, templateContainer } from "../../spark/model/pod-draft.ts";
import type { Blanks } from "../rules/blanks.ts";

const MAX_PATHS = 50;

export interface Setup {
  spec: Spec;
  /** The properties of the attempt that failed. */
  conf: ReadonlyConf;
}

/** A crash that its log has explained as far as it can. */
export interface Failure extends Setup {
  reason: string;
  /** Where it was thrown. */
  role: Role;
  /** The exceptions' types and messages, or the last lines. */
  words: string;
  /** With the frames too. */
  text: string;
  blanks: Blanks;
  /** What the log alone suggests. Undefined if that is only to read it. */
  remedy: string | undefined;
}

/** A remedy from the spec. It is shown even if the job has Secrets, so it repeats names and paths, and no value. */
export type Advisor = (failure: Failure) => string | undefined;

export interface Mount {
  path: string;
  field: string;
}

export interface Variable {
  name: string;
  /** Undefined if it comes from elsewhere. */
  value?: string;
  field: string;
}

/** Undefined for what the operator or a file has set. */
export function fieldOf(conf: ReadonlyConf, key: string): string | undefined {
  const origin = conf.originOf(key);
  if (!conf.has(key) || !origin.startsWith("spec.")) return undefined;
  return /^spec\.(driver|executor)\.\w+/.exec(origin)?.[0] ?? origin;
}

function propertiesUnder(conf: ReadonlyConf, prefix: string): { name: string; value: string; field: string }[] {
  return conf.under(prefix).flatMap(([name, value]) => {
    const field = fieldOf(conf, prefix + name);
    return field ? { name, value, field } : [];
  });
}

export function mountsOf({ spec, conf }: Setup, role: Role): Mount[] {
  const { volumeMounts = [], configMaps = [], template } = spec[role];
  const ofTemplate = templateContainer(template, role)?.volumeMounts ?? [];
  const ofProperties = [
    ...propertiesUnder(conf, `${K8S}.${role}.secrets.`),
    ...propertiesUnder(conf, `${K8S}.${role}.volumes.`).filter(({ name }) => name.endsWith(".mount.path")),
  ];
  return [
    ...volumeMounts.map(({ mountPath }) => ({ path: mountPath, field: `spec.${role}.volumeMounts` })),
    ...configMaps.map(({ path }) => ({ path, field: `spec.${role}.configMaps` })),
    ...ofTemplate.map(({ mountPath }) => ({ path: mountPath, field: `spec.${role}.template` })),
    ...ofProperties.map(({ value, field }) => ({ path: value, field })),
  ];
}

export function mountOver(setup: Setup, role: Role, path: string): Mount | undefined {
  return mountsOf(setup, role)
    .filter((mount) => isWithin(path, mount.path))
    .sort((a, b) => b.path.length - a.path.length)[0];
}

export function variablesOf({ spec, conf }: Setup, role: Role): Variable[] {
  const { env = [], template } = spec[role];
  const ofTemplate = templateContainer(template, role)?.env ?? [];
  return [
    ...ofTemplate.map(({ name, value }) => ({ name, value, field: `spec.${role}.template` })),
    ...propertiesUnder(conf, envPrefix(role)),
    ...propertiesUnder(conf, `${K8S}.${role}.secretKeyRef.`).map(({ name, field }) => ({ name, field })),
    ...env.map(({ name, value }) => ({ name, value, field: `spec.${role}.env` })),
  ];
}

export function variableOf(setup: Setup, role: Role, name: string): Variable | undefined {
  return variablesOf(setup, role).findLast((each) => each.name === name);
}

/** As "REGION in spec.driver.env". A property's key has the name already. */
export function placeOf({ name, field }: Pick<Variable, "name" | "field">): string {
  return field.startsWith("spec.sparkConf") ? field : `${name} in ${field}`;
}

/** The absolute paths in an exception's text, also behind `file:` or `local:`. */
export function pathsIn(words: string): string[] {
  return Array.from(
    words.matchAll(/(?:(?<![\w:/.-])|\b(?:file|local):(?:\/\/)?)(\/[\w.@+=-][\w./@+=-]*)/g),
    ([, path = ""]) => path.replace(/\.$/, ""),
  ).slice(0, MAX_PATHS);
}

/** For a cause that is only likely: the log's own remedy follows it. */
export function orElse(advice: string, { remedy }: Failure): string {
  return remedy ? `${advice} If that does not help, ${remedy.replace(/^./, (first) => first.toLowerCase())}` : advice;
}

export const SAYS_ABSENT =
  /not ?found|No ?such ?file|does not exist|doesn't exist|(?:can't|cannot|could not|unable to|failed to) (?:find|open|load)|Error opening|No module named|NoClassDef/i;

export function missingModule({ words }: Failure): string | undefined {
  return /No module named '?([\w.]{1,80})/.exec(words)?.[1];
}

export function lacksClass({ reason, words }: Failure): boolean {
  return reason === "DependencyMissing" && /Class|data source|FileSystem|suitable driver|JavaPackage/.test(words);
}
