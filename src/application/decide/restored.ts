// An application from a backup. Its job may have run, or finished, after the backup was made.
import { ANNOTATION } from "../../api/names.ts";
import type { Diagnosis, Series } from "../../api/status-schema.ts";
import { diagnose, hasReason } from "../../diagnosis/reasons.ts";
import { isRestored } from "../../kube/model/owned.ts";
import { confirmAbsence, removeAllPods } from "./cleanup.ts";
import type { Step } from "./facts.ts";
import { decideRestart } from "./restart.ts";
import { type Situation, writeStatus } from "./situation.ts";
import { endAttempt, freshSeries, KILLED } from "./transitions.ts";

/** When the backup was made, if a run was under way or due then. */
function findOpenMoment({ app, attempt, controls, progress, driver }: Situation): string | undefined {
  const isOfBackup = (time = ""): boolean => Date.parse(time) < Date.parse(app.metadata.creationTimestamp);
  const busySince = app.status?.conditions?.find(({ type }) => type === "Reconciling")?.lastTransitionTime;
  const isBetween = progress.state === "PENDING_RERUN" || progress.state === "RESUMING";
  if (attempt && !isOfBackup(attempt.endTime ?? attempt.startTime)) return undefined;
  if (isBetween && isOfBackup(busySince)) return "just before an attempt";
  if (attempt === undefined) return undefined;
  // A remote job outlives the cluster, and a new pod asks its manager.
  if (attempt.outcome === undefined)
    return driver || (attempt.remote && attempt.podUID) ? undefined : `while attempt ${attempt.number} ran`;
  const hasFailed = progress.state === "FAILING" || progress.state === "SUBMISSION_FAILED";
  const wasToRetry = hasFailed && decideRestart(controls, progress.series, attempt).kind === "restart";
  return wasToRetry ? `before attempt ${attempt.number} was retried` : undefined;
}

function explainDoubt(situation: Situation): Diagnosis | undefined {
  const { app, controls, progress, wantsFreshStart } = situation;
  const mayBeKilled = app.status === undefined && Boolean(app.metadata.annotations?.[ANNOTATION.kill]);
  // Such a job is never finished.
  if (!isRestored(app) || (controls.restartPolicy?.type === "Always" && !mayBeKilled)) return undefined;
  const waits = "so it starts only after a rerun or an edit";
  if (progress.state === "")
    return diagnose("Restored", `It was restored from a backup without its status. It may have run already, ${waits}`);
  const moment = wantsFreshStart ? undefined : findOpenMoment(situation);
  const message = `It was restored from a backup that was made ${moment}. It may have finished since, ${waits}`;
  return moment === undefined ? undefined : diagnose("Restored", message);
}

/** The requests that a backup holds were for the original. */
function seriesOf(situation: Situation): Series {
  const kill = situation.app.metadata.annotations?.[ANNOTATION.kill];
  return situation.attempt ? situation.progress.series : { ...freshSeries(situation), kill };
}

function decideWaiting(situation: Situation): Step | undefined {
  const { attempt, driver, wantsKill, wantsFreshStart } = situation;
  // Its driver may be restored after it, so the attempt was left without an outcome.
  const isOpen = attempt !== undefined && attempt.outcome === undefined;
  if (isOpen && driver) return writeStatus(situation, { state: "SUBMITTED", diagnosis: undefined });
  if (wantsKill) return isOpen ? endAttempt(situation, "Killed", KILLED) : undefined;
  if (!wantsFreshStart) return removeAllPods(situation) ?? writeStatus(situation);
  return isOpen
    ? endAttempt(situation, "Superseded")
    : writeStatus(situation, { state: "INVALIDATING", diagnosis: undefined });
}

export function decideRestored(situation: Situation): Step | undefined {
  const { progress } = situation;
  if (progress.state === "SUSPENDED" && hasReason(progress.diagnosis, "Restored")) return decideWaiting(situation);
  const diagnosis = explainDoubt(situation);
  if (diagnosis === undefined) return undefined;
  const waiting = { state: "SUSPENDED", diagnosis, series: seriesOf(situation), executors: {} } as const;
  return confirmAbsence(situation) ?? writeStatus(situation, { ...waiting, terminationMs: undefined });
}

/** Once for each restore, since the annotation is restored too. */
export function reownObjects({ app, facts }: Situation): Step | undefined {
  const isDone = facts.hasReowned ?? app.metadata.annotations?.[ANNOTATION.reowned] === app.metadata.uid;
  return isRestored(app) && !isDone ? { kind: "reown" } : undefined;
}
