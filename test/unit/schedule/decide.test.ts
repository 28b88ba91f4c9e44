// The decisions alone, on a clock that the test turns.
import { expect, test } from "vitest";
import { dueMsOf, runAt, runByHand } from "../../../src/schedule/decide/runs.ts";
import { MINIMAL } from "../../support/specs.ts";
import { at, history, nameAt } from "./history.ts";

test("nothing runs at creation, and an unset policy allows runs side by side", () => {
  const world = history();
  expect([world.pass("00:00:10"), world.started]).toEqual([at("00:01:00"), []]);
  world.pass("00:01:00");
  world.pass("00:02:01");
  expect(world.started).toEqual([nameAt("00:01:00"), nameAt("00:02:00")]);
  expect(world.schedule.status).toMatchObject({ lastRunName: nameAt("00:02:00"), nextRun: "2027-01-01T00:03:00Z" });
});

test("a run that was started just before a crash is neither repeated nor called skipped", () => {
  const world = history();
  world.pass("00:00:10");
  world.pass("00:01:00", "start");
  world.pass("00:02:30");
  expect([world.started, world.skips()]).toEqual([[nameAt("00:01:00"), nameAt("00:02:00")], []]);
});

test.for([{}, { schedule: "@every 1m" }])(
  "after an absence one run catches up, and the others are reported: %j",
  (changes) => {
    const world = history(changes);
    world.pass("00:00:00");
    world.pass("00:03:30");
    expect(world.started).toEqual([nameAt("00:03:00")]);
    expect(world.skips()).toEqual([
      expect.stringMatching(/00:01:00Z is skipped: .*absence/),
      expect.stringContaining("00:02:00Z"),
    ]);
    world.pass("23:00:00");
    expect([world.started.length, world.skips().length]).toEqual([2, 2 + 11]);
  },
);

test("Forbid waits, names the run in the way, and starts when that has ended", () => {
  const world = history({ concurrencyPolicy: "Forbid" });
  for (const time of ["00:00:10", "00:01:00", "00:02:00", "00:03:00"]) world.pass(time);
  expect(world.skips()).toEqual([
    `The run of 2027-01-01T00:02:00Z is skipped: ${nameAt("00:01:00")} has not ended, and concurrencyPolicy is Forbid`,
  ]);
  world.endAll("FAILED");
  world.pass("00:03:20");
  expect([world.started, world.schedule.status.reason]).toEqual([[nameAt("00:01:00"), nameAt("00:03:00")], undefined]);
});

test("a run that is later than startingDeadlineSeconds is skipped", () => {
  const world = history({ startingDeadlineSeconds: 20 });
  for (const time of ["00:00:10", "00:01:19", "00:02:20"]) world.pass(time);
  expect([world.started, world.skips()]).toEqual([
    [nameAt("00:01:00")],
    [expect.stringContaining("startingDeadlineSeconds, 20")],
  ]);
});

test("a suspension starts nothing but keeps the history short, and one run follows it", () => {
  const world = history({ suspend: true, failedRunHistoryLimit: 0 });
  world.add(runByHand(world.schedule, "abcdef"), "00:00:00");
  world.endAll("FAILED");
  expect([world.pass("00:00:10"), world.pass("00:05:00"), world.runs]).toEqual([undefined, undefined, []]);
  world.schedule.spec.suspend = false;
  world.pass("00:05:30");
  expect(world.started).toEqual([nameAt("00:05:00")]);
});

test("an edit of the schedule counts at once, and a clock that goes back repeats nothing", () => {
  const world = history({ schedule: "@daily" });
  world.pass("00:00:10");
  world.schedule.spec.schedule = "*/5 * * * *";
  expect(world.pass("00:07:00")).toBe(at("00:10:00"));
  world.pass("00:10:00");
  world.runs = [];
  for (const time of ["00:04:00", "00:05:00", "00:10:00"]) world.pass(time);
  expect(world.started).toEqual([nameAt("00:10:00")]);
});

test("takes over the next run from kubeflow/spark-operator's status", () => {
  const world = history({ schedule: "@every 1h" }, { scheduleState: "Scheduled", nextRun: "2027-01-01T00:20:00Z" });
  expect(world.pass("00:10:00")).toBe(at("00:20:00"));
});

test.for([
  [{ concurrencyPolicy: "forbid" }, 'spec.concurrencyPolicy: "forbid" must be one of Allow, Forbid, Replace'],
  [{ template: { ...MINIMAL, image: undefined } }, "spec.template.image: is required"],
])("refuses %j", ([changes, reason]) => {
  const world = history(changes);
  world.pass("00:00:10");
  expect(world.schedule.status).toMatchObject({
    scheduleState: "FailedValidation",
    reason: expect.stringContaining(reason as string),
  });
});

test.for(["a", "a".repeat(52), "a".repeat(63), `${"a".repeat(42)}.${"b".repeat(20)}`])(
  "a run of %s has a valid name that tells its time",
  (name) => {
    const run: any = runAt({ metadata: { name }, spec: {} } as any, at("00:01:00"));
    expect([run.metadata.name, dueMsOf(run)]).toEqual([
      expect.stringMatching(/^(?!.*\.-)[\w.-]{1,63}$/),
      at("00:01:00"),
    ]);
  },
);

test.for([
  ["driver", "podName"],
  ["sparkConf", "spark.kubernetes.driver.pod.name"],
  ["sparkConf", "spark.kubernetes.executor.podNamePrefix"],
])("no two runs share the pod name in %s's %s", ([section, field]) => {
  const template = { ...MINIMAL, [section]: { [field]: "main", other: "kept" } };
  const schedule: any = { metadata: { name: "nightly" }, spec: { template } };
  expect([runAt(schedule, 1_800_000_000_000).spec, runByHand(schedule, "abcdef12").spec]).toEqual(
    ["main-1800000000", "main-now-abcdef"].map((name) => ({ ...MINIMAL, [section]: { [field]: name, other: "kept" } })),
  );
});

test.for([
  ["executor", "data-SPARK_EXECUTOR_ID", true, "data-SPARK_EXECUTOR_ID-1800000000"],
  ["executor", "OnDemand", true, "OnDemand"],
  ["executor", "shared", false, "shared"],
  ["driver", "may-exist", true, "may-exist"],
] as const)("the %s's claim %s, with a class and a size: %s, is named %s in a run", ([role, name, isCreated, own]) => {
  const stem = `spark.kubernetes.${role}.volumes.persistentVolumeClaim.data.options`;
  const more = isCreated ? { [`${stem}.storageClass`]: "fast", [`${stem}.sizeLimit`]: "1Gi" } : {};
  const spec = { template: { sparkConf: { [`${stem}.claimName`]: name, ...more } } };
  expect(runAt({ metadata: { name: "nightly" }, spec } as any, 1_800_000_000_000).spec).toEqual({
    sparkConf: { [`${stem}.claimName`]: own, ...more },
  });
});
