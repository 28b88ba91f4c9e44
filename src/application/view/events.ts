// The events that a change of status amounts to, under kubeflow/spark-operator's reasons.
import type { Status } from "../../api/status-schema.ts";
import type { Notice } from "../../kube/model/objects.ts";

// Beyond these, a job with thousands of executors, or one whose executors keep failing, would flood etcd.
const MAX_EXECUTOR_NUMBER_REPORTED = 10;
const MAX_EXECUTOR_FAILURES_REPORTED = 10;

const ON_ENTERING: Record<string, Notice> = {
  RUNNING: { type: "Normal", reason: "SparkDriverRunning", message: "The driver is running" },
  SUCCEEDING: { type: "Normal", reason: "SparkDriverCompleted", message: "The driver exited with code 0" },
  COMPLETED: { type: "Normal", reason: "SparkApplicationCompleted", message: "The application has completed" },
  FAILING: { type: "Warning", reason: "SparkDriverFailed", message: "The driver has failed" },
  SUBMISSION_FAILED: {
    type: "Warning",
    reason: "SparkApplicationSubmissionFailed",
    message: "The submission has failed",
  },
  FAILED: { type: "Warning", reason: "SparkApplicationFailed", message: "The application has failed" },
  PENDING_RERUN: { type: "Warning", reason: "SparkApplicationPendingRerun", message: "The application will run again" },
  SUSPENDING: { type: "Warning", reason: "SparkApplicationSuspending", message: "The application is being suspended" },
  SUSPENDED: { type: "Warning", reason: "SparkApplicationSuspended", message: "The application is suspended" },
  RESUMING: { type: "Warning", reason: "SparkApplicationResuming", message: "The application is resuming" },
};

/** Only for trouble: an executor's ordinary life is in executorState, and in the events of its pod. */
function executorEvents(before: Status | undefined, after: Status): Notice[] {
  const changes = Object.entries(after.executorState ?? {}).flatMap(([name, state]): Notice[] => {
    const isReported =
      Number(/\d+$/.exec(name)?.[0]) <= MAX_EXECUTOR_NUMBER_REPORTED && before?.executorState?.[name] !== state;
    if (state !== "UNKNOWN" || !isReported) return [];
    return [{ type: "Warning", reason: "SparkExecutorUnknown", message: `Executor ${name} is ${state}` }];
  });
  const { failedExecutors = 0, lastExecutorFailure } = after.attempts?.at(-1) ?? {};
  const failedBefore =
    before?.submissionID === after.submissionID ? (before?.attempts?.at(-1)?.failedExecutors ?? 0) : 0;
  if (
    lastExecutorFailure === undefined ||
    failedExecutors === failedBefore ||
    failedBefore >= MAX_EXECUTOR_FAILURES_REPORTED
  )
    return changes;
  return [...changes, { type: "Warning", reason: "SparkExecutorFailed", message: lastExecutorFailure.message }];
}

export function eventsBetween(before: Status | undefined, after: Status): Notice[] {
  const { state, errorMessage } = after.applicationState;
  const { diagnosis } = after;
  const attempt = after.attempts?.at(-1);
  const notices: Notice[] = [];
  if (attempt && (after.executionAttempts ?? 0) > (before?.executionAttempts ?? 0)) {
    notices.push({
      type: "Normal",
      reason: "SparkApplicationSubmitted",
      message: `Attempt ${attempt.number} has driver pod ${attempt.podName}`,
    });
  }
  notices.push(...executorEvents(before, after));
  // A diagnosis whose words change but whose reason does not is no news.
  if (diagnosis && diagnosis.reason !== before?.diagnosis?.reason) {
    const message = diagnosis.remedy
      ? `${diagnosis.message.replace(/\.$/, "")}. ${diagnosis.remedy}`
      : diagnosis.message;
    notices.push({ type: "Warning", reason: diagnosis.reason, message });
  }
  const entered = state === before?.applicationState?.state ? undefined : ON_ENTERING[state];
  if (entered) notices.push({ ...entered, message: errorMessage ?? entered.message });
  return notices;
}
