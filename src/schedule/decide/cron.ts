// The grammar of robfig/cron 3, which kubeflow/spark-operator reads. Cron libraries for JavaScript give it other meanings.
import { quote, Refusal } from "../../input/problem.ts";

export interface Cron {
  minutes: number[];
  hours: number[];
  isOn(day: Date): boolean;
}

interface Field {
  title: string;
  min: number;
  max: number;
  names?: string[];
}

const MINUTE: Field = { title: "minute", min: 0, max: 59 };
const HOUR: Field = { title: "hour", min: 0, max: 23 };
const DAY: Field = { title: "day of the month", min: 1, max: 31 };
const MONTH: Field = {
  title: "month",
  min: 1,
  max: 12,
  names: "jan feb mar apr may jun jul aug sep oct nov dec".split(" "),
};
const WEEKDAY: Field = { title: "day of the week", min: 0, max: 6, names: "sun mon tue wed thu fri sat".split(" ") };

const DESCRIPTORS = new Map([
  ["@yearly", "0 0 1 1 *"],
  ["@annually", "0 0 1 1 *"],
  ["@monthly", "0 0 1 * *"],
  ["@weekly", "0 0 * * 0"],
  ["@daily", "0 0 * * *"],
  ["@midnight", "0 0 * * *"],
  ["@hourly", "0 * * * *"],
]);

const SECONDS_IN: Record<string, number> = { h: 3600, m: 60, s: 1, ms: 1e-3, us: 1e-6, µs: 1e-6, μs: 1e-6, ns: 1e-9 };
const DURATION_PART = /(\d+(?:\.\d*)?|\.\d+)(h|ms|m|s|[uµμ]s|ns)/g;
const MAX_INTERVAL_YEARS = 100;

export function badSchedule(part: string, rule: string): Refusal {
  return new Refusal("spec.schedule", `${quote("", part)} ${rule}`);
}

function parseValue(text: string, { title, min, max, names }: Field): number {
  const index = names?.indexOf(text.toLowerCase()) ?? -1;
  const value = index >= 0 ? index + min : /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (value >= min && value <= max) return value;
  throw badSchedule(
    text,
    `is no ${title}: those go from ${min} to ${max}${names ? `, or ${names[0]} to ${names.at(-1)}` : ""}`,
  );
}

function parseRange(text: string, field: Field): number[] {
  const [, from, to, step] = /^([^-/]+)(?:-([^-/]+))?(?:\/(\d+))?$/.exec(text) ?? [];
  if (from === undefined || Number(step) === 0)
    throw badSchedule(text, "must be *, a value or a range, with a step of at least 1 if it has one");
  const isAll = from === "*" || from === "?";
  const first = isAll ? field.min : parseValue(from, field);
  const last = !isAll && to !== undefined ? parseValue(to, field) : isAll || step ? field.max : first;
  if (first > last) throw badSchedule(text, "runs backwards; write two ranges");
  return Array.from({ length: last - first + 1 }, (_, index) => first + index).filter(
    (value) => (value - first) % Number(step ?? 1) === 0,
  );
}

function parseField(text: string, field: Field): number[] {
  return [...new Set(text.split(",").flatMap((range) => (range === "" ? [] : parseRange(range, field))))];
}

export function parseCron(text: string): Cron {
  if (text.startsWith("@") && !DESCRIPTORS.has(text))
    throw badSchedule(text, `is none of ${[...DESCRIPTORS.keys()].join(", ")} and @every DURATION`);
  const fields = (DESCRIPTORS.get(text) ?? text).split(/\s+/);
  if (fields.length !== 5)
    throw badSchedule(text, "must have five fields: minute, hour, day of the month, month and day of the week");
  const [minute = "", hour = "", day = "", month = "", weekday = ""] = fields;
  const [days, months, weekdays] = [parseField(day, DAY), parseField(month, MONTH), parseField(weekday, WEEKDAY)];
  const needsBoth = [day, weekday].some((field) => /(^|,)[*?](\/1)?(,|$)/.test(field));
  return {
    minutes: parseField(minute, MINUTE),
    hours: parseField(hour, HOUR),
    isOn(date) {
      const matches = [days.includes(date.getUTCDate()), weekdays.includes(date.getUTCDay())];
      return months.includes(date.getUTCMonth() + 1) && (needsBoth ? matches.every(Boolean) : matches.some(Boolean));
    },
  };
}

/** A duration as Go writes it, cut to whole seconds, and at least one. */
export function parseIntervalMs(text: string): number {
  if (text === "" || text.replace(DURATION_PART, "") !== "")
    throw badSchedule(text, "must be a duration such as 90s, 10m or 1h30m");
  const seconds = [...text.matchAll(DURATION_PART)].reduce(
    (sum, [, count, unit = ""]) => sum + Number(count) * (SECONDS_IN[unit] ?? 0),
    0,
  );
  if (seconds > MAX_INTERVAL_YEARS * 365 * 86_400) throw badSchedule(text, `is more than ${MAX_INTERVAL_YEARS} years`);
  return Math.max(1, Math.floor(seconds)) * 1000;
}
