import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";

const LATENCY_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 30];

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
    new Gauge({
      name: "firesteel_namespace_served",
      help: "0 for a listed or selected namespace that does not exist, or in which the operator has no rights",
      // Prometheus has its own use for "namespace".
      labelNames: ["job_namespace"],
      registers: this.#registers,
      collect(): void {
        this.reset();
        for (const [name, isServed] of areServed()) this.set({ job_namespace: name }, Number(isServed));
      },
    });
  }

  observeQueue(depth: () => number): void {
    new Gauge({
      name: "firesteel_queue_depth",
      help: "Applications that are waiting for a pass",
      registers: this.#registers,
      collect(): void {
        this.set(depth());
      },
    });
  }
}
