import { expect, test } from "vitest";
import { eventsBetween } from "../../../src/application/view/events.ts";
import { MAX_ENDED_SHOWN, trackExecutors } from "../../../src/application/decide/executors.ts";

function executor(number, phase, terminated?, metadata = {}) {
  const containerStatuses = [{ name: "spark-kubernetes-executor", state: { terminated } }];
  return {
    metadata: { name: `exec-${number}`, labels: { "spark-role": "executor" }, ...metadata },
    spec: {},
    status: { phase, containerStatuses },
  };
}
const DELETED = { deletionTimestamp: "2026-01-01T00:00:00Z" };

test.for([
  ["pending", executor(1, "Pending"), "PENDING"],
  ["running", executor(1, "Running"), "RUNNING"],
  ["ended beside a live sidecar", executor(1, "Running", { exitCode: 1 }), "FAILED"],
  ["removed by Spark", executor(1, "Failed", { exitCode: 143 }, DELETED), "COMPLETED"],
  ["failed, and then removed", executor(1, "Failed", { exitCode: 52 }, DELETED), "FAILED"],
  ["OOM-killed, and then removed", executor(1, "Failed", { exitCode: 137, reason: "OOMKilled" }, DELETED), "FAILED"],
])("an executor that is %s", ([, pod, state]) =>
  expect(trackExecutors({}, [pod], []).states).toEqual({ "exec-1": state }),
);

test("one that went unseen is UNKNOWN, not RUNNING for ever", () => {
  expect(trackExecutors({ "exec-1": "RUNNING" }, [], []).states).toEqual({ "exec-1": "UNKNOWN" });
});

test.for([true, false])(
  "5,000 that come and go leave status bounded, the live ones shown, each failure counted once (pods kept: %s)",
  (areKept) => {
    let [states, failures, events] = [{}, 0, 0];
    const status = () => ({
      applicationState: { state: "RUNNING" },
      executorState: states,
      attempts: [{ failedExecutors: failures, lastExecutorFailure: { message: "" } }],
    });
    const range = (from, to, make) => Array.from({ length: to - from }, (_, index) => make(from + index + 1));
    const fail = (number) => executor(number, "Failed", { exitCode: 1 });
    for (let ended = 0; ended <= 5000; ended += 50) {
      const live = [executor(0, "Running"), ...range(ended, ended + 50, (number) => executor(number, "Running"))];
      const before = status();
      const tracked = areKept
        ? trackExecutors(states, [...live, ...range(0, ended, fail)], [])
        : trackExecutors(states, live, range(Math.max(0, ended - 50), ended, fail));
      [states, failures] = [tracked.states, failures + tracked.failed.length];
      events += eventsBetween(before, status()).length;
    }
    expect(failures).toBe(5000);
    expect(Object.keys(states)).toHaveLength(51 + MAX_ENDED_SHOWN);
    expect([states["exec-0"], states["exec-5050"]]).toEqual(["RUNNING", "RUNNING"]);
    expect(events).toBeLessThan(30);
  },
);
