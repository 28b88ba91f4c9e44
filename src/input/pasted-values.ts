// Pasted and unrendered text in a manifest that is sound YAML.
import type { Fields } from "../text/json.ts";
import { type Cause, explainName, explainQuoted, explainRefused } from "./pasted.ts";
import { firstProblems, keysOf, pathTo, type Problem, quote, valueAtKeys } from "./problem.ts";

export interface Explained extends Problem {
  /** It comes of a placeholder, and may go when that is filled in. */
  isTemplate?: boolean;
}

/** Any text passes in these, and the job then fails for it. */
const NAMES = /^(image|mainClass|mainApplicationFile|sparkVersion|serviceAccount(Name)?|namespace|(claim|secret)Name)$/;
const PROPERTIES = /^(spark|hadoop)Conf$/;
const FREE_TEXT = /^(annotations|labels|envVars|status)$/;

function explained({ path, message }: Problem, cause: Cause | undefined): Explained {
  return cause ? { path, message: `${message}; ${cause.why}`, isTemplate: cause.isTemplate } : { path, message };
}

/** The message shows the value, or a placeholder in it. Otherwise the fault lies elsewhere in the value. */
function isAbout({ path, message }: Problem, value: string): boolean {
  const shown = [quote(path, value), quote("", value), ...(value.match(/\$\{[^}]{1,200}\}/g) ?? [])];
  return shown.some((text) => message.includes(text));
}

/** Adds the cause to a problem with a field's name or its value. */
export function withCause(problem: Problem, manifest: Fields): Explained {
  const keys = keysOf(problem.path);
  const value = valueAtKeys(manifest, keys);
  const isRefused = typeof value === "string" && isAbout(problem, value);
  return explained(problem, explainRefused(String(keys.at(-1))) ?? (isRefused ? explainRefused(value) : undefined));
}

function findPasted(value: unknown, path: string, parent: string): Explained[] {
  if (typeof value !== "object" || value === null || FREE_TEXT.test(parent)) return [];
  return Object.entries(value).flatMap(([key, child]) => {
    const childPath = pathTo(path, Array.isArray(value) ? Number(key) : key);
    if (typeof child !== "string") return findPasted(child, childPath, key);
    const cause = PROPERTIES.test(parent)
      ? (explainName(key) ?? explainQuoted(child))
      : NAMES.test(key)
        ? explainName(child)
        : undefined;
    return cause ? [explained({ path: childPath, message: "is taken as it stands" }, cause)] : [];
  });
}

/** Where such text is accepted, and cannot be what was meant. */
export function findPastedValues(manifest: unknown): Explained[] {
  return firstProblems(findPasted(manifest, "", ""), (problem) => problem);
}
