import { Registry } from "prom-client";
import { expect, test } from "vitest";
import { startPhasesOf } from "../../../src/api/conditions.ts";
import { JobMetrics } from "../../../src/telemetry/job-metrics.ts";
import { RunningHistory } from "./running-history.ts";

class TimedHistory extends RunningHistory {
  readonly registry = new Registry();
  writes = 0;
  readonly #metrics = new JobMetrics(this.registry, {
    metricsPrefix: "",
    metricsLabels: [],
    metricsJobSubmitLatencyBuckets: [1],
    metricsJobStartLatencyBuckets: [1],
  });

  get phases() {
    return startPhasesOf(this.app.status)?.durationsMs;
  }

  /** Each happens that many milliseconds after the one before. */
  play(...moves: [number, ...(keyof typeof MOVES)[]][]) {
    for (const [ms, ...names] of moves) {
      this.nowMs += ms;
      for (const name of names) MOVES[name](this);
    }
    return this;
  }

  startExecutor() {
    const containerStatuses = [{ name: "spark-kubernetes-executor", state: { running: { startedAt: this.time() } } }];
    this.pods = this.pods.with(-1, { ...this.pods.at(-1), status: { phase: "Running", containerStatuses } });
  }

  startDriver() {
    this.setStatus(this.pods[0].metadata.uid, "Running", { running: { startedAt: this.time() } });
  }

  endDriver(exitCode) {
    this.pods = this.pods.slice(0, 1);
    this.kubelet(exitCode);
  }

  protected override take(step, facts) {
    const before = this.app;
    const after = super.take(step, facts);
    if (before === this.app) return after;
    this.#metrics.onStatus(before, this.app.status, this.nowMs);
    this.writes++;
    return { ...after, arrivedMs: Date.parse(before.metadata.creationTimestamp) };
  }
}

const MOVES = {
  pass: (history) => history.settle(),
  driver: (history) => history.startDriver(),
  request: (history) => history.addExecutors(1, { phase: "Pending" }),
  executor: (history) => history.startExecutor(),
  succeed: (history) => history.endDriver(0),
  fail: (history) => history.endDriver(1),
  restart: (history) => history.restartOperator(),
};

const ordinary = (spec = {}) =>
  new TimedHistory(spec).play(
    [40, "pass"],
    [1300, "driver", "pass"],
    [5200, "request", "pass"],
    [900, "executor", "pass"],
  );

test("an operator that watches times each phase to the millisecond, and a finished job keeps them", () => {
  const history = ordinary().play([3000, "request", "executor", "pass"], [9000, "succeed", "pass"]);
  expect([history.state, history.app.status.conditions.at(-1).message]).toEqual([
    "COMPLETED",
    "From 2026-01-01T00:00:00.000Z: submission 0.040 s, pod start 1.300 s, driver start 5.200 s, executor start 0.900 s",
  ]);
});

test("an operator that was away goes by the timestamps, to the second", () => {
  const history = new TimedHistory({}).play([40, "pass"], [2000, "driver"], [5000, "request"], [3000, "executor"]);
  expect(history.play([60_000, "restart"]).phases).toEqual([40, 2960, 5000, 3000]);
});

test.for([
  [
    "before",
    [
      [1000, "executor", "pass"],
      [500, "driver", "pass"],
    ],
    [40, 1600, 0, 0],
  ],
  [
    "after",
    [
      [1000, "driver", "pass"],
      [500, "executor", "pass"],
    ],
    [40, 1100, 0, 500],
  ],
] as any[])(
  "an executor that is requested at once, and runs %s its driver, adds only what is left",
  ([, moves, phases]) => {
    expect(new TimedHistory({}).play([40, "pass"], [100, "request", "pass"], ...moves).phases).toEqual(phases);
  },
);

test("a node whose clock is behind gives no negative phase", () => {
  const history = new TimedHistory({}).play([40, "pass"], [-9000, "driver"], [10_000, "pass"]);
  expect(history.phases).toEqual([40, 0]);
});

test("neither a suspension nor a back-off counts as submission", () => {
  const history = new TimedHistory({ suspend: true, supervise: true }).play([0, "pass"], [60_000]);
  history.edit({ suspend: false });
  expect(history.play([0, "pass"], [700, "driver", "pass"]).phases).toEqual([0, 700]);
  expect(history.play([0, "fail"]).wait(6).settle().phases).toEqual([0]);
});

test("a job that an earlier release started is not timed, and so gets no write", () => {
  const history = ordinary();
  history.app.status.conditions.pop();
  const { writes } = history;
  expect([history.play([1000, "restart"]).writes, history.phases]).toEqual([writes, undefined]);
});

test("the histogram counts each phase of each attempt once", async () => {
  const history = ordinary({ supervise: true }).play([1000, "restart"], [1000, "request", "pass"], [0, "fail"]);
  history.wait(6).settle();
  const text = await history.registry.getSingleMetricAsString("firesteel_start_phase_duration_seconds");
  expect(text.match(/(sum|count)\{.*/g)).toEqual([
    'sum{phase="submission"} 0.04',
    'count{phase="submission"} 2',
    'sum{phase="pod_start"} 1.3',
    'count{phase="pod_start"} 1',
    'sum{phase="driver_start"} 5.2',
    'count{phase="driver_start"} 1',
    'sum{phase="executor_start"} 0.9',
    'count{phase="executor_start"} 1',
  ]);
});
