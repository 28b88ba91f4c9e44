// When a schedule is due, in a time zone whose clocks may change.
import { quote, Refusal } from "../../input/problem.ts";
import { badSchedule, type Cron, parseCron, parseIntervalMs } from "./cron.ts";

export interface Timetable {
  /** The first due time after this one. */
  next(afterMs: number): number;
  /** The last due time up to now, given an earlier one. */
  latest(dueMs: number, nowMs: number): number;
}

const DAY_MS = 86_400_000;
// From one 29 February to the next can be eight years.
const SEARCHED_DAYS = 9 * 366;
const MAX_CHARACTERS = 1000;

type OffsetAt = (ms: number) => number;

// A formatter is slow to make, and there are only a few hundred zones.
const zones = new Map<string, OffsetAt>();

function offsetsOf(zone: string, path: string): OffsetAt {
  const known = zones.get(zone.toLowerCase());
  if (known) return known;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", {
      timeZone: zone === "Local" ? undefined : zone,
      timeZoneName: "longOffset",
    });
  } catch {
    throw new Refusal(path, `${quote("", zone)} is not a time zone; write an IANA name such as Europe/Paris, or UTC`);
  }
  const offsetAt: OffsetAt = (ms) => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(ms)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  };
  zones.set(zone.toLowerCase(), offsetAt);
  return offsetAt;
}

/** The first millisecond in (low, high] at which `holds` has become true. */
function bisect(lowMs: number, highMs: number, holds: (ms: number) => boolean): number {
  while (highMs - lowMs > 1) {
    const middleMs = Math.floor((lowMs + highMs) / 2);
    if (holds(middleMs)) highMs = middleMs;
    else lowMs = middleMs;
  }
  return highMs;
}

/** `dayMs` is the day's midnight on the wall clock, written as if it were UTC. */
function dueTimesOn(dayMs: number, { hours, minutes }: Cron, offsetAt: OffsetAt): number[] {
  const [fromMs, toMs] = [dayMs - DAY_MS, dayMs + 2 * DAY_MS];
  const [before, after] = [offsetAt(fromMs), offsetAt(toMs)];
  const changeMs = before === after ? Infinity : bisect(fromMs, toMs, (ms) => offsetAt(ms) !== before);
  const onWall = hours.flatMap((hour) => minutes.map((minute) => dayMs + (hour * 60 + minute) * 60_000));
  return onWall.flatMap((wallMs) => {
    const real = [
      ...(wallMs - before < changeMs ? [wallMs - before] : []),
      ...(wallMs - after >= changeMs ? [wallMs - after] : []),
    ];
    // What runs in every hour follows real time. Anything else runs once, at the jump if its time is skipped.
    return hours.length === 24 ? real : (real[0] ?? changeMs);
  });
}

function cronTimetable(cron: Cron, offsetAt: OffsetAt): Timetable {
  const next = (afterMs: number): number => {
    const firstDay = Math.floor((afterMs + offsetAt(afterMs)) / DAY_MS) - 1;
    for (let day = firstDay; day < firstDay + SEARCHED_DAYS; day++) {
      const later = cron.isOn(new Date(day * DAY_MS))
        ? dueTimesOn(day * DAY_MS, cron, offsetAt).filter((ms) => ms > afterMs)
        : [];
      if (later.length > 0) return Math.min(...later);
    }
    return Infinity;
  };
  return {
    next,
    latest: (dueMs, nowMs) => (next(dueMs) > nowMs ? dueMs : bisect(dueMs, nowMs, (ms) => next(ms) > nowMs)),
  };
}

function intervalTimetable(intervalMs: number): Timetable {
  return {
    next: (afterMs) => afterMs - (afterMs % 1000) + intervalMs,
    latest: (dueMs, nowMs) => nowMs - ((nowMs - dueMs) % intervalMs),
  };
}

export function parseTimetable(schedule: string, timeZone?: string): Timetable {
  if (schedule.length > MAX_CHARACTERS) throw badSchedule(schedule, `has more than ${MAX_CHARACTERS} characters`);
  const [, prefix, text = ""] = /^(?:(?:CRON_)?TZ=(\S*)\s+)?(.*)$/s.exec(schedule.trim()) ?? [];
  const offsetAt = offsetsOf(prefix ?? (timeZone || "Local"), prefix === undefined ? "spec.timeZone" : "spec.schedule");
  if (/^@every(\s|$)/.test(text)) return intervalTimetable(parseIntervalMs(text.slice("@every".length).trim()));
  const timetable = cronTimetable(parseCron(text), offsetAt);
  if (timetable.next(0) === Infinity) throw badSchedule(text, "names a time that never comes");
  return timetable;
}
