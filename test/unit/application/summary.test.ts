// The duration that lists show.
import { expect, test } from "vitest";
import { summarize } from "../../../src/application/view/summary.ts";
import { History } from "./history.ts";

const RAN_MS = 90_000;
const HOUR_MS = 3_600_000;
const RETRIED = { restartPolicy: { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 86_400 } };
const suspend = (history) => history.edit({ suspend: true });

function durationOf(app, nowMs) {
  const { startMs, endMs = nowMs } = summarize(app);
  return startMs && endMs - startMs;
}

function afterAnHour(spec, stop, then = (_history) => {}) {
  const history = new History(spec).pass();
  history.kubelet();
  history.pass().nowMs += RAN_MS;
  stop(history);
  history.pass().kubelet();
  history.pass().nowMs += HOUR_MS;
  then(history);
  return [history.pass().state, durationOf(history.app, history.nowMs)];
}

test.for([
  ["SUSPENDED", {}, suspend],
  ["FAILING", RETRIED, (history) => history.kubelet(1)],
  ["FAILED", {}, (history) => history.request("kill")],
  ["COMPLETED", {}, (history) => history.kubelet(0)],
] as const)("of a job that is %s is the time that it ran", ([state, spec, stop]) => {
  expect(afterAnHour(spec, stop)).toEqual([state, RAN_MS]);
});

test("leaves out the wait of one that is killed while it is suspended", () => {
  expect(afterAnHour({}, suspend, (history) => history.request("kill"))).toEqual(["FAILED", RAN_MS]);
});

test("grows while the job runs", () => {
  expect(afterAnHour({}, () => {})).toEqual(["RUNNING", RAN_MS + HOUR_MS]);
});

test.for([
  ["SUSPENDED", null, undefined],
  ["PENDING_RERUN", null, undefined],
  ["SUBMISSION_FAILED", null, undefined],
  ["COMPLETED", "2027-01-01T00:01:30Z", RAN_MS],
  ["RUNNING", null, HOUR_MS],
  ["RUNNING", "2026-12-31T00:00:00Z", HOUR_MS],
] as const)("of another operator's job that is %s and ended at %s is %s", ([state, terminationTime, expected]) => {
  const status = { applicationState: { state }, lastSubmissionAttemptTime: "2027-01-01T00:00:00Z", terminationTime };
  expect(durationOf({ ...new History({}).app, status }, Date.UTC(2027, 0, 1, 1))).toBe(expected);
});
