import { fieldsOf } from "../text/json.ts";
import { printable, printableJson } from "../text/printable.ts";
import { looksSecret, maskSecrets } from "../text/secrets.ts";
import { shorten } from "../text/shorten.ts";
import { withCommas } from "./limits.ts";

/** Something wrong with a user's input, or worth a warning. */
export interface Problem {
  /** The field, such as spec.driver.memory, the file and line, or a part of the cluster. */
  path: string;
  message: string;
  /** The message for someone who typed a command line, where naming the fields' origins is not enough. */
  forCommandLine?: string;
}

/** The result of any check. A check of a cluster also reports what is "ok", and what it could not see as "unknown". */
export interface Finding extends Problem {
  level: "error" | "warning" | "ok" | "unknown";
  remedy?: string;
  /** Where `path` is a file. */
  line?: number;
}

/** None without a message. */
export function problemAt(path: string, message: string | undefined): Problem[] {
  return message ? [{ path, message }] : [];
}

export function asError<T extends Problem>(problem: T): T & Finding {
  return { ...problem, level: "error" };
}

export function asWarning<T extends Problem>(problem: T): T & Finding {
  return { ...problem, level: "warning" };
}

export function errorsOf<T extends Finding>({ findings }: { findings: T[] }): T[] {
  return findings.filter(({ level }) => level === "error");
}

export function warningsIn<T extends Finding>({ findings }: { findings: T[] }): T[] {
  return findings.filter(({ level }) => level === "warning");
}

const MAX_VALUE_CHARACTERS = 80;
const MAX_KEY_CHARACTERS = 200;
const MAX_PROBLEMS = 100;
const MAX_PART_CHARACTERS = 4000;

/** Unwinds a pure computation that met bad input. It becomes a value again before it leaves the computation. */
export class Refusal extends Error {
  readonly problem: Problem;

  constructor(path: string, message: string, forCommandLine?: string) {
    super(describeProblem({ path, message }));
    this.problem = { path, message, ...(forCommandLine && { forCommandLine }) };
  }
}

export function needsClientMode(path: string, why: string, more = ""): Refusal {
  return new Refusal(path, `${why}; set spec.mode to client${more}`, `${why}; use --deploy-mode client${more}`);
}

export type Parsed<T> =
  { ok: true; value: T; problems?: undefined } | { ok: false; value?: undefined; problems: Problem[] };

export function catchRefusal<T>(compute: () => T): Parsed<T> {
  try {
    return { ok: true, value: compute() };
  } catch (error) {
    if (error instanceof Refusal) return { ok: false, problems: [error.problem] };
    throw error;
  }
}

/** Appends a key or an index to a path, as in spec.sparkConf["spark.app.name"] and spec.arguments[0]. */
export function pathTo(parent: string, key: PropertyKey): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  const name = String(key);
  if (name.length > MAX_KEY_CHARACTERS || !/^[A-Za-z_]\w*$/.test(name))
    return `${parent}[${printableJson(shorten(name, MAX_KEY_CHARACTERS))}]`;
  return parent === "" ? name : `${parent}.${name}`;
}

/** The keys and indexes that a path begins with: the reverse of `pathTo`. */
export function keysOf(path: string): (string | number)[] {
  const steps = path.matchAll(/(?:^|\.)([A-Za-z_]\w*)|\[(\d+|"(?:[^"\\]|\\.)*")\]/gy);
  return Array.from(steps, ([, name, json = ""]) => name ?? JSON.parse(json));
}

export function valueAtKeys(root: unknown, keys: (string | number)[]): unknown {
  return keys.reduce((parent, key) => (Array.isArray(parent) ? parent[Number(key)] : fieldsOf(parent)[key]), root);
}

/** Whether a number there is a password shows only in its neighbour: a variable's name, or the option before it. */
const NAMED_BY_A_NEIGHBOUR = /\b(env\[\d+\]\.value|(args|arguments|command)\[\d+\])$/;
const MIN_SECRET_NUMBER = 1000;

/** A value as a message may show it. */
export function quote(path: string, value: unknown): string {
  const mayBePassword = typeof value === "number" && value >= MIN_SECRET_NUMBER && NAMED_BY_A_NEIGHBOUR.test(path);
  if (mayBePassword || looksSecret(path)) return "the value";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "a map";
  return shorten(printableJson(typeof value === "string" ? maskSecrets(value) : (value ?? null)), MAX_VALUE_CHARACTERS);
}

/** As many as anyone would read, and then one that counts the rest, at the place of the first of those. */
export function firstProblems<T, P extends Problem>(found: readonly T[], toProblem: (each: T) => P): (P | Problem)[] {
  const problems = found.slice(0, MAX_PROBLEMS).map(toProblem);
  const last = problems.at(-1);
  if (last === undefined || found.length === problems.length) return problems;
  const message = `is the first of ${withCommas(found.length - MAX_PROBLEMS + 1)} more problems, which are not shown`;
  return [...problems.slice(0, -1), { path: last.path, message }];
}

/** Fit for a terminal, a status or an event, whatever it quotes. */
export function describeProblem({ path, message }: Problem): string {
  return [path, message].map((part) => printable(shorten(part, MAX_PART_CHARACTERS))).join(": ");
}
