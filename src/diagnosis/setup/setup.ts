// What a remedy from the spec works with: the crash, and the mounts and variables that its author can change.
import type { Role } from "../../api/names.ts";
import type { ReadonlyConf } from "../../spark/conf/conf.ts";
import { type Given, givenMounts, givenVariables, mountOver } from "../../spark/model/given.ts";
import type { Placeholders } from "../rules/placeholders.ts";

const MAX_PATHS = 50;

/** A crash that its log has explained as far as it can, with the properties of the attempt that failed. */
export interface Failure extends Given {
  reason: string;
  /** Where it was thrown. */
  role: Role;
  /** The exceptions' types and messages, or the last lines. */
  words: string;
  /** With the frames too. */
  text: string;
  placeholders: Placeholders;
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
function fieldAt(origin: string): string | undefined {
  return origin.startsWith("spec.") ? (/^spec\.(driver|executor)\.\w+/.exec(origin)?.[0] ?? origin) : undefined;
}

export function fieldOf(conf: ReadonlyConf, key: string): string | undefined {
  return conf.has(key) ? fieldAt(conf.originOf(key)) : undefined;
}

function inFields<T extends { origin: string }>(items: T[]): (T & { field: string })[] {
  return items.flatMap((item) => {
    const field = fieldAt(item.origin);
    return field ? { ...item, field } : [];
  });
}

export function mountsOf(job: Given, role: Role): Mount[] {
  return inFields(givenMounts(job, role));
}

export function mountOf(job: Given, role: Role, path: string): Mount | undefined {
  return mountOver(mountsOf(job, role), path);
}

export function variablesOf(job: Given, role: Role): Variable[] {
  return inFields(givenVariables(job, role));
}

export function variableOf(job: Given, role: Role, name: string): Variable | undefined {
  return variablesOf(job, role).findLast((each) => each.name === name);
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
