// How an attempt's pods have ended, and why.
import type { Attempt, Diagnosis } from "../../api/status-schema.ts";
import { explainDisruption, explainUnknownEnd, notedDeletionMs } from "../../diagnosis/disruption.ts";
import { explainDriverLog, explainDriverStatus } from "../../diagnosis/driver-failure.ts";
import { explainExecutorLog, explainExecutorStatus, followsDriver } from "../../diagnosis/executor-failure.ts";
import { diagnose, withSentence } from "../../diagnosis/reasons.ts";
import { withAfterlife } from "../../diagnosis/running-program.ts";
import { wasStoppedByDeletion } from "../../diagnosis/stop.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { hasOwner } from "../../kube/model/owned.ts";
import { hasEnded, hasStorageLimit, isDeleting, terminationOf, titleOf } from "../../kube/model/pod-state.ts";
import { trackExecutors } from "./executors.ts";
import type { Step } from "./facts.ts";
import { jobFactsOf } from "./job-facts.ts";
import { keepLog } from "./keep-logs.ts";
import { belongsTo } from "./own-pods.ts";
import type { Situation } from "./situation.ts";
import { endAttempt, withAttempt } from "./transitions.ts";

export function conclude(before: Situation, attempt: Attempt, driver: Pod): Step {
  const { facts, progress } = before;
  const exitCode = terminationOf(driver)?.exitCode;
  const situation = withAttempt(before, { exitCode });
  const fail = (diagnosis: Diagnosis): Step => endAttempt(situation, "Failed", diagnosis);
  const withCode = (diagnosis: Diagnosis): Diagnosis =>
    exitCode === undefined ? diagnosis : withSentence(diagnosis, `The driver exited with code ${exitCode}.`);

  const events = facts.events?.[driver.metadata.uid];
  // Listing events is expensive, so it is kept for the pods whose status may not tell the whole story.
  const isInDoubt = isDeleting(driver) || hasStorageLimit(driver) || driver.status.reason !== undefined;
  if (events === undefined && isInDoubt) return { kind: "readEvents", pod: driver };
  const disruption = explainDisruption(driver, events);
  if (disruption) return fail(withCode(disruption));
  const deleted = `${titleOf(driver)} was deleted`;
  if (!hasEnded(driver) && driver.spec.nodeName)
    return fail(diagnose("NodeLost", `${deleted}, and its node never confirmed its end`));
  const wasStopped = wasStoppedByDeletion(driver, events ?? [], notedDeletionMs(progress.diagnosis));
  if (wasStopped) return fail(withCode(diagnose("DriverDeleted", deleted)));
  if (wasStopped === undefined) return fail(explainUnknownEnd(driver));
  if (exitCode === 0 || driver.status.phase === "Succeeded") return endAttempt(situation, "Succeeded");

  const job = jobFactsOf(situation);
  const known = explainDriverStatus(driver, job.placeholders);
  if (known) return fail(known);
  if (facts.log === undefined) return { kind: "readLog", pod: driver };
  if (facts.secrets === undefined) return { kind: "readSecrets" };
  const ending = explainDriverLog(driver, attempt, facts.log, { ...job, secrets: facts.secrets });
  return fail(withAfterlife(ending, driver, facts.log, facts.secrets));
}

export function departedExecutors({ facts, app }: Situation, attempt: Attempt): Pod[] {
  return facts.departed.filter(
    (pod) =>
      pod.metadata.name !== attempt.podName &&
      belongsTo(pod, attempt) &&
      (hasOwner(pod, app.metadata.uid) || hasOwner(pod, attempt.podUID)),
  );
}

function firstToEnd(pods: Pod[]): Pod | undefined {
  const endMs = (pod: Pod): number => Date.parse(terminationOf(pod)?.finishedAt ?? "") || Number.MAX_SAFE_INTEGER;
  return pods.toSorted((a, b) => endMs(a) - endMs(b))[0];
}

/** The situation with the executors' news in it, or the step that reads what a failure's diagnosis needs. */
export function noteExecutors(situation: Situation, attempt: Attempt): Situation | Step {
  const { facts, progress } = situation;
  const departed = departedExecutors(situation, attempt);
  const { states, failed } = trackExecutors(progress.executors, situation.executors, departed, situation.driver);
  const tracked = { ...situation, progress: { ...progress, executors: states } };
  const [first] = failed;
  if (first === undefined) return tracked;
  // Before all else, because Spark is about to delete that pod.
  const keeping = attempt.failedExecutors ? undefined : keepLog(situation, attempt, firstToEnd(failed) ?? first);
  if (keeping) return keeping;
  if (facts.secrets === undefined) return { kind: "readSecrets" };
  const counted = withAttempt(tracked, { failedExecutors: (attempt.failedExecutors ?? 0) + failed.length });
  const job = { ...jobFactsOf(situation), secrets: facts.secrets };
  const known = failed.map((pod) => explainExecutorStatus(pod, job)).findLast(Boolean);
  if (known) return withAttempt(counted, { lastExecutorFailure: known });
  const log = facts.executorLogs?.[first.metadata.uid];
  if (log === undefined) return { kind: "readExecutorLog", pod: first };
  // A cause is not given up for a pod that Spark deleted before it was read, or that only ended with its driver.
  if (attempt.lastExecutorFailure && (log === "" || followsDriver(log))) return counted;
  return withAttempt(counted, { lastExecutorFailure: explainExecutorLog(first, log, job) });
}
