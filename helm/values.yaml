# Values that kubeflow/spark-operator's chart also has keep their names and meaning.

nameOverride: ""
fullnameOverride: ""
commonLabels: {}

image:
  # No image is published: build and push one, as docs/start/install.md shows.
  registry: ""
  repository: firesteel
  # Default: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

crds:
  # They follow `helm upgrade` and survive `helm uninstall`. Turn this off in every release but one.
  install: true
  # Gives each new object a status at once, so that `helm --wait` and Flux wait for it. Turn it off only while
  # kubeflow/spark-operator serves other namespaces: that operator starts no application that has a status.
  defaultStatus: true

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
  # Spark properties for every job, below all of its own. Every job can read them, so a secret is refused.
  defaultProperties: {}
  # For jobs that name no image, such as apache/spark:4.3.0.
  defaultImage: ""
  # For applications that do not set spec.fastStart; see docs/how-to/fast-start.md.
  defaultFastStart: false
  # Keeps the end of a failed pod's log in a Secret, for `firesteel logs --attempt`. The operator may then create Secrets.
  keepLogs: true
  # Whether to leave the user of a job's pods to the cluster. Default: on OpenShift, which the operator detects.
  openshift: null
  # A Service for each running driver's Spark UI.
  uiService:
    enable: true
  # A route to that Service; see docs/how-to/spark-ui.md.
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
  # Running drivers need it, so it and its Role stay when the release or the namespace's entry goes.
  serviceAccount:
    create: true
    name: ""
    # Gives it to every job that names no account, in all namespaces. Without this, such a job runs as `default`.
    default: false
    annotations: {}
    automountServiceAccountToken: true
    # Further namespaces to make it in, without narrowing what is served.
    extraNamespaces: []
  rbac:
    create: true

# Each limits who may connect to those pods, and leaves their own connections alone. `from` are a NetworkPolicy's peers.
networkPolicy:
  # Only `from` may reach the metrics port, and nobody any other.
  operator:
    create: false
    from: []
  # Drivers and executors, in the namespaces that get the jobs' account. They may reach each other within a namespace.
  # `from` is for whoever else must reach a driver: an ingress controller, Prometheus, or the workers of
  # standalone, YARN and Mesos.
  drivers:
    create: false
    from: []
  # Connect and Thrift servers admit their own namespace, and `from` to the port for clients; see docs/reference/connect.md.
  # `create` also shuts a Connect server's own namespace out, and guards its executors.
  connect:
    create: false
    from: []

# Event logs, Spark's history server, reports and sizing; see docs/how-to/history.md. Off until url, claim or existingServer is set.
history:
  # A directory for event logs, such as s3a://bucket/spark-events.
  url: ""
  # The Secret for that store, in the server's namespace and in each that runs jobs.
  secret: ""
  # By Hadoop property, the key in that Secret. Default for S3: AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.
  secretKeys: {}
  # Such as fs.s3a.endpoint. A login holds for that S3 bucket or Azure account alone, and is refused for a store that cannot limit it.
  hadoopConf: {}
  # Instead of url: a claim of this name, on one shared volume, in the server's namespace and in each that runs jobs.
  claim: ""
  # Empty: the logs of Firesteel's jobs are kept for 30 days, and nothing else is deleted.
  # A time, such as 90d, holds for every event log in the directory. "off" deletes nothing.
  retention: ""
  # The URL of a history server to use instead of running one, such as http://history.spark.svc:18080.
  existingServer: ""
  # The server's address for browsers, if you have put a route before it.
  publicUrl: ""
  # Who may read every job's history through `firesteel report` and `firesteel ui`, as a RoleBinding's subjects.
  readers: []
  server:
    # Default: the release's.
    namespace: ""
    image: apache/spark:4.3.0
    pullSecrets: []
    # For the server, such as spark.driver.memory for its heap. For S3, a stock image fetches spark.jars.packages.
    properties: {}
    resources:
      requests:
        cpu: 100m
        memory: 1536Mi
    serviceAccount:
      annotations: {}
    # The server asks for no login, so only the operator and these peers may connect. Port-forwarding is not affected.
    networkPolicy:
      create: true
      from: []
    env: []
    volumes: []
    volumeMounts: []
    nodeSelector: {}
    tolerations: []
    affinity: {}
    # Over the default, which is user and group 185 except on OpenShift.
    podSecurityContext: {}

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
