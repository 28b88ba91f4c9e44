// An attempt whose driver runs under another cluster manager. Its pod only follows it, and may be lost and replaced.
import { ANNOTATION, REMOTE_JOB_FINALIZER } from "../../api/names.ts";
import type { Attempt, Remote } from "../../api/status-schema.ts";
import { explainDisruption } from "../../diagnosis/disruption.ts";
import { quoteOutput } from "../../diagnosis/quote.ts";
import { diagnose, withSentence } from "../../diagnosis/reasons.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasEnded, isDeleting } from "../../kube/model/pod-state.ts";
import { backoffMs } from "../../time/backoff.ts";
import {
  confirmAbsence,
  deleteLeftovers,
  explainLingering,
  hasStopped,
  lingeringTimesMs,
  patchPods,
  removePods,
  retireDriver,
} from "./cleanup.ts";
import type { Delay } from "./delays.ts";
import type { Step } from "./facts.ts";
import { withLateSuccess } from "./late-success.ts";
import { explainFiles } from "./remote-files.ts";
import { lastReportOf, type Report } from "./remote-report.ts";
import { type Situation, writeStatus } from "./situation.ts";
import { endAttempt, withAttempt } from "./transitions.ts";

function withRemote(situation: Situation, changes: Partial<Remote>): Situation {
  return withAttempt(situation, { remote: { ...situation.attempt?.remote, ...changes } });
}

/** Often at first, and then ever less often. */
export function nextPollMs({ nowMs }: Situation, since: string): number {
  return nowMs + Math.min(Math.max(1000, (nowMs - Date.parse(since)) / 10), 30_000);
}

export function isHeldForRemoteJob({ app }: Situation): boolean {
  return app.metadata.finalizers?.includes(REMOTE_JOB_FINALIZER) ?? false;
}

/** A pod that went before we had heard its last word may have submitted the job. */
export function mayExist({ podUID, remote }: Attempt): boolean {
  return Boolean(remote?.mayHaveBeenSubmitted) || (podUID !== undefined && podUID !== remote?.lastEndedPodUID);
}

export function noteReport(situation: Situation, report: Report | undefined): Situation {
  const { attempt, nowMs } = situation;
  const runningTime = attempt?.runningTime ?? (report?.phase === "Running" ? new Date(nowMs).toISOString() : undefined);
  const url = report?.url?.startsWith("http") ? report.url : attempt?.remote?.url;
  return withRemote(withAttempt(situation, { runningTime }), { id: report?.id ?? attempt?.remote?.id, url });
}

/** Takes in the last word of a pod that has stopped. */
function noteEnd(situation: Situation, pod: Pod): Situation {
  const report = lastReportOf(pod);
  const { mayHaveBeenSubmitted, podsEnded = 0, lastEndedPodUID } = situation.attempt?.remote ?? {};
  if (lastEndedPodUID === pod.metadata.uid) return situation;
  // Without a report, only a kubelet's word that it ended, or never having had a node, shows that it got nowhere.
  const gotNowhere = report
    ? report.phase === "Connecting" && !report.id
    : hasEnded(pod) || pod.spec.nodeName === undefined;
  return withRemote(withAttempt(noteReport(situation, report), { podUID: pod.metadata.uid }), {
    mayHaveBeenSubmitted: mayHaveBeenSubmitted || !gotNowhere || undefined,
    isOver: report?.result !== undefined || undefined,
    podsEnded: podsEnded + 1,
    lastEndedPodUID: pod.metadata.uid,
    lastEndedTime: new Date(situation.nowMs).toISOString(),
  });
}

/** What holds up a job whose pod is running. The manager's words may quote the job, so they are masked. */
export function explainReport({ facts: { secrets } }: Situation, report: Report | undefined): Delay {
  const files = report?.trouble ? undefined : explainFiles(report);
  if (files) return { kind: "known", diagnosis: files };
  const words = report?.trouble ?? (report?.phase === "Queued" ? report.message : undefined);
  if (!report || !words) return { kind: "known" };
  if (secrets === undefined) return { kind: "readSecrets" };
  // YARN puts the time before its words, which would change status at each look.
  const diagnosis = report.trouble
    ? diagnose("ManagerUnreachable", `The pod cannot reach the cluster manager: ${quoteOutput(words, secrets)}`)
    : diagnose(
        "RemoteJobQueued",
        `${report.id} is waiting: ${quoteOutput(words.replace(/^\[[^\]]*\] /, ""), secrets)}`,
      );
  return { kind: "known", diagnosis };
}

/** For a pod that has stopped. Undefined if it failed by itself before it could report, which is an ordinary failure. */
export function concludeFollower(before: Situation, pod: Pod): Step | undefined {
  const situation = noteEnd(before, pod);
  const { result, message, id = "The job" } = lastReportOf(pod) ?? {};
  if (result === "Succeeded") return endAttempt(situation, "Succeeded");
  if (result !== undefined) {
    if (situation.facts.secrets === undefined) return { kind: "readSecrets" };
    const words = quoteOutput(message ?? "", situation.facts.secrets);
    const remedy = `spark-submit's output is in: kubectl logs ${pod.metadata.name}`;
    if (result === "Refused")
      return endAttempt(situation, "SubmissionFailed", diagnose("SubmissionRefused", words, remedy));
    if (result === "Failed") {
      const files = explainFiles(lastReportOf(pod));
      const failure = diagnose("RemoteJobFailed", `${id} failed: ${words}`, files?.remedy);
      return endAttempt(situation, "Failed", files ? withSentence(failure, files.message) : failure);
    }
    return endAttempt(situation, "Failed", diagnose("RemoteOutcomeUnknown", words));
  }
  const wasLost =
    lastReportOf(pod) !== undefined ||
    isDeleting(pod) ||
    explainDisruption(pod) !== undefined ||
    before.attempt?.remote?.mayHaveBeenSubmitted;
  if (!wasLost) return undefined;
  // Its last word is recorded before the pod is let go.
  const step = writeStatus(situation, {
    diagnosis: diagnose("FollowerLost", `Pod ${pod.metadata.name} ended before its job; another will follow it`),
  });
  return step.kind === "rest" ? (patchPods(removePods([pod], situation)) ?? step) : step;
}

/** For an attempt that has had a pod, and has none now. */
export function reattach(situation: Situation, attempt: Attempt): Step {
  const { facts, nowMs } = situation;
  const { podsEnded = 0, lastEndedTime = attempt.startTime } = attempt.remote ?? {};
  if (mayExist(attempt) && !attempt.remote?.mayHaveBeenSubmitted)
    return writeStatus(withRemote(situation, { mayHaveBeenSubmitted: true }));
  if (facts.obstacle)
    return writeStatus(situation, { diagnosis: facts.obstacle.diagnosis }, nextPollMs(situation, lastEndedTime));
  const dueMs = Date.parse(lastEndedTime) + backoffMs(podsEnded, 500, 60_000);
  return nowMs < dueMs
    ? writeStatus(situation, {}, dueMs)
    : { kind: "reattach", attempt, task: mayExist(attempt) ? "attach" : "submit" };
}

function stopRemoteJob(situation: Situation, attempt: Attempt): Step {
  const { driver, facts, app, nowMs } = situation;
  const ended = withRemote(situation, { isOver: true });
  const over = (): Step => writeStatus(ended, { diagnosis: attempt.diagnosis });
  // While its application is being deleted, an attempt may have no outcome to correct.
  const succeeded = (noted: Situation): Step => writeStatus(noted, attempt.outcome ? withLateSuccess(noted) : {});
  if (app.metadata.annotations?.[ANNOTATION.abandonRemoteJob] === attempt.submissionID) return over();

  // The pod goes first, or it might still submit what we have just found absent.
  if (driver && !hasStopped(driver, situation)) {
    const lingering = { diagnosis: explainLingering(driver, nowMs) ?? attempt.diagnosis };
    return (
      patchPods(retireDriver(driver, situation)) ?? writeStatus(situation, lingering, ...lingeringTimesMs(situation))
    );
  }
  if (driver && attempt.remote?.lastEndedPodUID !== driver.metadata.uid) {
    const noted = noteEnd(situation, driver);
    return lastReportOf(driver)?.result === "Succeeded" ? succeeded(noted) : writeStatus(noted);
  }
  if (facts.stopping?.kind === "stopped" && facts.stopping.hadSucceeded) return succeeded(ended);
  if (!mayExist(attempt) || facts.stopping?.kind === "stopped") return over();
  if (facts.stopping === undefined) return { kind: "stopRemoteJob", attempt };

  const { hindrance } = facts.stopping;
  const pollMs = nextPollMs(situation, attempt.remote?.lastEndedTime ?? attempt.startTime);
  if (!hindrance) return writeStatus(situation, {}, pollMs);
  const way = `kubectl annotate sparkapp ${app.metadata.name} ${ANNOTATION.abandonRemoteJob}=${attempt.submissionID}`;
  const remedy = `Restore access, or stop the job yourself and then: ${way}`;
  const diagnosis = diagnose("RemoteJobNotStopped", `The remote job may still be running: ${hindrance}`, remedy);
  return writeStatus(situation, { diagnosis }, pollMs);
}

/** Once an attempt has an outcome, or its application is being deleted, nothing else happens until its remote job is over. */
export function finishRemoteJob(situation: Situation): Step | undefined {
  const { attempt, app } = situation;
  if (attempt?.outcome === undefined && app.metadata.deletionTimestamp === undefined) return undefined;
  if (attempt?.remote && !attempt.remote.isOver) return confirmAbsence(situation) ?? stopRemoteJob(situation, attempt);
  return isHeldForRemoteJob(situation)
    ? (deleteLeftovers(situation, "all") ?? { kind: "hold", isHeld: false })
    : undefined;
}
