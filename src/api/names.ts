// Names that other software reads. Those under sparkoperator.k8s.io are kubeflow/spark-operator's.

export const GROUP = "sparkoperator.k8s.io";
export const API_VERSION = `${GROUP}/v1beta2`;
export const KIND = "SparkApplication";
export const PLURAL = "sparkapplications";

export const LABEL = {
  appName: `${GROUP}/app-name`,
  launchedByOperator: `${GROUP}/launched-by-spark-operator`,
  createdByOperator: `${GROUP}/created-by-spark-operator`,
  submissionId: `${GROUP}/submission-id`,
  scheduleName: `${GROUP}/scheduled-app-name`,
  connectName: `${GROUP}/connect-name`,
  /** On a Service, route or budget: the application whose driver it is for. */
  exposes: "firesteel.dev/exposes",
  role: "spark-role",
  sparkAppId: "spark-app-selector",
  sparkAppName: "spark-app-name",
  sparkVersion: "spark-version",
  executorId: "spark-exec-id",
  resourceProfileId: "spark-exec-resourceprofile-id",
} as const;

export const ANNOTATION = {
  /** On an application: each new value ends its run. */
  kill: "firesteel.dev/kill",
  /** On an application: each new value starts it afresh. */
  rerun: "firesteel.dev/rerun",
  /** On an application, with an attempt's id: its remote job counts as stopped. */
  abandonRemoteJob: "firesteel.dev/abandon-remote-job",
  /** On an application, with an attempt's id: an uninstall has taken the finalizer off that attempt's driver. */
  releasedAttempt: "firesteel.dev/released-attempt",
  /** On a restored application, with its uid: its attempts' objects have their owner back. */
  reowned: "firesteel.dev/reowned",
  /** On a driver: the labels that a webhook took off as it was created, and that we put back. */
  lostLabels: "firesteel.dev/lost-labels",
  /** On a pod that follows a remote job: the hash of the pod that its ConfigMap stores. */
  storedPodHash: "firesteel.dev/stored-pod-hash",
  /** On a pod whose Spark container does not have the usual name. */
  sparkContainer: "firesteel.dev/spark-container",
  /** On a driver whose executors are to stay when they have ended. */
  keepExecutors: "firesteel.dev/keep-executors",
  /** On a driver: the sidecars, separated by commas, that are stopped after it as proxies are. */
  stopSidecars: "firesteel.dev/stop-sidecars",
  /** On a driver whose event log the history server will have. */
  history: "firesteel.dev/history",
  /** On a run that its schedule has sized: its executors' memory for attempts after one that ran out, as JSON. */
  afterOutOfMemory: "firesteel.dev/after-out-of-memory",
  /** On a driver that ends itself when its main has failed. */
  watchdog: "firesteel.dev/watchdog",
  /** On a kept log: the pod that it is from. */
  logOf: "firesteel.dev/log-of",
  /** On an object that is kept in step with its owner: what it was last written from. */
  applied: "firesteel.dev/applied",
} as const;

/** Holds a driver pod until its result is in status, so that a missing pod always means one that never ran. */
export const RESULT_FINALIZER = "firesteel.dev/record-result";

/** Holds an application while it may have a driver under another cluster manager. */
export const REMOTE_JOB_FINALIZER = "firesteel.dev/stop-remote-job";

/** Holds a run until its schedule has it on record, so that no due time starts a second one. */
export const RUN_FINALIZER = "firesteel.dev/record-run";

/** By these, Flux and Argo CD mark what they would create again if it were deleted. */
export const FLUX_LABELS = ["kustomize.toolkit.fluxcd.io/name", "helm.toolkit.fluxcd.io/name"];
export const ARGO_CD_LABEL = "argocd.argoproj.io/instance";
export const ARGO_CD_ANNOTATION = "argocd.argoproj.io/tracking-id";

/** Velero puts it on all that it restores. */
export const RESTORE_LABEL = "velero.io/restore-name";

export const KUEUE_LABEL = "kueue.x-k8s.io/queue-name";

export const ROLES = ["driver", "executor"] as const;
export type Role = (typeof ROLES)[number];

export const SPARK_CONTAINER: Record<Role, string> = {
  driver: "spark-kubernetes-driver",
  executor: "spark-kubernetes-executor",
};

/** The name becomes a label value, and Kubernetes bounds those. */
export const MAX_NAME_LENGTH = 63;

export function nameRule(maxLength = MAX_NAME_LENGTH): string {
  return `must have at most ${maxLength} characters, because it becomes a label of the pods`;
}

/** Spark's interactive programs: what mainApplicationFile says for each, and its script. */
export const SHELLS = new Map([
  ["spark-shell", "spark-shell"],
  ["pyspark-shell", "pyspark"],
  ["spark-sql", "spark-sql"],
]);

/** The JSON Schema for editors, in the package and beside a user's manifests. */
export const SCHEMA_FILE = "firesteel.schema.json";

/** The termination message of a driver that was told to stop. */
export const STOP_MARK = "Firesteel: the kubelet stopped this container";
