import { expect, test } from "vitest";
import { eventsBetween } from "../../../src/application/view/events.ts";
import { MAX_ENDED_SHOWN, trackExecutors } from "../../../src/application/decide/executors.ts";
import { merge } from "../../support/specs.ts";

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

const at = (second) => `2026-01-01T00:00:${second}Z`;
const deletedAt = (second) => ({ deletionTimestamp: at(second + 30), deletionGracePeriodSeconds: 30 });
const disrupted = (reason, exitCode) =>
  merge(executor(1, "Running", { exitCode, finishedAt: at(20) }, deletedAt(10)), {
    status: { conditions: [{ type: "DisruptionTarget", status: "True", reason, lastTransitionTime: at(10) }] },
  });
const exited = (exitCode, metadata?) => executor(1, "Failed", { exitCode, finishedAt: at(20) }, metadata);
const driver = (exitCode, second) => executor(0, "Running", { exitCode, finishedAt: at(second) });

test.for([
  ["drained, and decommissioned", disrupted("EvictionByEvictionAPI", 0), undefined, "COMPLETED"],
  ["preempted, and decommissioned", disrupted("PreemptionByScheduler", 0), undefined, "COMPLETED"],
  ["drained, and stopped in its work", disrupted("EvictionByEvictionAPI", 143), undefined, "FAILED"],
  ["let go while it started", exited(1, deletedAt(18)), undefined, "COMPLETED"],
  ["deleted for its failure", exited(1, deletedAt(20)), undefined, "FAILED"],
  ["let go while it ran out of heap", exited(52, deletedAt(18)), undefined, "FAILED"],
  ["left by a driver that succeeded", exited(1), driver(0, 20), "COMPLETED"],
  ["gone before its driver succeeded", exited(1), driver(0, 21), "FAILED"],
  ["failing with its driver", exited(1), driver(11, 20), "FAILED"],
] as const)("an executor that is %s", ([, pod, owner, state]) => {
  const { states, failed } = trackExecutors({ "exec-1": "RUNNING" }, [pod], [], owner);
  expect([states["exec-1"], failed.length]).toEqual([state, state === "FAILED" ? 1 : 0]);
});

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
