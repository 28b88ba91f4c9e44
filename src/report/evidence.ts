// What the checks of a run go by, and what they return.
import type { Role } from "../api/names.ts";
import type { Peaks, Schedule } from "../api/schedule-schema.ts";
import type { Diagnosis } from "../api/status-schema.ts";
import type { Shortage } from "../application/decide/out-of-memory.ts";
import type { Sizes } from "../job/sizes.ts";
import type { Recorded, Stage } from "./rest.ts";
import type { LostExecutor, Usage } from "./usage.ts";

/** All that is given as YAML. A test on real pods applies each, and sees its finding go. Any other advice is prose. */
export const ADVICE_KINDS = [
  "OutOfMemory.heap",
  "OutOfMemory.overhead",
  "NearMemoryLimit",
  "Spill",
  "GarbageCollection",
  "Oversized",
  "IdleCores",
  "Skew.join",
  "Straggler",
  "TinyTasks.shuffle",
  "TinyTasks.files",
] as const;
export type AdviceKind = (typeof ADVICE_KINDS)[number];

export interface Recommendation {
  reason: string;
  title: string;
  evidence: string;
  /** The lines to change in the manifest. Empty where no setting helps. */
  yaml: string;
  /** What those lines are for. */
  advice?: AdviceKind;
}

export type Advice = { kind: AdviceKind } & ({ sizes: Sizes } | { sparkConf: Record<string, string>; stage: Stage });

/** `stake` ranks it: the share of the run's time or cost, and above 1 for what makes runs fail. */
export type Candidate = Pick<Recommendation, "reason" | "title" | "evidence"> & { stake: number; advice?: Advice };

/** What the operator knows of a run. */
export interface Circumstances {
  /** Only such a run shows all that the job needs. */
  hasSucceeded: boolean;
  isRunning?: boolean;
  /** Why it failed. */
  failure?: Diagnosis;
  ranOutOf: Shortage[];
  /** What the user wrote. A command makes an application. */
  resource: "application" | "schedule" | "server" | "command";
  /** An application's, as it is now. */
  spec?: unknown;
  /** That started it, as it is now. */
  schedule?: Schedule;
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
