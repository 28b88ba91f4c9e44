// What went wrong with a run as a whole. No setting of ours cures these, so they have no lines to change.
import type { Diagnosis } from "../api/status-schema.ts";
import { hasReason } from "../diagnosis/reasons.ts";
import { maskSecrets } from "../text/secrets.ts";
import { shorten } from "../text/shorten.ts";
import { type Candidate, type Evidence, worst } from "./evidence.ts";
import { lostOutputs } from "./lost-output.ts";
import { endMsOf, type Stage } from "./rest.ts";
import { nameOf } from "./stage-names.ts";
import { describeUnfinished, formatTime } from "./units.ts";

const MAX_PATHS = 3;
const LEAST_UNFINISHED_MS = 10_000;

export function describeFailure({ message, remedy }: Diagnosis): string {
  return [message, remedy].flatMap((text) => text?.trim().replace(/(?<![.!?])$/, ".") ?? []).join(" ");
}

export function failureOf(diagnosis: Diagnosis): Candidate {
  return {
    reason: "Failure",
    title: `The run failed: ${diagnosis.reason}`,
    evidence: describeFailure(diagnosis),
    stake: 5,
  };
}

function failure({ failure: diagnosis, role }: Evidence): Candidate | undefined {
  // OutOfMemory says the same, with a size.
  const isCovered = role === "executor" && hasReason(diagnosis, "ExecutorOutOfHeap", "ExecutorOOMKilled");
  return diagnosis && !isCovered ? failureOf(diagnosis) : undefined;
}

function outputLost(evidence: Evidence): Candidate | undefined {
  const paths = lostOutputs(evidence).map((path) => shorten(maskSecrets(path), 200));
  if (paths.length === 0) return undefined;
  const more = paths.length > MAX_PATHS ? ` and ${paths.length - MAX_PATHS} more` : "";
  return {
    reason: "OutputLost",
    title: "The output went with the executors",
    evidence: `Executors wrote to ${paths.slice(0, MAX_PATHS).join(", ")}${more}, which ${paths.length > 1 ? "are" : "is"} in their own pods, so the data went with them. Write to a URL such as s3a://bucket/path, or mount one shared volume there in the driver and the executors.`,
    stake: 4,
  };
}

function unfinished({ run, isRunning, durationMs, failure: diagnosis }: Evidence): Candidate | undefined {
  // Tasks that another failure cut short are not to blame.
  if (diagnosis && !hasReason(diagnosis, "ActiveDeadlineExceeded")) return undefined;
  const endMs = endMsOf(run);
  const overdueMs = ({ unfinished: open, summary, numTasks }: Stage): number => {
    if (open === undefined) return 0;
    // Where only the stage's start is known, its tasks may have run one after another.
    const turns = open.isExact ? 1 : Math.ceil(numTasks / open.tasks);
    const ms = endMs - open.sinceMs;
    return ms >= Math.max(LEAST_UNFINISHED_MS, 5 * turns * (summary?.executorRunTime.max ?? 0)) ? ms : 0;
  };
  const stage = worst(run.stages, overdueMs);
  if (stage?.unfinished === undefined) return undefined;
  const { tasks, isExact } = stage.unfinished;
  const rest = stage.summary ? ` The longest that ended took ${formatTime(stage.summary.executorRunTime.max)}.` : "";
  const where = isRunning
    ? "a thread dump in the Spark UI shows where"
    : "a thread dump in the Spark UI of the next run shows where";
  return {
    reason: "UnfinishedTask",
    title: isRunning ? "A stage is still running" : "A stage never ended",
    evidence: `Stage ${stage.stageId} (${nameOf(stage)}) ${isRunning ? "has" : "had"} ${describeUnfinished(tasks, isExact, overdueMs(stage), isRunning)}.${rest} If that is too long, look for a call that never returns, as in a UDF: ${where} it waits.`,
    stake: 1 + Math.min(1, overdueMs(stage) / durationMs),
  };
}

export const OUTCOME_CHECKS = [failure, outputLost, unfinished];
