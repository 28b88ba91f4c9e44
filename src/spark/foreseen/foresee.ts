// The settings that Spark is sure to refuse when it starts. Each rule is proved on real Spark in test/long/cluster/foreseen.test.ts.
import type { Problem } from "../../input/problem.ts";
import type { Job } from "../model/job.ts";
import type { Pods } from "../pod/pods.ts";
import { EXECUTORS } from "./executors.ts";
import { JVM } from "./jvm.ts";
import { MEMORY } from "./memory.ts";
import { NAMES } from "./names.ts";
import { NETWORK } from "./network.ts";
import { RESOURCES } from "./resources.ts";
import type { Violation, Rule } from "./rule.ts";
import { Settings } from "./settings.ts";
import { TYPED } from "./typed.ts";

/** By subject. Of two rules that find fault with a property, the earlier speaks. */
export const RULES: Record<string, Rule[]> = {
  Memory: MEMORY,
  "Java options": JVM,
  "Cores and devices": RESOURCES,
  Executors: EXECUTORS,
  Network: NETWORK,
  Names: NAMES,
  "Types and ranges": TYPED,
};
const ALL_RULES = Object.values(RULES).flat();

export interface Foreseen extends Problem {
  rule: string;
}

export function isForeseen(warning: Problem): warning is Foreseen {
  return "rule" in warning;
}

function toWarning({ job }: Settings, key: string, { what, advice }: Violation, rule: string): Foreseen {
  const path = job.conf.originOf(key);
  // A line of a file says nothing of its key.
  const subject = path.startsWith("spec.") ? "" : `${key}: `;
  return { path, message: `${subject}${what}; ${advice.join(", or ")}`, rule };
}

export function foresee(job: Job, { executor }: Pods): Foreseen[] {
  const settings = new Settings(job, executor);
  const found = new Map<string, Foreseen>();
  for (const rule of ALL_RULES) {
    settings.isUnsure = false;
    const violations = rule.find(settings);
    if (!violations || settings.isUnsure) continue;
    for (const violation of [violations].flat()) {
      const key = violation.keys.find((each) => settings.isUsers(each));
      if (key !== undefined && !found.has(key)) found.set(key, toWarning(settings, key, violation, rule.id));
    }
  }
  // A doubtful line of a file has a warning already, which names the cause.
  const isSaid = ({ path }: Problem): boolean =>
    !path.startsWith("spec.") && job.warnings.some((other) => other.path === path);
  return [...found.values()].filter((warning) => !isSaid(warning));
}
