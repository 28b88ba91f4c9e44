import type { Condition } from "./status-schema.ts";

/** As Kubernetes writes times: to the second. */
export function toSeconds(ms: number): string {
  return `${new Date(ms).toISOString().slice(0, 19)}Z`;
}

type Why = Pick<Condition, "reason" | "message">;

/** Its time moves only when its truth does. */
function toCondition(
  type: string,
  isTrue: boolean,
  why: Why,
  previous: Condition[] | undefined,
  nowMs: number,
): Condition {
  const status = isTrue ? "True" : "False";
  const same = previous?.find((condition) => condition.type === type && condition.status === status);
  const lastTransitionTime = same?.lastTransitionTime ?? toSeconds(nowMs);
  return { type, status, reason: why.reason, message: why.message, lastTransitionTime };
}

/** One whose type ends in Ready is always there, and any other while it is true. */
export function toConditions(
  truths: Record<string, boolean>,
  why: Why,
  previous: Condition[] | undefined,
  nowMs: number,
): Condition[] {
  return Object.entries(truths)
    .filter(([type, isTrue]) => isTrue || type.endsWith("Ready"))
    .map(([type, isTrue]) => toCondition(type, isTrue, why, previous, nowMs));
}

const HAS_WARNINGS = "HasWarnings";

/** Warnings about the spec stand in a condition, one to a line. */
export function toWarningCondition(lines: string[], previous: Condition[] | undefined, nowMs: number): Condition[] {
  const message = lines.map((line) => line.replaceAll("\n", " ")).join("\n");
  return toConditions({ [HAS_WARNINGS]: lines.length > 0 }, { reason: "SpecWarnings", message }, previous, nowMs);
}

export function warningsOf(status: { conditions?: Condition[] } | undefined): string[] {
  return status?.conditions?.find(({ type }) => type === HAS_WARNINGS)?.message.split("\n") ?? [];
}

const STREAMS_HEALTHY = "StreamsHealthy";

/** By it, an operator that restarts knows a stream, and those of its dead queries that the log no longer shows. */
export function toStreamCondition(deadQueries: string[], previous: Condition[] | undefined, nowMs: number): Condition {
  const isHealthy = deadQueries.length === 0;
  const why = isHealthy
    ? { reason: "NoQueryFailed", message: "The driver's log shows no dead streaming query" }
    : { reason: "StreamingQueryFailed", message: deadQueries.join("\n") };
  return toCondition(STREAMS_HEALTHY, isHealthy, why, previous, nowMs);
}

export function deadQueriesOf(status: { conditions?: Condition[] }): string[] | undefined {
  const condition = status.conditions?.find(({ type }) => type === STREAMS_HEALTHY);
  return condition && (condition.status === "True" ? [] : condition.message.split("\n"));
}

const SIDECARS_RUNNING = "SidecarsRunning";
const AWAITED = "Awaited";

export function toSidecarCondition(
  { message, isAwaited }: { message: string; isAwaited: boolean },
  previous: Condition[] | undefined,
  nowMs: number,
): Condition {
  return toCondition(SIDECARS_RUNNING, true, { reason: isAwaited ? AWAITED : "Lingering", message }, previous, nowMs);
}

/** By it, a schedule knows which finished runs it may not delete yet. */
export function awaitsSidecars(status: { conditions?: Condition[] } | undefined): boolean {
  return status?.conditions?.some(({ type, reason }) => type === SIDECARS_RUNNING && reason === AWAITED) ?? false;
}

const START_TIMED = "StartTimed";

/** Each begins where the one before it ends. */
export const START_PHASES = ["submission", "pod start", "driver start", "executor start"] as const;

export interface StartPhases {
  dueMs: number;
  /** Of the phases that are over. */
  durationsMs: number[];
}

/** By it, the phases outlast the pods and the operator that saw them. */
export function toStartCondition(start: StartPhases, previous: Condition[] | undefined, nowMs: number): Condition {
  const phases = start.durationsMs.map((ms, index) => `${START_PHASES[index]} ${(ms / 1000).toFixed(3)} s`);
  const message = `From ${new Date(start.dueMs).toISOString()}: ${phases.join(", ")}`;
  return toCondition(START_TIMED, true, { reason: "PhasesMeasured", message }, previous, nowMs);
}

export function startPhasesOf(status: { conditions?: Condition[] } | undefined): StartPhases | undefined {
  const message = status?.conditions?.find(({ type }) => type === START_TIMED)?.message ?? "";
  const [, due = "", phases = ""] = /^From (\S+): (.*)/.exec(message) ?? [];
  const dueMs = Date.parse(due);
  if (Number.isNaN(dueMs)) return undefined;
  const seconds = phases.match(/\d+\.\d+/g)?.slice(0, START_PHASES.length) ?? [];
  return { dueMs, durationsMs: seconds.map((each) => Math.round(Number(each) * 1000)) };
}

/** As the API server will hand it back, so that "nothing changed" is a plain comparison. */
export function asStored<T>(status: T): T {
  return JSON.parse(JSON.stringify(status));
}
