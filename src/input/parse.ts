// From what a user wrote to a typed value, or to problems that name their fields.
import type * as z from "zod";
import { type Spec, specSchema } from "../api/spec-schema.ts";
import { BEYOND, MAX_NESTING } from "./limits.ts";
import { firstProblems, type Parsed, pathTo, quote } from "./problem.ts";

const EXPECTED: Record<string, string> = {
  object: "a map",
  record: "a map",
  array: "a list",
  int: "a whole number",
  boolean: "true or false",
};

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return `must be ${EXPECTED[issue.expected] ?? `a ${issue.expected}`}`;
    case "invalid_value":
      return `must be one of ${issue.values.map((value) => JSON.stringify(value)).join(", ")}`;
    case "too_small":
      if (issue.origin === "string") return "must not be empty";
      return `must be ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`;
    case "too_big":
      return `must be at most ${issue.maximum}`;
    default:
      return undefined;
  }
}

function isNestedBeyond(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => isNestedBeyond(child, levels - 1));
}

export function parseWith<T>(schema: z.ZodType<T>, value: unknown, root: string): Parsed<T> {
  if (isNestedBeyond(value, MAX_NESTING)) {
    return { ok: false, problems: [{ path: root, message: BEYOND.nesting }] };
  }
  const result = schema.safeParse(value, { error: explain, reportInput: true });
  if (result.success) return { ok: true, value: result.data };
  const problems = firstProblems(result.error.issues, ({ path: keys, message, input }) => {
    const path = keys.reduce<string>(pathTo, root);
    return { path, message: input === undefined ? `is required, and ${message}` : `${quote(path, input)} ${message}` };
  });
  return { ok: false, problems };
}

export function parseSpec(spec: unknown): Parsed<Spec> {
  return parseWith(specSchema, spec, "spec");
}
