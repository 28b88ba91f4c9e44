// What is worth changing, ranked. Each check has a floor, so that a short job's noise is no finding.
import { toRecommendation, withOneSize } from "./advice.ts";
import type { Circumstances, Evidence, Recommendation } from "./evidence.ts";
import { MEMORY_CHECKS } from "./memory-checks.ts";
import { OUTCOME_CHECKS } from "./outcome-checks.ts";
import { endMsOf, type Recorded, sumOf } from "./rest.ts";
import { SKEW_CHECKS } from "./skew-checks.ts";
import { TASK_CHECKS } from "./task-checks.ts";
import { askedMiB, lostExecutors, peaksOf, usageOf, workerRole } from "./usage.ts";

const MAX_FINDINGS = 5;

export function findingsOf(run: Recorded, circumstances: Circumstances): Recommendation[] {
  const role = workerRole(run);
  const evidence: Evidence = {
    ...circumstances,
    run,
    role,
    ...askedMiB(run, role),
    usage: usageOf(run, role),
    peaks: peaksOf(run),
    lost: lostExecutors(run),
    durationMs: Math.max(1, endMsOf(run) - run.attempt.startTimeEpoch),
    taskMs: sumOf(run.stages, (stage) => stage.executorRunTime),
    hasSucceeded: circumstances.hasSucceeded && run.attempt.completed,
  };
  const candidates = [...OUTCOME_CHECKS, ...MEMORY_CHECKS, ...SKEW_CHECKS, ...TASK_CHECKS]
    .flatMap((check) => check(evidence) ?? [])
    .sort((a, b) => b.stake - a.stake)
    .slice(0, MAX_FINDINGS);
  return withOneSize(candidates).map((candidate) => toRecommendation(candidate, evidence));
}
