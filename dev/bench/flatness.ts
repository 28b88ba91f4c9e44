// Whether what a soak read of its operators stayed flat.
import { PlainError } from "../command.ts";
import { type Figures, median, type Samples } from "./figures.ts";

const MAX_GROWTH = 1.1;
const WINDOWS = 5;

// The heap holds garbage too, and least of it just after a collection.
const lowest = (values: number[]): number => Math.min(...values);

const GAUGES = [
  { gauge: "Megabytes", what: "resident memory in MB", digits: 0, level: median },
  { gauge: "Heap", what: "old heap at its lowest in MB", digits: 1, level: lowest },
  { gauge: "Handles", what: "open files and sockets", digits: 0, level: median },
  { gauge: "Timers", what: "timers", digits: 0, level: median },
] as const;

export type Reading = Record<"Leader" | "Standby", Record<(typeof GAUGES)[number]["gauge"], number>>;

export const SOAK_GAUGES = (["Leader", "Standby"] as const).flatMap((who) =>
  GAUGES.map((each) => ({ ...each, who, name: who + each.gauge, title: `${who.toLowerCase()}'s ${each.what}` })),
);

/** Each gauge's level in the second fifth of the time, as the first is the warm-up, and in the last. */
export function earlyAndLate(readings: Reading[]): Figures {
  const size = Math.floor(readings.length / WINDOWS);
  const windows = Object.entries({ early: readings.slice(size, 2 * size), late: readings.slice(-size) });
  const figures: Figures = {};
  for (const { who, gauge, name, title, level } of SOAK_GAUGES) {
    for (const [when, window] of windows) {
      const value = level(window.map((reading) => reading[who][gauge]));
      if (!(value > 0)) throw new PlainError(`The soak read ${value} as the ${title}, so that gauge shows nothing`);
      figures[when + name] = value;
    }
  }
  return figures;
}

/** The report's line on the soak, if there was one. */
export function checkSoak(samples: Samples): string[] {
  if (!samples.has("soakLives")) return [];
  const value = (name: string): number => samples.get(name)?.[0] ?? Number.NaN;
  const grown = SOAK_GAUGES.filter(({ name }) => !(value(`late${name}`) / value(`early${name}`) <= MAX_GROWTH));
  const faults = [...grown.map(({ title }) => title), ...(value("timersLeft") <= 0 ? [] : ["timers left at the end"])];
  return faults.length === 0
    ? [`The soak was flat: nothing grew beyond ${MAX_GROWTH} times its early level, and no timer was left`]
    : [`The soak was NOT flat: ${faults.join("; ")}`];
}
