// Finds the fields of an application in advice, and puts other names in their place.
import { type Role, ROLES } from "../../api/names.ts";
import { specSchema } from "../../api/spec-schema.ts";
import { type Field, FIELDS } from "../../spark/conf/fields.ts";

const PATH = String.raw`spec\.(?:${Object.keys(specSchema.shape).join("|")})\b(?:\.\w+|\[\d*\]|\["[^"]*"\])*`;
const FIELD = new RegExp(String.raw`(?<![\w.])${PATH}`, "g");
const LIST = new RegExp(String.raw`(?<![\w.])${PATH}(?:(?:,| or| and) ${PATH})+`, "g");
const CONDITION = /^(If|To|For|With|When)\b/;

/** Gets a path without `spec.`. Undefined if the reader has nothing in that field's place. */
export type Rename = (path: string) => string | undefined;

const pathOf = (field: string): string => field.slice("spec.".length);

export function renameFields(text: string, rename: Rename): string {
  return text.replace(FIELD, (field) => rename(pathOf(field)) ?? field);
}

function shortenList(list: string, rename: Rename): string {
  const fields = list.match(FIELD) ?? [];
  const names = fields.map((field) => rename(pathOf(field)));
  const kept = fields.filter((_, index) => names[index] !== undefined && names.indexOf(names[index]) === index);
  if (kept.length === 0 || kept.length === fields.length) return list;
  return [kept.slice(0, -1).join(", "), kept.at(-1)].filter(Boolean).join(list.includes(" or ") ? " or " : " and ");
}

function keepFollowable(sentence: string, rename: Rename): string {
  const canBeFollowed = (part: string): boolean =>
    (part.match(FIELD) ?? []).every((field) => rename(pathOf(field)) !== undefined);
  const [first = "", ...others] = sentence.split(/(?=, or |; )/);
  if (canBeFollowed(sentence)) return sentence;
  // The alternatives of a condition mean nothing without it.
  if (!canBeFollowed(first) && CONDITION.test(first)) return "";
  const kept = [first, ...others].filter(canBeFollowed).join("");
  return kept && kept.replace(/^[,;] (?:or )?(.)/, (_, letter: string) => letter.toUpperCase()).replace(/\.?$/, ".");
}

/** Leaves out each item of a list, alternative or sentence that the reader has no way to follow. */
export function rewordAdvice(advice: string, rename: Rename): string {
  const sentences = advice.replace(LIST, (list) => shortenList(list, rename)).split(/(?<=\.) (?=[A-Z]|spec\.)/);
  return renameFields(sentences.flatMap((sentence) => keepFollowable(sentence, rename) || []).join(" "), rename);
}

function isAt(path: string, start: string): boolean {
  return path.startsWith(start) && /^($|[.[])/.test(path.slice(start.length));
}

/** The entry of a table for that field, or for the one that it lies in. */
export function lookUp<T>(table: Record<string, T>, path: string): T | undefined {
  return Object.entries(table).find(([start]) => isAt(path, start))?.[1];
}

export function rowOf(path: string): Field | undefined {
  return FIELDS.find((row) => isAt(path, row.path));
}

/** The Spark property that does what a field does. */
export function propertyOf(path: string): string | undefined {
  const row = rowOf(path);
  if (row?.kind !== "map" && row?.kind !== "secrets") return row?.key;
  const name = /^(?:\.(\w+)|\["([^"]*)"\])/.exec(path.slice(row.path.length));
  return row.key + (name?.[1] ?? name?.[2] ?? "NAME");
}

const same = (names: string[], prefix: string): [string, string][] => names.map((name) => [name, prefix + name]);

/** By a role's field, its place in a pod. */
const IN_A_POD = new Map([
  ...same(["image", "env", "envFrom", "volumeMounts", "securityContext", "lifecycle", "ports"], "spec.containers[]."),
  ...same(["affinity", "tolerations", "nodeSelector", "dnsConfig", "hostAliases", "hostNetwork"], "spec."),
  ...same(["priorityClassName", "schedulerName", "initContainers"], "spec."),
  ...same(["shareProcessNamespace", "terminationGracePeriodSeconds"], "spec."),
  ...same(["labels", "annotations"], "metadata."),
  ["podSecurityContext", "spec.securityContext"],
  ["serviceAccount", "spec.serviceAccountName"],
  ["sidecars", "spec.containers"],
]);
/** These have another shape there. */
const MADE_WITH = new Map([
  ["gpu", "spec.containers[].resources"],
  ["configMaps", "spec.volumes"],
  ["secrets", "spec.volumes"],
  ["envVars", "spec.containers[].env"],
  ["envSecretKeyRefs", "spec.containers[].env"],
]);

/** Where a pod template holds what a field does. `place` is empty for the template itself. */
export function inPodTemplate(path: string, advice: string): { roles: Role[]; place: string } | undefined {
  if (isAt(path, "volumes")) {
    const named = ROLES.filter((role) => advice.includes(`spec.${role}.`));
    return { roles: named.length > 0 ? named : [...ROLES], place: `spec.${path}` };
  }
  const [, owner, name = "", rest = ""] = /^(\w+)\.(\w+)(.*)$/.exec(path) ?? [];
  const roles = ROLES.filter((role) => role === owner);
  const start = name === "template" ? "" : IN_A_POD.get(name);
  const place = start === undefined ? MADE_WITH.get(name) : (start + rest).replace(/^\./, "");
  // The operator moves the Spark container to the front, so its index is not the author's.
  return roles.length > 0 && place !== undefined
    ? { roles, place: place.replace(/\bcontainers\[\d+\]/, "containers[]") }
    : undefined;
}
