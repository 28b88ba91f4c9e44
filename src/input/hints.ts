// What a name that is no field was probably meant to be: a misspelt field, or one of another level.
import { fieldsOf, isMap } from "../text/json.ts";
import { pathTo } from "./problem.ts";
import type { ObjectShape, Shape } from "./shapes.ts";

/** An object on the way from the root to the name. */
export interface Level {
  shape: ObjectShape;
  path: string;
}

interface Home {
  path: string;
  distance: number;
}

// A step down counts one. A field is more often written too high up than in another branch, or outside its list.
const STEP_UP = 1.5;
const STEP_ACROSS = 2;
const STEP_INTO_LIST = 1;
const STEP_INTO_TEMPLATE = 1;
const NEAR = 2.5;
const MAX_DISTANCE = 8;
const MAX_HOMES = 3;
const MAX_NAME_CHARACTERS = 100;

/** What Kubernetes' own workloads, or spark-submit, call a field of ours. */
const SYNONYMS = new Map([
  ["replicas", "instances"],
  ["numexecutors", "instances"],
  ["cpu", "coreRequest"],
  ["cpurequest", "coreRequest"],
  ["cpulimit", "coreLimit"],
  ["ttlsecondsafterfinished", "timeToLiveSeconds"],
  ["backofflimit", "onFailureRetries"],
  ["retries", "onFailureRetries"],
  ["timeout", "activeDeadlineSeconds"],
  ["deploymode", "mode"],
  ["class", "mainClass"],
  ["conf", "sparkConf"],
  ["extrajavaoptions", "javaOptions"],
  ["successfuljobshistorylimit", "successfulRunHistoryLimit"],
  ["failedjobshistorylimit", "failedRunHistoryLimit"],
  ["jobtemplate", "template"],
]);

/** Counts a swap of two neighbours as one edit. */
export function isWithinEdits(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  if (a[0] === b[0]) return isWithinEdits(a.slice(1), b.slice(1), edits);
  const skips = [[1, 0], [0, 1], [1, 1], ...(a[0] === b[1] && a[1] === b[0] ? [[2, 2]] : [])];
  return skips.some(([fromA, fromB]) => isWithinEdits(a.slice(fromA), b.slice(fromB), edits - 1));
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

export function findSpelling(name: string, fields: string[]): string | undefined {
  const given = plain(name);
  const within = (edits: number): string | undefined =>
    fields.find((field) => isWithinEdits(given, plain(field), edits));
  return within(0) ?? (given.length > 2 ? within(1) : undefined) ?? (given.length > 5 ? within(2) : undefined);
}

/** As args for arguments, or serviceAccountName for serviceAccount. */
function findAbbreviation(name: string, fields: string[]): string | undefined {
  const stem = plain(name).replace(/s$/, "");
  const found = fields.filter((field) => plain(field).startsWith(stem) || stem === `${plain(field)}name`);
  return stem.length > 2 && found.length === 1 ? found[0] : undefined;
}

function isTemplate(shape: Shape): boolean {
  return shape.kind === "object" && shape.kubernetesType === "PodTemplateSpec";
}

function hasMostFields({ fields }: ObjectShape, value: unknown): boolean {
  const names = Object.keys(fieldsOf(value));
  return 2 * names.filter((name) => fields.has(name)).length > names.length;
}

function couldHold(shape: Shape, value: unknown): boolean {
  if (shape.kind === "object") return isMap(value) && (Object.keys(value).length === 0 || hasMostFields(shape, value));
  if (shape.kind === "scalar") return typeof value !== "object";
  if (shape.kind === "list") return !isMap(value);
  return isMap(value) && (shape.of.kind !== "scalar" || !Object.values(value).some(isMap));
}

/** The nearest fields that `isMeant` picks. A pod template is a world of its own. */
function findHomes(levels: Level[], isMeant: (name: string, shape: Shape) => boolean): Home[] {
  const homes: Home[] = [];
  const search = (shape: Shape, path: string, distance: number, stepDown = 1): void => {
    if (shape.kind === "list") return search(shape.of, `${path}[]`, distance + STEP_INTO_LIST);
    if (shape.kind !== "object" || distance > MAX_DISTANCE) return;
    for (const [name, field] of shape.fields) {
      if (isMeant(name, field)) homes.push({ path: pathTo(path, name), distance });
      // No pod can be created with ephemeral containers.
      if (field.kind === "scalar" || name === "ephemeralContainers") continue;
      search(field, pathTo(path, name), distance + stepDown + (isTemplate(field) ? STEP_INTO_TEMPLATE : 0));
    }
  };
  const outermost = levels.findIndex(({ shape }) => isTemplate(shape));
  for (const [up, { shape, path }] of levels.slice(Math.max(outermost, 0)).toReversed().entries())
    search(shape, path, up * STEP_UP, up > 0 ? STEP_ACROSS : 1);
  const least = Math.min(...homes.map(({ distance }) => distance));
  return homes.filter(({ distance }) => distance === least).slice(0, MAX_HOMES);
}

function listed(homes: Home[]): string {
  return homes.map(({ path }) => path).join(" or ");
}

/** `levels` ends with the object that was given the name. */
export function findHint(name: string, value: unknown, levels: Level[]): string | undefined {
  const parent = levels.at(-1);
  if (parent === undefined || name.length > MAX_NAME_CHARACTERS) return undefined;
  const siblings = [...parent.shape.fields.keys()];
  // Spark would replace what the template's container asks for.
  if (name === "resources" && siblings.includes("cores")) return "use cores and memory";
  const confs = name.startsWith("spark.") ? findHomes(levels, (field) => field === "sparkConf") : [];
  if (confs.length > 0) return `it belongs in ${listed(confs)}`;
  const synonym = parent.shape.kubernetesType ? undefined : SYNONYMS.get(plain(name));
  const equals = synonym ? findHomes(levels, (field) => field === synonym) : [];
  if (equals.length > 0) return `use ${listed(equals)}`;

  const homes = findHomes(
    levels,
    (field, shape) => field === name && shape !== parent.shape && couldHold(shape, value),
  );
  const hasNearHome = homes.some(({ distance }) => distance <= NEAR);
  const spelling = findSpelling(name, siblings) ?? (hasNearHome ? undefined : findAbbreviation(name, siblings));
  if (spelling) return `did you mean ${spelling}?${hasNearHome ? ` Otherwise it belongs at ${listed(homes)}` : ""}`;
  if (!hasNearHome && hasMostFields(parent.shape, value))
    return `what it holds belongs directly in ${parent.path || "the manifest"}`;
  if (homes.length > 0) return `it belongs at ${listed(homes)}`;
  const misspelt = findHomes(levels, (field, shape) => Boolean(findSpelling(name, [field])) && couldHold(shape, value));
  return misspelt.length > 0 ? `did you mean ${listed(misspelt)}?` : undefined;
}
