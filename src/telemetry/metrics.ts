import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";

const LATENCY_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 30];

/** A gauge that is filled anew at each scrape. */
export function observe(
  registry: Registry,
  config: { name: string; help: string; labelNames?: string[] },
  fill: (into: Gauge) => void,
): void {
  const gauge: Gauge = new Gauge({ ...config, registers: [registry], collect: () => (gauge.reset(), fill(gauge)) });
}

/** Metrics of the operator itself. */
export class Metrics {
  readonly registry = new Registry();
  readonly #registers = [this.registry];

  readonly eventsDropped = new Counter({
    name: "firesteel_events_dropped_total",
    help: "Kubernetes events that could not be written",
    registers: this.#registers,
  });

  readonly requests = new Histogram({
    name: "firesteel_api_request_duration_seconds",
    help: "Requests to the API server, other than watches",
    labelNames: ["method", "code"],
    buckets: LATENCY_BUCKETS,
    registers: this.#registers,
  });

  readonly leader = new Gauge({
    name: "firesteel_leader",
    help: "1 on the replica that is doing the work",
    registers: this.#registers,
  });

  readonly #passes = new Histogram({
    name: "firesteel_reconcile_duration_seconds",
    help: "Passes over one application",
    labelNames: ["result"],
    buckets: LATENCY_BUCKETS,
    registers: this.#registers,
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
  }

  async timePass<T>(pass: () => Promise<T>): Promise<T> {
    const stop = this.#passes.startTimer();
    let result = "error";
    try {
      const value = await pass();
      result = "ok";
      return value;
    } finally {
      stop({ result });
    }
  }

  observeNamespaces(areServed: () => [string, boolean][]): void {
    const help = "0 for a listed or selected namespace that does not exist, or in which the operator has no rights";
    // Prometheus has its own use for "namespace".
    observe(this.registry, { name: "firesteel_namespace_served", help, labelNames: ["job_namespace"] }, (into) => {
      for (const [name, isServed] of areServed()) into.set({ job_namespace: name }, Number(isServed));
    });
  }

  observeQueue(depth: () => number): void {
    const help = "Applications that are waiting for a pass";
    observe(this.registry, { name: "firesteel_queue_depth", help }, (into) => into.set(depth()));
  }
}
