// A log says what failed. The spec may show why, and then gives the better remedy.
import { shorten } from "../../text/shorten.ts";
import { DRIVER_ONLY } from "./driver-only.ts";
import { HIDDEN } from "./hidden.ts";
import type { Failure } from "./setup.ts";
import { UNRESOLVED } from "./unresolved.ts";

const MAX_REMEDY_CHARACTERS = 1000;

export function adviseFromSetup(failure: Failure): string | undefined {
  for (const advisor of [...UNRESOLVED, ...(failure.role === "executor" ? DRIVER_ONLY : []), ...HIDDEN]) {
    const remedy = advisor(failure);
    if (remedy) return shorten(remedy, MAX_REMEDY_CHARACTERS);
  }
  return undefined;
}
