import type { Logger } from "pino";
import type { Application } from "../../api/application.ts";
import { API_VERSION, KIND } from "../../api/names.ts";
import type { Status } from "../../api/status-schema.ts";
import type { KubeClient } from "../../kube/client.ts";
import type { EventRecorder } from "../../kube/event-recorder.ts";
import type { Notice, Pod } from "../../kube/model/objects.ts";
import type { Store } from "../../runtime/store.ts";
import type { Submission } from "../../spark/objects/objects.ts";
import type { JobMetrics } from "../../telemetry/job-metrics.ts";
import type { Settings } from "../decide/facts.ts";
import type { Watch } from "../decide/log-scans.ts";

export interface Refused {
  words: string;
  /** No pod is released again before this. */
  untilMs: number;
}

/** All that a pass may touch. */
export interface Ports {
  client: KubeClient;
  applications: Store<Application>;
  /** Grouped by the key of their application. */
  pods: Store<Pod>;
  /** By the same key: executor pods as they were when they went. */
  departed: Map<string, Pod[]>;
  /** By the same key: the refusal that has had its event. */
  refused: Map<string, Refused>;
  /** By the same key: what the log of a running driver has shown. */
  watches: Map<string, Watch>;
  /** By the same key: since when a write of status has been debounced. */
  debounced: Map<string, number>;
  /** By the same key, and then by submission id: Spark's ids that only the history server knew. */
  foundAppIds: Map<string, Map<string, string>>;
  /** When the watch brought each application that has no status yet. */
  arrivals: WeakMap<Application, number>;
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
