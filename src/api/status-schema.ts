import * as z from "zod";

/** Exactly kubeflow/spark-operator's states: its clients misread any other. */
export const STATES = [
  "SUBMITTED",
  "RUNNING",
  "SUCCEEDING",
  "COMPLETED",
  "FAILING",
  "SUBMISSION_FAILED",
  "FAILED",
  "PENDING_RERUN",
  "INVALIDATING",
  "SUSPENDING",
  "SUSPENDED",
  "RESUMING",
  "UNKNOWN",
] as const;
export type State = (typeof STATES)[number];
export type ExecutorState = "PENDING" | "RUNNING" | "COMPLETED" | "FAILED" | "UNKNOWN";

export const MAX_ATTEMPTS_KEPT = 10;

export const time = z.string().meta({ format: "date-time" });

export function optionalText(description: string): z.ZodOptional<z.ZodString> {
  return z.string().optional().describe(description);
}

const diagnosis = z.object({
  reason: z.string().describe("One word for the kind of trouble."),
  message: z.string().describe("What happened."),
  remedy: optionalText("What to do about it."),
});

const remote = z.object({
  id: optionalText("The job's id under that manager."),
  url: optionalText("Its tracking URL."),
  mayHaveBeenSubmitted: z.boolean().optional().describe("A pod that has ended got as far as submitting, or may have."),
  isOver: z.boolean().optional().describe("The job has ended, been stopped or been abandoned."),
  storedPodHash: optionalText("The hash of the pod, kept in the attempt's ConfigMap, that further pods are made from."),
  podsEnded: z.int().optional().describe("How many pods have followed it and ended."),
  lastEndedPodUID: optionalText("The latest of them."),
  lastEndedTime: time.optional().describe("When that one ended."),
});

export const historyLink = z.object({
  url: z.string().describe("Its Spark UI there, for a browser. Until appId is known, the server's list."),
  server: z.string().describe("The server's URL, as the operator reaches it."),
  appId: optionalText("Spark's id for it. Under a master other than Kubernetes, it is known only after the end."),
});

const attempt = z.object({
  number: z.int().describe("Counts from 1 over the application's whole life."),
  submissionID: z.string().describe("The attempt's id. The names of its objects derive from it."),
  podName: z.string().describe("The driver pod's name."),
  podUID: optionalText("The driver pod's uid, once it exists."),
  startTime: time.describe("When the attempt was recorded."),
  scheduledTime: time.optional().describe("When its pod got a node. Only with history."),
  runningTime: time.optional().describe("When the driver started."),
  endTime: time.optional().describe("When the outcome was recorded."),
  outcome: z
    .enum(["Succeeded", "Failed", "SubmissionFailed", "Refused", "Killed", "Superseded", "Suspended"])
    .optional()
    .describe("How it ended. Refused: the spec was invalid. Superseded: an edit or a rerun took its place."),
  exitCode: z.int32().optional().describe("The exit code of the driver's Spark container."),
  diagnosis: diagnosis.optional().describe("Why it failed."),
  history: historyLink.optional().describe("Where the history server has it."),
  remote: remote.optional().describe("For a driver that runs under another cluster manager."),
  podGroupVersion: optionalText("The API version of its PodGroup, under a gang scheduler that has them."),
  failedExecutors: z.int().optional().describe("How many of its executors failed."),
  lastExecutorFailure: diagnosis
    .optional()
    .describe("Why the latest of them failed, of those that have a cause of their own."),
});

const series = z.object({
  generation: z.int().describe("The newest generation of the spec that was accepted."),
  refusedGeneration: z
    .int()
    .optional()
    .describe("A later generation that was refused. Only an edit or a rerun replaces it."),
  specHash: optionalText("A hash of that spec's fields that shape the pods."),
  unhashedValues: z
    .record(z.string(), z.string())
    .optional()
    .describe(
      "What that hash leaves out, such as memory: 1g or an empty list, as JSON by path. It may outrank a default.",
    ),
  podsHash: optionalText("A hash of the latest attempt's pods and properties. An edit that keeps it restarts nothing."),
  kill: optionalText("The value of the firesteel.dev/kill annotation that was last acted on."),
  rerun: optionalText("The value of the firesteel.dev/rerun annotation that was last acted on."),
  failures: z.int().optional().describe("Failed runs, counted against onFailureRetries."),
  submissionFailures: z.int().optional().describe("Refused submissions, counted against onSubmissionFailureRetries."),
  consecutiveFailures: z.int().optional().describe("Failures since the last healthy spell. They set the back-off."),
  driverMemoryFactor: z.number().optional().describe("What onOutOfMemory has multiplied the driver's memory by."),
  executorMemoryFactor: z.number().optional().describe("What onOutOfMemory has multiplied the executors' memory by."),
});

export const condition = z.object({
  type: z
    .string()
    .describe(
      "Ready, Reconciling, Stalled, Complete, Failed, HasWarnings, SidecarsRunning, StreamsHealthy or StartTimed.",
    ),
  status: z.enum(["True", "False", "Unknown"]).describe("Whether it holds."),
  reason: z.string().describe("Why, in one word."),
  message: z.string().describe("Why, in a sentence."),
  lastTransitionTime: time.describe("When its status last changed."),
});

export const statusSchema = z
  .object({
    applicationState: z
      .object({
        state: z.string().describe(`One of ${STATES.join(", ")}.`),
        errorMessage: optionalText("Why the attempt failed."),
      })
      .describe("Where the application stands."),
    diagnosis: diagnosis.optional().describe("What is wrong or awaited, and what to do."),
    conditions: z
      .array(condition)
      .optional()
      .meta({ "x-kubernetes-list-type": "map", "x-kubernetes-list-map-keys": ["type"] })
      .describe(
        "Ready is always there. Reconciling, Stalled, Complete, Failed, HasWarnings and SidecarsRunning are there while they are true, StreamsHealthy while a stream runs, and StartTimed once the attempt has a pod.",
      ),
    observedGeneration: z.int().optional().describe("The generation of the spec that this status answers."),
    submissionID: optionalText("The id of the latest attempt."),
    sparkApplicationId: optionalText("Spark's own id for that attempt."),
    externalId: optionalText("The job's id in a cluster manager other than Kubernetes."),
    trackingUrl: optionalText("That job's page in its manager."),
    submissionAttempts: z.int32().optional().describe("Attempts since the last edit or rerun."),
    executionAttempts: z.int32().optional().describe("Those of them that got a driver pod."),
    lastSubmissionAttemptTime: time.nullable().optional().describe("When the latest attempt began."),
    terminationTime: time.nullable().optional().describe("When its end was recorded."),
    driverInfo: z
      .object({
        podName: optionalText("The driver pod's name."),
        webUIServiceName: optionalText("The Spark UI's Service."),
        webUIPort: z.int32().optional().describe("That Service's port."),
        webUIAddress: optionalText("That Service's address."),
        webUIIngressName: optionalText("The Spark UI's Ingress or HTTPRoute."),
        webUIIngressAddress: optionalText("The URL that it serves."),
      })
      .describe("Where to find the driver."),
    executorState: z
      .record(z.string(), z.string())
      .optional()
      .describe(
        "PENDING, RUNNING, COMPLETED, FAILED or UNKNOWN by pod name: the live executors, and the latest that ended.",
      ),
    attempts: z.array(attempt).optional().describe(`The latest ${MAX_ATTEMPTS_KEPT} attempts, oldest first.`),
    series: series.optional().describe("What the operator remembers across the attempts of one spec."),
  })
  .describe("What the operator has observed. Only the operator writes it.");

export type Status = z.infer<typeof statusSchema>;
export type Attempt = z.infer<typeof attempt>;
export type HistoryLink = z.infer<typeof historyLink>;
export type Remote = z.infer<typeof remote>;
export type Outcome = NonNullable<Attempt["outcome"]>;
export type Series = z.infer<typeof series>;
export type Diagnosis = z.infer<typeof diagnosis>;
export type Condition = z.infer<typeof condition>;
