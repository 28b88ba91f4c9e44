// A schedule and its runs come back from a backup at noon, with new uids and times of creation, and no owners.
import { expect, test } from "vitest";
import { decideSchedule } from "../../../src/schedule/decide/decide.ts";
import { runAt, runByHand } from "../../../src/schedule/decide/runs.ts";
import { at, history, nameAt, SETTINGS } from "./history.ts";

const VELERO = { "velero.io/restore-name": "r", "velero.io/backup-name": "b" };
const UNKNOWN = { applicationState: { state: "SUSPENDED" }, diagnosis: { reason: "Restored" } };
const inState = (state) => ({ applicationState: { state } });
const dueAt = (time) => ({ scheduleState: "Scheduled", nextRun: `2027-01-01T${time}Z`, observedGeneration: 3 });
const namesOf = (runs) => runs.map(({ metadata }) => metadata.name);

function restored(changes = {}) {
  const world = history({ schedule: "0 * * * *", ...changes });
  const metadata = { labels: { ...VELERO, team: "a" }, creationTimestamp: "2027-01-01T12:59:50Z" };
  Object.assign(world.schedule.metadata, metadata);
  const restore = (run, status, time = "12:59:55") => {
    const labels = { ...run.metadata.labels, ...VELERO };
    world.add({ ...run, metadata: { name: run.metadata.name, labels }, status }, time);
  };
  return { world, restore, runOf: (time) => runAt(world.schedule, at(time)) };
}

test.for([
  ["is absent", undefined, 0],
  ["comes in a second write", dueAt("11:00:00"), 2],
])("no due time from before the restore starts, if status %s", ([, status, skips]) => {
  const { world } = restored();
  world.pass("12:59:51");
  if (status) world.schedule.status = status;
  expect([world.pass("12:59:52"), world.started]).toEqual([at("13:00:00"), []]);
  expect(world.skips()).toEqual(Array(skips).fill(expect.stringContaining("before the schedule was restored")));
  world.pass("13:00:00");
  expect(world.started).toEqual([nameAt("13:00:00")]);
  expect(Object.keys(world.runs[0].metadata.labels)).toEqual(["team", "sparkoperator.k8s.io/scheduled-app-name"]);
});

test("a status that goes back does not repeat a run that this process started, though that has been deleted", () => {
  const { schedule } = history({}, { ...dueAt("00:05:00"), observedSchedule: "* * * * * (UTC)" });
  const facts = { schedule, runs: [], isCurrent: true, startedMs: at("00:05:00") };
  expect(decideSchedule(facts, at("00:05:30"), SETTINGS)).toMatchObject({
    status: { nextRun: "2027-01-01T00:06:00Z" },
  });
});

test.for([
  ["Forbid", inState("RUNNING"), ["12:00:00"]],
  ["Forbid", UNKNOWN, ["12:00:00", "13:00:00"]],
  ["Replace", inState("RUNNING"), ["13:00:00"]],
] as const)("%s heeds a run that comes back after its schedule is due: %j", ([concurrencyPolicy, status, times]) => {
  const { world, restore, runOf } = restored({ concurrencyPolicy });
  world.pass("12:59:51");
  expect([world.pass("13:00:00"), world.started]).toEqual([at("13:00:20"), []]);
  restore(runOf("12:00:00"), status, "13:00:10");
  world.pass("13:00:40");
  expect(namesOf(world.runs)).toEqual(times.map(nameAt));
});

test("the newest runs are kept, in whatever order they came back, and get their owner", () => {
  const { world, restore, runOf } = restored({ successfulRunHistoryLimit: 2, suspend: true });
  const byHand = { ...inState("COMPLETED"), attempts: [{ startTime: "2027-01-01T08:30:00Z" }] };
  restore(runOf("12:00:00"), inState("COMPLETED"), "12:59:52");
  restore(runOf("11:00:00"), inState("COMPLETED"), "12:59:53");
  restore(runOf("10:00:00"), UNKNOWN, "12:59:54");
  restore(runOf("09:00:00"), UNKNOWN, "12:59:55");
  restore(runByHand(world.schedule, "abcdef"), byHand, "12:59:56");
  // The status or the driver of a run whose end is unknown may be yet to come.
  expect([world.pass("12:59:57"), world.runs.length]).toEqual([at("13:00:24"), 4]);
  world.pass("13:00:25");
  expect(namesOf(world.runs)).toEqual(["12:00:00", "11:00:00", "10:00:00"].map(nameAt));
  expect(world.runs.map(({ metadata }) => metadata.ownerReferences)).toEqual(Array(3).fill([{ uid: "u" }]));
  expect(world.schedule.status).toMatchObject({ lastRun: "2027-01-01T12:00:00Z", lastRunName: nameAt("12:00:00") });
});

test("without a restore, only what the schedule once made is taken back", () => {
  const world = history();
  const labels = { "sparkoperator.k8s.io/scheduled-app-name": "nightly" };
  for (const name of [nameAt("00:00:00"), "nightly-now-abcdef", "my-own"])
    world.add({ metadata: { name, labels }, status: inState("RUNNING") }, "00:00:00");
  world.pass("00:00:10");
  expect(world.runs.map(({ metadata }) => "ownerReferences" in metadata)).toEqual([true, true, false]);
});
