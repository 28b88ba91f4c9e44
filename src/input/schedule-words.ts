// A schedule's problems are found in the application that it would start, and are told in the schedule's own fields.
import type { Problem } from "./problem.ts";

const FIELD = /^spec$|(?<=^|[\s(])spec(?=[.[])(?!\.template\b)/g;

/** A second pass changes nothing. */
export function inScheduleWords<T extends Problem>(problem: T): T {
  const reword = (text: string): string => text.replace(FIELD, "spec.template");
  return { ...problem, path: reword(problem.path), message: reword(problem.message) };
}
