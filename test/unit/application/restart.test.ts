import { expect, test } from "vitest";
import { decideRestart } from "../../../src/application/decide/restart.ts";

const onFailure = (more) => ({ restartPolicy: { type: "OnFailure", ...more } });
const after = (seconds) => ({ kind: "restart", atMs: seconds * 1000 });
const stop = (why?) => (why ? { kind: "stop", why: expect.stringContaining(why) } : { kind: "stop" });

test.for([
  ["no policy never restarts", {}, "Failed", { failures: 1 }, stop()],
  [
    "Never ignores its counts",
    { restartPolicy: { type: "Never", onFailureRetries: 3 } },
    "Failed",
    { failures: 1 },
    stop(),
  ],
  [
    "the last retry is allowed",
    onFailure({ onFailureRetries: 2 }),
    "Failed",
    { failures: 2, consecutiveFailures: 2 },
    after(10),
  ],
  ["the one after it is not", onFailure({ onFailureRetries: 2 }), "Failed", { failures: 3 }, stop("used up")],
  [
    "no count means no retry",
    onFailure({ onSubmissionFailureRetries: 14 }),
    "Failed",
    { failures: 1 },
    stop("onFailureRetries is not set"),
  ],
  [
    "failed runs use up no submission retries",
    onFailure({ onSubmissionFailureRetries: 1, onSubmissionFailureRetryInterval: 7 }),
    "SubmissionFailed",
    { failures: 9, submissionFailures: 1 },
    after(7),
  ],
  ["OnFailure does not repeat a success", onFailure({ onFailureRetries: 2 }), "Succeeded", {}, stop()],
  ["Always repeats a success at once", { restartPolicy: { type: "Always" } }, "Succeeded", {}, after(0)],
  [
    "supervise has no limit, but a cap on its wait",
    { supervise: true },
    "Failed",
    { failures: 9999, consecutiveFailures: 9999 },
    after(300),
  ],
  ["supervise does not repeat a success", { supervise: true }, "Succeeded", {}, stop()],
  [
    "an interval above the cap is kept",
    onFailure({ onFailureRetries: 9, onFailureRetryInterval: 900 }),
    "Failed",
    { consecutiveFailures: 3 },
    after(900),
  ],
  ["nothing restarts a killed attempt", { restartPolicy: { type: "Always" } }, "Killed", {}, stop()],
])("%s", ([, policy, outcome, series, expected]) => {
  expect(decideRestart(policy, series, { outcome, endTime: new Date(0).toISOString() })).toEqual(expected);
});
