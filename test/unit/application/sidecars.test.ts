// What becomes of the containers beside a driver that has ended.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { KNOWN_PROXIES } from "../../../src/application/decide/sidecars.ts";
import { trimPod } from "../../../src/application/view/trim.ts";
import { decideSchedule } from "../../../src/schedule/decide/decide.ts";
import { MINIMAL } from "../../support/specs.ts";
import { History } from "./history.ts";

const MINUTE_MS = 60_000;
const SPARK = "spark-kubernetes-driver";
const RUNS = undefined;

class Job extends History {
  isDeleted = false;

  protected take(step, facts) {
    this.isDeleted ||= step.kind === "deleteApplication";
    return this.isDeleted ? undefined : super.take(step, facts);
  }

  /** By container: its exit code. */
  show(exitCodes, { annotations = {}, labels = {}, spec = {} } = {}) {
    const containerStatuses = Object.entries(exitCodes).map(([name, exitCode]) => ({
      name,
      state: exitCode === RUNS ? { running: {} } : { terminated: { exitCode } },
    }));
    const codes = Object.values(exitCodes);
    const phase = codes.includes(RUNS) ? "Running" : codes.some(Boolean) ? "Failed" : "Succeeded";
    this.change(this.pods[0].metadata.uid, (pod) =>
      trimPod({
        metadata: { ...pod.metadata, annotations, labels: { ...pod.metadata.labels, ...labels } },
        spec: { ...pod.spec, ...spec },
        status: { phase, containerStatuses },
      }),
    );
    return this.pass();
  }

  after(ms) {
    this.nowMs += ms;
    return this.pass();
  }

  get isStopped() {
    const [{ spec, metadata }] = this.pods;
    return spec.activeDeadlineSeconds !== undefined || metadata.deletionTimestamp !== undefined;
  }

  get condition() {
    return this.app.status.conditions.find(({ type }) => type === "SidecarsRunning");
  }
}

function running(spec = {}) {
  const job = new Job(spec).pass();
  job.kubelet();
  return job.pass();
}

test.for([{}, { terminationGracePeriodSeconds: 1 }])("an uploader is never stopped, in a pod with %j", (spec) => {
  const job = running().show({ [SPARK]: 0, uploader: RUNS }, { spec });
  expect([job.state, job.isStopped]).toEqual(["COMPLETED", false]);
  expect(job.after(24 * 60 * MINUTE_MS).isStopped).toBe(false);
  expect(job.app.status.diagnosis).toMatchObject({
    reason: "SidecarRunning",
    message: "Sidecar uploader is still running in pod app-driver, after the driver's end",
  });
  job.show({ [SPARK]: 0, uploader: 0 });
  expect([job.state, job.app.status.diagnosis, job.condition]).toEqual(["COMPLETED", undefined, undefined]);
});

test.for(KNOWN_PROXIES)("%s is stopped once the uploader no longer needs it, and the manual names it", (proxy) => {
  const job = running().show({ [SPARK]: 0, uploader: RUNS, [proxy]: RUNS });
  expect(job.after(60 * MINUTE_MS).isStopped).toBe(false);
  expect(job.show({ [SPARK]: 0, uploader: 0, [proxy]: RUNS }).isStopped).toBe(true);
  expect(job.show({ [SPARK]: 0, uploader: 0, [proxy]: 143 }).app.status.diagnosis).toBeUndefined();
  expect(readFileSync("docs/reference/life-cycle.md", "utf8")).toContain(`\`${proxy}\``);
});

test.for([
  ["logs, metrics", true],
  ["logs", false],
] as const)("with the annotation stop-sidecars: %s, the pod is stopped: %s", ([names, isStopped]) => {
  const annotations = { "firesteel.dev/stop-sidecars": names };
  expect(running().show({ [SPARK]: 0, logs: RUNS, metrics: RUNS }, { annotations }).isStopped).toBe(isStopped);
});

test("a sidecar that fails is named, also after its pod has gone", () => {
  const job = running()
    .show({ [SPARK]: 0, uploader: RUNS })
    .show({ [SPARK]: 0, uploader: 3 });
  job.deletePod();
  expect([job.pass().state, job.pods]).toEqual(["COMPLETED", []]);
  expect(job.app.status.diagnosis).toMatchObject({
    reason: "SidecarFailed",
    message: "The driver succeeded, but its sidecar uploader exited with code 3",
  });
});

test("a failed job keeps its own diagnosis, and shows its sidecar in a condition", () => {
  const job = running().show({ [SPARK]: 1, dumps: RUNS });
  expect([job.after(60 * MINUTE_MS).state, job.isStopped]).toEqual(["FAILED", false]);
  expect(job.app.status.diagnosis.reason).toBe("ProgramFailed");
  expect(job.condition.message).toContain("Sidecar dumps is still running");
});

test("a time to live waits for a sidecar's end", () => {
  const job = running({ timeToLiveSeconds: 0 }).show({ [SPARK]: 0, uploader: RUNS });
  expect(job.after(9 * MINUTE_MS).isDeleted).toBe(false);
  expect(job.show({ [SPARK]: 0, uploader: 0 }).isDeleted).toBe(true);
});

test.for([
  ["a time to live", { timeToLiveSeconds: 0 }, 0, {}, 10 * MINUTE_MS],
  ["a time to live", { timeToLiveSeconds: 0 }, 0, { terminationGracePeriodSeconds: 3600 }, 60 * MINUTE_MS],
  ["a repeat", { restartPolicy: { type: "Always" } }, 0, {}, 10 * MINUTE_MS],
  ["a retry", { supervise: true }, 1, {}, MINUTE_MS / 2],
] as const)("a sidecar that never ends holds up %s for a limited time", ([, changes, exitCode, spec, limitMs]) => {
  const job = running(changes).show({ [SPARK]: exitCode, logs: RUNS }, { spec });
  expect(job.wakeMs).toBe(job.nowMs + limitMs);
  expect([job.after(limitMs - 1).isDeleted, job.isStopped]).toEqual([false, false]);
  expect(job.after(1).isDeleted || job.isStopped).toBe(true);
});

test("a Connect server restarts without waiting for its sidecar", () => {
  const labels = { "sparkoperator.k8s.io/connect-name": "sql" };
  const job = running({ restartPolicy: { type: "Always" } }).show({ [SPARK]: 0, login: RUNS }, { labels });
  expect([job.state, job.isStopped]).toEqual(["PENDING_RERUN", true]);
});

test("a rerun does not wait for a sidecar", () => {
  const job = running().show({ [SPARK]: 0, logs: RUNS });
  job.request("rerun");
  expect([job.pass().state, job.isStopped, job.condition]).toEqual(["PENDING_RERUN", true, undefined]);
});

test("a schedule's history limit waits for a run's sidecar as a time to live does", () => {
  const job = running().show({ [SPARK]: 0, uploader: RUNS });
  const schedule: any = {
    metadata: { name: "nightly", namespace: "jobs", uid: "u", generation: 1 },
    spec: { schedule: "@yearly", template: MINIMAL, successfulRunHistoryLimit: 0 },
  };
  const nextStep = () => {
    for (;;) {
      const step = decideSchedule({ schedule, runs: [job.app], isCurrent: true }, job.nowMs, job.settings);
      if (step.kind !== "writeStatus") return step.kind;
      schedule.status = step.status;
    }
  };
  expect(nextStep()).toBe("rest");
  job.after(10 * MINUTE_MS);
  expect(nextStep()).toBe("remove");
});
