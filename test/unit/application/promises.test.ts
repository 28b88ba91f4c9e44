// The life cycle's promises, over random histories of edits, failures, stale reads, lost writes and crashes.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { History } from "./history.ts";
import { MOVES, moves, play, USER_MOVES } from "./moves.ts";
import { RemoteHistory } from "./remote-history.ts";

const retries = fc.integer({ min: 0, max: 3 });
const OPTIONS = { seed: 20_261_221, numRuns: 400 };

function expectAtRest(history, exitCode) {
  expect(history.comeToRest(exitCode)).toBe(true);
  expect(history.violations).toEqual([]);
  expect(history.pods.flatMap(({ metadata }) => metadata.finalizers)).toEqual([]);
}

describe.for([
  ["on Kubernetes", (spec) => new History(spec)],
  ["under a manager that can look a job up", (spec) => new RemoteHistory("yarn", spec)],
] as const)("%s", ([, start]) => {
  test("left alone by its user, a job runs exactly as often as its policy says", () => {
    fc.assert(
      fc.property(retries, moves(), (onFailureRetries, names) => {
        const history = play(start({ restartPolicy: { type: "OnFailure", onFailureRetries } }), names);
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
        const history = play(start({ restartPolicy: { type: "OnFailure", onFailureRetries } }), names);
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
        const history = play(start({}), [...names, "resume"]);
        expectAtRest(history, 0);
        expect(history.runs.at(-1).image).toBe(history.app.spec.image);
      }),
      OPTIONS,
    );
  });

  test("a kill is final, even under Always", () => {
    fc.assert(
      fc.property(moves("editImage", "rerun", "suspend", "resume"), moves(), (before, after) => {
        const history = play(start({ restartPolicy: { type: "Always" } }), [...before, "crash", "kill"]);
        const startedAtKill = history.started;
        for (const name of after) MOVES[name](history);
        expectAtRest(history, 1);
        expect(["FAILED", "COMPLETED"]).toContain(history.state);
        expect(history.started).toBe(startedAtKill);
      }),
      OPTIONS,
    );
  });
});

test("under a manager that cannot look a job up, a job whose fate is unknown is not run again", () => {
  let unknown = 0;
  fc.assert(
    fc.property(retries, moves(), (onFailureRetries, names) => {
      const history = play(
        new RemoteHistory("rest", { restartPolicy: { type: "OnFailure", onFailureRetries } }),
        names,
      );
      expectAtRest(history, 1);
      const reasons = history.app.status.attempts.map(({ diagnosis }) => diagnosis?.reason);
      expect(reasons.slice(0, -1)).not.toContain("RemoteOutcomeUnknown");
      expect(history.runs.length).toBeLessThanOrEqual(onFailureRetries + 1);
      if (reasons.at(-1) === "RemoteOutcomeUnknown") unknown++;
    }),
    OPTIONS,
  );
  expect(unknown).toBeGreaterThan(0);
});

test.for(["yarn", "rest"] as const)(
  "under %s, a deleted application is let go only when its job is over",
  (manager) => {
    fc.assert(
      fc.property(moves(...Object.keys(USER_MOVES)), moves(), (before, after) => {
        const history = play(new RemoteHistory(manager, { restartPolicy: { type: "Always" } }), [...before, "crash"]);
        history.deleteApplication();
        // No job ends by itself from here on.
        play(
          history,
          after.filter((name) => name !== "succeed" && name !== "fail"),
        );
        expectAtRest(history, undefined);
        expect([history.liveJobs, history.app.metadata.finalizers ?? []]).toEqual([[], []]);
      }),
      OPTIONS,
    );
  },
);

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
