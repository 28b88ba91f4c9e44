// An attempt that has begun and has no outcome yet.
import { ANNOTATION } from "../../api/names.ts";
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { explainDeletion, explainDisruption, explainSilence } from "../../diagnosis/disruption.ts";
import { diagnose, withSentence } from "../../diagnosis/reasons.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { isRestored } from "../../kube/model/owned.ts";
import { hasStarted, isDeleting, startedAtOf } from "../../kube/model/pod-state.ts";
import { wasUnwatched } from "./altered.ts";
import { hasStopped, lingeringTimesMs } from "./cleanup.ts";
import { whyPending } from "./delays.ts";
import type { Step } from "./facts.ts";
import { noteHistory } from "./history.ts";
import { reportInLog } from "./remote-report.ts";
import { explainReport, isHeldForRemoteJob, concludeFollower, nextPollMs, noteReport, reattach } from "./remote.ts";
import { decideRunning, warnBeforeSuccess } from "./running.ts";
import { isOnKubernetes, type Situation, writeStatus } from "./situation.ts";
import { timeStart } from "./start-phases.ts";
import { CLEARED, endAttempt, KILLED, withAttempt } from "./transitions.ts";
import { departedExecutors, conclude, noteExecutors } from "./verdict.ts";

const MIN_RELAUNCH_MS = 2000;
const MAX_RELAUNCH_MS = 30_000;

function fail(situation: Situation, diagnosis: Diagnosis): Step {
  return endAttempt(situation, "Failed", diagnosis);
}

function deadlineMs({ controls }: Situation, attempt: Attempt): number {
  const [since, seconds] = attempt.runningTime
    ? [attempt.runningTime, controls.activeDeadlineSeconds]
    : [attempt.startTime, controls.startDeadlineSeconds];
  return Date.parse(since) + (seconds ?? Infinity) * 1000;
}

function explainDeadline({ controls, progress }: Situation, attempt: Attempt): Diagnosis {
  const { activeDeadlineSeconds: active, startDeadlineSeconds: start } = controls;
  const late = attempt.runningTime
    ? diagnose("ActiveDeadlineExceeded", `The driver was still running after activeDeadlineSeconds, ${active}`)
    : diagnose("StartDeadlineExceeded", `The driver had not started after startDeadlineSeconds, ${start}`);
  return progress.diagnosis ? withSentence(late, progress.diagnosis.message) : late;
}

/** What a user or a deadline asks of an attempt that has not ended by itself. */
function interrupt(situation: Situation, attempt: Attempt): Step | undefined {
  if (situation.wantsKill) return endAttempt(situation, "Killed", KILLED);
  // A resumption runs the job again, so the cache's word that it has not ended is not enough.
  if (situation.controls.suspend)
    return situation.facts.hasAskedForDriver ? endAttempt(situation, "Suspended") : { kind: "confirmDriver", attempt };
  if (situation.wantsFreshStart) return endAttempt(situation, "Superseded");
  return situation.nowMs >= deadlineMs(situation, attempt)
    ? fail(situation, explainDeadline(situation, attempt))
    : undefined;
}

function decideWithoutDriver(situation: Situation, attempt: Attempt): Step {
  const { facts, nowMs } = situation;
  // The cache may simply be behind.
  if (!facts.hasAskedForDriver) return { kind: "confirmDriver", attempt };
  if (attempt.podUID && attempt.remote) return interrupt(situation, attempt) ?? reattach(situation, attempt);
  if (!attempt.remote && facts.app?.metadata.annotations?.[ANNOTATION.releasedAttempt] === attempt.submissionID) {
    const message = `Driver pod ${attempt.podName} has gone since Firesteel was uninstalled, and may have succeeded`;
    return fail(situation, diagnose("OutcomeUnknown", message));
  }
  if (attempt.podUID && wasUnwatched(situation.progress.diagnosis)) {
    const message = `Driver pod ${attempt.podName} has gone while it lacked the labels that Firesteel watches by, and may have succeeded`;
    return fail(situation, diagnose("OutcomeUnknown", message));
  }
  if (attempt.podUID) {
    const message = `Driver pod ${attempt.podName} was deleted before its result was known`;
    return fail(situation, diagnose("DriverDeleted", message));
  }

  // Our finalizer would have held any pod of this attempt, so it has never had one.
  const interruption = interrupt(situation, attempt);
  if (interruption) return interruption;
  if (situation.problems.length > 0) return writeStatus(situation, {}, deadlineMs(situation, attempt));
  const mustHold = attempt.remote && !isHeldForRemoteJob(situation);
  if (facts.obstacle === undefined) return mustHold ? { kind: "hold", isHeld: true } : { kind: "launch", attempt };
  const { kind, diagnosis } = facts.obstacle;
  if (kind === "refused") return endAttempt(situation, "SubmissionFailed", diagnosis);
  const retryMs = Math.min(Math.max(MIN_RELAUNCH_MS, (nowMs - Date.parse(attempt.startTime)) / 10), MAX_RELAUNCH_MS);
  return writeStatus(situation, { diagnosis }, nowMs + retryMs, deadlineMs(situation, attempt));
}

function noteDriver(situation: Situation, attempt: Attempt, driver: Pod): Situation {
  const seenAt = hasStarted(driver) ? new Date(situation.nowMs).toISOString() : undefined;
  const noted = withAttempt(situation, {
    podUID: driver.metadata.uid,
    // A remote driver runs when its manager says so, not when the pod that follows it does.
    runningTime: attempt.runningTime ?? (attempt.remote ? undefined : (startedAtOf(driver) ?? seenAt)),
    remote: attempt.remote && {
      storedPodHash: driver.metadata.annotations?.[ANNOTATION.storedPodHash],
      ...attempt.remote,
    },
    ...noteHistory(attempt, driver, isOnKubernetes(situation), situation.settings.platform),
  });
  const executionAttempts = noted.progress.executionAttempts + (attempt.podUID ? 0 : 1);
  const start = timeStart(noted, attempt, driver, [...situation.executors, ...departedExecutors(situation, attempt)]);
  return { ...noted, progress: { ...noted.progress, executionAttempts, start } };
}

function follow(before: Situation, attempt: Attempt, pod: Pod): Step {
  const { facts } = before;
  if (hasStarted(pod) && facts.log === undefined) return { kind: "readLog", pod };
  const report = reportInLog(facts.log ?? "");
  const situation = noteReport(before, report);
  const delay = hasStarted(pod) ? explainReport(situation, report) : whyPending(pod, situation);
  if (delay.kind !== "known") return delay;
  const state = situation.attempt?.runningTime ? "RUNNING" : "SUBMITTED";
  const pollMs = nextPollMs(situation, pod.metadata.creationTimestamp);
  return writeStatus(situation, { state, diagnosis: delay.diagnosis }, deadlineMs(situation, attempt), pollMs);
}

/** A restored driver starts from the beginning, and so do its deadlines. */
function adoptRestored(situation: Situation, { metadata }: Pod): Step {
  const startTime = new Date(situation.nowMs).toISOString();
  const adopted = withAttempt(situation, {
    podUID: metadata.uid,
    startTime,
    scheduledTime: undefined,
    runningTime: undefined,
  });
  return writeStatus(adopted, { ...CLEARED, state: "SUBMITTED", deadQueries: undefined });
}

export function decideLive(before: Situation, recorded: Attempt): Step {
  const { driver, nowMs } = before;
  if (driver === undefined) return decideWithoutDriver(before, recorded);
  if (isRestored(driver) && !recorded.remote && recorded.podUID !== driver.metadata.uid)
    return adoptRestored(before, driver);
  const situation = noteExecutors(noteDriver(before, recorded, driver), recorded);
  if ("kind" in situation) return situation;
  const { attempt = recorded } = situation;

  // The verdict comes first: a job that has finished is never suspended, and so never run again by its resumption.
  if (hasStopped(driver, situation)) {
    const first = attempt.remote ? concludeFollower(situation, driver) : warnBeforeSuccess(situation, attempt, driver);
    return first ?? conclude(situation, attempt, driver);
  }
  const interruption = interrupt(situation, attempt);
  if (interruption) return interruption;

  const state = attempt.runningTime ? "RUNNING" : "SUBMITTED";
  const endMs = deadlineMs(situation, attempt);
  const silence = explainSilence(driver, nowMs);
  if (silence !== undefined || isDeleting(driver)) {
    const diagnosis = silence ?? explainDisruption(driver) ?? explainDeletion(driver);
    return writeStatus(situation, { state, diagnosis }, endMs, ...lingeringTimesMs(situation));
  }
  if (attempt.remote) return follow(situation, attempt, driver);
  if (attempt.runningTime) return decideRunning(situation, attempt, driver, endMs);
  const delay = whyPending(driver, situation);
  if (delay.kind !== "known") return delay;
  return writeStatus(situation, { state, diagnosis: delay.diagnosis }, endMs, delay.recheckMs);
}
