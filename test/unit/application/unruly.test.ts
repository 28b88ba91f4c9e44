// The life cycle's promises in a cluster that misbehaves.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { moves, play } from "./moves.ts";
import { RemoteHistory } from "./remote-history.ts";
import { UnrulyHistory, WEBHOOKS } from "./unruly-history.ts";

const OPTIONS = { seed: 20_270_102, numRuns: 300 };
const RETRIES = { restartPolicy: { type: "OnFailure", onFailureRetries: 2 } };
const LATE = ["tick", "tick", "succeedQuietly", "stopQuietly", "preempt", "restartOperator"];
const habits = fc.record({ trapsSignal: fc.boolean(), losesEvents: fc.boolean(), countsGenerations: fc.boolean() });

const successesOf = (history) => history.runs.filter(({ truth }) => truth === "succeeded").length;
const reasonOf = (history) => history.app.status.diagnosis?.reason;

function expectAtRest(history, exitCode) {
  expect(history.comeToRest(exitCode)).toBe(true);
  expect(history.violations).toEqual([]);
  expect(history.pods.flatMap(({ metadata }) => metadata.finalizers ?? [])).toEqual([]);
}

describe("with late reports, lost events and programs that exit 0 when stopped", () => {
  test.for([
    ["a suspension", {}, ["suspend", "resume"]],
    ["a kill", {}, ["kill"]],
    ["a deadline", { activeDeadlineSeconds: 5 }, []],
  ] as const)("%s never repeats a success, hides one or makes one up", ([, spec, requests]) => {
    fc.assert(
      fc.property(habits, moves(...LATE, ...requests), (given, names) => {
        const history = play(new UnrulyHistory({ ...RETRIES, ...spec }, given), [...names, "resume"]);
        expectAtRest(history, 0);
        fc.pre(!history.hasTie);
        expect(successesOf(history)).toBeLessThanOrEqual(1);
        if (reasonOf(history) === "OutcomeUnknown") expect(given.countsGenerations && !given.losesEvents).toBe(false);
        else expect(history.state).toBe(successesOf(history) === 1 ? "COMPLETED" : "FAILED");
      }),
      OPTIONS,
    );
  });

  test("under another manager, a suspension never repeats a success", () => {
    fc.assert(
      fc.property(moves("suspend", "resume"), (names) => {
        const history = play(new RemoteHistory("yarn", RETRIES), [...names, "resume"]);
        expectAtRest(history, 0);
        expect([successesOf(history), history.state]).toEqual(
          history.state === "FAILED" ? [0, "FAILED"] : [1, "COMPLETED"],
        );
      }),
      OPTIONS,
    );
  });
});

describe.for(Object.keys(WEBHOOKS).slice(1))("behind a webhook that %s", (webhook: any) => {
  test("an attempt has one pod, and the job comes to rest", () => {
    fc.assert(
      fc.property(fc.boolean(), moves("tick", "suspend", "resume", "restartOperator"), (editsUpdates, names) => {
        const history = play(new UnrulyHistory(RETRIES, { webhook, editsUpdates }), [...names, "resume"]);
        expectAtRest(history, 0);
        expect(["COMPLETED", "FAILED"]).toContain(history.state);
        expect(history.runs.length).toBeLessThanOrEqual(3 + names.filter((name) => name === "suspend").length);
      }),
      OPTIONS,
    );
  });
});

describe("after a restore", () => {
  const before = moves("suspend", "resume", "editImage", "kill");

  test("no finished job runs again, and none is started unasked", () => {
    fc.assert(
      fc.property(before, fc.boolean(), moves("restoreStatus"), (earlier, withPods, later) => {
        const history = play(new UnrulyHistory(RETRIES), [...earlier, "resume"]);
        for (const _ of [1, 2, 3]) history.pass().kubelet();
        history.pass().restore({ withPods });
        const [launched, hasDriver] = [history.launched.length, history.pods.length > 0];
        expectAtRest(play(history, later), 0);
        // Only the failure of a restored driver earns a retry.
        const hasFailed = history.runs.some(({ uid, truth }) => uid.includes("restored") && truth !== "succeeded");
        if (!hasFailed) expect(history.launched.length).toBe(launched);
        // The status of the backup may overwrite a result, whose pod has gone by then.
        if (hasDriver && !hasFailed && !later.includes("deletePod")) expect(history.state).toBe("COMPLETED");
        if (history.state === "SUSPENDED") expect(reasonOf(history)).toBe("Restored");
        else expect(["COMPLETED", "FAILED"]).toContain(history.state);
      }),
      OPTIONS,
    );
  });

  test("a job that runs on under another manager is followed again", () => {
    const history = new RemoteHistory("yarn", {});
    while (history.state !== "RUNNING") history.pass().kubelet();
    const [labels, creationTimestamp] = [{ "velero.io/restore-name": "monday" }, "2026-01-02T00:00:00Z"];
    history.app = { ...history.app, metadata: { ...history.app.metadata, uid: "anew", labels, creationTimestamp } };
    [history.pods, history.nowMs] = [[], Date.parse(creationTimestamp)];
    expectAtRest(history, 0);
    expect([history.state, history.runs.length]).toEqual(["COMPLETED", 1]);
  });

  test.for(["rerun", "editImage"])("%s starts a job that waits, once", (request) => {
    fc.assert(
      fc.property(before, fc.boolean(), moves(), (earlier, withStatus, later) => {
        const history = play(new UnrulyHistory({}), [...earlier, "resume"]);
        for (const _ of [1, 2, 3]) history.pass().kubelet();
        history.pass().restore({ withPods: false });
        if (withStatus) history.restoreStatus();
        const { length } = history.pass().launched;
        if (request === "rerun") history.request("rerun");
        else history.edit({ image: "spark:other" });
        expectAtRest(play(history, later), 0);
        expect(history.launched.length).toBe(length + 1);
      }),
      OPTIONS,
    );
  });
});
