// What is worth changing, ranked. Each check has a floor, so that a short job's noise is no finding.
import { writeManifest } from "../input/manifests.ts";
import type { Circumstances, Evidence, Finding } from "./evidence.ts";
import { MEMORY_CHECKS } from "./memory-checks.ts";
import { endMsOf, type Recorded, sumOf } from "./rest.ts";
import { TASK_CHECKS } from "./task-checks.ts";
import { askedMiB, lostExecutors, peaksOf, usageOf, workerRole } from "./usage.ts";

const MAX_FINDINGS = 5;

export function findingsOf(run: Recorded, circumstances: Circumstances): Finding[] {
  const { hasSucceeded, isOfSchedule } = circumstances;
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
    hasSucceeded: hasSucceeded && run.attempt.completed,
  };
  return [...MEMORY_CHECKS, ...TASK_CHECKS]
    .flatMap((check) => check(evidence) ?? [])
    .sort((a, b) => b.stake - a.stake)
    .slice(0, MAX_FINDINGS)
    .map(({ reason, title, evidence, change }) => {
      const yaml = writeManifest({ spec: isOfSchedule ? { template: change } : change });
      return { reason, title, evidence, yaml };
    });
}
