// What is read from the API server before a step, when the runs are from a cache.
import { expect, test } from "vitest";
import { decideSchedule } from "../../../src/schedule/decide/decide.ts";
import { at, history, nameAt, SETTINGS } from "./history.ts";

const [LAST, DUE] = [nameAt("00:01:00"), nameAt("00:02:00")];
const LISTED = { listedMs: at("00:02:01") };

test.for([
  ["Allow", "00:02:02", {}, { kind: "start" }],
  ["Allow", "00:03:02", {}, { kind: "readRuns", names: [DUE] }],
  ["Allow", "00:03:02", { names: [DUE] }, { kind: "writeStatus" }],
  ["Forbid", "00:02:02", {}, { kind: "compareRuns", sinceMs: at("00:02:00") }],
  ["Replace", "00:02:40", {}, { kind: "compareRuns", sinceMs: at("00:02:30") }],
  ["Forbid", "00:02:02", { listedMs: at("00:01:59") }, { kind: "compareRuns" }],
  ["Forbid", "00:02:02", LISTED, { kind: "readRuns", names: [LAST] }],
  ["Forbid", "00:02:02", { ...LISTED, names: [LAST] }, { kind: "start" }],
] as const)("%s at %s, having checked %j: %j", ([concurrencyPolicy, time, checked, step]) => {
  const world = history({ concurrencyPolicy });
  for (const each of ["00:00:10", "00:01:00"]) world.pass(each);
  const facts: any = { schedule: world.schedule, runs: [], checked: { names: [], ...checked } };
  const isRead = step.kind === "readRuns" || step.kind === "compareRuns";
  expect(decideSchedule(facts, at(time), SETTINGS)).toMatchObject(isRead ? step : { kind: "confirm" });
  expect(decideSchedule({ ...facts, isCurrent: true }, at(time), SETTINGS)).toMatchObject(step);
});

test("a run is released on the cache's word only if the status there names it", () => {
  const world = history();
  for (const each of ["00:00:10", "00:01:00"]) world.pass(each);
  world.endAll("RUNNING");
  const unaware = { ...world.schedule, status: { ...world.schedule.status, lastRunName: undefined } };
  const steps = [world.schedule, unaware, undefined].map((schedule) =>
    decideSchedule({ schedule, runs: world.runs, checked: { names: [] } }, at("00:01:05"), SETTINGS),
  );
  expect(steps.map(({ kind }) => kind)).toEqual(["release", "confirm", "confirm"]);
});

test("a deletion that stays refused is tried again without a write of status", () => {
  const world = history({ failedRunHistoryLimit: 0 });
  for (const each of ["00:00:10", "00:01:00"]) world.pass(each);
  world.endAll("FAILED");
  world.pass("00:01:10", "release");
  world.schedule.status.reason = "refused";
  const facts = { schedule: world.schedule, runs: world.runs, isCurrent: true };
  const steps = [facts, { ...facts, removalRefusal: "refused" }].map((each) =>
    decideSchedule(each, at("00:01:20"), SETTINGS),
  );
  expect(steps.map(({ kind }) => kind)).toEqual(["remove", "rest"]);
});

test.for([
  ["a running job", "RUNNING", {}, "00:01:05", { kind: "rest", untilMs: at("00:01:10") }],
  ["one that has ended", "COMPLETED", {}, "00:01:05", { kind: "release" }],
  ["one that is being deleted", "RUNNING", { deletionTimestamp: "now" }, "00:01:05", { kind: "release" }],
  ["one that has waited a minute", "RUNNING", {}, "00:02:00", { kind: "release" }],
] as const)("while others wait for their start, the release of %s", ([, state, metadata, time, step]) => {
  const world = history({ schedule: "1 * * * *" });
  for (const each of ["00:00:10", "00:01:00"]) world.pass(each);
  world.endAll(state);
  Object.assign(world.runs[0].metadata, metadata);
  const facts = { schedule: world.schedule, runs: world.runs, isCurrent: true, isBusy: true };
  expect(decideSchedule(facts, at(time), SETTINGS)).toMatchObject(step);
});
