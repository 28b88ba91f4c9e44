// Single decisions that random histories do not reach.
import { expect, test } from "vitest";
import { STOP_MARK } from "../../../src/api/names.ts";
import { decide } from "../../../src/application/decide/decide.ts";
import { parseProperties } from "../../../src/spark/conf/properties.ts";
import { History } from "./history.ts";

const at = (seconds) => new Date(Date.UTC(2026, 0, 1, 0, 0, seconds)).toISOString().replace(".000", "");

function run(history) {
  history.refresh("app");
  history.refresh("pods");
  while (history.step() !== "rest");
  return history;
}

function running(spec = {}) {
  const history = run(new History(spec));
  history.kubelet();
  return run(history);
}

function decideOn({ app, pods }, facts = {}, settings = {}) {
  const context = {
    nowMs: Date.UTC(2026, 0, 2),
    submissionId: "next",
    settings: { defaultProperties: [], ...settings },
  };
  return decide({ app, pods, departed: [], isCurrent: true, ...facts }, context);
}

const killing = (container, seconds = 10) => ({
  reason: "Killing",
  message: `Stopping container ${container}`,
  lastTimestamp: at(seconds),
});

test.for([
  ["only the sidecar was stopped, later", 12, [killing("sidecar", 11)], "COMPLETED"],
  ["the event of Spark's stop was dropped", 10, [killing("sidecar")], "FAILING"],
  ["the kubelet stopped Spark after its end", 12, [killing("spark-kubernetes-driver", 11)], "COMPLETED"],
  ["Spark was stopped too", 10, [killing("sidecar"), killing("spark-kubernetes-driver")], "FAILING"],
  ["the events have expired, and the sidecar ended much later", 600, [], "COMPLETED"],
  ["the events have expired, and both ended together", 12, [], "FAILING"],
])("an evicted pod whose Spark exited 0, where %s", ([, sidecarEnd, events, state]) => {
  const { app, pods } = running();
  const ended = (name, exitCode, seconds) => ({ name, state: { terminated: { exitCode, finishedAt: at(seconds) } } });
  const status = {
    phase: "Failed",
    reason: "Evicted",
    containerStatuses: [ended("spark-kubernetes-driver", 0, 10), ended("sidecar", 143, sidecarEnd)],
  };
  const step = decideOn(
    { app, pods: [{ ...pods[0], status }] },
    { events: { [pods[0].metadata.uid]: events }, deletedLeftovers: "finished" },
  );
  expect(step.status.applicationState.state).toBe(state);
});

test.for([
  ["was stopped by its kubelet", { message: STOP_MARK }, {}, ["FAILING", "Evicted"]],
  [
    "was stopped, and deleted unseen",
    { message: STOP_MARK },
    { deletionTimestamp: at(11) },
    ["FAILING", "DriverDeleted"],
  ],
  ["left words of its own", { message: "all done" }, {}, ["COMPLETED", undefined]],
] as const)("with no event left, a driver that exited 0 and %s", ([, end, metadata, expected]) => {
  const { app, pods } = running({ master: "local" });
  const terminated = { exitCode: 0, finishedAt: at(10), ...end };
  const status = {
    phase: "Succeeded",
    containerStatuses: [{ name: "spark-kubernetes-driver", state: { terminated } }],
  };
  const { status: after } = decideOn(
    { app, pods: [{ ...pods[0], metadata: { ...pods[0].metadata, ...metadata }, status }] },
    { events: { [pods[0].metadata.uid]: [] }, deletedLeftovers: "finished" },
  );
  expect([after.applicationState.state, after.diagnosis?.reason]).toEqual(expected);
});

test("a supervised job with a mistaken edit waits for the correction, and then goes on", () => {
  const history = running({ supervise: true });
  history.edit({ master: "nonsense" });
  history.kubelet(1);
  history.comeToRest(1);
  expect([history.state, history.app.status.diagnosis.reason, history.runs.length]).toEqual([
    "PENDING_RERUN",
    "EditRefused",
    1,
  ]);
  history.edit({ master: undefined });
  history.comeToRest(0);
  expect([history.state, history.runs.length]).toEqual(["COMPLETED", 2]);
});

test("a refused spec that other defaults make valid starts only when asked to", () => {
  const history = run(new History({ image: undefined }));
  const settings = {
    defaultProperties: [{ source: "", lines: parseProperties("spark.kubernetes.container.image a", "") }],
  };
  const afterRestart = () => decideOn(structuredClone({ app: history.app, pods: [] }), {}, settings).status;
  expect(afterRestart()).toMatchObject({
    applicationState: { state: "FAILED" },
    diagnosis: { message: expect.stringContaining("valid now") },
  });
  history.request("rerun");
  expect(afterRestart().applicationState.state).toBe("INVALIDATING");
});

test("a driver that the other operator submitted but never recorded is adopted", () => {
  const { app, pods } = running();
  const status = {
    applicationState: { state: "PENDING_RERUN" },
    driverInfo: {},
    submissionID: "older",
    executionAttempts: 1,
  };
  expect(decideOn({ app: { ...app, status }, pods }).status).toMatchObject({
    applicationState: { state: "RUNNING" },
    executionAttempts: 2,
    submissionID: app.status.submissionID,
  });
});

test("a time to live too large to read keeps the application, whatever the operator's default", () => {
  const history = running();
  history.comeToRest(0);
  expect(decideOn(history, {}, { defaultTimeToLiveSeconds: 1 }).kind).toBe("deleteApplication");
  history.edit({ timeToLiveSeconds: 2 ** 63 });
  expect(decideOn(run(history), {}, { defaultTimeToLiveSeconds: 1 })).toEqual({ kind: "rest" });
});

test("a driver that may not be stopped is deleted, and only then is its log said to be lost", () => {
  const history = running();
  history.request("kill");
  history.refresh("app");
  history.step();
  const refused = { stopRefusal: "exceeded quota" };
  expect(decideOn(history).actions).toMatchObject([{ verb: "expire" }]);
  expect(decideOn(history, refused).actions).toMatchObject([{ verb: "delete", losesLog: true }]);
  history.deletePod();
  const { status } = decideOn(history, refused);
  expect(status.attempts[0].diagnosis.message).toMatch(/^Killed .* log is lost: exceeded quota$/);
  const again = decideOn({ ...history, app: { ...history.app, status } }, refused);
  expect((again.status ?? status).attempts).toEqual(status.attempts);
});

test("a pod that the operator may not delete is named in status", () => {
  const history = running();
  history.edit({ suspend: true });
  history.refresh("app");
  while (history.step() !== "writeStatus");
  expect(decideOn(history).kind).toBe("patchPods");
  expect(decideOn(history, { refusal: "denied by policy" }).status.diagnosis).toMatchObject({
    reason: "CleanupRefused",
    message: "denied by policy",
  });
});

test.for([
  ["its own attempt", { restartPolicy: { type: "OnFailure", onFailureRetries: 3 } }, true, "OutcomeUnknown", 1],
  ["its own attempt", { supervise: true }, true, "OutcomeUnknown", 1],
  ["its own attempt", { restartPolicy: { type: "Always" } }, true, "OutcomeUnknown", 2],
  ["an earlier attempt", { supervise: true }, false, "DriverDeleted", 2],
] as any[])("a driver has gone after an uninstall released %s, under %j", ([, spec, isOwn, reason, runs]) => {
  const history = running(spec);
  const { metadata, status } = history.app;
  const annotations = { "firesteel.dev/released-attempt": isOwn ? status.attempts[0].submissionID : "earlier" };
  history.app = { ...history.app, metadata: { ...metadata, annotations } };
  history.pods = [];
  run(history).nowMs += 60_000;
  expect([run(history).app.status.attempts[0].diagnosis.reason, history.started]).toEqual([reason, runs]);
  const saysWhyNot = /may have succeeded\. It is not retried, because that could run it twice/;
  expect(saysWhyNot.test(history.app.status.diagnosis?.message ?? "")).toBe(runs === 1);
});
