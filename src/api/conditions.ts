import type { Condition } from "./status-schema.ts";

/** As Kubernetes writes times: to the second. */
export function toSeconds(ms: number): string {
  return `${new Date(ms).toISOString().slice(0, 19)}Z`;
}

/** One whose type ends in Ready is always there, and any other while it is true. A time moves only when its truth does. */
export function toConditions(
  truths: Record<string, boolean>,
  why: { reason: string; message: string },
  previous: Condition[] | undefined,
  nowMs: number,
): Condition[] {
  return Object.entries(truths)
    .filter(([type, isTrue]) => isTrue || type.endsWith("Ready"))
    .map(([type, isTrue]) => {
      const status = isTrue ? "True" : "False";
      const same = previous?.find((condition) => condition.type === type && condition.status === status);
      return {
        type,
        status,
        reason: why.reason,
        message: why.message,
        lastTransitionTime: same?.lastTransitionTime ?? toSeconds(nowMs),
      };
    });
}

const HAS_WARNINGS = "HasWarnings";

/** Warnings about the spec stand in a condition, one to a line, because the CRD of every release has room for that. */
export function toWarningCondition(lines: string[], previous: Condition[] | undefined, nowMs: number): Condition[] {
  const message = lines.map((line) => line.replaceAll("\n", " ")).join("\n");
  return toConditions({ [HAS_WARNINGS]: lines.length > 0 }, { reason: "SpecWarnings", message }, previous, nowMs);
}

export function warningsOf(status: { conditions?: Condition[] } | undefined): string[] {
  return status?.conditions?.find(({ type }) => type === HAS_WARNINGS)?.message.split("\n") ?? [];
}

/** As the API server will hand it back, so that "nothing changed" is a plain comparison. */
export function asStored<T>(status: T): T {
  return JSON.parse(JSON.stringify(status));
}
