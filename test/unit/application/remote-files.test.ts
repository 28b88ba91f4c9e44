// What status says when a standalone job's pod reports trouble with the files that it serves.
import { expect, test } from "vitest";
import { RemoteHistory } from "./remote-history.ts";

/** Its pod's latest report has these fields as well. */
function statusWith(fields, exitCode?) {
  const withFields = (report) => report && JSON.stringify({ ...JSON.parse(report), ...fields });
  class Reporting extends RemoteHistory {
    protected override take(step, facts) {
      const next = super.take(step, facts);
      const isRunning = step.kind === "readLog" && next.log.includes("Running");
      return isRunning ? { ...next, log: next.log.replace(/\{.*/, withFields) } : next;
    }

    protected override setStatus(uid, phase, state) {
      const terminated = state.terminated && { ...state.terminated, message: withFields(state.terminated.message) };
      return super.setStatus(uid, phase, terminated ? { terminated } : state);
    }
  }
  const history = new Reporting("rest", {});
  history.comeToRest(exitCode, 40);
  return history.app.status;
}

test("a running job whose files are lost keeps running, with a diagnosis", () =>
  expect(statusWith({ files: "Lost" })).toMatchObject({
    applicationState: { state: "RUNNING" },
    diagnosis: { reason: "FollowerLost", remedy: expect.stringContaining("Submit the job again") },
  }));

test("a failure has the manager's words, the address that nobody fetched from, and the remedy for that", () =>
  expect(statusWith({ message: "ERROR: timed out", files: "Unfetched", address: "10.0.0.7:7078" }, 1)).toMatchObject({
    applicationState: { state: "FAILED" },
    diagnosis: {
      reason: "RemoteJobFailed",
      message: "job-0 failed: ERROR: timed out. No worker has fetched the job's files from the pod, at 10.0.0.7:7078",
      remedy: expect.stringContaining("spark.firesteel.files.host"),
    },
  }));
