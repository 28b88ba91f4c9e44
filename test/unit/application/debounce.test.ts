// Which writes of status wait for the next, and which states are passed over.
import { expect, test } from "vitest";
import { EXECUTOR_DEBOUNCE_MS, debounceMs, UI_DEBOUNCE_MS } from "../../../src/application/decide/debounce.ts";
import { RunningHistory } from "./running-history.ts";

const status = (state, executors: string[] = [], more = {}): any => ({
  applicationState: { state },
  executorState: Object.fromEntries(executors.map((each, index) => [`exec-${index}`, each])),
  ...more,
});
const running = (...executors) => status("RUNNING", executors);
const many = (state) => running(...Array(200).fill(state));
const TROUBLE = { diagnosis: { reason: "Unschedulable" } };

test.for([
  ["an executor's good end", running("RUNNING", "RUNNING"), running("RUNNING", "COMPLETED"), EXECUTOR_DEBOUNCE_MS],
  ["an executor's failure", running("RUNNING", "RUNNING"), running("FAILED", "COMPLETED"), 0],
  ["a new executor", running(), running("PENDING"), 0],
  ["an executor's start", running("PENDING"), running("RUNNING"), 0],
  ["more ends than status shows", many("RUNNING"), many("COMPLETED"), 0],
  ["an end with a diagnosis", running("RUNNING"), status("RUNNING", ["COMPLETED"], TROUBLE), 0],
  ["the driver's end", running("RUNNING"), status("COMPLETED", ["COMPLETED"]), 0],
  ["the start of a driver that has no UI", status("SUBMITTED"), running(), 0],
])("%s", ([, before, after, expected]) => expect(debounceMs(before, after, false)).toBe(expected));

test.for([
  ["its start", running(), UI_DEBOUNCE_MS],
  ["trouble", status("RUNNING", [], TROUBLE), 0],
  ["its failure", status("FAILING"), 0],
])("while a driver's UI is coming, %s", ([, after, expected]) =>
  expect(debounceMs(status("SUBMITTED"), after, true)).toBe(expected),
);

test("executors that keep ending do not keep the first from being recorded", () => {
  const history = RunningHistory.of({}, 3);
  const statesAfterEndOf = (index) => {
    history.pods = history.pods.with(index, { ...history.pods[index], status: { phase: "Succeeded" } });
    const { executorState } = history.wait(2).app.status;
    return history.pods.slice(1).map(({ metadata }) => executorState[metadata.name]);
  };
  expect(statesAfterEndOf(1)).toEqual(["RUNNING", "RUNNING", "RUNNING"]);
  expect(statesAfterEndOf(2)).toEqual(["COMPLETED", "COMPLETED", "RUNNING"]);
});

test.for([
  ["nothing is left", {}, 0, "COMPLETED"],
  ["an executor is left", {}, 1, "SUCCEEDING"],
  ["a restart follows", { restartPolicy: { type: "Always" } }, 0, "SUCCEEDING"],
] as const)("a success after which %s", ([, spec, executors, state]) => {
  const history = RunningHistory.of(spec, executors);
  const [driver, ...others] = history.pods;
  history.pods = [driver];
  history.kubelet(0);
  history.pods = [...history.pods, ...others];
  expect(history.settle().transitions).toContain(`RUNNING --> ${state}`);
});

test("with a time to live of zero, the pod is released before its application is deleted", () => {
  const history = RunningHistory.of({ timeToLiveSeconds: 0 });
  history.kubelet(0);
  expect(() => history.settle()).toThrow("deleteApplication");
  expect(history.pods[0].metadata.finalizers).toEqual([]);
});
