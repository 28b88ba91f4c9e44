import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTimetable } from "../../../src/schedule/decide/timetable.ts";

function times(schedule, zone, from, count) {
  const timetable = parseTimetable(schedule, zone);
  let ms = Date.parse(`${from}Z`);
  return Array.from({ length: count }, () => new Date((ms = timetable.next(ms))).toISOString().slice(2, 16));
}

// 1 January 2027 is a Friday.
test.for([
  ["*/20 * * * *", "27-01-01T00:20 27-01-01T00:40 27-01-01T01:00"],
  ["50/5 9-17/8 ? * *", "27-01-01T09:50 27-01-01T09:55 27-01-01T17:50"],
  ["0 0 * FEB,mar Mon", "27-02-01T00:00 27-02-08T00:00"],
  ["0 0 13 * 5", "27-01-08T00:00 27-01-13T00:00 27-01-15T00:00"],
  ["0 0 */10 * 1", "27-01-04T00:00 27-01-11T00:00 27-01-18T00:00 27-01-21T00:00"],
  ["0 0 */1 * 1", "27-01-04T00:00 27-01-11T00:00"],
  ["0 0 29 2 *", "28-02-29T00:00 32-02-29T00:00"],
  ["@yearly", "28-01-01T00:00"],
  ["@annually", "28-01-01T00:00"],
  ["@monthly", "27-02-01T00:00"],
  ["@weekly", "27-01-03T00:00"],
  ["@daily", "27-01-02T00:00"],
  ["@midnight", "27-01-02T00:00"],
  ["  @hourly ", "27-01-01T01:00"],
  ["@every 1h30m", "27-01-01T01:30 27-01-01T03:00"],
  ["@every 1.5h", "27-01-01T01:30"],
  ["CRON_TZ=Asia/Kathmandu 0 6 * * *", "27-01-01T00:15"],
  ["TZ=America/St_Johns 0 0 * * *", "27-01-01T03:30"],
])("%s is due at %s", ([schedule, expected]) => {
  expect(times(schedule, "UTC", "2027-01-01T00:00", expected.split(" ").length).join(" ")).toBe(expected);
});

// Berlin skips 02:00 to 03:00 on 28 March 2027, and repeats that hour on 31 October.
test.for([
  ["30 2 * * *", "2027-03-27T00:00", "27-03-27T01:30 27-03-28T01:00 27-03-29T00:30"],
  ["15,45 2 * * *", "2027-03-28T00:00", "27-03-28T01:00 27-03-29T00:15"],
  ["30 2 * * *", "2027-10-30T00:00", "27-10-30T00:30 27-10-31T00:30 27-11-01T01:30"],
  ["30 * * * *", "2027-03-28T00:00", "27-03-28T00:30 27-03-28T01:30 27-03-28T02:30"],
  ["30 * * * *", "2027-10-31T00:00", "27-10-31T00:30 27-10-31T01:30 27-10-31T02:30"],
  ["@every 10m", "2027-10-31T00:45", "27-10-31T00:55 27-10-31T01:05"],
])("%s from %s keeps the rule for clock changes, in each way of naming the zone", ([schedule, from, expected]) => {
  for (const [prefix, zone] of [
    ["", "Europe/Berlin"],
    ["CRON_TZ=Europe/Berlin ", "UTC"],
    ["TZ=Europe/Berlin ", "Asia/Tokyo"],
  ])
    expect(times(prefix + schedule, zone, from, expected.split(" ").length).join(" ")).toBe(expected);
});

test.for([
  ["* * * * * *", "must have five fields"],
  ["", "must have five fields"],
  ["0 0 * * 7", '"7" is no day of the week: those go from 0 to 6, or sun to sat'],
  ["0 22-2 * * *", "runs backwards"],
  ["0 0 L * *", '"L" is no day of the month'],
  ["*/0 * * * *", "a step of at least 1"],
  ["0 0 30 2 *", "never comes"],
  ["@reboot", "is none of @yearly"],
  ["@every 1d", "must be a duration"],
  ["@every 99999999h", "more than 100 years"],
  ["TZ=Europe/Nowhere @daily", 'spec.schedule: "Europe/Nowhere" is not a time zone'],
])("refuses %j", ([schedule, message]) => expect(() => parseTimetable(schedule, "UTC")).toThrow(message));

const zones = fc.constantFrom(
  "Europe/Berlin",
  "America/Santiago",
  "Australia/Lord_Howe",
  "America/Havana",
  "Africa/Casablanca",
);

test("a daily time comes once on each day of a year, whatever the clocks do", () => {
  const property = fc.property(zones, fc.constantFrom(0, 1, 2, 3, 23), fc.nat(59), (timeZone, hour, minute) => {
    const day = new Intl.DateTimeFormat("en", { timeZone });
    const days = times(`${minute} ${hour} * * *`, timeZone, "2027-01-01T00:00", 365).map((time) =>
      Date.parse(`${day.format(new Date(`20${time}Z`))} UTC`),
    );
    expect(new Set(days.slice(1).map((ms, index) => ms - days[index]))).toEqual(new Set([86_400_000]));
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test("the latest due time is the one that stepping through them all reaches", () => {
  const schedules = fc.constantFrom("*/7 * * * *", "30 2 * * *", "* 3 * * 0", "@every 77m");
  const property = fc.property(zones, schedules, fc.nat(3 * 86_400_000), (zone, schedule, lateMs) => {
    const timetable = parseTimetable(schedule, zone);
    const dueMs = timetable.next(Date.UTC(2027, 2, 27));
    let steppedMs = dueMs;
    while (timetable.next(steppedMs) <= dueMs + lateMs) steppedMs = timetable.next(steppedMs);
    expect(timetable.latest(dueMs, dueMs + lateMs)).toBe(steppedMs);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
