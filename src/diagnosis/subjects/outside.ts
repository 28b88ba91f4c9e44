import type { Subject } from "./subject.ts";

export const RESTART = "With spec.restartPolicy, a job that fails this way runs again.";

export const OUTSIDE = {
  title: "Ended from outside",
  reasons: {
    Evicted: {
      meaning: "A drain, pressure on the node, or a volume over its `sizeLimit`.",
      remedy: `Raise what it ran out of: spec.{role}.memoryOverhead for memory, or for disk a volume's sizeLimit in spec.volumes. ${RESTART}`,
    },
    Preempted: {
      meaning: "A pod of higher priority took its place.",
      remedy: `Set spec.{role}.priorityClassName to a class of higher priority. ${RESTART}`,
    },
    DriverLost: {
      meaning: "[Its node does not answer](life-cycle.md#a-node-that-stops-answering).",
      remedy:
        "If the node is really down, taint it node.kubernetes.io/out-of-service, or: kubectl delete node {node}. Until then the driver may still be running. spec.restartPolicy.lostDriverTimeoutSeconds limits the wait, at the risk of two drivers.",
    },
    NodeLost: { meaning: "Its node is gone.", remedy: `The program is not at fault. ${RESTART}` },
    DriverDeleted: {
      meaning: "Someone deleted the pod. That is a failure even if the program then exits 0.",
      remedy: "To end a job and keep its log, set the annotation firesteel.dev/kill instead of deleting its pod.",
    },
    OutcomeUnknown: {
      meaning:
        "The driver's pod was deleted while the operator could not watch it, and [nothing shows whether the job had finished](life-cycle.md#a-stop-at-the-end-of-a-job). It is not retried, unless the policy is `Always`.",
      remedy: "Look at the job's output. If it is not complete, give the annotation firesteel.dev/rerun a new value.",
    },
    PodAltered: {
      meaning: "[An admission webhook or policy has edited the driver's pod](life-cycle.md#pods-that-a-webhook-edits).",
      remedy:
        "Have the admission webhook or policy that edits this namespace's pods keep their names, labels and owners. To list the webhooks: kubectl get mutatingwebhookconfigurations",
    },
    Restored: {
      meaning:
        "The application comes from [a backup](../how-to/back-up.md), without a driver, and may have run since. It waits as `SUSPENDED`.",
      remedy:
        "Look at the job's output. To run the job, give the annotation firesteel.dev/rerun a new value. Otherwise delete it.",
    },
    Killed: {
      meaning: "The kill annotation was set.",
      remedy: "To run it again, give the annotation firesteel.dev/rerun a new value.",
    },
    StartDeadlineExceeded: {
      meaning: "The driver was not running in time. The message says what it waited for.",
      remedy: "Remove what held the driver up, or raise spec.startDeadlineSeconds.",
    },
    ActiveDeadlineExceeded: {
      meaning: "It ran too long.",
      remedy:
        "Raise spec.activeDeadlineSeconds if the job needs longer. If main had returned, a non-daemon thread kept the JVM alive: end it, or call System.exit.",
    },
  },
} as const satisfies Subject;
