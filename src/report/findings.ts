// What is worth changing, ranked. Each check has a floor, so that a short job's noise is no finding.
import { writeManifest } from "../input/manifests.ts";
import { fieldsOf, valueAt } from "../text/json.ts";
import type { Candidate, Circumstances, Evidence, Finding } from "./evidence.ts";
import { MEMORY_CHECKS } from "./memory-checks.ts";
import { endMsOf, type Recorded, sumOf } from "./rest.ts";
import { TASK_CHECKS } from "./task-checks.ts";
import { askedMiB, lostExecutors, peaksOf, usageOf, workerRole } from "./usage.ts";

const MAX_FINDINGS = 5;

const BY_BOUNDS = "Sizing sets this, so raise its lower bound, and any upper one that is below that.";

function toFinding({ reason, title, evidence, change }: Candidate, { isOfSchedule, isSized }: Circumstances): Finding {
  const { memory, memoryOverhead } = fieldsOf(valueAt(change, "executor"));
  // The size that the run had is not the template's, which these lines could well lower.
  if (isSized && (memory ?? memoryOverhead)) {
    const yaml = writeManifest({ spec: { sizing: { minMemory: memory, minMemoryOverhead: memoryOverhead } } });
    return { reason, title, evidence: `${evidence} ${BY_BOUNDS}`, yaml };
  }
  return { reason, title, evidence, yaml: writeManifest({ spec: isOfSchedule ? { template: change } : change }) };
}

export function findingsOf(run: Recorded, circumstances: Circumstances): Finding[] {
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
  return [...MEMORY_CHECKS, ...TASK_CHECKS]
    .flatMap((check) => check(evidence) ?? [])
    .sort((a, b) => b.stake - a.stake)
    .slice(0, MAX_FINDINGS)
    .map((candidate) => toFinding(candidate, circumstances));
}
