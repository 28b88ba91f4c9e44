// An application that has no history of ours: it is new, it was restored without status, or kubeflow/spark-operator ran it.
import type { Application } from "../../api/application.ts";
import { ANNOTATION, LABEL } from "../../api/names.ts";
import type { Attempt, Outcome, Series } from "../../api/status-schema.ts";
import { diagnose, hasReason } from "../../diagnosis/reasons.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { isRestored } from "../../kube/model/owned.ts";
import { describeSpec } from "./edits.ts";
import { isTerminalState, type Progress, toProgress } from "./status.ts";

const OUTCOME_OF_STATE: Record<string, Outcome> = {
  SUCCEEDING: "Succeeded",
  COMPLETED: "Succeeded",
  FAILING: "Failed",
  FAILED: "Failed",
  SUBMISSION_FAILED: "SubmissionFailed",
  PENDING_RERUN: "Superseded",
  INVALIDATING: "Superseded",
  SUSPENDING: "Suspended",
  SUSPENDED: "Suspended",
  RESUMING: "Suspended",
};

function inherit(app: Application, driver: Pod | undefined, nowMs: number): Progress {
  const { metadata, status } = app;
  const state = status?.applicationState?.state || "SUBMITTED";
  const outcome = OUTCOME_OF_STATE[state];
  const runs = status?.executionAttempts ?? (outcome ? 0 : 1);
  const startTime = status?.lastSubmissionAttemptTime ?? metadata.creationTimestamp;
  const endTime = status?.terminationTime ?? new Date(nowMs).toISOString();
  const errorMessage = status?.applicationState?.errorMessage;
  const diagnosis = errorMessage ? diagnose(runs > 0 ? "ProgramFailed" : "SubmissionRefused", errorMessage) : undefined;
  const attempt: Attempt = {
    number: 1,
    submissionID: status?.submissionID ?? driver?.metadata.labels?.[LABEL.submissionId] ?? metadata.uid,
    podName: status?.driverInfo?.podName ?? driver?.metadata.name ?? `${metadata.name}-driver`,
    // Any uid says "it had a pod", which keeps us from creating one for it.
    podUID: driver?.metadata.uid ?? (outcome === "SubmissionFailed" ? undefined : "unknown"),
    startTime,
    ...(driver?.metadata.annotations?.[ANNOTATION.storedPodHash] && { remote: {} }),
    ...(outcome && { outcome, endTime, diagnosis }),
  };
  const series: Series = {
    ...firstSeries(metadata),
    ...describeSpec(app),
    // A restored driver was running in spite of it.
    kill: driver && isRestored(driver) ? metadata.annotations?.[ANNOTATION.kill] : undefined,
    failures: Math.max(0, outcome === "Failed" ? runs : runs - 1) || undefined,
    submissionFailures: Math.max(0, (status?.submissionAttempts ?? 0) - runs) || undefined,
  };
  return {
    ...toProgress({ driverInfo: {}, ...status, applicationState: { state } }, series),
    diagnosis,
    start: undefined,
    attempts: [attempt],
    submissionAttempts: status?.submissionAttempts ?? 1,
    executionAttempts: runs,
    terminationMs: isTerminalState(state) ? Date.parse(endTime) : undefined,
  };
}

/** A rerun annotation that was there from the start asks for nothing more than the first run. */
function firstSeries({ annotations }: Application["metadata"]): Series {
  return { generation: 0, rerun: annotations?.[ANNOTATION.rerun] };
}

/** The other operator writes status only after submitting, so it may have left a driver that its status does not show. */
function withUnrecordedDriver(app: Application, driver: Pod | undefined): Application {
  const submissionID = driver?.metadata.labels?.[LABEL.submissionId];
  const { status } = app;
  const wasAboutToSubmit = ["", "PENDING_RERUN", "RESUMING", "SUBMISSION_FAILED"].includes(
    status?.applicationState?.state ?? "",
  );
  if (driver === undefined || !wasAboutToSubmit || submissionID === status?.submissionID) return app;
  return {
    ...app,
    status: {
      applicationState: { state: "SUBMITTED" },
      driverInfo: { podName: driver.metadata.name },
      submissionID,
      lastSubmissionAttemptTime: driver.metadata.creationTimestamp,
      submissionAttempts: (status?.submissionAttempts ?? 0) + 1,
      executionAttempts: (status?.executionAttempts ?? 0) + 1,
    },
  };
}

export function readProgress(app: Application, driver: Pod | undefined, nowMs: number): Progress {
  const { status } = app;
  // Its driver has come after all.
  if (driver && hasReason(status?.diagnosis, "Restored") && !status?.attempts && !status?.submissionID)
    return readProgress({ ...app, status: undefined }, driver, nowMs);
  // The other operator keeps none of our fields when it writes, but a status of ours may outlive its next attempt.
  if (status?.series && status.submissionID === status.attempts?.at(-1)?.submissionID)
    return toProgress(status, status.series);
  if (status?.applicationState?.state || driver) return inherit(withUnrecordedDriver(app, driver), driver, nowMs);
  return toProgress({ applicationState: { state: "" }, driverInfo: {} }, firstSeries(app.metadata));
}
