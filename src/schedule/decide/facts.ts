// What a schedule's next step is decided from, and the steps.
import type { Application } from "../../api/application.ts";
import type { Peaks, Schedule, ScheduleStatus } from "../../api/schedule-schema.ts";
import type { Notice } from "../../kube/model/objects.ts";
import type { Reading } from "./reading.ts";
import type { Run } from "./runs.ts";

export interface ScheduleFacts {
  schedule: Schedule | undefined;
  /** Of its spec, if the operator has kept that from an earlier step. */
  reading?: Reading;
  runs: Application[];
  /** What the history server has said of runs, by their submission ids. */
  measured?: ReadonlyMap<string, Peaks>;
  /** The schedule is from the API server itself. */
  isCurrent?: boolean;
  /** Set if the runs are from a cache: those that we have asked for by name, and as of when none was missing. */
  checked?: { names: string[]; listedMs?: number };
  /** The latest due time that this process has started, which a status from a backup may not know. */
  startedMs?: number;
  /** Other jobs are waiting for their start. */
  isBusy?: boolean;
  /** The API server's words, if it would not create the run that is due. */
  refusal?: string;
  /** The same, if it would not release a run, delete one, or give one its owner. */
  releaseRefusal?: string;
  removalRefusal?: string;
  adoptionRefusal?: string;
}

export type ScheduleStep =
  | { kind: "rest"; untilMs?: number }
  /** Reads the schedule. */
  | { kind: "confirm" }
  | { kind: "readRuns"; names: string[] }
  /** Compares the runs with a list that is no older than this. */
  | { kind: "compareRuns"; sinceMs: number }
  | { kind: "writeStatus"; status: ScheduleStatus; notices: Notice[] }
  | { kind: "start"; run: Run; dueMs: number }
  /** Takes our finalizer off. */
  | { kind: "release"; run: Application }
  | { kind: "adopt"; runs: Application[] }
  | { kind: "remove"; runs: Application[]; why: "history" | "replaced" };
