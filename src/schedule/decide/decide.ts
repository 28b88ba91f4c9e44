// A schedule's next step: a pure function of the schedule, its runs and the time.
import { isDeepStrictEqual } from "node:util";
import type { Application } from "../../api/application.ts";
import { asStored, toConditions, toSeconds } from "../../api/conditions.ts";
import type { Schedule, ScheduleSpec, ScheduleStatus } from "../../api/schedule-schema.ts";
import type { Settings } from "../../application/decide/facts.ts";
import { isLeftAlone, LEFT_ALONE } from "../../application/decide/ignored.ts";
import { explainProblems } from "../../diagnosis/submission.ts";
import type { Notice } from "../../kube/model/objects.ts";
import { isRestored } from "../../kube/model/owned.ts";
import { isDeleting } from "../../kube/model/pod-state.ts";
import { isSameJson } from "../../text/json.ts";
import { readBefore } from "./confirm.ts";
import type { ScheduleFacts, ScheduleStep } from "./facts.ts";
import { describeRuns, keptRuns, newestFirst, tidy } from "./kept-runs.ts";
import { readSchedule } from "./reading.ts";
import { recordRuns } from "./recent-runs.ts";
import { dueMsOf, hasUnknownEnd, isBeingSubmitted, isOver, isUnrecorded, runAt, settledMsOf } from "./runs.ts";
import { decideSizing, type SizingPlan } from "./sizing.ts";
import type { Timetable } from "./timetable.ts";

interface Situation {
  facts: ScheduleFacts;
  schedule: Schedule;
  spec: ScheduleSpec;
  timetable: Timetable;
  nowMs: number;
  writeStatus: (changes: ScheduleStatus, notices?: Notice[], untilMs?: number) => ScheduleStep;
}

const OVERTAKEN = "the next was due before it could start, as after a suspension or the operator's absence";
const BEFORE_RESTORE = "it was due before the schedule was restored, and may have run; firesteel run-now starts one";
const MAX_SKIPS_REPORTED = 10;
const REFUSAL_RETRY_MS = 15_000;
const RELEASE_WAITS_MS = 60_000;
const RELEASE_RETRY_MS = 5000;

function refusalIn({ removalRefusal, releaseRefusal, adoptionRefusal }: ScheduleFacts): string | undefined {
  return removalRefusal ?? releaseRefusal ?? adoptionRefusal;
}

function learn(
  { runs, measured }: ScheduleFacts,
  schedule: Schedule,
  plan: SizingPlan | undefined,
  nowMs: number,
  settings: Settings,
): Pick<ScheduleStatus, "recentRuns" | "sizing"> & { notices: Notice[] } {
  const news = { runs, measured, hasSizing: plan !== undefined };
  const recentRuns = recordRuns(schedule.status?.recentRuns ?? [], news, settings);
  const hasHistory = Boolean(settings.platform?.historyServer);
  const { sizing, notices = [] } = plan ? decideSizing(schedule, plan, recentRuns, { nowMs, hasHistory }) : {};
  return { recentRuns: recentRuns.length > 0 ? recentRuns : undefined, sizing, notices };
}

function statusWriter(schedule: Schedule, known: ScheduleStatus, nowMs: number): Situation["writeStatus"] {
  return (changes, notices = [], untilMs) => {
    const status = {
      ...schedule.status,
      reason: undefined,
      ...known,
      ...changes,
      observedGeneration: schedule.metadata.generation,
    };
    const isValid = status.scheduleState === "Scheduled";
    const why = {
      reason: status.scheduleState ?? "",
      message: isValid ? "The schedule is valid" : (status.reason ?? ""),
    };
    const stored = asStored({
      ...status,
      conditions: toConditions({ Ready: isValid, Stalled: !isValid }, why, status.conditions, nowMs),
    });
    return isDeepStrictEqual(stored, schedule.status)
      ? { kind: "rest", untilMs }
      : { kind: "writeStatus", status: stored, notices };
  };
}

function skipped(dueMs: number, why: string): Notice {
  return { type: "Warning", reason: "RunSkipped", message: `The run of ${toSeconds(dueMs)} is skipped: ${why}` };
}

function skipTo({ timetable, writeStatus }: Situation, dueMs: number, latestMs: number, why: string): ScheduleStep {
  const notices: Notice[] = [];
  let ms = dueMs;
  for (; ms < latestMs && notices.length < MAX_SKIPS_REPORTED; ms = timetable.next(ms)) notices.push(skipped(ms, why));
  if (ms < latestMs) notices.push(skipped(ms, `so are all others before ${toSeconds(latestMs)}`));
  return writeStatus({ nextRun: toSeconds(latestMs) }, notices);
}

function decideDue(situation: Situation, dueMs: number): ScheduleStep {
  const { facts, schedule, spec, timetable, nowMs, writeStatus } = situation;
  const latestMs = timetable.latest(dueMs, nowMs);
  // Only the latest due time catches up.
  if (latestMs > dueMs) return skipTo(situation, dueMs, latestMs, schedule.status?.reason ?? OVERTAKEN);
  const [nextMs, deadlineMs] = [timetable.next(dueMs), dueMs + (spec.startingDeadlineSeconds ?? Infinity) * 1000];
  if (nowMs >= deadlineMs) {
    const why = [`startingDeadlineSeconds, ${spec.startingDeadlineSeconds}, has passed`, schedule.status?.reason];
    return writeStatus({ nextRun: toSeconds(nextMs) }, [skipped(dueMs, why.filter(Boolean).join("; "))]);
  }

  const untilMs = Math.min(nextMs, deadlineMs);
  const policy = spec.concurrencyPolicy || "Allow";
  const active = policy === "Allow" ? [] : facts.runs.filter((run) => !isOver(run, nowMs));
  const settledMs = settledMsOf(schedule);
  if (policy !== "Allow" && isRestored(schedule) && nowMs < settledMs) {
    const reason = `the restore may yet bring back a run that has not ended, and concurrencyPolicy is ${policy}`;
    return writeStatus({ reason }, [], Math.min(untilMs, settledMs));
  }
  const replaced = policy === "Replace" ? active.filter((run) => !isDeleting(run)) : [];
  if (replaced.length > 0)
    return facts.removalRefusal === undefined
      ? { kind: "remove", runs: replaced, why: "replaced" }
      : writeStatus({}, [], untilMs);
  if (active[0])
    return writeStatus(
      { reason: `${active[0].metadata.name} has not ended, and concurrencyPolicy is ${policy}` },
      [],
      untilMs,
    );
  if (facts.refusal === undefined) return { kind: "start", run: runAt(schedule, dueMs), dueMs };
  const notice: Notice = { type: "Warning", reason: "RunRefused", message: facts.refusal };
  return writeStatus({ reason: facts.refusal }, [notice], Math.min(untilMs, nowMs + REFUSAL_RETRY_MS));
}

/** A release is a write that nobody waits for, so in a burst the starts go first. */
function canWait(run: Application, { isBusy = false }: ScheduleFacts, nowMs: number): boolean {
  return isBusy && !isDeleting(run) && !isOver(run, nowMs) && nowMs < dueMsOf(run) + RELEASE_WAITS_MS;
}

function decideValid(situation: Situation): ScheduleStep {
  const { facts, schedule, spec, timetable, nowMs, writeStatus } = situation;
  const observedSchedule = `${spec.schedule} (${spec.timeZone || "Local"})`;
  // kubeflow/spark-operator's status does not say what its nextRun came from, and is taken at its word.
  const { nextRun, observedSchedule: source = observedSchedule } = schedule.status ?? {};
  if (!nextRun || source !== observedSchedule)
    return writeStatus({ observedSchedule, nextRun: toSeconds(timetable.next(nowMs)) });
  if (!schedule.status?.observedSchedule) return writeStatus({ observedSchedule });

  const dueMs = Date.parse(nextRun);
  const started = facts.runs.find((run) => dueMsOf(run) >= dueMs);
  if (started) {
    const notice: Notice = { type: "Normal", reason: "RunStarted", message: `Started ${started.metadata.name}` };
    return writeStatus({ nextRun: toSeconds(timetable.next(dueMsOf(started))) }, [notice]);
  }
  if (facts.startedMs !== undefined && facts.startedMs >= dueMs)
    return writeStatus({ nextRun: toSeconds(timetable.next(facts.startedMs)) });
  const createdMs = Date.parse(schedule.metadata.creationTimestamp);
  if (isRestored(schedule) && dueMs <= createdMs)
    return skipTo(situation, dueMs, timetable.next(timetable.latest(dueMs, createdMs)), BEFORE_RESTORE);
  const recorded = facts.runs.find((run) => isUnrecorded(run) && !isBeingSubmitted(run));
  if (recorded && facts.releaseRefusal === undefined)
    return canWait(recorded, facts, nowMs) && nowMs < dueMs
      ? writeStatus({}, [], Math.min(dueMs, nowMs + RELEASE_RETRY_MS))
      : { kind: "release", run: recorded };
  if (spec.suspend) return writeStatus({});
  return nowMs < dueMs ? writeStatus({}, [], dueMs) : decideDue(situation, dueMs);
}

function leaveAlone({ metadata, status }: Schedule, nowMs: number): ScheduleStep {
  const { reason, message } = LEFT_ALONE;
  const conditions = toConditions({ Ready: false }, { reason, message }, status?.conditions, nowMs);
  const stored = { ...status, reason: message, conditions, observedGeneration: metadata.generation };
  return isSameJson(stored, status)
    ? { kind: "rest" }
    : { kind: "writeStatus", status: stored, notices: [{ type: "Warning", reason, message }] };
}

function choose(facts: ScheduleFacts, nowMs: number, settings: Settings): ScheduleStep {
  const { schedule } = facts;
  const runs = newestFirst(facts.runs);
  const unrecorded = facts.releaseRefusal === undefined && runs.find(isUnrecorded);
  const letGo: ScheduleStep = unrecorded ? { kind: "release", run: unrecorded } : { kind: "rest" };
  if (schedule === undefined || schedule.metadata.deletionTimestamp) return letGo;

  const read = facts.reading ?? readSchedule(schedule, settings);
  // kubeflow/spark-operator never looks again at a schedule that it has once refused.
  const wasGivenUp = schedule.status?.scheduleState === "FailedValidation" && !schedule.status.observedGeneration;
  if (isLeftAlone(schedule, settings) || (wasGivenUp && read.ok)) return leaveAlone(schedule, nowMs);
  if (!read.ok) {
    const { message } = explainProblems("InvalidSpec", read.problems);
    const changes = { scheduleState: "FailedValidation", reason: message, nextRun: undefined };
    const step = statusWriter(schedule, {}, nowMs)(changes, [{ type: "Warning", reason: "FailedValidation", message }]);
    return step.kind === "rest" ? letGo : step;
  }

  const kept = keptRuns(runs, read.value.spec, nowMs);
  const { notices, ...learnt } = learn(facts, schedule, read.value.plan, nowMs, settings);
  const known: ScheduleStatus = {
    ...learnt,
    scheduleState: "Scheduled",
    reason: refusalIn(facts),
    ...describeRuns(runs[0], kept, schedule.status),
  };
  const writeStatus = statusWriter(schedule, known, nowMs);
  // First, so that a run that is due has the new sizes.
  const isBehind = known.sizing && schedule.status?.observedGeneration !== schedule.metadata.generation;
  if (isBehind || !isSameJson(known.sizing, schedule.status?.sizing))
    return writeStatus(
      { reason: schedule.status?.scheduleState === "Scheduled" ? schedule.status.reason : undefined },
      notices,
    );
  const step = decideValid({ facts, schedule, ...read.value, nowMs, writeStatus });
  // To clear a refusal that the tidying then meets again would make each write of status bring on the next.
  const isSettled =
    step.kind === "rest" ||
    (step.kind === "writeStatus" && isSameJson({ ...step.status, reason: schedule.status?.reason }, schedule.status));
  return (isSettled && tidy(facts, kept)) || step;
}

export function decideSchedule(facts: ScheduleFacts, nowMs: number, settings: Settings): ScheduleStep {
  const step = choose(facts, nowMs, settings);
  if (step.kind !== "rest") return readBefore(step, facts, nowMs) ?? step;
  const untilMs = Math.min(
    step.untilMs ?? Infinity,
    refusalIn(facts) === undefined ? Infinity : nowMs + REFUSAL_RETRY_MS,
    ...facts.runs.filter((run) => hasUnknownEnd(run) && !isOver(run, nowMs)).map(settledMsOf),
  );
  return untilMs === Infinity ? step : { kind: "rest", untilMs };
}
