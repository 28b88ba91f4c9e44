import { AFTERMATH } from "./aftermath.ts";
import { CONNECTORS, DEPENDENCIES } from "./dependencies.ts";
import { EVENT_LOG } from "./event-log.ts";
import { KERBEROS } from "./kerberos.ts";
import { LAUNCH } from "./launch.ts";
import { MEMORY } from "./memory.ts";
import { NETWORK } from "./network.ts";
import { PROGRAM } from "./program.ts";
import type { Rule } from "./rule.ts";
import { SETTINGS, SPARKS_ADVICE } from "./settings.ts";
import { SHADOWING } from "./shadows.ts";
import { SQL } from "./sql.ts";
import { FULL_DISKS, STORAGE } from "./storage.ts";
import { VERSIONS } from "./versions.ts";

/** The first that fits a crash explains it, so the particular comes before the general. */
export const RULES: Rule[] = [
  ...MEMORY,
  ...EVENT_LOG,
  ...FULL_DISKS,
  ...AFTERMATH,
  ...SHADOWING,
  ...CONNECTORS,
  ...VERSIONS,
  ...LAUNCH,
  ...DEPENDENCIES,
  ...SETTINGS,
  ...KERBEROS,
  ...STORAGE,
  ...NETWORK,
  ...SQL,
  ...PROGRAM,
  SPARKS_ADVICE,
];
