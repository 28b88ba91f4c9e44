import type { Logger } from "pino";
import type { Application } from "../../api/application.ts";
import { API_VERSION, KIND } from "../../api/names.ts";
import type { Status } from "../../api/status-schema.ts";
import type { KubeClient } from "../../kube/client.ts";
import type { EventRecorder } from "../../kube/event-recorder.ts";
import type { Notice, Pod } from "../../kube/model/objects.ts";
import type { Records } from "../../runtime/records.ts";
import type { Store } from "../../runtime/store.ts";
import type { Submission } from "../../spark/objects/objects.ts";
import type { JobMetrics } from "../../telemetry/job-metrics.ts";
import type { ScanState, Settings } from "../decide/facts.ts";
import type { SpecFacts } from "../decide/spec-facts.ts";

/** All that the operator remembers of an application between passes. What must outlast the operator is in status. */
export interface ApplicationRecord {
  /** When the watch brought it, for as long as it has no status. */
  arrivedMs: number;
  /** Until it has finished: thousands of those may stay for long, and seldom get a pass. */
  specFacts: SpecFacts;
  /** Executor pods as they were when they went. */
  departed: Pod[];
  scans: ScanState;
  debouncedSinceMs: number;
  /** The refusal that has had its event. No pod is released again before `untilMs`. */
  refused: { words: string; untilMs: number };
  /** The failures to expose its driver that have had their event. */
  exposureFailures: string[];
  /** By submission id: Spark's ids that only the history server knew. */
  foundAppIds: Map<string, string>;
}

/** All that a pass may touch. */
export interface Ports {
  client: KubeClient;
  applications: Store<Application>;
  /** Grouped by the key of their application. */
  pods: Store<Pod>;
  records: Records<ApplicationRecord>;
  recorder: EventRecorder;
  log: Logger;
  jobMetrics: JobMetrics;
  settings: Settings;
  /** The part of driverInfo that names the Spark UI, from the objects that exist. */
  uiOf(app: Application): Status["driverInfo"] | undefined;
  isUiComing(app: Application): boolean;
  /** Gives a server its NetworkPolicy before its pod exists. Returns the refusal, if there is one. */
  guard(app: Application, submission: Submission): Promise<string | undefined>;
  /** Whether someone else's NetworkPolicy selects a pod with these labels. */
  isIsolated(namespace: string, labels: Record<string, unknown>): boolean;
  /** The watch does not report what the cache has from us already. */
  onWritten(app: Application): void;
}

export function announce({ recorder }: Ports, { metadata }: Application, notice: Notice): void {
  recorder.record({ apiVersion: API_VERSION, kind: KIND, metadata }, notice);
}

/** For the log, which gets names and reasons but never a spec's or a job's own text. */
export function subjectOf({ metadata, status }: Application): object {
  return { namespace: metadata.namespace, application: metadata.name, attempt: status?.attempts?.at(-1)?.number };
}
