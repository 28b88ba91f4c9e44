// The vocabulary between deciding and doing. A pass repeats: decide on the facts, take the step, add what it taught.
import type { Application } from "../../api/application.ts";
import type { Attempt, Diagnosis, Status } from "../../api/status-schema.ts";
import type { JobSecrets } from "../../diagnosis/quote.ts";
import type { Placeholders } from "../../diagnosis/rules/placeholders.ts";
import type { LogFacts } from "../../diagnosis/running-log.ts";
import type { Obstacle } from "../../diagnosis/submission.ts";
import type { Problem } from "../../input/problem.ts";
import type { AcceptedJob, Defaults } from "../../job/resolve.ts";
import type { Pod, PodEvent } from "../../kube/model/objects.ts";
import type { PropertiesFile } from "../../spark/conf/properties-files.ts";
import type { SpecFacts } from "./spec-facts.ts";

/** The operator's own settings. */
export interface Settings extends Defaults {
  defaultTimeToLiveSeconds: number | undefined;
  /** Whether the logs of failed pods are kept in Secrets. */
  keepsLogs?: boolean;
  /** The uids of the objects that an earlier operator ignored. */
  ignored?: ReadonlySet<string>;
}

/** Of an attempt's objects other than pods, "finished" takes what costs something; "all" also what its pod refers to. */
export type Leftovers = "finished" | "all";

/** How far the stopping of a remote job has come. */
export type Stopping =
  { kind: "stopped"; hadSucceeded?: boolean } | { kind: "stopping"; hindrance: string | undefined };

/** What the scans of a running driver's log have shown. It is in memory only: what must outlast the operator is in status. */
export interface ScanState extends LogFacts {
  submissionID: string;
  /** How far the log has been read. */
  cursor?: string;
  scannedMs?: number;
  /** The latest scan that reached the log's end. */
  caughtUpMs?: number;
  /** The driver had ended by the latest scan. */
  isFinal?: boolean;
  /** The executors that had ended, and when that was noticed: of the last, and of the first that no scan has followed. */
  loss?: { mark: string; sinceMs: number; firstMs: number };
  /** Why the driver could not create executors, since that loss. */
  refusal?: Diagnosis;
  /** Once an executor has been asked where a write went. */
  output?: { lost: Diagnosis | undefined };
}

export interface Facts {
  app: Application | undefined;
  /** The pods that carry the application's name, whoever owns them. */
  pods: Pod[];
  /** Executor pods as they were last seen, which status has not taken in yet. */
  departed: Pod[];
  /** The API server itself has vouched for `app`, later than for `pods`. */
  isCurrent?: boolean;
  /** The API server itself has been asked for the current attempt's pod, so it has none unless `pods` does. */
  hasAskedForDriver?: boolean;
  /** The pod that this pass has created for that attempt, or found to be its driver whatever its labels say. */
  driverUid?: string;
  hasMended?: boolean;
  hasReowned?: boolean;
  /** Of the attempt that this pass has begun. */
  job?: AcceptedJob;
  obstacle?: Obstacle;
  /** Of the job that was just launched. */
  warnings?: Problem[];
  deletedLeftovers?: Leftovers;
  stopping?: Stopping;
  /** The API server's words, if it would not let us delete or release something. */
  refusal?: string;
  /** The same, if it would not let the driver's pod expire. */
  stopRefusal?: string;
  /** By pod uid. */
  events?: Record<string, PodEvent[]>;
  log?: string;
  /** Of executors that have just failed, by pod uid. */
  executorLogs?: Record<string, string>;
  /** The uids of the pods whose logs this pass has kept, or tried to. */
  keptLogs?: string[];
  secrets?: JobSecrets;
  /** The properties files that the spec names. Empty if they cannot be read. */
  files?: PropertiesFile[];
  /** Unlike the rest, it is kept from pass to pass. It may be of an earlier attempt. */
  scans?: ScanState;
  /** When the watch brought the application, if it was new in this pass. */
  arrivedMs?: number;
  /** Since when a write of status has been debounced. It is kept from pass to pass too. */
  debouncedSinceMs?: number;
}

export interface LogScan {
  pod: Pod;
  scans: ScanState;
  /** Lines from then on may say why executors are missing. */
  shortSinceMs?: number;
  /** For the remedy, if they do. */
  placeholders?: Placeholders;
}

export type PodAction =
  /** `losesLog`: it was meant to stay. */
  | { verb: "delete"; pod: Pod; losesLog?: boolean }
  /** Deletes it without waiting for its node. */
  | { verb: "abandon"; pod: Pod }
  /** Gives it back what it has lost, if that is allowed. */
  | { verb: "mend"; pod: Pod; metadata: object }
  /** Takes our finalizer off. */
  | { verb: "release"; pod: Pod }
  /** Has its kubelet end the containers, that long after the pod's start. The pod stays, and so do its logs. */
  | { verb: "expire"; pod: Pod; afterSeconds: number };

export type Step =
  /** `isDebounced`: status is not up to date, and the next pass needs the same departed pods. */
  | { kind: "rest"; untilMs?: number; isDebounced?: boolean }
  /** `job`: of the attempt that this status begins, if it has been resolved already. */
  | { kind: "writeStatus"; status: Status; job?: AcceptedJob }
  | { kind: "confirmApplication" }
  | { kind: "confirmDriver"; attempt: Attempt }
  | { kind: "readEvents"; pod: Pod }
  | { kind: "readLog"; pod: Pod }
  /** Reads on in the log of a running driver. */
  | ({ kind: "scanLog" } & LogScan)
  | { kind: "remember"; scans: ScanState }
  | { kind: "readExecutorLog"; pod: Pod }
  | { kind: "keepLog"; attempt: Attempt; pod: Pod; log: string }
  | { kind: "readSecrets" }
  | { kind: "readFiles" }
  | { kind: "launch"; attempt: Attempt }
  /** Gives a remote job another pod. */
  | { kind: "reattach"; attempt: Attempt; task: "submit" | "attach" }
  | { kind: "stopRemoteJob"; attempt: Attempt }
  /** Puts our finalizer on the application, or takes it off. */
  | { kind: "hold"; isHeld: boolean }
  | { kind: "deleteLeftovers"; attempt: Attempt; scope: Leftovers }
  | { kind: "patchPods"; actions: PodAction[] }
  | { kind: "reown" }
  | { kind: "deleteApplication" };

export interface Context {
  nowMs: number;
  /** A fresh UUID, in case the decision starts an attempt. */
  submissionId: string;
  settings: Settings;
  /** Of the application's spec as it is now, if the operator has kept them from an earlier step. */
  specFacts?: SpecFacts;
  /** The Spark UI's Service and route, if they exist. */
  ui?: Status["driverInfo"];
  /** The driver has just started, and they are being made. */
  isUiComing?: boolean;
  /** By submission id: Spark's ids that only the history server knew. */
  foundAppIds?: ReadonlyMap<string, string>;
  /** The operator is stopping, so no write may be debounced. */
  isLastPass?: boolean;
}
