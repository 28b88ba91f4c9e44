import type { Reason } from "../subjects/index.ts";
import type { Placeholders } from "./placeholders.ts";

/**
 * One kind of failure, as a log shows it. `says` and `remedy` are shown even if the job has Secrets, so a named group
 * may take only what holds none: the name of a class, a module or a property, a version or a size.
 */
export interface Rule {
  /** For the manual, in Markdown. */
  sign: string;
  /** For "Type: message" of any exception of the crash or, without one, for any of the program's last lines. */
  match: RegExp;
  /** Must also be found somewhere in the crash, whose frames count. */
  within?: RegExp;
  /** What these placeholders must look like. */
  when?: Record<string, RegExp>;
  reason: Reason;
  /** The failure follows from an earlier one there, which wins if it is found. `says` then names the consequence. */
  follows?: "executors" | "driver";
  /** The cause in our own words, before the exception. */
  says?: string;
  /** `says` is all that there is to say. */
  quotesNothing?: boolean;
  /** Unless it is the reason's own. */
  remedy?: string;
  /** Placeholders that are computed from the others. */
  values?(placeholders: Placeholders): Placeholders;
}

/** A Java class or method, with dots or slashes. */
export const JAVA_NAME = String.raw`(?:[a-z_][\w$]{0,60}[./]){1,12}[\w$]{1,120}(?:\.[\w$<>]{1,60})?`;

/** Spark catches the error for a class that the main class itself needs, and prints only its name. */
export const CLASS_ABSENT = String.raw`^(?:java\.lang\.(?:ClassNotFoundException|NoClassDefFoundError): (?:Class )?|Error: Failed to load [\w.$]+: )`;

export function withDots({ class: name }: Placeholders): Placeholders {
  return { class: name?.replaceAll("/", ".") };
}
