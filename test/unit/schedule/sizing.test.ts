// From spec.sizing and the runs' statuses to the next run.
import { expect, test } from "vitest";
import { specAfter } from "../../../src/application/decide/out-of-memory.ts";
import { abridge } from "../../../src/application/decide/status.ts";
import { decideSchedule } from "../../../src/schedule/decide/decide.ts";
import { runByHand } from "../../../src/schedule/decide/runs.ts";
import { DEFAULT_PLATFORM } from "../../../src/spark/model/platform.ts";
import { merge, MINIMAL } from "../../support/specs.ts";

const WITH_HISTORY = { ...DEFAULT_PLATFORM, historyServer: "http://history" };
const OUT_OF_HEAP = { reason: "ExecutorOutOfHeap", message: "" };

function world(sizing, template = {}, platform: any = WITH_HISTORY) {
  const spec = {
    schedule: "@yearly",
    sizing,
    template: merge({ ...MINIMAL, executor: { memory: "4g", instances: 2 } }, template),
  };
  const schedule: any = { metadata: { name: "nightly", namespace: "jobs", uid: "u", generation: 1 }, spec };
  const [measured, notices] = [new Map(), [] as string[]];
  let [runs, nowMs, count] = [[] as any[], Date.UTC(2027, 1), 0];
  const pass = () => {
    for (let steps = 0; steps < 10; steps++) {
      const step = decideSchedule({ schedule, runs, measured, isCurrent: true }, nowMs, {
        defaultProperties: [],
        defaultTimeToLiveSeconds: undefined,
        platform,
      });
      if (step.kind === "rest") return schedule.status;
      if (step.kind === "remove") runs = runs.filter((run) => !step.runs.includes(run));
      if (step.kind !== "writeStatus") continue;
      schedule.status = step.status;
      notices.push(...step.notices.map(({ reason, message }) => `${reason}: ${message}`));
    }
    throw new Error("It does not settle");
  };
  pass();
  return {
    schedule,
    notices,
    edit: (changes) => {
      schedule.spec = merge(schedule.spec, changes);
      schedule.metadata.generation++;
      return pass();
    },
    /** A whole run, with an attempt for each diagnosis. Returns it. */
    run: (peaks?, diagnoses: any[] = [undefined]) => {
      const [time, submissionID] = [new Date((nowMs += 60_000)).toISOString(), `id-${++count}`];
      const run: any = runByHand(schedule, String(count).padStart(6, "0"));
      const attempts = diagnoses.map((diagnosis) => ({
        submissionID,
        startTime: time,
        endTime: time,
        diagnosis,
        history: { appId: "a" },
      }));
      run.metadata.creationTimestamp = time;
      run.status = { applicationState: { state: diagnoses.at(-1) ? "FAILED" : "COMPLETED" }, attempts };
      runs.push(run);
      pass();
      if (peaks) measured.set(submissionID, peaks);
      nowMs += 60_000;
      pass();
      return run;
    },
  };
}

const memories = (runs) => runs.map(({ spec }) => spec.executor.memory);

test("Apply sizes each next run, with an event, and leaves the schedule's spec alone", () => {
  const { schedule, run, notices } = world({ mode: "Apply" });
  const before = structuredClone(schedule.spec);
  const runs = [1, 2, 3, 4, 5, 6].map(() => run({ memoryMiB: 800 }));
  expect([memories(runs), schedule.spec]).toEqual([["4g", "2880m", "2g", "1472m", "1088m", "1088m"], before]);
  expect([notices.length, notices[0]]).toEqual([
    4,
    "Resized: executor.memory from 4g to 2880m: the highest need of 1 run is 800m",
  ]);
});

test("Advise changes no run", () => {
  const { schedule, run, notices } = world({ mode: "Advise" });
  const runs = [run({ memoryMiB: 800 }), run({ memoryMiB: 800 })];
  expect([runs[1].spec, runs[1].metadata.annotations, schedule.status.sizing.memory]).toEqual([
    schedule.spec.template,
    undefined,
    "1g",
  ]);
  expect(notices).toEqual([expect.stringMatching(/^SizeAdvised: /)]);
});

test("while no figures come, runs keep what they last had, and the record stays bounded", () => {
  const { schedule, run } = world({ mode: "Apply" });
  run({ memoryMiB: 800 });
  const later = Array.from({ length: 30 }, () => run());
  expect([new Set(memories(later)), schedule.status.recentRuns.length]).toEqual([new Set(["2880m"]), 14]);
});

test("running out grows the retry and the next run within the bound, with no history server", () => {
  const { run, notices } = world({ mode: "Apply", maxMemory: "12g" }, {}, DEFAULT_PLATFORM);
  const first = run(undefined, [OUT_OF_HEAP, undefined]);
  expect((specAfter(first) as any).executor).toMatchObject({ memory: "8g", memoryOverhead: "818m" });
  const second = run(undefined, [OUT_OF_HEAP]);
  expect(memories([second, run()])).toEqual(["8g", "12g"]);
  expect(notices).toContain(
    "Resized: executor.memory from 8g to 12g: nightly-now-000002 ran out of it at 8g, and that is its bound",
  );
});

test("a retry grows although something else ended the attempt whose executors ran out", () => {
  const run = world({ mode: "Apply", maxMemory: "12g" }).run();
  const first: any = { diagnosis: { reason: "ActiveDeadlineExceeded", message: "" }, lastExecutorFailure: OUT_OF_HEAP };
  expect((specAfter(run, [abridge(first)]) as any).executor.memory).toBe("8g");
});

test("a retry that also runs out counts with its own size", () => {
  const { run } = world({ mode: "Apply", maxMemory: "64g" });
  run(undefined, [OUT_OF_HEAP, OUT_OF_HEAP]);
  expect(memories([run()])).toEqual(["16g"]);
});

test("a new size in the template starts afresh, and another edit does not", () => {
  const { run, edit } = world({ mode: "Apply" });
  run({ memoryMiB: 800 });
  expect(edit({ template: { image: "etl:2" } }).sizing.memory).toBe("2880m");
  expect(edit({ template: { executor: { memory: "8g" } } }).sizing.memory).toBe("8g");
  expect(edit({ sizing: { maxMemory: "6g" } }).sizing.memory).toBe("6g");
  expect(edit({ sizing: undefined }).sizing).toBeUndefined();
  expect(memories([run()])).toEqual(["8g"]);
});

test("a run by hand, before the operator has answered an edit, has the edit and not stale sizes", () => {
  const { schedule, run } = world({ mode: "Apply" });
  run({ memoryMiB: 800 });
  schedule.spec = merge(schedule.spec, { template: { executor: { memory: "8g" } } });
  schedule.metadata.generation++;
  expect(memories([runByHand(schedule, "abcdef")])).toEqual(["8g"]);
});

test.for([
  [{ dynamicAllocation: { enabled: true } }, ["memory", "memoryOverhead"]],
  [{ sparkConfigMap: "conf" }, ["memory", "instances"]],
  [{ executor: { memoryLimit: "8g" } }, ["instances"]],
] as any[])("with %j it sizes %j", ([template, fields]) => {
  const { sizing } = world({ mode: "Apply" }, template).schedule.status;
  expect(["memory", "memoryOverhead", "instances"].filter((field) => field in sizing)).toEqual(fields);
});

test.for([
  [{ minMemory: "2g", maxMemory: "1g" }, {}, "spec.sizing.minMemory: is more than maxMemory"],
  [{ minInstances: 3, maxInstances: 2 }, {}, "spec.sizing.minInstances: is more than maxInstances"],
  [{ maxMemory: 4 }, {}, "spec.sizing.maxMemory: is less than the 450m"],
  [{}, { master: "local", executor: undefined }, "spec.sizing: has nothing to size"],
] as any[])("refuses %j with %j", ([bounds, template, reason]) =>
  expect(world({ mode: "Apply", ...bounds }, template).schedule.status).toMatchObject({
    scheduleState: "FailedValidation",
    reason: expect.stringContaining(reason),
  }),
);

test("without history and sizing, status lists the runs that ended, and no sizes", () => {
  const { schedule, run } = world(undefined, {}, DEFAULT_PLATFORM);
  run();
  expect(schedule.status.recentRuns).toMatchObject([{ state: "COMPLETED" }]);
  expect(schedule.status.recentRuns[0]).not.toHaveProperty("executor");
  expect(schedule.status).not.toHaveProperty("sizing");
});

test.for(["Apply", "Advise"])("under %s nothing shrinks while a truncated run is among the recent ones", (mode) => {
  const { schedule, run, notices } = world({ mode });
  const small = { memoryMiB: 500, memoryOverheadMiB: 100, busyExecutors: 0.2 };
  run({ ...small, isTruncated: true });
  for (let count = 0; count < 13; count++) run(small);
  expect(notices).toEqual([]);
  expect(schedule.status.sizing).toMatchObject({
    memory: "4g",
    instances: 2,
    reason: expect.stringMatching(/^Nothing shrinks, since the history server lacks part of nightly-\S*1,/),
  });
  run(small);
  expect(schedule.status.sizing).toMatchObject({
    instances: 1,
    reason: expect.stringContaining("executor.memory from 4g"),
  });
});

test("what a truncated run does show still makes executors grow", () => {
  const { schedule, run } = world({ mode: "Apply", maxMemory: "16g" });
  run({ memoryMiB: 4096, isTruncated: true });
  expect(schedule.status.sizing.memory).toBe("5g");
});
