// From advice to lines for the resource that the user wrote. What would change nothing there becomes a sentence.
import { writeManifest } from "../input/yaml-writer.ts";
import type { Sizes } from "../job/sizes.ts";
import { FIELDS } from "../spark/conf/fields.ts";
import { parseMiB } from "../spark/conf/size.ts";
import { type Fields, fieldsOf, isSet, valueAt } from "../text/json.ts";
import type { Candidate, Evidence, Recommendation } from "./evidence.ts";
import type { Stage } from "./rest.ts";
import { formatSize } from "./units.ts";
import { confOf } from "./usage.ts";

type Quantity = keyof Sizes;

/** `spec` is that of the user's resource. */
interface Fitted {
  spec?: Fields;
  remark?: string;
}

const BOUND = { memory: "Memory", memoryOverhead: "MemoryOverhead", instances: "Instances" };

const shown = (quantity: Quantity, size: number): string | number =>
  quantity === "instances" ? size : formatSize(size);

function readSize(quantity: Quantity, value: unknown): number | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return quantity === "instances" ? Number(value) : parseMiB(String(value));
}

function manifestOf({ schedule, spec }: Evidence): unknown {
  return schedule?.spec.template ?? spec;
}

function inResource({ resource }: Evidence, spec: Fields): Fields {
  return resource === "schedule" ? { template: spec } : spec;
}

function alreadyThere(settings: string[]): Fitted {
  return {
    remark: `The manifest has ${settings.join(" and ")} already. If it had that in this run, the program sets its own.`,
  };
}

function fitProperties(evidence: Evidence, wanted: Record<string, string>, { query }: Stage): Fitted {
  const [conf, written] = [confOf(evidence.run), fieldsOf(valueAt(manifestOf(evidence), "sparkConf"))];
  const changes = Object.entries(wanted).filter(([key, value]) => (query?.sessionConf[key] ?? conf.get(key)) !== value);
  const list = (entries: [string, string][]): string[] => entries.map(([key, value]) => `${key}=${value}`);
  if (changes.length === 0)
    return { remark: "The settings for that are in force, so what is left is the program's to mend." };
  if (changes.some(([key]) => query?.sessionConf[key] !== undefined))
    return { remark: `The program's own settings win over the manifest, so set there: ${list(changes).join(", ")}.` };
  const lacking = changes.filter(([key, value]) => written[key] !== value);
  if (lacking.length === 0) return alreadyThere(list(changes));
  return { spec: inResource(evidence, { sparkConf: Object.fromEntries(lacking) }) };
}

/** The size that a sized run had is not the template's, which the same lines could well lower. */
function fitBounds({ schedule }: Evidence, sizes: [Quantity, number][]): Fitted {
  const bound = (end: "min" | "max", quantity: Quantity): number | undefined =>
    readSize(quantity, fieldsOf(schedule?.spec.sizing)[`${end}${BOUND[quantity]}`]);
  const lines = sizes
    .filter(([quantity, size]) => (bound("min", quantity) ?? 0) < size)
    .flatMap(([quantity, size]) =>
      ((bound("max", quantity) ?? size) < size ? ["min", "max"] : ["min"]).map(
        (end) => [`${end}${BOUND[quantity]}`, shown(quantity, size)] as const,
      ),
    );
  if (lines.length === 0) return { remark: "The schedule's sizing has been given that much since." };
  const upper = schedule ? "" : ", and any upper one that is below that";
  return { spec: { sizing: Object.fromEntries(lines) }, remark: `Sizing sets this, so raise its lower bound${upper}.` };
}

/** A SparkConnect has `server` for its driver, and no field for the overhead. */
function fitServer({ role }: Evidence, { memoryOverhead, ...fields }: Fields): Fields {
  return {
    ...(Object.keys(fields).length > 0 && { [role === "driver" ? "server" : role]: fields }),
    ...(memoryOverhead !== undefined && { sparkConf: { [`spark.${role}.memoryOverhead`]: memoryOverhead } }),
  };
}

function besideSizing({ schedule }: Evidence, sizes: [Quantity, number][]): string | undefined {
  const others = sizes.flatMap(([quantity, size]) => {
    const advised = readSize(quantity, schedule?.status?.sizing?.[quantity]);
    return advised === undefined || advised === size ? [] : `${quantity} ${shown(quantity, advised)}`;
  });
  if (others.length === 0) return undefined;
  return `Sizing has ${others.join(" and ")}, as it goes by peaks and failures alone, and keeps within its bounds.`;
}

function fitSizes(evidence: Evidence, wanted: Sizes): Fitted {
  const { role, resource, heapMiB, overheadMiB, isSized } = evidence;
  const sizes = Object.entries(wanted) as [Quantity, number][];
  const written = fieldsOf(valueAt(manifestOf(evidence), role));
  const path = `spec.${resource === "schedule" ? "template." : ""}${role}`;
  if (isSet(written["memoryLimit"]) && wanted.instances === undefined) {
    const changeMiB = (wanted.memory ?? heapMiB) - heapMiB + (wanted.memoryOverhead ?? overheadMiB) - overheadMiB;
    const heap = wanted.memory ? `set ${path}.memory to ${formatSize(wanted.memory)}, and ` : "";
    const limit = `${changeMiB > 0 ? "raise" : "lower"} ${path}.memoryLimit by ${formatSize(Math.abs(changeMiB))}`;
    return { remark: `A limit fixes the pod's size, so ${heap}${limit}.` };
  }
  if (isSized && role === "executor") return fitBounds(evidence, sizes);
  const had = { memory: heapMiB, memoryOverhead: overheadMiB, instances: Infinity };
  const lacking = sizes.filter(([quantity, size]) => {
    const given = readSize(quantity, written[quantity]);
    return given === undefined || (size > had[quantity] ? given < size : given > size);
  });
  if (lacking.length === 0) return alreadyThere(sizes.map(([quantity]) => `${quantity} ${String(written[quantity])}`));
  const fields = Object.fromEntries(lacking.map(([quantity, size]) => [quantity, shown(quantity, size)]));
  const spec = resource === "server" ? fitServer(evidence, fields) : inResource(evidence, { [role]: fields });
  return { spec, remark: besideSizing(evidence, lacking) };
}

/** Of several findings that want a larger heap or overhead, only the one that wants most keeps that line. */
export function withOneSize(candidates: Candidate[]): Candidate[] {
  const sizesOf = ({ advice }: Candidate): Sizes => (advice && "sizes" in advice ? advice.sizes : {});
  const largest = (quantity: Quantity): Candidate | undefined =>
    candidates.toSorted((a, b) => (sizesOf(b)[quantity] ?? 0) - (sizesOf(a)[quantity] ?? 0))[0];
  return candidates.map((candidate) => {
    const own = Object.entries(sizesOf(candidate)) as [Quantity, number][];
    const kept = own.filter(([quantity]) => largest(quantity) === candidate);
    const lost = own.find(([quantity]) => largest(quantity) !== candidate)?.[0];
    if (candidate.advice === undefined || lost === undefined) return candidate;
    return {
      ...candidate,
      evidence: `${candidate.evidence} The ${lost} under "${largest(lost)?.title}" covers this.`,
      advice: kept.length > 0 ? { kind: candidate.advice.kind, sizes: Object.fromEntries(kept) } : undefined,
    };
  });
}

/** For a job that has no manifest but the one that `submit` made. */
function asOptions({ sparkConf, ...roles }: Fields): string {
  const properties = Object.entries(fieldsOf(sparkConf)).map(([key, value]) => `--conf ${key}=${String(value)}`);
  const fields = FIELDS.flatMap(({ path, key, option }) => {
    const value = valueAt(roles, path);
    if (typeof value !== "string" && typeof value !== "number") return [];
    return option ? `${option} ${value}` : `--conf ${key}=${value}`;
  });
  return `For firesteel submit, that is: ${[...fields, ...properties].join(" ")}`;
}

export function toRecommendation(
  { reason, title, evidence: text, advice }: Candidate,
  evidence: Evidence,
): Recommendation {
  if (advice === undefined) return { reason, title, evidence: text, yaml: "" };
  const { spec, remark } =
    "sizes" in advice ? fitSizes(evidence, advice.sizes) : fitProperties(evidence, advice.sparkConf, advice.stage);
  const options = spec && evidence.resource === "command" && asOptions(spec);
  const lines = spec ? { yaml: writeManifest({ spec }), advice: advice.kind } : { yaml: "" };
  return { reason, title, evidence: [text, remark, options].filter(Boolean).join(" "), ...lines };
}

/** What the schedule's sizing advises, so that a saving has one figure. Undefined where sizing leaves it alone. */
export function sizingAdvice({ schedule, role }: Evidence, quantity: Quantity): number | undefined {
  return role === "executor" ? readSize(quantity, schedule?.status?.sizing?.[quantity]) : undefined;
}
