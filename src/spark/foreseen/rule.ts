import type { Settings } from "./settings.ts";

export interface Violation {
  /** The properties at fault. The warning is for the first one that the user has set. */
  keys: string[];
  /** What is wrong, and what Spark will do. */
  what: string;
  /** Each of these mends it. */
  advice: string[];
}

export interface Rule {
  id: string;
  /** For docs/reference/foreseen.md. */
  when: string;
  find(settings: Settings): Violation | Violation[] | false | undefined;
}

export const DRIVER_STOPS = "so the driver will stop as it starts";
export const EXECUTORS_STOP = "so each executor will stop as it starts";
export const NO_EXECUTOR = "so the driver will make no executor";
export const STOPS = { driver: DRIVER_STOPS, executor: EXECUTORS_STOP };
