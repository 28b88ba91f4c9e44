import type { Finding } from "../../input/problem.ts";

/** A line of `firesteel check`, without its subject. */
export type CheckResult = Omit<Finding, "path">;

export function ok(message: string): CheckResult {
  return { level: "ok", message };
}

export function warning(message: string, remedy: string): CheckResult {
  return { level: "warning", message, remedy };
}

export function problem(message: string, remedy: string): CheckResult {
  return { level: "error", message, remedy };
}

export function unknown(message: string): CheckResult {
  return { level: "unknown", message };
}

export function listed(items: string[], most = 4): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}
