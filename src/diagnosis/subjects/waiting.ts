import type { Subject } from "./subject.ts";

const CREATE_IT = "Create what the message names, in the application's namespace. The job then starts by itself.";

export const WAITING = {
  title: "Waiting to start",
  note: "The job starts by itself once the cause is gone. A _scheduling gate_ is a mark that holds a pod back until another tool, such as a queue, removes the mark.",
  reasons: {
    ImagePullFailed: {
      meaning: "The node cannot pull an image.",
      remedy: "Check the name and tag in spec.image, and spec.imagePullSecrets if the registry is private.",
    },
    Unschedulable: {
      meaning: "No node fits the pod, a scheduling gate holds the pod back, or its scheduler is silent for a minute.",
      remedy:
        "Lower spec.{role}.coreRequest or spec.{role}.memory; relax spec.{role}.nodeSelector, spec.{role}.affinity or spec.{role}.tolerations; or add nodes.",
    },
    QuotaExceeded: {
      meaning: "The namespace's quota has no room for the driver or its executors.",
      remedy: "Raise the quota, wait for other jobs to end, or ask for less, as with spec.executor.instances.",
    },
    MissingSecret: { meaning: "A Secret, or a key in it, is absent.", remedy: CREATE_IT },
    MissingConfigMap: { meaning: "A ConfigMap, or a key in it, is absent.", remedy: CREATE_IT },
    MissingClaim: {
      meaning: "A PersistentVolumeClaim is absent, or is not bound to a disk yet.",
      remedy: "Create the claim, or see why it is not bound: kubectl describe pvc. The job starts once it has a disk.",
    },
    MissingServiceAccount: {
      meaning: "The pod's service account is absent.",
      remedy:
        "Create the service account, or name another in spec.driver.serviceAccount or spec.executor.serviceAccount.",
    },
    SchedulerMissing: {
      meaning: "`batchScheduler` names a scheduler that is not installed: the cluster lacks its PodGroup CRD.",
      remedy: "Install that scheduler, or correct spec.batchScheduler. The job starts when the CRD appears.",
    },
    AwaitingUpload: {
      meaning: "The driver waits for large local files from `firesteel submit`.",
      remedy: "Keep `firesteel submit` running until it has sent the files. If the command has ended, submit again.",
    },
    PodNameTaken: {
      meaning: "Another pod already has the name that the driver needs. Firesteel never changes or deletes that pod.",
      remedy: "Delete that pod, or set spec.driver.podName. The job starts when the name is free.",
    },
    PodNotStarting: {
      meaning: "The node cannot set the pod up, for a cause that has no reason of its own in this table.",
      remedy: "See the pod's events: kubectl describe pod {pod}.",
    },
    AwaitingCleanup: {
      meaning: "The driver pod of the previous attempt has not been removed yet.",
      remedy:
        "The next attempt starts when the old pod is gone. If a finalizer holds the pod, and the tool that set the finalizer is gone, take the finalizer out of the pod's metadata.finalizers.",
    },
    CleanupRefused: {
      meaning:
        "The cluster's permissions (RBAC), an admission policy or a webhook keeps the operator from deleting a pod or the application, or from removing a finalizer. A finished application gets only an event, and no diagnosis.",
      remedy: "Let the operator patch and delete this application and its pods. The operator keeps trying.",
    },
    ApiUnavailable: {
      meaning: "The API server or one of its webhooks keeps failing.",
      remedy: "Check the API server and its admission webhooks. The operator keeps trying to start the job.",
    },
    OperatorForbidden: {
      meaning: "The operator lacks a permission.",
      remedy: "Give the operator's service account the permission that the message names. The operator keeps trying.",
    },
  },
} as const satisfies Subject;
