// A schedule and its runs, on a clock that the test turns.
import { decideSchedule } from "../../../src/schedule/decide/decide.ts";
import { MINIMAL } from "../../support/specs.ts";

export const SETTINGS = { defaultProperties: [], defaultTimeToLiveSeconds: undefined };
export const at = (time) => Date.parse(`2027-01-01T${time}Z`);
export const nameAt = (time) => `nightly-${at(time) / 1000}`;

export function history(changes = {}, status?) {
  const metadata: any = { name: "nightly", namespace: "jobs", uid: "u", generation: 1 };
  const schedule: any = {
    metadata,
    spec: { schedule: "* * * * *", timeZone: "UTC", template: MINIMAL, ...changes },
    status,
  };
  const world = {
    schedule,
    runs: [] as any[],
    started: [] as string[],
    notices: [] as string[],
    /** Takes steps until it rests, or is cut off after a kind of step. */
    pass(time, crashAfter?) {
      for (let count = 0; count < 30; count++) {
        const step = decideSchedule({ schedule, runs: world.runs, isCurrent: true }, at(time), SETTINGS);
        if (step.kind === "rest") return step.untilMs;
        if (step.kind === "writeStatus") {
          schedule.status = step.status;
          world.notices.push(...step.notices.map(({ message }) => message));
        }
        if (step.kind === "release") step.run.metadata.finalizers = [];
        if (step.kind === "adopt") for (const run of step.runs) run.metadata.ownerReferences = [{ uid: "u" }];
        if (step.kind === "remove") world.runs = world.runs.filter((run) => !step.runs.includes(run));
        if (step.kind === "start") {
          world.add(step.run, time);
          world.started.push(step.run.metadata.name);
        }
        if (step.kind === crashAfter) return undefined;
      }
      throw new Error("It does not settle");
    },
    add: (run, time) =>
      world.runs.push({ ...run, metadata: { ...run.metadata, creationTimestamp: `2027-01-01T${time}Z` } }),
    endAll: (state) => world.runs.forEach((run) => (run.status ??= { applicationState: { state } })),
    skips: () => world.notices.filter((notice) => notice.includes("skipped")),
  };
  return world;
}
