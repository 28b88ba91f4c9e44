// The chart's values.schema.json. A misspelt value is refused; one of kubeflow/spark-operator's chart never is.
import * as z from "zod";

const text = z.string();
const flag = z.boolean();
const strings = z.record(text, text);
const anyMap = z.looseObject({});
const anyList = z.array(anyMap);
const atLeast = (min: number): z.ZodInt => z.int().min(min);

/** `accepted` are that other chart's values, which have no effect here. NOTES.txt says so of those that would matter. */
function block(shape: z.ZodRawShape, ...accepted: string[]): z.ZodType {
  return z.strictObject({ ...shape, ...Object.fromEntries(accepted.map((name) => [name, z.unknown()])) }).partial();
}

const account = { create: flag, name: text, annotations: strings };

const policy = block({ create: flag, from: anyList });

const controller = block(
  {
    replicas: atLeast(0),
    workers: atLeast(1),
    logLevel: z.enum(["debug", "info", "warn", "error"]),
    kubeAPIQPS: atLeast(0),
    kubeAPIBurst: atLeast(1),
    defaultTimeToLiveSeconds: atLeast(0),
    defaultProperties: strings,
    defaultImage: text,
    defaultFastStart: flag,
    keepLogs: flag,
    openshift: flag.nullable(),
    uiService: block({ enable: flag }),
    uiIngress: block({
      enable: flag,
      urlFormat: text,
      ingressClassName: text,
      tls: anyList,
      annotations: strings,
      gateway: text,
    }),
    driverPodDisruptionBudget: block({ enable: flag }),
    batchScheduler: block({ enable: flag, default: text, kubeSchedulerNames: z.array(text) }),
    leaderElection: block(
      { enable: flag, leaseDuration: text.regex(/^(\d+m)?(\d+s)?$/).min(2) },
      "renewDeadline",
      "retryPeriod",
    ),
    serviceAccount: block(account, "automountServiceAccountToken"),
    rbac: block({ create: flag, readSecrets: flag }, "annotations"),
    podDisruptionBudget: block({ enable: flag, minAvailable: z.union([atLeast(0), text, z.null()]) }),
    labels: strings,
    annotations: strings,
    nodeSelector: strings,
    priorityClassName: text,
    ...Object.fromEntries(
      ["resources", "affinity", "podSecurityContext", "securityContext"].map((name) => [name, anyMap]),
    ),
    ...Object.fromEntries(
      ["env", "envFrom", "volumes", "volumeMounts", "sidecars", "tolerations", "topologySpreadConstraints"].map(
        (name) => [name, anyList],
      ),
    ),
  },
  ...["logEncoder", "featureGates", "pprof"],
  ...[
    "workqueueRateLimiter",
    "driverPodCreationGracePeriod",
    "maxTrackedExecutorPerApp",
    "scheduledSparkApplicationTimestampPrecision",
  ],
);

const serverUrl = text.regex(/^(https?:\/\/[^@?#\s]+)?$/);

const history = block({
  url: text,
  secret: text,
  secretKeys: strings,
  hadoopConf: z.record(text, z.union([text, flag])),
  claim: text,
  // YAML reads a bare `off` as false.
  retention: z.union([text.regex(/^([1-9]\d*(d|h|min|s)|off)?$/), z.literal(false)]),
  existingServer: serverUrl,
  publicUrl: serverUrl,
  readers: anyList,
  server: block({
    namespace: text,
    image: text.min(1),
    properties: strings,
    serviceAccount: block({ annotations: strings }),
    networkPolicy: policy,
    nodeSelector: strings,
    ...Object.fromEntries(["resources", "affinity", "podSecurityContext"].map((name) => [name, anyMap])),
    ...Object.fromEntries(
      ["pullSecrets", "env", "volumes", "volumeMounts", "tolerations"].map((name) => [name, anyList]),
    ),
  }),
});

const values = block(
  {
    nameOverride: text,
    fullnameOverride: text,
    commonLabels: strings,
    image: block({
      registry: text,
      repository: text,
      tag: text,
      pullPolicy: z.enum(["Always", "IfNotPresent", "Never"]),
      pullSecrets: anyList,
    }),
    crds: block({ install: flag, defaultStatus: flag }),
    aggregatedRoles: block({ create: flag }),
    controller,
    spark: block({
      jobNamespaces: z.array(text.regex(/^[a-z0-9-]*$/)),
      jobNamespaceSelector: text,
      serviceAccount: block({
        ...account,
        default: flag,
        automountServiceAccountToken: flag,
        extraNamespaces: z.array(text.min(1)),
      }),
      rbac: block({ create: flag }, "annotations"),
    }),
    networkPolicy: block({ operator: policy, drivers: policy, connect: policy }),
    history,
    prometheus: block({
      metrics: block(
        {
          enable: flag,
          port: atLeast(1),
          portName: text,
          prefix: text,
          labels: text,
          jobSubmitLatencyBuckets: text,
          jobStartLatencyBuckets: text,
        },
        "endpoint",
      ),
      podMonitor: block({ create: flag, labels: strings, jobLabel: text, podMetricsEndpoint: anyMap }),
      prometheusRule: block({ create: flag, labels: strings }),
    }),
    grafanaDashboard: block({ create: flag, labels: strings }),
  },
  ...["global", "webhook", "certManager", "hook"],
);

export function valuesSchema(): object {
  return z.toJSONSchema(values, { target: "draft-7" });
}
