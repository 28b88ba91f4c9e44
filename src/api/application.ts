import type * as z from "zod";
import { MAX_NAME_LENGTH } from "./names.ts";
import { pathTo, type Problem, quote } from "./problem.ts";
import { type Spec, specSchema } from "./spec-schema.ts";
import type { Status } from "./status-schema.ts";

export interface ApplicationMetadata {
  name: string;
  namespace: string;
  uid: string;
  resourceVersion: string;
  generation: number;
  creationTimestamp: string;
  deletionTimestamp?: string;
  finalizers?: string[];
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
}

/** As the API server stores it. The spec may be anything: an older or another operator's CRD may have let it in. */
export interface Application {
  metadata: ApplicationMetadata;
  spec: unknown;
  status?: Status;
}

/** Far more than a pod has, and few enough that no walk over a spec overflows the stack. */
export const MAX_NESTING = 64;
export const NAME_RULE = `must have at most ${MAX_NAME_LENGTH} characters, because it becomes a label of the pods`;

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

export type Parsed<T> = { ok: true; value: T } | { ok: false; problems: Problem[] };

export function parseWith<T>(schema: z.ZodType<T>, value: unknown, root: string): Parsed<T> {
  if (isNestedBeyond(value, MAX_NESTING)) {
    return { ok: false, problems: [{ path: root, message: `is nested more than ${MAX_NESTING} levels deep` }] };
  }
  const result = schema.safeParse(value, { error: explain, reportInput: true });
  if (result.success) return { ok: true, value: result.data };
  const problems = result.error.issues.map(({ path: keys, message, input }) => {
    const path = keys.reduce<string>(pathTo, root);
    return { path, message: input === undefined ? `is required, and ${message}` : `${quote(path, input)} ${message}` };
  });
  return { ok: false, problems };
}

export function parseSpec(spec: unknown): Parsed<Spec> {
  return parseWith(specSchema, spec, "spec");
}
