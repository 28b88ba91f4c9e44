import type { Subject } from "./subject.ts";

export const MANAGERS = {
  title: "Under another cluster manager",
  reasons: {
    ManagerUnreachable: {
      meaning: "The job's pod cannot reach the cluster manager: standalone's master, YARN or Mesos.",
      remedy: "Check spec.master or the Hadoop configuration, and the network to that address. The pod keeps trying.",
    },
    RemoteJobQueued: {
      meaning: "The cluster manager has accepted the job, and has not started it. The message quotes the manager.",
      remedy:
        "The job starts when the cluster manager has room. To ask for less, lower spec.driver.memory or spec.driver.cores.",
    },
    RemoteJobFailed: {
      meaning: "The cluster manager says that the job failed, or that someone killed the job there.",
      remedy: "Read the driver's log in the cluster manager, which knows the job by the id in status.externalId.",
    },
    RemoteOutcomeUnknown: {
      meaning: "Firesteel cannot tell whether the cluster manager got the job, or how the job ended. No retry follows.",
      remedy:
        "Look the job up in the cluster manager. The job may have run, or still be running. If the job never ran, give the annotation firesteel.dev/rerun a new value.",
    },
    RemoteJobNotStopped: {
      meaning: "Firesteel [has not been able to stop the job](masters.md#when-a-job-cannot-be-stopped) so far.",
      remedy:
        "Restore access to the cluster manager. Or stop the job there yourself, and then: kubectl annotate sparkapp NAME firesteel.dev/abandon-remote-job=SUBMISSION_ID",
    },
    FilesNotFetched: {
      meaning:
        "No worker has fetched [the files that the pod serves](masters.md#files-that-the-pod-serves), or the pod has refused a worker.",
      remedy: "Let the workers reach the pod, or put the files at a URL that the workers can read.",
    },
    FollowerLost: {
      meaning:
        "The pod that watches the remote job has ended, and Firesteel is replacing the pod. The loss matters only if the pod [served the job's files](masters.md#files-that-the-pod-serves).",
      remedy: "The remote job is not affected.",
    },
  },
} as const satisfies Subject;
