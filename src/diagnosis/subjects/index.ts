import { MANAGERS } from "./managers.ts";
import { MANIFEST } from "./manifest.ts";
import { MEMORY } from "./memory.ts";
import { MOVING_IN } from "./moving-in.ts";
import { OUTSIDE } from "./outside.ts";
import { PROGRAM } from "./program.ts";
import { RUNNING } from "./running.ts";
import { SIDECARS } from "./sidecars.ts";
import { START } from "./start.ts";
import { WAITING } from "./waiting.ts";

export const SUBJECTS = [
  MANIFEST,
  WAITING,
  START,
  RUNNING,
  PROGRAM,
  MEMORY,
  OUTSIDE,
  SIDECARS,
  MANAGERS,
  MOVING_IN,
] as const;

type ReasonsOf<S> = S extends { reasons: infer Reasons } ? keyof Reasons : never;

/** Every reason that status.diagnosis can give. */
export type Reason = ReasonsOf<(typeof SUBJECTS)[number]>;
