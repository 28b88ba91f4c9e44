import type { Subject } from "./subject.ts";

const CREATE_IT = "Create it in the application's namespace. The job starts when it appears.";

export const WAITING = {
  title: "Waiting to start",
  note: "The job starts by itself once the cause is gone.",
  reasons: {
    ImagePullFailed: {
      meaning: "The node cannot pull an image.",
      remedy: "Check the name and tag in spec.image, and spec.imagePullSecrets if the registry is private.",
    },
    Unschedulable: {
      meaning: "No node fits, a scheduling gate is closed, or the pod's scheduler has not answered for a minute.",
      remedy:
        "Lower spec.{role}.coreRequest or spec.{role}.memory; relax spec.{role}.nodeSelector, spec.{role}.affinity or spec.{role}.tolerations; or add nodes.",
    },
    QuotaExceeded: {
      meaning: "A ResourceQuota keeps out the driver or its executors.",
      remedy: "Raise the quota, wait for other jobs to end, or ask for less, as with spec.executor.instances.",
    },
    MissingSecret: { meaning: "A Secret, or a key in it, is absent.", remedy: CREATE_IT },
    MissingConfigMap: { meaning: "A ConfigMap, or a key in it, is absent.", remedy: CREATE_IT },
    MissingClaim: {
      meaning: "A claim is absent or unbound.",
      remedy: "Create the claim, or see why it is not bound: kubectl describe pvc. The job starts when it is.",
    },
    MissingServiceAccount: {
      meaning: "The pod's service account is absent.",
      remedy:
        "Create the service account, or name another in spec.driver.serviceAccount or spec.executor.serviceAccount.",
    },
    SchedulerMissing: {
      meaning: "`batchScheduler` names a scheduler whose PodGroup CRD is not installed.",
      remedy: "Install that scheduler, or correct spec.batchScheduler. The job starts when the CRD appears.",
    },
    AwaitingUpload: {
      meaning: "The driver waits for large local files from `firesteel submit`.",
      remedy: "Keep `firesteel submit` running until it has sent them. If it has ended, submit again.",
    },
    PodNameTaken: {
      meaning: "A pod that is not this application's has the driver's name. It is never touched.",
      remedy: "Delete that pod, or set spec.driver.podName. The job starts when the name is free.",
    },
    PodNotStarting: {
      meaning: "The kubelet cannot set the pod up for another reason.",
      remedy: "See the pod's events: kubectl describe pod {pod}.",
    },
    AwaitingCleanup: {
      meaning: "The last driver has yet to go.",
      remedy:
        "The next attempt starts when it is gone. If a finalizer holds it and nothing is left to remove that, take it out of the pod's metadata.finalizers.",
    },
    CleanupRefused: {
      meaning:
        "RBAC, a policy or a webhook keeps the operator from deleting or releasing a pod or the application. For a finished one, this is only an event.",
      remedy: "Let the operator patch and delete this application and its pods. It goes on by itself.",
    },
    ApiUnavailable: {
      meaning: "The API server or one of its webhooks keeps failing.",
      remedy: "Check the API server and its admission webhooks. The submission goes on by itself.",
    },
    OperatorForbidden: {
      meaning: "The operator lacks a permission.",
      remedy: "Give the operator's service account this permission. The submission goes on by itself.",
    },
  },
} as const satisfies Subject;
