// A namespace that a selector picks is listed only after the operator has begun its work.
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { Controller } from "../../src/operator/controller.ts";
import { JobMetrics } from "../../src/telemetry/job-metrics.ts";
import { Metrics } from "../../src/telemetry/metrics.ts";
import { MINIMAL } from "../support/specs.ts";

const DAY_MS = 86_400_000;

function object(namespace, name, ageMs, more = {}) {
  const creationTimestamp = new Date(Date.now() - ageMs).toISOString();
  return { metadata: { namespace, name, uid: name, resourceVersion: "1", generation: 1, creationTimestamp }, ...more };
}

/** The state that the operator first gives each application. Those of the namespace `late` are listed last. */
async function firstStates(applications, takenOverMs?) {
  const states = {};
  const stop = new AbortController();
  let admit;
  const admitted = new Promise((resolve) => (admit = resolve));
  const never = () => new Promise(() => {});
  const client: any = {
    async *pages(path) {
      if (path.includes("/late/")) await admitted;
      const namespaces = ["early", "late"].map((name) => object("", name, DAY_MS));
      const isIn = ({ metadata }) => !path.includes("/namespaces/") || path.includes(`/${metadata.namespace}/`);
      const own = path.endsWith("/sparkapplications") ? applications.filter(isIn) : [];
      yield { metadata: { resourceVersion: "1" }, items: path.endsWith("/namespaces") ? namespaces : own };
    },
    lines: never,
    find: async () => undefined,
    text({ path, body }) {
      states[path.split("/").at(-2)] = body.at(-1).value.applicationState.state;
      return never();
    },
  };
  const metrics = new Metrics();
  const controller = new Controller({
    client,
    log: pino({ enabled: false }),
    metrics,
    jobMetrics: new JobMetrics(metrics.registry, {
      metricsPrefix: "",
      metricsLabels: [],
      metricsJobSubmitLatencyBuckets: [1],
      metricsJobStartLatencyBuckets: [1],
    }),
    settings: { defaultProperties: [], defaultTimeToLiveSeconds: undefined },
    workers: 8,
    watchSeconds: 60,
    namespaces: ["early"],
    namespaceSelector: "spark",
    takenOverMs,
  });
  onTestFinished(() => stop.abort());
  await controller.watch(stop.signal);
  controller.startWorking();
  admit();
  await vi.waitFor(() => expect(Object.keys(states)).toEqual(expect.arrayContaining(["old", "new"])), 10_000);
  return states;
}

const theirs = (namespace) =>
  object(namespace, "theirs", DAY_MS, { spec: MINIMAL, status: { applicationState: { state: "COMPLETED" } } });

test.for([
  ["the installation says so", [], Date.now(), "SUSPENDED"],
  ["it has a status of the earlier operator", [theirs("late")], undefined, "SUSPENDED"],
  ["another namespace had one", [theirs("early")], undefined, "SUSPENDED"],
  ["there was no earlier operator", [], undefined, "SUBMITTED"],
] as const)("an old application without a status in a selected namespace, where %s", async (row) => {
  const [, others, takenOverMs, old] = row;
  const waiting = [object("late", "old", DAY_MS, { spec: MINIMAL }), object("late", "new", 0, { spec: MINIMAL })];
  expect(await firstStates([...others, ...waiting], takenOverMs)).toMatchObject({ old, new: "SUBMITTED" });
});
