// What the checks of a run go by, and what they return.
import type { Role } from "../api/names.ts";
import type { Peaks } from "../api/schedule-schema.ts";
import type { Shortage } from "../application/decide/out-of-memory.ts";
import type { Recorded, Stage } from "./rest.ts";
import type { LostExecutor, Usage } from "./usage.ts";

export interface Finding {
  reason: string;
  title: string;
  evidence: string;
  /** The lines to change in the manifest. */
  yaml: string;
}

/** `stake` ranks it: the share of the run's time or cost, and above 1 for what makes runs fail. */
export type Candidate = Omit<Finding, "yaml"> & { stake: number; change: object };

/** What the operator knows of a run. */
export interface Circumstances {
  /** Only such a run shows all that the job needs. */
  hasSucceeded: boolean;
  ranOutOf: Shortage[];
  /** The lines then belong in its template. */
  isOfSchedule: boolean;
  /** Its schedule applies sizing, which shrinks it without anyone's edit. */
  isSized: boolean;
}

export interface Evidence extends Circumstances {
  run: Recorded;
  /** The one that runs the tasks. */
  role: Role;
  usage: Usage;
  peaks: Peaks;
  heapMiB: number;
  overheadMiB: number;
  lost: LostExecutor[];
  durationMs: number;
  taskMs: number;
}

export function worst(stages: Stage[], valueOf: (stage: Stage) => number): Stage | undefined {
  return stages.filter((stage) => valueOf(stage) > 0).sort((a, b) => valueOf(b) - valueOf(a))[0];
}
