// From a schedule's spec to what its decisions need, or to what is wrong with it.
import { type Schedule, type ScheduleSpec, scheduleSpecSchema } from "../../api/schedule-schema.ts";
import { parseWith } from "../../input/parse.ts";
import { catchRefusal, errorsOf, type Parsed, quote } from "../../input/problem.ts";
import { inScheduleWords } from "../../input/schedule-words.ts";
import { type Defaults, resolveJob } from "../../job/resolve.ts";
import { runAt } from "./runs.ts";
import { readSizing, type SizingPlan } from "./sizing.ts";
import { parseTimetable, type Timetable } from "./timetable.ts";

export type Reading = Parsed<{ spec: ScheduleSpec; timetable: Timetable; plan: SizingPlan | undefined }>;

const POLICIES = ["Allow", "Forbid", "Replace"];

/** Checks the fields that are the schedule's own. */
export function readTiming(spec: Omit<ScheduleSpec, "template">): Parsed<Timetable> {
  const { schedule, timeZone, concurrencyPolicy: policy } = spec;
  const timetable = catchRefusal(() => parseTimetable(schedule, timeZone));
  if (!policy || POLICIES.includes(policy)) return timetable;
  const message = `${quote("", policy)} must be one of ${POLICIES.join(", ")}`;
  return { ok: false, problems: [...(timetable.problems ?? []), { path: "spec.concurrencyPolicy", message }] };
}

export function readSchedule(schedule: Schedule, defaults: Defaults): Reading {
  const spec = parseWith(scheduleSpecSchema, schedule.spec, "spec");
  if (!spec.ok) return spec;
  const job = resolveJob(runAt({ ...schedule, status: undefined }, 0), defaults);
  const timetable = readTiming(spec.value);
  if (!timetable.ok || !job.ok)
    return { ok: false, problems: [...(timetable.problems ?? []), ...errorsOf(job).map(inScheduleWords)] };
  return catchRefusal(() => ({ spec: spec.value, timetable: timetable.value, plan: readSizing(spec.value, job) }));
}
