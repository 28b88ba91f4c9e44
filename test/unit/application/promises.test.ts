// The life cycle's promises, over random histories of edits, failures, stale reads, lost writes and crashes.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { History } from "./history.ts";

const MOVES = {
  step: (history) => history.step(),
  steps: (history) => [1, 2, 3, 4].forEach(() => history.step()),
  loseRequest: (history) => history.step("request"),
  loseAnswer: (history) => history.step("answer"),
  crash: (history) => history.crash(),
  seeApplication: (history) => history.refresh("app"),
  seePods: (history) => history.refresh("pods"),
  kubelet: (history) => history.kubelet(),
  succeed: (history) => history.kubelet(0),
  fail: (history) => history.kubelet(1),
  deletePod: (history) => history.deletePod(),
  wait: (history) => (history.nowMs += 7000),
  editIdleField: (history) => history.edit({ failureRetries: history.app.metadata.generation }),
};

const USER_MOVES = {
  editImage: (history) => history.edit({ image: `spark:${history.app.metadata.generation}` }),
  renamePod: (history) => history.edit({ driver: { podName: `pod-${history.app.metadata.generation}` } }),
  breakSpec: (history) => history.edit({ master: "nonsense" }),
  mendSpec: (history) => history.edit({ master: undefined }),
  suspend: (history) => history.edit({ suspend: true }),
  resume: (history) => history.edit({ suspend: false }),
  kill: (history) => history.request("kill"),
  rerun: (history) => history.request("rerun"),
};

const OPERATOR = ["steps", "steps", "step", "step", "seeApplication", "seeApplication", "seePods"];
const moves = (...names) =>
  fc.array(fc.constantFrom(...OPERATOR, ...OPERATOR, ...Object.keys(MOVES), ...names), { maxLength: 150, size: "max" });
const retries = fc.integer({ min: 0, max: 3 });
const OPTIONS = { seed: 20_261_221, numRuns: 400 };

function play(spec, names) {
  const history = new History(spec);
  for (const name of names) ({ ...MOVES, ...USER_MOVES })[name](history);
  return history;
}

function expectAtRest(history, exitCode) {
  expect(history.comeToRest(exitCode)).toBe(true);
  expect(history.violations).toEqual([]);
  expect(history.pods.flatMap(({ metadata }) => metadata.finalizers)).toEqual([]);
}

test("left alone by its user, a job runs exactly as often as its policy says", () => {
  fc.assert(
    fc.property(retries, moves(), (onFailureRetries, names) => {
      const history = play({ restartPolicy: { type: "OnFailure", onFailureRetries } }, names);
      expectAtRest(history, 1);
      const firstSuccess = history.runs.findIndex(({ truth }) => truth === "succeeded");
      expect([history.state, history.runs.length]).toEqual(
        firstSuccess < 0 ? ["FAILED", onFailureRetries + 1] : ["COMPLETED", firstSuccess + 1],
      );
      expect(history.app.status.executionAttempts).toBe(history.runs.length);
    }),
    OPTIONS,
  );
});

test("whatever its user does, it has one driver, true verdicts, no unasked run, and comes to rest", () => {
  fc.assert(
    fc.property(retries, moves(...Object.keys(USER_MOVES)), (onFailureRetries, names) => {
      const history = play({ restartPolicy: { type: "OnFailure", onFailureRetries } }, names);
      expectAtRest(history, 0);
      const count = (...kinds) => names.filter((name) => kinds.includes(name)).length;
      const series = 1 + count("editImage", "renamePod", "rerun", "breakSpec");
      expect(history.runs.length).toBeLessThanOrEqual(series * (onFailureRetries + 1) + count("suspend"));
      // A mistaken edit holds up the next attempt, and says so.
      if (history.app.status.diagnosis?.reason === "EditRefused") return;
      expect(history.app.spec.suspend ? ["SUSPENDED", "COMPLETED", "FAILED"] : ["COMPLETED", "FAILED"]).toContain(
        history.state,
      );
    }),
    OPTIONS,
  );
});

test("no edit is lost: the last run is of the last image", () => {
  fc.assert(
    fc.property(moves("editImage", "suspend", "resume", "rerun"), (names) => {
      const history = play({}, [...names, "resume"]);
      expectAtRest(history, 0);
      expect(history.runs.at(-1).image).toBe(history.app.spec.image);
    }),
    OPTIONS,
  );
});

test("a kill is final, even under Always", () => {
  fc.assert(
    fc.property(moves("editImage", "rerun", "suspend", "resume"), moves(), (before, after) => {
      const history = play({ restartPolicy: { type: "Always" } }, [...before, "crash", "kill"]);
      const runsAtKill = history.runs.length;
      for (const name of after) MOVES[name](history);
      expectAtRest(history, 1);
      expect(["FAILED", "COMPLETED"]).toContain(history.state);
      expect(history.runs.length).toBe(runsAtKill);
    }),
    OPTIONS,
  );
});

test("after thirty failures with healthy spells between, the wait is still the first one", () => {
  const history = new History({ restartPolicy: { type: "Always", onFailureRetryInterval: 10 } });
  const pass = () => {
    history.refresh("app");
    history.refresh("pods");
    while (history.step() !== "rest");
  };
  const waitAfterRunning = (ranMs) => {
    while (history.state !== "RUNNING") {
      history.kubelet();
      pass();
    }
    history.nowMs += ranMs;
    history.kubelet(137);
    pass();
    const waitMs = history.wakeMs - history.nowMs;
    history.nowMs = history.wakeMs;
    return waitMs / 1000;
  };
  expect(new Set(Array.from({ length: 30 }, () => waitAfterRunning(600_000)))).toEqual(new Set([10]));
  expect(Array.from({ length: 7 }, () => waitAfterRunning(1000))).toEqual([20, 40, 80, 160, 300, 300, 300]);
  expect(history.app.status.attempts).toHaveLength(10);
});
