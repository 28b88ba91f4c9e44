// Metrics of the jobs. Those named spark_* have kubeflow/spark-operator's names and labels, so its dashboards work.
import { Counter, Gauge, Histogram, type Registry, Summary } from "prom-client";
import { type Application, stateOf } from "../api/application.ts";
import { START_PHASES, startPhasesOf } from "../api/conditions.ts";
import { type ExecutorState, STATES, type Status } from "../api/status-schema.ts";
import { REMEDIES } from "../diagnosis/reasons.ts";
import { observe } from "./metrics.ts";

export interface JobMetricsOptions {
  metricsPrefix: string;
  /** Labels of applications that become labels of the spark_* metrics. */
  metricsLabels: string[];
  metricsJobSubmitLatencyBuckets: number[];
  metricsJobStartLatencyBuckets: number[];
}

type Labels = Record<string, string>;
type Observer = (labels: Labels, seconds: number) => void;

const COUNTERS = {
  added: ["spark_application_count", "Applications that were added"],
  submitted: ["spark_application_submit_count", "Attempts that got a driver pod"],
  SUBMISSION_FAILED: ["spark_application_failed_submission_count", "Submissions that were refused"],
  COMPLETED: ["spark_application_success_count", "Applications that completed"],
  FAILED: ["spark_application_failure_count", "Applications that failed"],
  executorsCompleted: ["spark_executor_success_count", "Executors that ended well"],
  executorsFailed: ["spark_executor_failure_count", "Executors that failed"],
} as const;

const PHASE_BUCKETS = [0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 3, 5, 7.5, 10, 15, 20, 30, 60, 120, 300, 600];

function toMetricName(text: string): string {
  return text.replace(/\W/g, "_").replace(/^\d/, "_$&");
}

/** With `before`, only those that have just entered the state. */
function countExecutors(status: Status | undefined, state: ExecutorState, before?: Status): number {
  const executors = Object.entries(status?.executorState ?? {});
  return executors.filter(([name, now]) => now === state && before?.executorState?.[name] !== state).length;
}

export class JobMetrics {
  readonly #registry: Registry;
  readonly #prefix: string;
  readonly #labelNames: string[];
  readonly #counters: Map<string, Counter>;
  readonly #failures: Counter;
  readonly #phases: Histogram;
  readonly #times: Record<"submit" | "start" | "COMPLETED" | "FAILED", Observer>;

  constructor(registry: Registry, options: JobMetricsOptions) {
    this.#registry = registry;
    this.#prefix = toMetricName(options.metricsPrefix);
    this.#labelNames = [...new Set(options.metricsLabels.map(toMetricName))];
    this.#counters = new Map(
      Object.entries(COUNTERS).map(([key, [name, help]]) => [key, new Counter(this.#peer(name, help))]),
    );
    this.#failures = new Counter({
      name: "firesteel_attempt_failures_total",
      help: "Attempts that failed, by the reason of their diagnosis",
      labelNames: ["reason"],
      registers: [registry],
    });
    // A series that first appears at 1 shows no increase.
    for (const reason of Object.keys(REMEDIES)) this.#failures.inc({ reason }, 0);
    this.#phases = new Histogram({
      name: "firesteel_start_phase_duration_seconds",
      help: "The phases of an attempt's start, from when it was due until its first executor ran",
      labelNames: ["phase"],
      buckets: PHASE_BUCKETS,
      registers: [registry],
    });
    for (const phase of START_PHASES) this.#phases.zero({ phase: toMetricName(phase) });
    const { metricsJobSubmitLatencyBuckets: submit, metricsJobStartLatencyBuckets: start } = options;
    this.#times = {
      submit: this.#time("submit_latency", "From creation to the first driver pod", submit),
      start: this.#time("start_latency", "From creation to the first running driver", start),
      COMPLETED: this.#time("success_execution_time", "From the last attempt's start to completion"),
      FAILED: this.#time("failure_execution_time", "From the last attempt's start to failure"),
    };
  }

  /** Counts what a status write changed, so that a restart counts nothing again. */
  onStatus(app: Application, after: Status, nowMs: number): void {
    const before = app.status;
    const labels = this.#labelsOf(app);
    const count = (key: string, amount: number): void => this.#counters.get(key)?.inc(labels, amount);
    const secondsSince = (time: string): number => Math.max(0, nowMs - Date.parse(time)) / 1000;
    const attempt = after.attempts?.at(-1);
    const earlier = before?.attempts?.find(({ submissionID }) => submissionID === attempt?.submissionID);
    if (!before?.applicationState?.state) count("added", 1);
    // Taking over another operator's application is no event in its life.
    else if (before.series === undefined) return;

    const { state } = after.applicationState;
    if (state !== before?.applicationState?.state) {
      count(state, 1);
      if (attempt && (state === "COMPLETED" || state === "FAILED"))
        this.#times[state](labels, secondsSince(attempt.startTime));
    }
    if (attempt === undefined) return;
    const isFirst = attempt.number === 1;
    if (attempt.podUID && !earlier?.podUID) count("submitted", 1);
    if (isFirst && attempt.podUID && !earlier?.podUID)
      this.#times.submit(labels, secondsSince(app.metadata.creationTimestamp));
    if (isFirst && attempt.runningTime && !earlier?.runningTime)
      this.#times.start(labels, secondsSince(app.metadata.creationTimestamp));
    if (attempt.diagnosis && !earlier?.outcome) this.#failures.inc({ reason: attempt.diagnosis.reason });
    count("executorsFailed", (attempt.failedExecutors ?? 0) - (earlier?.failedExecutors ?? 0));
    count("executorsCompleted", countExecutors(after, "COMPLETED", before));
    const counted = (earlier && startPhasesOf(before)?.durationsMs.length) ?? 0;
    for (const [index, ms] of startPhasesOf(after)?.durationsMs.entries() ?? [])
      if (index >= counted) this.#phases.observe({ phase: toMetricName(START_PHASES[index] ?? "") }, ms / 1000);
  }

  /** These gauges are read from the cache at each scrape, so they are right after a restart. */
  observe(applications: () => Application[]): void {
    const gauge = (config: Parameters<typeof observe>[1], fill: (into: Gauge, apps: Application[]) => void): void =>
      observe(this.#registry, config, (into) => fill(into, applications()));
    const known: string[] = [...STATES, "NEW"];

    gauge({ name: "firesteel_applications", help: "Applications by state", labelNames: ["state"] }, (into, apps) => {
      for (const state of known) into.set({ state }, 0);
      for (const state of apps.map((app) => stateOf(app) || "NEW"))
        into.inc({ state: known.includes(state) ? state : "UNKNOWN" });
    });
    const help = "Applications that have not finished and have a diagnosis, by its reason";
    gauge({ name: "firesteel_troubled_applications", help, labelNames: ["reason"] }, (into, apps) => {
      for (const app of apps) {
        const reason = app.status?.diagnosis?.reason;
        if (reason && stateOf(app) !== "FAILED" && stateOf(app) !== "COMPLETED") into.inc({ reason });
      }
    });
    gauge(this.#peer("spark_application_running_count", "Applications that are running"), (into, apps) => {
      for (const app of apps) into.inc(this.#labelsOf(app), stateOf(app) === "RUNNING" ? 1 : 0);
    });
    gauge(this.#peer("spark_executor_running_count", "Executors that are running"), (into, apps) => {
      for (const app of apps) into.inc(this.#labelsOf(app), countExecutors(app.status, "RUNNING"));
    });
  }

  #peer(name: string, help: string): { name: string; help: string; labelNames: string[]; registers: Registry[] } {
    return { name: this.#prefix + name, help, labelNames: this.#labelNames, registers: [this.#registry] };
  }

  #time(what: string, help: string, buckets?: number[]): Observer {
    const name = `spark_application_${what}_seconds`;
    const summary = new Summary({ ...this.#peer(name, help), percentiles: [] });
    const histogram = buckets && new Histogram({ ...this.#peer(`${name}_histogram`, help), buckets });
    return (labels, seconds) => {
      summary.observe(labels, seconds);
      histogram?.observe(labels, seconds);
    };
  }

  #labelsOf({ metadata }: Application): Labels {
    const own = new Map(Object.entries(metadata.labels ?? {}).map(([name, value]) => [toMetricName(name), value]));
    return Object.fromEntries(
      this.#labelNames.map((name) => [name, own.get(name) ?? (name === "namespace" ? metadata.namespace : "Unknown")]),
    );
  }
}
