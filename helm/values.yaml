# Values that kubeflow/spark-operator's chart also has keep their names and meaning.

nameOverride: ""
fullnameOverride: ""
commonLabels: {}

image:
  # No image is published: build and push one, as docs/install.md shows.
  registry: ""
  repository: firesteel
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

crds:
  # They follow `helm upgrade` and survive `helm uninstall`. Turn this off in every release but one.
  install: true
  # Gives each new object a status at once, without which `helm --wait` and Flux may take it for ready; see docs/gitops.md.
  defaultStatus: false

# Lets the cluster's view, edit and admin roles cover SparkApplications.
aggregatedRoles:
  create: true

controller:
  replicas: 2
  workers: 32
  logLevel: info
  kubeAPIQPS: 500
  kubeAPIBurst: 1000
  # For applications that set none. 0 keeps them.
  defaultTimeToLiveSeconds: 0
  # Spark properties for every job, below all of its own. Every job can read them.
  defaultProperties: {}
  # For applications that do not set spec.fastStart; see docs/fast-start.md.
  defaultFastStart: false
  # Whether to leave the user of a job's pods to the cluster. Default: on OpenShift, which the operator detects.
  openshift: null
  # A Service for each running driver's Spark UI.
  uiService:
    enable: true
  # A route to that Service; see docs/spark-ui.md.
  uiIngress:
    enable: false
    # Such as spark.example.com/{{$appNamespace}}/{{$appName}}
    urlFormat: ""
    ingressClassName: ""
    tls: []
    annotations: {}
    # [namespace/]name[:listener] of a Gateway, for HTTPRoutes instead of Ingresses.
    gateway: ""
  # Whether applications may ask for one.
  driverPodDisruptionBudget:
    enable: true
  batchScheduler:
    enable: true
    # For applications that name no scheduler.
    default: ""
    # The schedulers with the coscheduling plugin. Default: any name but volcano and yunikorn.
    kubeSchedulerNames: []
  leaderElection:
    enable: true
    leaseDuration: 15s
  serviceAccount:
    create: true
    name: ""
    annotations: {}
  rbac:
    create: true
    # Lets a diagnosis quote the exception of a job that uses Secrets, by reading them to mask them.
    readSecrets: false
  podDisruptionBudget:
    enable: true
    # Default: at most one replica is unavailable.
    minAvailable: null
  resources:
    requests:
      cpu: 100m
      memory: 256Mi
  labels: {}
  annotations: {}
  env: []
  envFrom: []
  volumes: []
  volumeMounts: []
  sidecars: []
  nodeSelector: {}
  tolerations: []
  affinity: {}
  # Default: on different nodes, where there are any.
  topologySpreadConstraints: []
  priorityClassName: ""
  # No user or group is set, so that OpenShift can assign them. The image's own user is not root.
  podSecurityContext:
    runAsNonRoot: true
    seccompProfile:
      type: RuntimeDefault
  securityContext:
    readOnlyRootFilesystem: true
    allowPrivilegeEscalation: false
    capabilities:
      drop: [ALL]

spark:
  # The namespaces to serve; Helm needs them to exist. With no selector, an empty list or an empty name means all.
  jobNamespaces: []
  # Also serves the namespaces with these labels, as they come and go.
  jobNamespaceSelector: ""
  # The jobs' account, made in each listed namespace, or in `default` if none is listed.
  serviceAccount:
    create: true
    name: ""
    annotations: {}
    automountServiceAccountToken: true
    # Further namespaces to make it in, without narrowing what is served.
    extraNamespaces: []
  rbac:
    create: true

prometheus:
  metrics:
    enable: true
    port: 8080
    portName: metrics
    prefix: ""
    labels: app_type
    jobSubmitLatencyBuckets: ""
    jobStartLatencyBuckets: ""
  # These two need the Prometheus operator's CRDs.
  podMonitor:
    create: false
    labels: {}
    jobLabel: ""
    podMetricsEndpoint:
      interval: 30s
  prometheusRule:
    create: false
    labels: {}

grafanaDashboard:
  # A ConfigMap for Grafana's dashboard sidecar.
  create: false
  labels:
    grafana_dashboard: "1"
