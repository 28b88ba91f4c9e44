// What docs/reference/fields.md says in place of a CRD's short description. In Markdown, by table and field.
const HEADLESS = "the driver's headless Service, which gives the driver a host name but has no IP address of its own.";

export const PLAINER = {
  spec: {
    type: "The program's language. This field does not decide how Spark runs the program. The ending of `mainApplicationFile`, such as `.py`, decides that.",
    totalExecutorCores:
      "The cores of all executors together, as `--total-executor-cores`. On Kubernetes, 12 with `executor.cores: 4` gives 3 executors. If you set `executor.instances`, or `spark.executor.instances` in `sparkConf`, that number wins. With dynamic allocation, the result is the default for `maxExecutors`.",
    "dynamicAllocation.enabled":
      "`true` turns dynamic allocation on. `false` turns it off, even if the operator's defaults or a properties file turn it on. If you leave this field out, the other fields of `dynamicAllocation` apply only if those defaults or that file turn dynamic allocation on.",
    fastStart:
      "Makes the driver and the executors start sooner, if the image was [built for fast start](../how-to/fast-start.md). Off by default, unless an administrator has turned it on for all jobs. A change applies from the next attempt, and does not restart the job.",
    "restartPolicy.type":
      "`Never`, the default, does not retry. `OnFailure` retries only as many times as the two fields below allow. `Always` starts the job again after every failure and every success.",
    "restartPolicy.onFailureRetries":
      "With `type: OnFailure`, the number of retries after the driver fails. With 3, the driver starts at most 4 times. If you leave this field out, there is no retry.",
    "restartPolicy.onSubmissionFailureRetries":
      "The number of retries after the driver's pod could not be created. If you leave this field out, `type: OnFailure` does not retry, and `supervise: true` retries without limit.",
    "restartPolicy.onSubmissionFailureRetryInterval":
      "Seconds from a failed submission to the next attempt. The wait doubles with each further failure in a row. Default 5.",
    "restartPolicy.lostDriverTimeoutSeconds":
      "Limits [the wait for a driver whose node has stopped answering](life-cycle.md#a-node-that-stops-answering). The seconds count from the time by which Kubernetes wanted the pod to have stopped. The old driver may still be running when a retry starts. If you leave this field out, Firesteel waits until the node is removed.",
    suspend:
      "`true` stops the job and deletes its pods, or keeps a new job from starting. Setting the field back to `false` starts a new attempt, which runs the program from its beginning.",
    driverPodDisruptionBudget:
      "`true` makes a drain of the driver's node wait until the driver has ended. The field does not protect the driver from a node that fails or runs out of memory.",
  },
  role: {
    labels:
      "Labels for the pod. The pod also gets the application's `metadata.labels`. If both have the same key, this field wins.",
    nodeSelector:
      "The labels that a node must have to run the pod. The pod also gets `spec.nodeSelector`. If both have the same key, this field wins.",
  },
  driver: { serviceLabels: `Labels for ${HEADLESS}`, serviceAnnotations: `Annotations for ${HEADLESS}` },
  status: {
    series:
      "The operator's internal notes on the attempts since the last restarting edit or rerun. You do not need these fields to run a job.",
    "series.unhashedValues":
      "Internal. The empty and default values of the spec, such as `memory: 1g`. Firesteel uses them to decide whether an edit restarts the job.",
    "series.failures": "Internal. The number of driver failures, which Firesteel compares with `onFailureRetries`.",
    "series.consecutiveFailures":
      "Internal. The number of failures in a row, which sets [the wait before the next retry](life-cycle.md#the-wait-between-retries).",
  },
  schedule: {
    "spec.concurrencyPolicy":
      "What happens when a run is due and an earlier run has not ended. `Allow`, the default, starts the new run too. `Forbid` makes the new run wait. `Replace` deletes the earlier run, and then starts the new run.",
    "spec.startingDeadlineSeconds":
      "How many seconds late a run may start. Firesteel skips a run that would start later. By default there is no limit.",
    "spec.sizing.maxMemoryOverhead":
      "The largest overhead. By default, the overhead may grow by the same factor as the heap. If `maxMemory` is twice the template's heap, the default is twice the template's overhead.",
    "status.recentRuns[].executor":
      "With sizing, the sizes of the run's executors. If the executors ran out of memory, these are the sizes that they had at that time.",
    "status.recentRuns[].ranOutOf":
      "What the run's executors ran out of. `unknown` means that the run failed because executors or Python workers died, possibly from a lack of memory.",
  },
  connect: {
    "spec.dynamicAllocation.enabled":
      "`true` turns dynamic allocation on. `false` turns it off, even if the operator's defaults turn it on. If you leave this field out, the other fields of `dynamicAllocation` apply only if those defaults turn dynamic allocation on.",
    "spec.server.service":
      "Your own settings for the server's Service. The default name is `<name>-server`. Firesteel always sets the selector. A Service that is [reachable from outside the cluster](connect.md#from-outside-the-cluster) has the ports that you list, or only 15002 if you list none. For any other Service, Firesteel sets the ports too.",
  },
};
