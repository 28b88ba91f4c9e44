import type { Subject } from "./subject.ts";

export const RESTART =
  "To have such a failure retried, set spec.supervise to true, or set spec.restartPolicy.type to OnFailure and spec.restartPolicy.onFailureRetries to 1 or more.";

export const OUTSIDE = {
  title: "Ended from outside",
  reasons: {
    Evicted: {
      meaning:
        "Kubernetes removed the pod. The node ran short of memory or disk, a volume outgrew its `sizeLimit`, or the node was drained. To make a drain wait for the driver, set `spec.driverPodDisruptionBudget: true`.",
      remedy: `If memory ran out, raise spec.{role}.memoryOverhead. If a volume was full, raise its sizeLimit in spec.volumes. ${RESTART}`,
    },
    Preempted: {
      meaning: "Kubernetes removed the job's pod, to make room for a pod of higher priority.",
      remedy: `Set spec.{role}.priorityClassName to a class of higher priority. ${RESTART}`,
    },
    DriverLost: {
      meaning: "[The driver's node does not answer](life-cycle.md#a-node-that-stops-answering).",
      remedy:
        "If the node is really down, give the node the taint node.kubernetes.io/out-of-service, or run kubectl delete node {node}. A node that does not answer may still be running the driver. spec.restartPolicy.lostDriverTimeoutSeconds limits the wait, at the risk of two drivers.",
    },
    NodeLost: { meaning: "The pod's node is gone.", remedy: `The program is not at fault. ${RESTART}` },
    DriverDeleted: {
      meaning: "Someone deleted the driver's pod. The attempt fails even if the program then exits with code 0.",
      remedy: "To end a job and keep its log, set the annotation firesteel.dev/kill instead of deleting its pod.",
    },
    OutcomeUnknown: {
      meaning:
        "The driver's pod was deleted while the operator was not watching, and [nothing shows whether the job had finished](life-cycle.md#a-stop-at-the-end-of-a-job). The job is not retried, unless its restart policy is `Always`.",
      remedy: "Look at the job's output. If output is missing, give the annotation firesteel.dev/rerun a new value.",
    },
    PodAltered: {
      meaning: "[An admission webhook or policy has edited the driver's pod](life-cycle.md#pods-that-a-webhook-edits).",
      remedy:
        "Have the admission webhook or policy that edits this namespace's pods keep their names, labels and owners. To list the webhooks: kubectl get mutatingwebhookconfigurations",
    },
    Restored: {
      meaning:
        "The application comes from [a backup](../how-to/back-up.md), without a driver, and may have run since the backup was made. The application waits as `SUSPENDED`.",
      remedy:
        "Look at the job's output. To run the job, give the annotation firesteel.dev/rerun a new value. Otherwise delete the application.",
    },
    Killed: {
      meaning: "Someone ran `firesteel kill`, or set the annotation `firesteel.dev/kill`.",
      remedy: "To run the job again, give the annotation firesteel.dev/rerun a new value.",
    },
    StartDeadlineExceeded: {
      meaning: "The driver was not running in time. The message says what the driver waited for.",
      remedy: "Remove what held the driver up, or raise spec.startDeadlineSeconds.",
    },
    ActiveDeadlineExceeded: {
      meaning: "The driver ran for longer than `activeDeadlineSeconds`.",
      remedy:
        "Raise spec.activeDeadlineSeconds if the job needs longer. If main had returned, a non-daemon thread kept the JVM alive: end that thread, or call System.exit.",
    },
  },
} as const satisfies Subject;
