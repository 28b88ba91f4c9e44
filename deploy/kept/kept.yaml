# Generated from helm/ by `npm run generate`. Do not edit.
---
# Source: firesteel/templates/job-rbac.yaml
apiVersion: v1
kind: ServiceAccount
automountServiceAccountToken: true
metadata:
  name: "firesteel-spark"
  namespace: "default"
  labels:
    app.kubernetes.io/instance: firesteel
    app.kubernetes.io/name: firesteel
    app.kubernetes.io/version: 0.1.0
  annotations:
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    helm.sh/resource-policy: keep
    kustomize.toolkit.fluxcd.io/prune: disabled
---
# Source: firesteel/templates/removal-rbac.yaml
apiVersion: v1
kind: ServiceAccount
automountServiceAccountToken: false
metadata:
  name: "firesteel-controller-removal"
  namespace: "firesteel"
  labels:
    app.kubernetes.io/component: removal
    app.kubernetes.io/instance: firesteel
    app.kubernetes.io/name: firesteel
    app.kubernetes.io/version: 0.1.0
  annotations:
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
---
# Source: firesteel/templates/crds.yaml
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    api-approved.kubernetes.io: unapproved, serves the API of kubeflow/spark-operator
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    helm.sh/resource-policy: keep
    kustomize.toolkit.fluxcd.io/prune: disabled
  name: scheduledsparkapplications.sparkoperator.k8s.io
spec:
  group: sparkoperator.k8s.io
  names:
    kind: ScheduledSparkApplication
    listKind: ScheduledSparkApplicationList
    plural: scheduledsparkapplications
    shortNames:
    - scheduledsparkapp
    singular: scheduledsparkapplication
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .spec.schedule
      name: Schedule
      type: string
    - jsonPath: .spec.timeZone
      name: TimeZone
      type: string
    - jsonPath: .spec.suspend
      name: Suspend
      type: boolean
    - jsonPath: .status.lastRun
      name: Last Run
      type: date
    - jsonPath: .status.lastRunName
      name: Last Run Name
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    - jsonPath: .status.nextRun
      name: Next Run
      type: string
    - jsonPath: .status.reason
      name: Reason
      type: string
    name: v1beta2
    schema:
      openAPIV3Schema:
        description: Starts a SparkApplication at each due time.
        properties:
          apiVersion:
            type: string
          kind:
            type: string
          metadata:
            type: object
          spec:
            description: What to run, and when.
            properties:
              concurrencyPolicy:
                description: 'While a run is under way: Allow (the default) starts
                  another, Forbid waits, and Replace deletes it first.'
                type: string
              failedRunHistoryLimit:
                description: How many failed runs are kept. Default 1.
                format: int32
                type: integer
              schedule:
                description: Five cron fields, a descriptor such as @daily, or @every
                  with a duration such as 1h30m.
                type: string
              sizing:
                description: Sizes the executors from the last runs, within these
                  bounds. Shrinking needs history.
                properties:
                  maxInstances:
                    description: 'The most executors. Default: the template''s.'
                    format: int32
                    minimum: 1
                    type: integer
                  maxMemory:
                    description: 'The largest heap. Default: the template''s.'
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  maxMemoryOverhead:
                    description: 'The largest overhead. Default: the template''s,
                      times maxMemory over the template''s heap.'
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  minInstances:
                    description: The fewest executors. Default 1.
                    format: int32
                    minimum: 1
                    type: integer
                  minMemory:
                    description: The smallest heap. Default 512m.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  minMemoryOverhead:
                    description: The smallest overhead. Default 384m.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  mode:
                    description: Advise only writes status.sizing. With Apply, the
                      next run also uses it.
                    enum:
                    - Advise
                    - Apply
                    type: string
                required:
                - mode
                type: object
              startingDeadlineSeconds:
                description: Skips a run that could not start this soon after its
                  time. Default none.
                format: int64
                minimum: 1
                type: integer
              successfulRunHistoryLimit:
                description: How many completed runs are kept. Default 1.
                format: int32
                type: integer
              suspend:
                description: True starts no runs. Those under way go on.
                type: boolean
              template:
                description: The spec of each run, as in a SparkApplication.
                properties:
                  activeDeadlineSeconds:
                    description: Fails an attempt whose driver has run for this long.
                      Default none.
                    format: int64
                    minimum: 1
                    type: integer
                  arguments:
                    description: The program's arguments. Kubernetes replaces $(NAME)
                      with the driver's variable, such as SPARK_APPLICATION_ID, and
                      $$ with $.
                    items:
                      type: string
                    type: array
                  awaitUpload:
                    description: Holds each driver back until `firesteel submit`,
                      which sets this, has copied large local files into its pod.
                    type: boolean
                  batchScheduler:
                    description: 'A gang scheduler: volcano, yunikorn, or the name
                      of a scheduler with the coscheduling plugin.'
                    type: string
                  batchSchedulerOptions:
                    description: Settings for batchScheduler.
                    properties:
                      priorityClassName:
                        description: The priority class of the group, and of its pods
                          that have none.
                        type: string
                      queue:
                        description: The scheduler's queue, if spec.queue names none.
                        type: string
                      resources:
                        additionalProperties:
                          x-kubernetes-int-or-string: true
                        description: The group's size, instead of the computed one.
                        type: object
                    type: object
                  deps:
                    description: What the program needs beside its main file. The
                      job's pods fetch it, never the operator.
                    properties:
                      archives:
                        description: Archives to unpack into the working directory,
                          as --archives. URL#alias names the directory.
                        items:
                          type: string
                        type: array
                      excludePackages:
                        description: Dependencies of those packages to leave out,
                          group:artifact, as --exclude-packages.
                        items:
                          type: string
                        type: array
                      files:
                        description: Files for the working directory of driver and
                          executors, as --files.
                        items:
                          type: string
                        type: array
                      jars:
                        description: Jars for the class path of driver and executors,
                          as --jars.
                        items:
                          type: string
                        type: array
                      packages:
                        description: Maven coordinates, group:artifact:version, as
                          --packages. The driver resolves them.
                        items:
                          type: string
                        type: array
                      pyFiles:
                        description: The .py, .zip and .egg files for the Python path,
                          as --py-files.
                        items:
                          type: string
                        type: array
                      repositories:
                        description: Further Maven repositories, as --repositories.
                        items:
                          type: string
                        type: array
                    type: object
                  driver:
                    default: {}
                    description: The driver's pod.
                    properties:
                      affinity:
                        description: The pod's affinity. Replaces the template's.
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      annotations:
                        additionalProperties:
                          type: string
                        description: Annotations for the pod.
                        type: object
                      classPath:
                        description: Extra class path entries, as --driver-class-path.
                        type: string
                      configMaps:
                        description: ConfigMaps to mount, read-only.
                        items:
                          properties:
                            name:
                              description: The ConfigMap's name.
                              type: string
                            path:
                              description: The directory to mount it at.
                              type: string
                          required:
                          - name
                          - path
                          type: object
                        type: array
                      coreLimit:
                        description: The container's CPU limit. Default none.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a CPU quantity such as 2, '0.5' or 500m
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^([0-9]+|[0-9]*[.][0-9]+)m?$'')'
                      coreRequest:
                        description: The container's CPU request.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a CPU quantity such as 2, '0.5' or 500m
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^([0-9]+|[0-9]*[.][0-9]+)m?$'')'
                      cores:
                        description: Spark's cores, and the CPU request if coreRequest
                          is unset. Default 1.
                        format: int32
                        minimum: 1
                        type: integer
                      dnsConfig:
                        description: The pod's DNS settings. Replaces the template's.
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      env:
                        description: Environment variables, as in a container.
                        items:
                          properties:
                            name:
                              type: string
                            value:
                              type: string
                            valueFrom:
                              properties:
                                secretKeyRef:
                                  properties:
                                    name:
                                      type: string
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          required:
                          - name
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      envFrom:
                        description: Sources of environment variables, as in a container.
                        items:
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      envSecretKeyRefs:
                        additionalProperties:
                          properties:
                            key:
                              description: The key in that Secret.
                              minLength: 1
                              type: string
                            name:
                              description: The Secret's name.
                              minLength: 1
                              type: string
                          required:
                          - name
                          - key
                          type: object
                        description: Variables from Secrets, by name. Prefer env.
                        type: object
                      envVars:
                        additionalProperties:
                          type: string
                        description: Environment variables by name. Prefer env.
                        type: object
                      gpu:
                        description: GPUs for the container. To let Spark schedule
                          tasks on them, also set its spark.*.resource.* properties.
                        properties:
                          name:
                            description: The resource name, such as nvidia.com/gpu.
                            type: string
                          quantity:
                            description: How many each pod gets.
                            format: int64
                            type: integer
                        required:
                        - name
                        - quantity
                        type: object
                      hostAliases:
                        description: Entries for /etc/hosts, added to the template's.
                        items:
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      hostNetwork:
                        description: Uses the node's network, with cluster DNS.
                        type: boolean
                      image:
                        description: The image for this role, instead of spec.image.
                        type: string
                      initContainers:
                        description: Containers that run before Spark's.
                        items:
                          properties:
                            args:
                              items:
                                type: string
                              type: array
                            env:
                              items:
                                properties:
                                  name:
                                    type: string
                                  value:
                                    type: string
                                  valueFrom:
                                    properties:
                                      secretKeyRef:
                                        properties:
                                          name:
                                            type: string
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                required:
                                - name
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            envFrom:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            image:
                              type: string
                            name:
                              type: string
                            ports:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            resources:
                              properties:
                                limits:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                requests:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            securityContext:
                              properties:
                                runAsNonRoot:
                                  type: boolean
                                runAsUser:
                                  format: int64
                                  type: integer
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            volumeMounts:
                              items:
                                properties:
                                  mountPath:
                                    type: string
                                  name:
                                    type: string
                                  readOnly:
                                    type: boolean
                                  subPath:
                                    type: string
                                required:
                                - name
                                - mountPath
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                          required:
                          - name
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      javaOptions:
                        description: Extra JVM options. Replaces extraJavaOptions
                          of sparkConf; -Xmx is refused.
                        type: string
                      kubernetesMaster:
                        description: The API server as the driver reaches it. Default
                          https://kubernetes.default.svc.
                        type: string
                      labels:
                        additionalProperties:
                          type: string
                        description: Labels for the pod, over those of the application.
                        type: object
                      libraryPath:
                        description: Extra native library path entries, as --driver-library-path.
                        type: string
                      lifecycle:
                        description: The Spark container's life-cycle hooks. Replaces
                          the template's.
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      memory:
                        description: The Java heap. The container asks for this plus
                          the overhead. Default 1g.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a
                            bare number means MiB
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^
                            *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                      memoryLimit:
                        description: The container's memory limit, at least heap plus
                          overhead. On executors the request rises with it, as Spark
                          keeps the two equal.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a
                            bare number means MiB
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^
                            *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                      memoryOverhead:
                        description: 'Memory beside the heap. Default: memoryOverheadFactor
                          times the heap, at least 384m.'
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a
                            bare number means MiB
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^
                            *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                      nodeSelector:
                        additionalProperties:
                          type: string
                        description: Node labels for this role, over spec.nodeSelector.
                        type: object
                      podName:
                        description: The driver pod's name. Default <name>-driver.
                        type: string
                      podSecurityContext:
                        description: The pod's security context. Replaces the template's.
                        properties:
                          runAsNonRoot:
                            type: boolean
                          runAsUser:
                            format: int64
                            type: integer
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      ports:
                        description: Extra ports of the Spark container.
                        items:
                          properties:
                            containerPort:
                              description: The port number.
                              format: int32
                              type: integer
                            name:
                              description: The port's name.
                              type: string
                            protocol:
                              description: TCP, UDP or SCTP.
                              type: string
                          required:
                          - name
                          - protocol
                          - containerPort
                          type: object
                        type: array
                      priorityClassName:
                        description: The pod's priority class.
                        type: string
                      schedulerName:
                        description: The Kubernetes scheduler for the pod.
                        type: string
                      secrets:
                        description: Secrets to mount.
                        items:
                          properties:
                            name:
                              description: The Secret's name.
                              type: string
                            path:
                              description: The directory to mount it at.
                              type: string
                            secretType:
                              description: GCPServiceAccount also sets GOOGLE_APPLICATION_CREDENTIALS,
                                HadoopDelegationToken sets HADOOP_TOKEN_FILE_LOCATION,
                                and Generic sets nothing.
                              type: string
                          required:
                          - name
                          - path
                          - secretType
                          type: object
                        type: array
                      securityContext:
                        description: The Spark container's security context. Replaces
                          the template's and the restricted default.
                        properties:
                          runAsNonRoot:
                            type: boolean
                          runAsUser:
                            format: int64
                            type: integer
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      serviceAccount:
                        description: The pod's service account. The driver's must
                          be allowed to manage pods, and defaults to the operator's
                          --default-service-account. Executors default to the driver's,
                          unless that is from its template.
                        type: string
                      serviceAnnotations:
                        additionalProperties:
                          type: string
                        description: Annotations for the driver's headless Service.
                        type: object
                      serviceLabels:
                        additionalProperties:
                          type: string
                        description: Labels for the driver's headless Service.
                        type: object
                      shareProcessNamespace:
                        description: Lets the pod's containers see each other's processes.
                        type: boolean
                      sidecars:
                        description: Containers that run beside Spark's.
                        items:
                          properties:
                            args:
                              items:
                                type: string
                              type: array
                            env:
                              items:
                                properties:
                                  name:
                                    type: string
                                  value:
                                    type: string
                                  valueFrom:
                                    properties:
                                      secretKeyRef:
                                        properties:
                                          name:
                                            type: string
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                required:
                                - name
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            envFrom:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            image:
                              type: string
                            name:
                              type: string
                            ports:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            resources:
                              properties:
                                limits:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                requests:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            securityContext:
                              properties:
                                runAsNonRoot:
                                  type: boolean
                                runAsUser:
                                  format: int64
                                  type: integer
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            volumeMounts:
                              items:
                                properties:
                                  mountPath:
                                    type: string
                                  name:
                                    type: string
                                  readOnly:
                                    type: boolean
                                  subPath:
                                    type: string
                                required:
                                - name
                                - mountPath
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                          required:
                          - name
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      template:
                        description: A PodTemplateSpec to start from. Fields and Spark
                          properties are applied on top of it.
                        properties:
                          metadata:
                            properties:
                              annotations:
                                additionalProperties:
                                  type: string
                                type: object
                              finalizers:
                                items:
                                  type: string
                                type: array
                              labels:
                                additionalProperties:
                                  type: string
                                type: object
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          spec:
                            properties:
                              containers:
                                items:
                                  properties:
                                    args:
                                      items:
                                        type: string
                                      type: array
                                    env:
                                      items:
                                        properties:
                                          name:
                                            type: string
                                          value:
                                            type: string
                                          valueFrom:
                                            properties:
                                              secretKeyRef:
                                                properties:
                                                  name:
                                                    type: string
                                                type: object
                                                x-kubernetes-preserve-unknown-fields: true
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        required:
                                        - name
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    envFrom:
                                      items:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    image:
                                      type: string
                                    name:
                                      type: string
                                    ports:
                                      items:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    resources:
                                      properties:
                                        limits:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                        requests:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    securityContext:
                                      properties:
                                        runAsNonRoot:
                                          type: boolean
                                        runAsUser:
                                          format: int64
                                          type: integer
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    volumeMounts:
                                      items:
                                        properties:
                                          mountPath:
                                            type: string
                                          name:
                                            type: string
                                          readOnly:
                                            type: boolean
                                          subPath:
                                            type: string
                                        required:
                                        - name
                                        - mountPath
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              hostAliases:
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              imagePullSecrets:
                                items:
                                  properties:
                                    name:
                                      type: string
                                  required:
                                  - name
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              initContainers:
                                items:
                                  properties:
                                    args:
                                      items:
                                        type: string
                                      type: array
                                    env:
                                      items:
                                        properties:
                                          name:
                                            type: string
                                          value:
                                            type: string
                                          valueFrom:
                                            properties:
                                              secretKeyRef:
                                                properties:
                                                  name:
                                                    type: string
                                                type: object
                                                x-kubernetes-preserve-unknown-fields: true
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        required:
                                        - name
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    envFrom:
                                      items:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    image:
                                      type: string
                                    name:
                                      type: string
                                    ports:
                                      items:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    resources:
                                      properties:
                                        limits:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                        requests:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    securityContext:
                                      properties:
                                        runAsNonRoot:
                                          type: boolean
                                        runAsUser:
                                          format: int64
                                          type: integer
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    volumeMounts:
                                      items:
                                        properties:
                                          mountPath:
                                            type: string
                                          name:
                                            type: string
                                          readOnly:
                                            type: boolean
                                          subPath:
                                            type: string
                                        required:
                                        - name
                                        - mountPath
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                  required:
                                  - name
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              nodeSelector:
                                additionalProperties:
                                  type: string
                                type: object
                              securityContext:
                                properties:
                                  runAsNonRoot:
                                    type: boolean
                                  runAsUser:
                                    format: int64
                                    type: integer
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              serviceAccount:
                                type: string
                              serviceAccountName:
                                type: string
                              terminationGracePeriodSeconds:
                                format: int64
                                type: integer
                              tolerations:
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              volumes:
                                items:
                                  properties:
                                    name:
                                      type: string
                                    persistentVolumeClaim:
                                      properties:
                                        claimName:
                                          type: string
                                        readOnly:
                                          type: boolean
                                      required:
                                      - claimName
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  required:
                                  - name
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      terminationGracePeriodSeconds:
                        description: Time between SIGTERM and SIGKILL. Default 30.
                        format: int64
                        minimum: 0
                        type: integer
                      tolerations:
                        description: Tolerations, added to the template's.
                        items:
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      volumeMounts:
                        description: Mounts of spec.volumes or of the template's volumes.
                          One named spark-local-dir-* is Spark's scratch space.
                        items:
                          properties:
                            mountPath:
                              type: string
                            name:
                              type: string
                            readOnly:
                              type: boolean
                            subPath:
                              type: string
                          required:
                          - name
                          - mountPath
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                    type: object
                  driverIngressOptions:
                    description: Further ports of the driver to expose.
                    items:
                      properties:
                        ingressAnnotations:
                          additionalProperties:
                            type: string
                          description: Annotations for the Ingress.
                          type: object
                        ingressTLS:
                          description: TLS settings for the Ingress.
                          items:
                            properties:
                              hosts:
                                description: The hosts that the certificate is for.
                                items:
                                  type: string
                                type: array
                              secretName:
                                description: The Secret that holds the certificate.
                                type: string
                            type: object
                          type: array
                        ingressURLFormat:
                          description: The URL to serve it at.
                          type: string
                        serviceAnnotations:
                          additionalProperties:
                            type: string
                          description: Annotations for the Service.
                          type: object
                        serviceLabels:
                          additionalProperties:
                            type: string
                          description: Labels for the Service.
                          type: object
                        servicePort:
                          description: The Service's port.
                          format: int32
                          type: integer
                        servicePortName:
                          description: That port's name.
                          type: string
                        serviceType:
                          description: The Service's type.
                          type: string
                      required:
                      - servicePort
                      - servicePortName
                      type: object
                    type: array
                  driverPodDisruptionBudget:
                    description: Shields the driver from voluntary eviction.
                    type: boolean
                  dynamicAllocation:
                    description: Lets Spark add and remove executors with the load.
                    properties:
                      enabled:
                        description: True turns it on, and false turns off a default
                          or a file that has it on. If unset, the other fields count
                          only where one of those has it on.
                        type: boolean
                      initialExecutors:
                        description: Executors to start with.
                        format: int32
                        type: integer
                      maxExecutors:
                        description: The most executors.
                        format: int32
                        type: integer
                      minExecutors:
                        description: The fewest executors.
                        format: int32
                        type: integer
                      shuffleTrackingEnabled:
                        description: Keeps executors that hold shuffle data. Default
                          true.
                        type: boolean
                      shuffleTrackingTimeout:
                        description: How long they are kept for that, in milliseconds.
                        format: int64
                        type: integer
                    type: object
                  executor:
                    default: {}
                    description: The executors' pods.
                    properties:
                      affinity:
                        description: The pod's affinity. Replaces the template's.
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      annotations:
                        additionalProperties:
                          type: string
                        description: Annotations for the pod.
                        type: object
                      configMaps:
                        description: ConfigMaps to mount, read-only.
                        items:
                          properties:
                            name:
                              description: The ConfigMap's name.
                              type: string
                            path:
                              description: The directory to mount it at.
                              type: string
                          required:
                          - name
                          - path
                          type: object
                        type: array
                      coreLimit:
                        description: The container's CPU limit. Default none.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a CPU quantity such as 2, '0.5' or 500m
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^([0-9]+|[0-9]*[.][0-9]+)m?$'')'
                      coreRequest:
                        description: The container's CPU request.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a CPU quantity such as 2, '0.5' or 500m
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^([0-9]+|[0-9]*[.][0-9]+)m?$'')'
                      cores:
                        description: Spark's cores, and the CPU request if coreRequest
                          is unset. Default 1.
                        format: int32
                        minimum: 1
                        type: integer
                      deleteOnTermination:
                        description: False keeps the pods of executors that have ended.
                        type: boolean
                      dnsConfig:
                        description: The pod's DNS settings. Replaces the template's.
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      env:
                        description: Environment variables, as in a container.
                        items:
                          properties:
                            name:
                              type: string
                            value:
                              type: string
                            valueFrom:
                              properties:
                                secretKeyRef:
                                  properties:
                                    name:
                                      type: string
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          required:
                          - name
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      envFrom:
                        description: Sources of environment variables, as in a container.
                        items:
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      envSecretKeyRefs:
                        additionalProperties:
                          properties:
                            key:
                              description: The key in that Secret.
                              minLength: 1
                              type: string
                            name:
                              description: The Secret's name.
                              minLength: 1
                              type: string
                          required:
                          - name
                          - key
                          type: object
                        description: Variables from Secrets, by name. Prefer env.
                        type: object
                      envVars:
                        additionalProperties:
                          type: string
                        description: Environment variables by name. Prefer env.
                        type: object
                      gpu:
                        description: GPUs for the container. To let Spark schedule
                          tasks on them, also set its spark.*.resource.* properties.
                        properties:
                          name:
                            description: The resource name, such as nvidia.com/gpu.
                            type: string
                          quantity:
                            description: How many each pod gets.
                            format: int64
                            type: integer
                        required:
                        - name
                        - quantity
                        type: object
                      hostAliases:
                        description: Entries for /etc/hosts, added to the template's.
                        items:
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      hostNetwork:
                        description: Uses the node's network, with cluster DNS.
                        type: boolean
                      image:
                        description: The image for this role, instead of spec.image.
                        type: string
                      initContainers:
                        description: Containers that run before Spark's.
                        items:
                          properties:
                            args:
                              items:
                                type: string
                              type: array
                            env:
                              items:
                                properties:
                                  name:
                                    type: string
                                  value:
                                    type: string
                                  valueFrom:
                                    properties:
                                      secretKeyRef:
                                        properties:
                                          name:
                                            type: string
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                required:
                                - name
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            envFrom:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            image:
                              type: string
                            name:
                              type: string
                            ports:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            resources:
                              properties:
                                limits:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                requests:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            securityContext:
                              properties:
                                runAsNonRoot:
                                  type: boolean
                                runAsUser:
                                  format: int64
                                  type: integer
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            volumeMounts:
                              items:
                                properties:
                                  mountPath:
                                    type: string
                                  name:
                                    type: string
                                  readOnly:
                                    type: boolean
                                  subPath:
                                    type: string
                                required:
                                - name
                                - mountPath
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                          required:
                          - name
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      instances:
                        description: The number of executors. Default 1, or none under
                          dynamic allocation.
                        format: int32
                        minimum: 1
                        type: integer
                      javaOptions:
                        description: Extra JVM options. Replaces extraJavaOptions
                          of sparkConf; -Xmx is refused.
                        type: string
                      labels:
                        additionalProperties:
                          type: string
                        description: Labels for the pod, over those of the application.
                        type: object
                      lifecycle:
                        description: The Spark container's life-cycle hooks. Replaces
                          the template's.
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      memory:
                        description: The Java heap. The container asks for this plus
                          the overhead. Default 1g.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a
                            bare number means MiB
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^
                            *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                      memoryLimit:
                        description: The container's memory limit, at least heap plus
                          overhead. On executors the request rises with it, as Spark
                          keeps the two equal.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a
                            bare number means MiB
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^
                            *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                      memoryOverhead:
                        description: 'Memory beside the heap. Default: memoryOverheadFactor
                          times the heap, at least 384m.'
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a
                            bare number means MiB
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^
                            *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                      nodeSelector:
                        additionalProperties:
                          type: string
                        description: Node labels for this role, over spec.nodeSelector.
                        type: object
                      podSecurityContext:
                        description: The pod's security context. Replaces the template's.
                        properties:
                          runAsNonRoot:
                            type: boolean
                          runAsUser:
                            format: int64
                            type: integer
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      ports:
                        description: Extra ports of the Spark container.
                        items:
                          properties:
                            containerPort:
                              description: The port number.
                              format: int32
                              type: integer
                            name:
                              description: The port's name.
                              type: string
                            protocol:
                              description: TCP, UDP or SCTP.
                              type: string
                          required:
                          - name
                          - protocol
                          - containerPort
                          type: object
                        type: array
                      priorityClassName:
                        description: The pod's priority class.
                        type: string
                      schedulerName:
                        description: The Kubernetes scheduler for the pod.
                        type: string
                      secrets:
                        description: Secrets to mount.
                        items:
                          properties:
                            name:
                              description: The Secret's name.
                              type: string
                            path:
                              description: The directory to mount it at.
                              type: string
                            secretType:
                              description: GCPServiceAccount also sets GOOGLE_APPLICATION_CREDENTIALS,
                                HadoopDelegationToken sets HADOOP_TOKEN_FILE_LOCATION,
                                and Generic sets nothing.
                              type: string
                          required:
                          - name
                          - path
                          - secretType
                          type: object
                        type: array
                      securityContext:
                        description: The Spark container's security context. Replaces
                          the template's and the restricted default.
                        properties:
                          runAsNonRoot:
                            type: boolean
                          runAsUser:
                            format: int64
                            type: integer
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      serviceAccount:
                        description: The pod's service account. The driver's must
                          be allowed to manage pods, and defaults to the operator's
                          --default-service-account. Executors default to the driver's,
                          unless that is from its template.
                        type: string
                      shareProcessNamespace:
                        description: Lets the pod's containers see each other's processes.
                        type: boolean
                      sidecars:
                        description: Containers that run beside Spark's.
                        items:
                          properties:
                            args:
                              items:
                                type: string
                              type: array
                            env:
                              items:
                                properties:
                                  name:
                                    type: string
                                  value:
                                    type: string
                                  valueFrom:
                                    properties:
                                      secretKeyRef:
                                        properties:
                                          name:
                                            type: string
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                required:
                                - name
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            envFrom:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            image:
                              type: string
                            name:
                              type: string
                            ports:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            resources:
                              properties:
                                limits:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                requests:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            securityContext:
                              properties:
                                runAsNonRoot:
                                  type: boolean
                                runAsUser:
                                  format: int64
                                  type: integer
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            volumeMounts:
                              items:
                                properties:
                                  mountPath:
                                    type: string
                                  name:
                                    type: string
                                  readOnly:
                                    type: boolean
                                  subPath:
                                    type: string
                                required:
                                - name
                                - mountPath
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                          required:
                          - name
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      template:
                        description: A PodTemplateSpec to start from. Fields and Spark
                          properties are applied on top of it.
                        properties:
                          metadata:
                            properties:
                              annotations:
                                additionalProperties:
                                  type: string
                                type: object
                              finalizers:
                                items:
                                  type: string
                                type: array
                              labels:
                                additionalProperties:
                                  type: string
                                type: object
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          spec:
                            properties:
                              containers:
                                items:
                                  properties:
                                    args:
                                      items:
                                        type: string
                                      type: array
                                    env:
                                      items:
                                        properties:
                                          name:
                                            type: string
                                          value:
                                            type: string
                                          valueFrom:
                                            properties:
                                              secretKeyRef:
                                                properties:
                                                  name:
                                                    type: string
                                                type: object
                                                x-kubernetes-preserve-unknown-fields: true
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        required:
                                        - name
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    envFrom:
                                      items:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    image:
                                      type: string
                                    name:
                                      type: string
                                    ports:
                                      items:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    resources:
                                      properties:
                                        limits:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                        requests:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    securityContext:
                                      properties:
                                        runAsNonRoot:
                                          type: boolean
                                        runAsUser:
                                          format: int64
                                          type: integer
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    volumeMounts:
                                      items:
                                        properties:
                                          mountPath:
                                            type: string
                                          name:
                                            type: string
                                          readOnly:
                                            type: boolean
                                          subPath:
                                            type: string
                                        required:
                                        - name
                                        - mountPath
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              hostAliases:
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              imagePullSecrets:
                                items:
                                  properties:
                                    name:
                                      type: string
                                  required:
                                  - name
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              initContainers:
                                items:
                                  properties:
                                    args:
                                      items:
                                        type: string
                                      type: array
                                    env:
                                      items:
                                        properties:
                                          name:
                                            type: string
                                          value:
                                            type: string
                                          valueFrom:
                                            properties:
                                              secretKeyRef:
                                                properties:
                                                  name:
                                                    type: string
                                                type: object
                                                x-kubernetes-preserve-unknown-fields: true
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        required:
                                        - name
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    envFrom:
                                      items:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    image:
                                      type: string
                                    name:
                                      type: string
                                    ports:
                                      items:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                    resources:
                                      properties:
                                        limits:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                        requests:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    securityContext:
                                      properties:
                                        runAsNonRoot:
                                          type: boolean
                                        runAsUser:
                                          format: int64
                                          type: integer
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    volumeMounts:
                                      items:
                                        properties:
                                          mountPath:
                                            type: string
                                          name:
                                            type: string
                                          readOnly:
                                            type: boolean
                                          subPath:
                                            type: string
                                        required:
                                        - name
                                        - mountPath
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                      type: array
                                  required:
                                  - name
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              nodeSelector:
                                additionalProperties:
                                  type: string
                                type: object
                              securityContext:
                                properties:
                                  runAsNonRoot:
                                    type: boolean
                                  runAsUser:
                                    format: int64
                                    type: integer
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              serviceAccount:
                                type: string
                              serviceAccountName:
                                type: string
                              terminationGracePeriodSeconds:
                                format: int64
                                type: integer
                              tolerations:
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                              volumes:
                                items:
                                  properties:
                                    name:
                                      type: string
                                    persistentVolumeClaim:
                                      properties:
                                        claimName:
                                          type: string
                                        readOnly:
                                          type: boolean
                                      required:
                                      - claimName
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  required:
                                  - name
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                type: array
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      terminationGracePeriodSeconds:
                        description: Time between SIGTERM and SIGKILL. Default 30.
                        format: int64
                        minimum: 0
                        type: integer
                      tolerations:
                        description: Tolerations, added to the template's.
                        items:
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      volumeMounts:
                        description: Mounts of spec.volumes or of the template's volumes.
                          One named spark-local-dir-* is Spark's scratch space.
                        items:
                          properties:
                            mountPath:
                              type: string
                            name:
                              type: string
                            readOnly:
                              type: boolean
                            subPath:
                              type: string
                          required:
                          - name
                          - mountPath
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                    type: object
                  failureRetries:
                    description: Has no effect, as in kubeflow/spark-operator, and
                      draws a warning. Use restartPolicy.
                    format: int32
                    type: integer
                  fastStart:
                    description: 'Starts driver and executors from the image''s class-data
                      archive, if it has one. Default: the operator''s, which is off.
                      An edit restarts nothing, and holds from the next attempt.'
                    type: boolean
                  hadoopConf:
                    additionalProperties:
                      type: string
                    description: Hadoop properties. Each becomes spark.hadoop.<key>.
                    type: object
                  hadoopConfigMap:
                    description: A ConfigMap to serve as HADOOP_CONF_DIR.
                    type: string
                  image:
                    description: The image of driver and executors.
                    type: string
                  imagePullPolicy:
                    description: Always, IfNotPresent (the default) or Never.
                    type: string
                  imagePullSecrets:
                    description: Secrets for pulling images.
                    items:
                      type: string
                    type: array
                  kerberos:
                    description: Kerberos login for the driver.
                    properties:
                      keytabSecret:
                        description: That principal's keytab, as --keytab.
                        properties:
                          key:
                            description: The key in that Secret.
                            minLength: 1
                            type: string
                          name:
                            description: The Secret's name.
                            minLength: 1
                            type: string
                        required:
                        - name
                        - key
                        type: object
                      krb5ConfigMap:
                        description: A ConfigMap whose key krb5.conf becomes /etc/krb5.conf.
                        type: string
                      principal:
                        description: The principal to log in as, as --principal.
                        type: string
                    type: object
                  mainApplicationFile:
                    description: 'The jar, .py or .R file: a URL, local:///path for
                      one in the image, or spark-internal for a class that is on the
                      class path. spark-shell, pyspark-shell and spark-sql start a
                      session to attach to.'
                    minLength: 1
                    type: string
                  mainClass:
                    description: 'The class to run, as --class. Default: the Main-Class
                      of the jar.'
                    type: string
                  master:
                    description: 'Unset or k8s: this cluster. local, local[N], local[*]
                      or local[N,F]: one pod, without executors. spark://host:port,
                      yarn or mesos://host:port: that cluster manager.'
                    type: string
                  memoryOverheadFactor:
                    description: Overhead as a share of the heap. Default 0.1, or
                      0.4 for Python and R.
                    type: string
                  mode:
                    default: cluster
                    description: The deploy mode. On Kubernetes the driver runs in
                      a pod under both. in-cluster-client means client.
                    enum:
                    - cluster
                    - client
                    - in-cluster-client
                    type: string
                  monitoring:
                    description: Spark's metrics for Prometheus, through the JMX exporter.
                    properties:
                      exposeDriverMetrics:
                        description: Runs the exporter in the driver.
                        type: boolean
                      exposeExecutorMetrics:
                        description: Runs the exporter in the executors.
                        type: boolean
                      metricsProperties:
                        description: 'The text of Spark''s metrics.properties. Default:
                          a JMX sink and JVM sources.'
                        type: string
                      metricsPropertiesFile:
                        description: A metrics.properties in the image, to use instead.
                        type: string
                      prometheus:
                        description: The exporter. Without it, monitoring sets nothing.
                        properties:
                          configFile:
                            description: An exporter configuration in the image, to
                              use instead.
                            type: string
                          configuration:
                            description: 'The text of the exporter''s configuration.
                              Default: rules for Spark''s metrics.'
                            type: string
                          jmxExporterJar:
                            description: The path of the Prometheus JMX exporter agent
                              in the image.
                            type: string
                          port:
                            description: The exporter's port. Default 8090.
                            format: int64
                            maximum: 49151
                            minimum: 1024
                            type: integer
                          portName:
                            description: The container port's name. Default jmx-exporter.
                            type: string
                        required:
                        - jmxExporterJar
                        type: object
                    required:
                    - exposeDriverMetrics
                    - exposeExecutorMetrics
                    type: object
                  networkPolicy:
                    description: Who may connect to a Connect or Thrift server from
                      outside its namespace. An edit restarts nothing.
                    properties:
                      from:
                        description: The peers, as in a NetworkPolicy.
                        items:
                          properties:
                            ipBlock:
                              properties:
                                cidr:
                                  type: string
                                except:
                                  items:
                                    type: string
                                  type: array
                              required:
                              - cidr
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            namespaceSelector:
                              properties:
                                matchExpressions:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                matchLabels:
                                  additionalProperties:
                                    type: string
                                  type: object
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            podSelector:
                              properties:
                                matchExpressions:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                matchLabels:
                                  additionalProperties:
                                    type: string
                                  type: object
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        type: array
                      ports:
                        description: 'The pod''s ports that they may reach. Default:
                          the one for the server''s clients.'
                        items:
                          format: int64
                          maximum: 65535
                          minimum: 1
                          type: integer
                        type: array
                    type: object
                  nodeSelector:
                    additionalProperties:
                      type: string
                    description: Node labels for driver and executors.
                    type: object
                  onStreamFailure:
                    description: When a streaming query dies and the driver lives
                      on. Warn, the default, reports it. Fail also fails the attempt,
                      so that supervise or restartPolicy restarts it. Either value
                      marks the job as a stream.
                    enum:
                    - Warn
                    - Fail
                    type: string
                  pipedInput:
                    description: A session reads its input to the end, runs it as
                      a file, and stops at the first error. `firesteel` sets this
                      when its input is piped.
                    type: boolean
                  propertiesFile:
                    description: A file of Spark properties, as --properties-file.
                      It ranks below sparkConf.
                    properties:
                      configMap:
                        description: The ConfigMap's name.
                        minLength: 1
                        type: string
                      key:
                        description: The key that holds the file.
                        minLength: 1
                        type: string
                    required:
                    - configMap
                    - key
                    type: object
                  proxyUser:
                    description: The user to impersonate, as --proxy-user.
                    type: string
                  pythonVersion:
                    description: Python's major version. Only Spark before 3.1 reads
                      it.
                    enum:
                    - "2"
                    - "3"
                    type: string
                  queue:
                    description: The queue of YARN, Volcano or YuniKorn, as --queue.
                      Kueue reads a label instead.
                    type: string
                  readyWhen:
                    description: When the Ready condition turns true, and so what
                      Helm's --wait and Flux wait for. Default Running.
                    enum:
                    - Running
                    - Completed
                    type: string
                  restartPolicy:
                    description: When the application runs again by itself.
                    properties:
                      lostDriverTimeoutSeconds:
                        description: Replaces a driver whose node does not confirm
                          its end, this long after its grace period. It risks two
                          drivers; unset, we wait for the node to be removed.
                        format: int64
                        minimum: 1
                        type: integer
                      onFailureRetries:
                        description: Under OnFailure, how often a failed run is repeated.
                          Unset means never.
                        format: int32
                        minimum: 0
                        type: integer
                      onFailureRetryInterval:
                        description: Seconds from a failure to the next attempt, doubling
                          while failures follow. Default 5.
                        format: int64
                        minimum: 1
                        type: integer
                      onOutOfMemory:
                        description: Gives the next attempt more memory for the role
                          that ran out of it. The spec is not edited.
                        properties:
                          factor:
                            description: Multiplies heap and overhead at each such
                              failure, such as 1.5.
                            exclusiveMinimum: true
                            maximum: 10
                            minimum: 1
                            type: number
                          maxMemory:
                            description: The largest heap that this may lead to.
                            maxLength: 32
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: must be a size such as 512m, 2g, 1.5g or 2Gi;
                                a bare number means MiB
                              rule: 'type(self) == int ? self >= 0 : self.matches(''^
                                *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]?
                                *$'')'
                        required:
                        - factor
                        type: object
                      onSubmissionFailureRetries:
                        description: Under OnFailure or supervise, how often a refused
                          submission is repeated. Unset means never, or under supervise
                          without limit.
                        format: int32
                        minimum: 0
                        type: integer
                      onSubmissionFailureRetryInterval:
                        description: The same for a refused submission. Default 5.
                        format: int64
                        minimum: 1
                        type: integer
                      type:
                        description: Never (the default), OnFailure up to the counts
                          below, or Always, which also repeats a run that succeeded.
                        enum:
                        - Never
                        - OnFailure
                        - Always
                        type: string
                    type: object
                  retryInterval:
                    description: Has no effect, as in kubeflow/spark-operator, and
                      draws a warning. Use restartPolicy.
                    format: int64
                    type: integer
                  sparkConf:
                    additionalProperties:
                      type: string
                    description: 'Spark properties, as --conf. Values are strings:
                      quote numbers and booleans.'
                    type: object
                  sparkConfFrom:
                    description: Spark properties whose values stay in Secrets until
                      the driver's pod reads them.
                    items:
                      properties:
                        name:
                          description: The property.
                          type: string
                        secretKeyRef:
                          description: Where its value is.
                          properties:
                            key:
                              description: The key in that Secret.
                              minLength: 1
                              type: string
                            name:
                              description: The Secret's name.
                              minLength: 1
                              type: string
                          required:
                          - name
                          - key
                          type: object
                      required:
                      - name
                      - secretKeyRef
                      type: object
                    type: array
                  sparkConfigMap:
                    description: A ConfigMap to serve as SPARK_CONF_DIR, for log4j2.properties
                      and the like. Its spark-defaults.conf ranks below propertiesFile.
                    type: string
                  sparkUIOptions:
                    description: The Spark UI's Service and Ingress.
                    properties:
                      ingressAnnotations:
                        additionalProperties:
                          type: string
                        description: Annotations for the Ingress.
                        type: object
                      ingressTLS:
                        description: TLS settings for the Ingress.
                        items:
                          properties:
                            hosts:
                              description: The hosts that the certificate is for.
                              items:
                                type: string
                              type: array
                            secretName:
                              description: The Secret that holds the certificate.
                              type: string
                          type: object
                        type: array
                      serviceAnnotations:
                        additionalProperties:
                          type: string
                        description: Annotations for the Service.
                        type: object
                      serviceLabels:
                        additionalProperties:
                          type: string
                        description: Labels for the Service.
                        type: object
                      servicePort:
                        description: The Service's port.
                        format: int32
                        type: integer
                      servicePortName:
                        description: That port's name.
                        type: string
                      serviceType:
                        description: The Service's type.
                        type: string
                    type: object
                  sparkVersion:
                    default: ""
                    description: The Spark version of the image. Picks the defaults
                      that differ between versions.
                    type: string
                  startDeadlineSeconds:
                    description: Fails an attempt whose driver is not running after
                      this long. Default none.
                    format: int64
                    minimum: 1
                    type: integer
                  supervise:
                    description: Restarts a failed driver without limit, as --supervise.
                    type: boolean
                  suspend:
                    description: True stops the run, or keeps it from starting. False
                      starts a fresh one.
                    type: boolean
                  timeToLiveSeconds:
                    description: Deletes the application this long after it completed
                      or failed.
                    format: int64
                    type: integer
                  totalExecutorCores:
                    description: Cores across all executors, as --total-executor-cores.
                      Gives the number of executors, unless executor.instances or
                      sparkConf does.
                    format: int32
                    minimum: 1
                    type: integer
                  type:
                    description: The language. Spark itself goes by the ending of
                      mainApplicationFile.
                    enum:
                    - Java
                    - Scala
                    - Python
                    - R
                    type: string
                  volumes:
                    description: Volumes. A pod gets those that one of its containers
                      mounts.
                    items:
                      properties:
                        name:
                          type: string
                        persistentVolumeClaim:
                          properties:
                            claimName:
                              type: string
                            readOnly:
                              type: boolean
                          required:
                          - claimName
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                      required:
                      - name
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                required:
                - type
                - mainApplicationFile
                type: object
                x-kubernetes-validations:
                - fieldPath: .supervise
                  message: restarts failures without limit, which contradicts restartPolicy.type
                    Never and any count of retries
                  rule: '!(has(self.supervise) && self.supervise && has(self.restartPolicy)
                    && (has(self.restartPolicy.onFailureRetries) || has(self.restartPolicy)
                    && has(self.restartPolicy.type) && self.restartPolicy.type ==
                    ''Never''))'
                - fieldPath: .restartPolicy.onOutOfMemory
                  message: 'needs a next attempt: set supervise, or restartPolicy.type
                    to OnFailure or Always'
                  rule: '!has(self.restartPolicy) || !has(self.restartPolicy.onOutOfMemory)
                    || has(self.supervise) && self.supervise || has(self.restartPolicy)
                    && has(self.restartPolicy.type) && self.restartPolicy.type !=
                    ''Never'''
                - fieldPath: .kerberos
                  message: needs principal and keytabSecret together
                  rule: '!has(self.kerberos) || has(self.kerberos.principal) == has(self.kerberos.keytabSecret)'
                - fieldPath: .imagePullPolicy
                  message: must be Always, IfNotPresent or Never
                  rule: '!has(self.imagePullPolicy) || self.imagePullPolicy in ['''',
                    ''Always'', ''IfNotPresent'', ''Never'']'
              timeZone:
                description: 'An IANA name, UTC, or Local (the default): the operator''s.
                  A CRON_TZ= or TZ= prefix of the schedule wins.'
                type: string
            required:
            - schedule
            - template
            type: object
          status:
            default:
              observedGeneration: -1
            description: What the operator has observed. Only the operator writes
              it.
            properties:
              conditions:
                description: Ready, and Stalled while it is invalid.
                items:
                  properties:
                    lastTransitionTime:
                      description: When its status last changed.
                      format: date-time
                      type: string
                    message:
                      description: Why, in a sentence.
                      type: string
                    reason:
                      description: Why, in one word.
                      type: string
                    status:
                      description: Whether it holds.
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      description: Ready, Reconciling, Stalled, Complete, Failed,
                        HasWarnings, SidecarsRunning, StreamsHealthy or StartTimed.
                      type: string
                  required:
                  - type
                  - status
                  - reason
                  - message
                  - lastTransitionTime
                  type: object
                type: array
              lastRun:
                description: When the latest run was created.
                format: date-time
                nullable: true
                type: string
              lastRunName:
                description: That run's name.
                type: string
              nextRun:
                description: When the next run is due.
                format: date-time
                nullable: true
                type: string
              observedGeneration:
                description: The generation of the spec that this status answers.
                format: int64
                type: integer
              observedSchedule:
                description: The schedule and time zone that nextRun comes from.
                type: string
              pastFailedRunNames:
                description: The failed runs that are kept, newest first.
                items:
                  type: string
                type: array
              pastSuccessfulRunNames:
                description: The completed runs that are kept, newest first.
                items:
                  type: string
                type: array
              reason:
                description: Why it is invalid, or why a run that is due has not started.
                type: string
              recentRuns:
                description: With history or sizing, the latest 14 runs that have
                  ended, oldest first.
                items:
                  properties:
                    endTime:
                      description: When it ended.
                      format: date-time
                      type: string
                    executor:
                      description: With sizing, what it had; if it ran out of memory,
                        what it had then.
                      properties:
                        instances:
                          description: How many there are.
                          format: int32
                          type: integer
                        memory:
                          description: The heap of each executor.
                          type: string
                        memoryOverhead:
                          description: Its overhead.
                          type: string
                      type: object
                    history:
                      description: Where the history server has it.
                      properties:
                        appId:
                          description: Spark's id for it. Under a master other than
                            Kubernetes, it is known only after the end.
                          type: string
                        server:
                          description: The server's URL, as the operator reaches it.
                          type: string
                        url:
                          description: Its Spark UI there, for a browser. Until appId
                            is known, the server's list.
                          type: string
                      required:
                      - url
                      - server
                      type: object
                    name:
                      description: The run's name. It may have been deleted since.
                      type: string
                    peaks:
                      description: With sizing, what its executors needed, once the
                        history server has said.
                      properties:
                        busyExecutors:
                          description: How many were busy on average while stages
                            ran.
                          type: number
                        hasSpilled:
                          description: A task spilled to disk.
                          type: boolean
                        isTruncated:
                          description: The history server lacks part of the run, so
                            it may have needed more.
                          type: boolean
                        memoryMiB:
                          description: The highest peak of a heap, or the heap that
                            Spark needs for what it held.
                          format: int64
                          type: integer
                        memoryOverheadMiB:
                          description: The most that an executor's processes held
                            beside it.
                          format: int64
                          type: integer
                        usableExecutors:
                          description: How many the widest stage had tasks for.
                          format: int64
                          type: integer
                      type: object
                    ranOutOf:
                      description: 'What its executors ran out of. Unknown: they failed
                        it, perhaps for want of memory.'
                      items:
                        enum:
                        - memory
                        - memoryOverhead
                        - unknown
                        type: string
                      type: array
                    startTime:
                      description: When that attempt began.
                      format: date-time
                      type: string
                    state:
                      description: COMPLETED or FAILED.
                      type: string
                    submissionID:
                      description: The id of its last attempt.
                      type: string
                  required:
                  - name
                  - submissionID
                  - state
                  - startTime
                  - endTime
                  type: object
                type: array
              scheduleState:
                description: Scheduled or FailedValidation.
                type: string
              sizing:
                description: The executors' sizes that spec.sizing has come to.
                properties:
                  instances:
                    description: How many there are.
                    format: int32
                    type: integer
                  memory:
                    description: The heap of each executor.
                    type: string
                  memoryOverhead:
                    description: Its overhead.
                    type: string
                  observedTemplate:
                    description: The template's sizes that they started from.
                    type: string
                  reason:
                    description: Why they last changed.
                    type: string
                  since:
                    description: When that was. Earlier runs do not count.
                    format: date-time
                    type: string
                required:
                - reason
                - observedTemplate
                - since
                type: object
            type: object
        required:
        - metadata
        - spec
        type: object
        x-kubernetes-validations:
        - message: metadata.name must have at most 63 characters, because it becomes
            a label of the pods
          rule: size(self.metadata.name) <= 63
    served: true
    storage: true
    subresources:
      status: {}
---
# Source: firesteel/templates/crds.yaml
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    api-approved.kubernetes.io: unapproved, serves the API of kubeflow/spark-operator
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    helm.sh/resource-policy: keep
    kustomize.toolkit.fluxcd.io/prune: disabled
  name: sparkapplications.sparkoperator.k8s.io
spec:
  group: sparkoperator.k8s.io
  names:
    kind: SparkApplication
    listKind: SparkApplicationList
    plural: sparkapplications
    shortNames:
    - sparkapp
    singular: sparkapplication
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .spec.suspend
      name: Suspend
      type: boolean
    - jsonPath: .status.applicationState.state
      name: Status
      type: string
    - jsonPath: .status.executionAttempts
      name: Attempts
      type: string
    - jsonPath: .status.lastSubmissionAttemptTime
      name: Start
      type: string
    - jsonPath: .status.terminationTime
      name: Finish
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    - jsonPath: .status.diagnosis.reason
      name: Reason
      type: string
    - jsonPath: .status.diagnosis.message
      name: Message
      priority: 1
      type: string
    - jsonPath: .status.diagnosis.remedy
      name: Remedy
      priority: 1
      type: string
    name: v1beta2
    schema:
      openAPIV3Schema:
        description: A Spark job. Firesteel submits it, follows it, restarts it by
          its policy and cleans up after it.
        properties:
          apiVersion:
            type: string
          kind:
            type: string
          metadata:
            type: object
          spec:
            description: The Spark job to run.
            properties:
              activeDeadlineSeconds:
                description: Fails an attempt whose driver has run for this long.
                  Default none.
                format: int64
                minimum: 1
                type: integer
              arguments:
                description: The program's arguments. Kubernetes replaces $(NAME)
                  with the driver's variable, such as SPARK_APPLICATION_ID, and $$
                  with $.
                items:
                  type: string
                type: array
              awaitUpload:
                description: Holds each driver back until `firesteel submit`, which
                  sets this, has copied large local files into its pod.
                type: boolean
              batchScheduler:
                description: 'A gang scheduler: volcano, yunikorn, or the name of
                  a scheduler with the coscheduling plugin.'
                type: string
              batchSchedulerOptions:
                description: Settings for batchScheduler.
                properties:
                  priorityClassName:
                    description: The priority class of the group, and of its pods
                      that have none.
                    type: string
                  queue:
                    description: The scheduler's queue, if spec.queue names none.
                    type: string
                  resources:
                    additionalProperties:
                      x-kubernetes-int-or-string: true
                    description: The group's size, instead of the computed one.
                    type: object
                type: object
              deps:
                description: What the program needs beside its main file. The job's
                  pods fetch it, never the operator.
                properties:
                  archives:
                    description: Archives to unpack into the working directory, as
                      --archives. URL#alias names the directory.
                    items:
                      type: string
                    type: array
                  excludePackages:
                    description: Dependencies of those packages to leave out, group:artifact,
                      as --exclude-packages.
                    items:
                      type: string
                    type: array
                  files:
                    description: Files for the working directory of driver and executors,
                      as --files.
                    items:
                      type: string
                    type: array
                  jars:
                    description: Jars for the class path of driver and executors,
                      as --jars.
                    items:
                      type: string
                    type: array
                  packages:
                    description: Maven coordinates, group:artifact:version, as --packages.
                      The driver resolves them.
                    items:
                      type: string
                    type: array
                  pyFiles:
                    description: The .py, .zip and .egg files for the Python path,
                      as --py-files.
                    items:
                      type: string
                    type: array
                  repositories:
                    description: Further Maven repositories, as --repositories.
                    items:
                      type: string
                    type: array
                type: object
              driver:
                default: {}
                description: The driver's pod.
                properties:
                  affinity:
                    description: The pod's affinity. Replaces the template's.
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  annotations:
                    additionalProperties:
                      type: string
                    description: Annotations for the pod.
                    type: object
                  classPath:
                    description: Extra class path entries, as --driver-class-path.
                    type: string
                  configMaps:
                    description: ConfigMaps to mount, read-only.
                    items:
                      properties:
                        name:
                          description: The ConfigMap's name.
                          type: string
                        path:
                          description: The directory to mount it at.
                          type: string
                      required:
                      - name
                      - path
                      type: object
                    type: array
                  coreLimit:
                    description: The container's CPU limit. Default none.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a CPU quantity such as 2, '0.5' or 500m
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^([0-9]+|[0-9]*[.][0-9]+)m?$'')'
                  coreRequest:
                    description: The container's CPU request.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a CPU quantity such as 2, '0.5' or 500m
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^([0-9]+|[0-9]*[.][0-9]+)m?$'')'
                  cores:
                    description: Spark's cores, and the CPU request if coreRequest
                      is unset. Default 1.
                    format: int32
                    minimum: 1
                    type: integer
                  dnsConfig:
                    description: The pod's DNS settings. Replaces the template's.
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  env:
                    description: Environment variables, as in a container.
                    items:
                      properties:
                        name:
                          type: string
                        value:
                          type: string
                        valueFrom:
                          properties:
                            secretKeyRef:
                              properties:
                                name:
                                  type: string
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                      required:
                      - name
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  envFrom:
                    description: Sources of environment variables, as in a container.
                    items:
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  envSecretKeyRefs:
                    additionalProperties:
                      properties:
                        key:
                          description: The key in that Secret.
                          minLength: 1
                          type: string
                        name:
                          description: The Secret's name.
                          minLength: 1
                          type: string
                      required:
                      - name
                      - key
                      type: object
                    description: Variables from Secrets, by name. Prefer env.
                    type: object
                  envVars:
                    additionalProperties:
                      type: string
                    description: Environment variables by name. Prefer env.
                    type: object
                  gpu:
                    description: GPUs for the container. To let Spark schedule tasks
                      on them, also set its spark.*.resource.* properties.
                    properties:
                      name:
                        description: The resource name, such as nvidia.com/gpu.
                        type: string
                      quantity:
                        description: How many each pod gets.
                        format: int64
                        type: integer
                    required:
                    - name
                    - quantity
                    type: object
                  hostAliases:
                    description: Entries for /etc/hosts, added to the template's.
                    items:
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  hostNetwork:
                    description: Uses the node's network, with cluster DNS.
                    type: boolean
                  image:
                    description: The image for this role, instead of spec.image.
                    type: string
                  initContainers:
                    description: Containers that run before Spark's.
                    items:
                      properties:
                        args:
                          items:
                            type: string
                          type: array
                        env:
                          items:
                            properties:
                              name:
                                type: string
                              value:
                                type: string
                              valueFrom:
                                properties:
                                  secretKeyRef:
                                    properties:
                                      name:
                                        type: string
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - name
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        envFrom:
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        image:
                          type: string
                        name:
                          type: string
                        ports:
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        resources:
                          properties:
                            limits:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            requests:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        securityContext:
                          properties:
                            runAsNonRoot:
                              type: boolean
                            runAsUser:
                              format: int64
                              type: integer
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        volumeMounts:
                          items:
                            properties:
                              mountPath:
                                type: string
                              name:
                                type: string
                              readOnly:
                                type: boolean
                              subPath:
                                type: string
                            required:
                            - name
                            - mountPath
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                      required:
                      - name
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  javaOptions:
                    description: Extra JVM options. Replaces extraJavaOptions of sparkConf;
                      -Xmx is refused.
                    type: string
                  kubernetesMaster:
                    description: The API server as the driver reaches it. Default
                      https://kubernetes.default.svc.
                    type: string
                  labels:
                    additionalProperties:
                      type: string
                    description: Labels for the pod, over those of the application.
                    type: object
                  libraryPath:
                    description: Extra native library path entries, as --driver-library-path.
                    type: string
                  lifecycle:
                    description: The Spark container's life-cycle hooks. Replaces
                      the template's.
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  memory:
                    description: The Java heap. The container asks for this plus the
                      overhead. Default 1g.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  memoryLimit:
                    description: The container's memory limit, at least heap plus
                      overhead. On executors the request rises with it, as Spark keeps
                      the two equal.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  memoryOverhead:
                    description: 'Memory beside the heap. Default: memoryOverheadFactor
                      times the heap, at least 384m.'
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  nodeSelector:
                    additionalProperties:
                      type: string
                    description: Node labels for this role, over spec.nodeSelector.
                    type: object
                  podName:
                    description: The driver pod's name. Default <name>-driver.
                    type: string
                  podSecurityContext:
                    description: The pod's security context. Replaces the template's.
                    properties:
                      runAsNonRoot:
                        type: boolean
                      runAsUser:
                        format: int64
                        type: integer
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  ports:
                    description: Extra ports of the Spark container.
                    items:
                      properties:
                        containerPort:
                          description: The port number.
                          format: int32
                          type: integer
                        name:
                          description: The port's name.
                          type: string
                        protocol:
                          description: TCP, UDP or SCTP.
                          type: string
                      required:
                      - name
                      - protocol
                      - containerPort
                      type: object
                    type: array
                  priorityClassName:
                    description: The pod's priority class.
                    type: string
                  schedulerName:
                    description: The Kubernetes scheduler for the pod.
                    type: string
                  secrets:
                    description: Secrets to mount.
                    items:
                      properties:
                        name:
                          description: The Secret's name.
                          type: string
                        path:
                          description: The directory to mount it at.
                          type: string
                        secretType:
                          description: GCPServiceAccount also sets GOOGLE_APPLICATION_CREDENTIALS,
                            HadoopDelegationToken sets HADOOP_TOKEN_FILE_LOCATION,
                            and Generic sets nothing.
                          type: string
                      required:
                      - name
                      - path
                      - secretType
                      type: object
                    type: array
                  securityContext:
                    description: The Spark container's security context. Replaces
                      the template's and the restricted default.
                    properties:
                      runAsNonRoot:
                        type: boolean
                      runAsUser:
                        format: int64
                        type: integer
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  serviceAccount:
                    description: The pod's service account. The driver's must be allowed
                      to manage pods, and defaults to the operator's --default-service-account.
                      Executors default to the driver's, unless that is from its template.
                    type: string
                  serviceAnnotations:
                    additionalProperties:
                      type: string
                    description: Annotations for the driver's headless Service.
                    type: object
                  serviceLabels:
                    additionalProperties:
                      type: string
                    description: Labels for the driver's headless Service.
                    type: object
                  shareProcessNamespace:
                    description: Lets the pod's containers see each other's processes.
                    type: boolean
                  sidecars:
                    description: Containers that run beside Spark's.
                    items:
                      properties:
                        args:
                          items:
                            type: string
                          type: array
                        env:
                          items:
                            properties:
                              name:
                                type: string
                              value:
                                type: string
                              valueFrom:
                                properties:
                                  secretKeyRef:
                                    properties:
                                      name:
                                        type: string
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - name
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        envFrom:
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        image:
                          type: string
                        name:
                          type: string
                        ports:
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        resources:
                          properties:
                            limits:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            requests:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        securityContext:
                          properties:
                            runAsNonRoot:
                              type: boolean
                            runAsUser:
                              format: int64
                              type: integer
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        volumeMounts:
                          items:
                            properties:
                              mountPath:
                                type: string
                              name:
                                type: string
                              readOnly:
                                type: boolean
                              subPath:
                                type: string
                            required:
                            - name
                            - mountPath
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                      required:
                      - name
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  template:
                    description: A PodTemplateSpec to start from. Fields and Spark
                      properties are applied on top of it.
                    properties:
                      metadata:
                        properties:
                          annotations:
                            additionalProperties:
                              type: string
                            type: object
                          finalizers:
                            items:
                              type: string
                            type: array
                          labels:
                            additionalProperties:
                              type: string
                            type: object
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      spec:
                        properties:
                          containers:
                            items:
                              properties:
                                args:
                                  items:
                                    type: string
                                  type: array
                                env:
                                  items:
                                    properties:
                                      name:
                                        type: string
                                      value:
                                        type: string
                                      valueFrom:
                                        properties:
                                          secretKeyRef:
                                            properties:
                                              name:
                                                type: string
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    required:
                                    - name
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                envFrom:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                image:
                                  type: string
                                name:
                                  type: string
                                ports:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                resources:
                                  properties:
                                    limits:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    requests:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                securityContext:
                                  properties:
                                    runAsNonRoot:
                                      type: boolean
                                    runAsUser:
                                      format: int64
                                      type: integer
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                volumeMounts:
                                  items:
                                    properties:
                                      mountPath:
                                        type: string
                                      name:
                                        type: string
                                      readOnly:
                                        type: boolean
                                      subPath:
                                        type: string
                                    required:
                                    - name
                                    - mountPath
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          hostAliases:
                            items:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          imagePullSecrets:
                            items:
                              properties:
                                name:
                                  type: string
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          initContainers:
                            items:
                              properties:
                                args:
                                  items:
                                    type: string
                                  type: array
                                env:
                                  items:
                                    properties:
                                      name:
                                        type: string
                                      value:
                                        type: string
                                      valueFrom:
                                        properties:
                                          secretKeyRef:
                                            properties:
                                              name:
                                                type: string
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    required:
                                    - name
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                envFrom:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                image:
                                  type: string
                                name:
                                  type: string
                                ports:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                resources:
                                  properties:
                                    limits:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    requests:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                securityContext:
                                  properties:
                                    runAsNonRoot:
                                      type: boolean
                                    runAsUser:
                                      format: int64
                                      type: integer
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                volumeMounts:
                                  items:
                                    properties:
                                      mountPath:
                                        type: string
                                      name:
                                        type: string
                                      readOnly:
                                        type: boolean
                                      subPath:
                                        type: string
                                    required:
                                    - name
                                    - mountPath
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          nodeSelector:
                            additionalProperties:
                              type: string
                            type: object
                          securityContext:
                            properties:
                              runAsNonRoot:
                                type: boolean
                              runAsUser:
                                format: int64
                                type: integer
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          serviceAccount:
                            type: string
                          serviceAccountName:
                            type: string
                          terminationGracePeriodSeconds:
                            format: int64
                            type: integer
                          tolerations:
                            items:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          volumes:
                            items:
                              properties:
                                name:
                                  type: string
                                persistentVolumeClaim:
                                  properties:
                                    claimName:
                                      type: string
                                    readOnly:
                                      type: boolean
                                  required:
                                  - claimName
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  terminationGracePeriodSeconds:
                    description: Time between SIGTERM and SIGKILL. Default 30.
                    format: int64
                    minimum: 0
                    type: integer
                  tolerations:
                    description: Tolerations, added to the template's.
                    items:
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  volumeMounts:
                    description: Mounts of spec.volumes or of the template's volumes.
                      One named spark-local-dir-* is Spark's scratch space.
                    items:
                      properties:
                        mountPath:
                          type: string
                        name:
                          type: string
                        readOnly:
                          type: boolean
                        subPath:
                          type: string
                      required:
                      - name
                      - mountPath
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                type: object
              driverIngressOptions:
                description: Further ports of the driver to expose.
                items:
                  properties:
                    ingressAnnotations:
                      additionalProperties:
                        type: string
                      description: Annotations for the Ingress.
                      type: object
                    ingressTLS:
                      description: TLS settings for the Ingress.
                      items:
                        properties:
                          hosts:
                            description: The hosts that the certificate is for.
                            items:
                              type: string
                            type: array
                          secretName:
                            description: The Secret that holds the certificate.
                            type: string
                        type: object
                      type: array
                    ingressURLFormat:
                      description: The URL to serve it at.
                      type: string
                    serviceAnnotations:
                      additionalProperties:
                        type: string
                      description: Annotations for the Service.
                      type: object
                    serviceLabels:
                      additionalProperties:
                        type: string
                      description: Labels for the Service.
                      type: object
                    servicePort:
                      description: The Service's port.
                      format: int32
                      type: integer
                    servicePortName:
                      description: That port's name.
                      type: string
                    serviceType:
                      description: The Service's type.
                      type: string
                  required:
                  - servicePort
                  - servicePortName
                  type: object
                type: array
              driverPodDisruptionBudget:
                description: Shields the driver from voluntary eviction.
                type: boolean
              dynamicAllocation:
                description: Lets Spark add and remove executors with the load.
                properties:
                  enabled:
                    description: True turns it on, and false turns off a default or
                      a file that has it on. If unset, the other fields count only
                      where one of those has it on.
                    type: boolean
                  initialExecutors:
                    description: Executors to start with.
                    format: int32
                    type: integer
                  maxExecutors:
                    description: The most executors.
                    format: int32
                    type: integer
                  minExecutors:
                    description: The fewest executors.
                    format: int32
                    type: integer
                  shuffleTrackingEnabled:
                    description: Keeps executors that hold shuffle data. Default true.
                    type: boolean
                  shuffleTrackingTimeout:
                    description: How long they are kept for that, in milliseconds.
                    format: int64
                    type: integer
                type: object
              executor:
                default: {}
                description: The executors' pods.
                properties:
                  affinity:
                    description: The pod's affinity. Replaces the template's.
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  annotations:
                    additionalProperties:
                      type: string
                    description: Annotations for the pod.
                    type: object
                  configMaps:
                    description: ConfigMaps to mount, read-only.
                    items:
                      properties:
                        name:
                          description: The ConfigMap's name.
                          type: string
                        path:
                          description: The directory to mount it at.
                          type: string
                      required:
                      - name
                      - path
                      type: object
                    type: array
                  coreLimit:
                    description: The container's CPU limit. Default none.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a CPU quantity such as 2, '0.5' or 500m
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^([0-9]+|[0-9]*[.][0-9]+)m?$'')'
                  coreRequest:
                    description: The container's CPU request.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a CPU quantity such as 2, '0.5' or 500m
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^([0-9]+|[0-9]*[.][0-9]+)m?$'')'
                  cores:
                    description: Spark's cores, and the CPU request if coreRequest
                      is unset. Default 1.
                    format: int32
                    minimum: 1
                    type: integer
                  deleteOnTermination:
                    description: False keeps the pods of executors that have ended.
                    type: boolean
                  dnsConfig:
                    description: The pod's DNS settings. Replaces the template's.
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  env:
                    description: Environment variables, as in a container.
                    items:
                      properties:
                        name:
                          type: string
                        value:
                          type: string
                        valueFrom:
                          properties:
                            secretKeyRef:
                              properties:
                                name:
                                  type: string
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                      required:
                      - name
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  envFrom:
                    description: Sources of environment variables, as in a container.
                    items:
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  envSecretKeyRefs:
                    additionalProperties:
                      properties:
                        key:
                          description: The key in that Secret.
                          minLength: 1
                          type: string
                        name:
                          description: The Secret's name.
                          minLength: 1
                          type: string
                      required:
                      - name
                      - key
                      type: object
                    description: Variables from Secrets, by name. Prefer env.
                    type: object
                  envVars:
                    additionalProperties:
                      type: string
                    description: Environment variables by name. Prefer env.
                    type: object
                  gpu:
                    description: GPUs for the container. To let Spark schedule tasks
                      on them, also set its spark.*.resource.* properties.
                    properties:
                      name:
                        description: The resource name, such as nvidia.com/gpu.
                        type: string
                      quantity:
                        description: How many each pod gets.
                        format: int64
                        type: integer
                    required:
                    - name
                    - quantity
                    type: object
                  hostAliases:
                    description: Entries for /etc/hosts, added to the template's.
                    items:
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  hostNetwork:
                    description: Uses the node's network, with cluster DNS.
                    type: boolean
                  image:
                    description: The image for this role, instead of spec.image.
                    type: string
                  initContainers:
                    description: Containers that run before Spark's.
                    items:
                      properties:
                        args:
                          items:
                            type: string
                          type: array
                        env:
                          items:
                            properties:
                              name:
                                type: string
                              value:
                                type: string
                              valueFrom:
                                properties:
                                  secretKeyRef:
                                    properties:
                                      name:
                                        type: string
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - name
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        envFrom:
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        image:
                          type: string
                        name:
                          type: string
                        ports:
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        resources:
                          properties:
                            limits:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            requests:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        securityContext:
                          properties:
                            runAsNonRoot:
                              type: boolean
                            runAsUser:
                              format: int64
                              type: integer
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        volumeMounts:
                          items:
                            properties:
                              mountPath:
                                type: string
                              name:
                                type: string
                              readOnly:
                                type: boolean
                              subPath:
                                type: string
                            required:
                            - name
                            - mountPath
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                      required:
                      - name
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  instances:
                    description: The number of executors. Default 1, or none under
                      dynamic allocation.
                    format: int32
                    minimum: 1
                    type: integer
                  javaOptions:
                    description: Extra JVM options. Replaces extraJavaOptions of sparkConf;
                      -Xmx is refused.
                    type: string
                  labels:
                    additionalProperties:
                      type: string
                    description: Labels for the pod, over those of the application.
                    type: object
                  lifecycle:
                    description: The Spark container's life-cycle hooks. Replaces
                      the template's.
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  memory:
                    description: The Java heap. The container asks for this plus the
                      overhead. Default 1g.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  memoryLimit:
                    description: The container's memory limit, at least heap plus
                      overhead. On executors the request rises with it, as Spark keeps
                      the two equal.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  memoryOverhead:
                    description: 'Memory beside the heap. Default: memoryOverheadFactor
                      times the heap, at least 384m.'
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  nodeSelector:
                    additionalProperties:
                      type: string
                    description: Node labels for this role, over spec.nodeSelector.
                    type: object
                  podSecurityContext:
                    description: The pod's security context. Replaces the template's.
                    properties:
                      runAsNonRoot:
                        type: boolean
                      runAsUser:
                        format: int64
                        type: integer
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  ports:
                    description: Extra ports of the Spark container.
                    items:
                      properties:
                        containerPort:
                          description: The port number.
                          format: int32
                          type: integer
                        name:
                          description: The port's name.
                          type: string
                        protocol:
                          description: TCP, UDP or SCTP.
                          type: string
                      required:
                      - name
                      - protocol
                      - containerPort
                      type: object
                    type: array
                  priorityClassName:
                    description: The pod's priority class.
                    type: string
                  schedulerName:
                    description: The Kubernetes scheduler for the pod.
                    type: string
                  secrets:
                    description: Secrets to mount.
                    items:
                      properties:
                        name:
                          description: The Secret's name.
                          type: string
                        path:
                          description: The directory to mount it at.
                          type: string
                        secretType:
                          description: GCPServiceAccount also sets GOOGLE_APPLICATION_CREDENTIALS,
                            HadoopDelegationToken sets HADOOP_TOKEN_FILE_LOCATION,
                            and Generic sets nothing.
                          type: string
                      required:
                      - name
                      - path
                      - secretType
                      type: object
                    type: array
                  securityContext:
                    description: The Spark container's security context. Replaces
                      the template's and the restricted default.
                    properties:
                      runAsNonRoot:
                        type: boolean
                      runAsUser:
                        format: int64
                        type: integer
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  serviceAccount:
                    description: The pod's service account. The driver's must be allowed
                      to manage pods, and defaults to the operator's --default-service-account.
                      Executors default to the driver's, unless that is from its template.
                    type: string
                  shareProcessNamespace:
                    description: Lets the pod's containers see each other's processes.
                    type: boolean
                  sidecars:
                    description: Containers that run beside Spark's.
                    items:
                      properties:
                        args:
                          items:
                            type: string
                          type: array
                        env:
                          items:
                            properties:
                              name:
                                type: string
                              value:
                                type: string
                              valueFrom:
                                properties:
                                  secretKeyRef:
                                    properties:
                                      name:
                                        type: string
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                            required:
                            - name
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        envFrom:
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        image:
                          type: string
                        name:
                          type: string
                        ports:
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                        resources:
                          properties:
                            limits:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            requests:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        securityContext:
                          properties:
                            runAsNonRoot:
                              type: boolean
                            runAsUser:
                              format: int64
                              type: integer
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        volumeMounts:
                          items:
                            properties:
                              mountPath:
                                type: string
                              name:
                                type: string
                              readOnly:
                                type: boolean
                              subPath:
                                type: string
                            required:
                            - name
                            - mountPath
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          type: array
                      required:
                      - name
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  template:
                    description: A PodTemplateSpec to start from. Fields and Spark
                      properties are applied on top of it.
                    properties:
                      metadata:
                        properties:
                          annotations:
                            additionalProperties:
                              type: string
                            type: object
                          finalizers:
                            items:
                              type: string
                            type: array
                          labels:
                            additionalProperties:
                              type: string
                            type: object
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      spec:
                        properties:
                          containers:
                            items:
                              properties:
                                args:
                                  items:
                                    type: string
                                  type: array
                                env:
                                  items:
                                    properties:
                                      name:
                                        type: string
                                      value:
                                        type: string
                                      valueFrom:
                                        properties:
                                          secretKeyRef:
                                            properties:
                                              name:
                                                type: string
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    required:
                                    - name
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                envFrom:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                image:
                                  type: string
                                name:
                                  type: string
                                ports:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                resources:
                                  properties:
                                    limits:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    requests:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                securityContext:
                                  properties:
                                    runAsNonRoot:
                                      type: boolean
                                    runAsUser:
                                      format: int64
                                      type: integer
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                volumeMounts:
                                  items:
                                    properties:
                                      mountPath:
                                        type: string
                                      name:
                                        type: string
                                      readOnly:
                                        type: boolean
                                      subPath:
                                        type: string
                                    required:
                                    - name
                                    - mountPath
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          hostAliases:
                            items:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          imagePullSecrets:
                            items:
                              properties:
                                name:
                                  type: string
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          initContainers:
                            items:
                              properties:
                                args:
                                  items:
                                    type: string
                                  type: array
                                env:
                                  items:
                                    properties:
                                      name:
                                        type: string
                                      value:
                                        type: string
                                      valueFrom:
                                        properties:
                                          secretKeyRef:
                                            properties:
                                              name:
                                                type: string
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    required:
                                    - name
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                envFrom:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                image:
                                  type: string
                                name:
                                  type: string
                                ports:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                resources:
                                  properties:
                                    limits:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    requests:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                securityContext:
                                  properties:
                                    runAsNonRoot:
                                      type: boolean
                                    runAsUser:
                                      format: int64
                                      type: integer
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                volumeMounts:
                                  items:
                                    properties:
                                      mountPath:
                                        type: string
                                      name:
                                        type: string
                                      readOnly:
                                        type: boolean
                                      subPath:
                                        type: string
                                    required:
                                    - name
                                    - mountPath
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          nodeSelector:
                            additionalProperties:
                              type: string
                            type: object
                          securityContext:
                            properties:
                              runAsNonRoot:
                                type: boolean
                              runAsUser:
                                format: int64
                                type: integer
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          serviceAccount:
                            type: string
                          serviceAccountName:
                            type: string
                          terminationGracePeriodSeconds:
                            format: int64
                            type: integer
                          tolerations:
                            items:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          volumes:
                            items:
                              properties:
                                name:
                                  type: string
                                persistentVolumeClaim:
                                  properties:
                                    claimName:
                                      type: string
                                    readOnly:
                                      type: boolean
                                  required:
                                  - claimName
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  terminationGracePeriodSeconds:
                    description: Time between SIGTERM and SIGKILL. Default 30.
                    format: int64
                    minimum: 0
                    type: integer
                  tolerations:
                    description: Tolerations, added to the template's.
                    items:
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  volumeMounts:
                    description: Mounts of spec.volumes or of the template's volumes.
                      One named spark-local-dir-* is Spark's scratch space.
                    items:
                      properties:
                        mountPath:
                          type: string
                        name:
                          type: string
                        readOnly:
                          type: boolean
                        subPath:
                          type: string
                      required:
                      - name
                      - mountPath
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                type: object
              failureRetries:
                description: Has no effect, as in kubeflow/spark-operator, and draws
                  a warning. Use restartPolicy.
                format: int32
                type: integer
              fastStart:
                description: 'Starts driver and executors from the image''s class-data
                  archive, if it has one. Default: the operator''s, which is off.
                  An edit restarts nothing, and holds from the next attempt.'
                type: boolean
              hadoopConf:
                additionalProperties:
                  type: string
                description: Hadoop properties. Each becomes spark.hadoop.<key>.
                type: object
              hadoopConfigMap:
                description: A ConfigMap to serve as HADOOP_CONF_DIR.
                type: string
              image:
                description: The image of driver and executors.
                type: string
              imagePullPolicy:
                description: Always, IfNotPresent (the default) or Never.
                type: string
              imagePullSecrets:
                description: Secrets for pulling images.
                items:
                  type: string
                type: array
              kerberos:
                description: Kerberos login for the driver.
                properties:
                  keytabSecret:
                    description: That principal's keytab, as --keytab.
                    properties:
                      key:
                        description: The key in that Secret.
                        minLength: 1
                        type: string
                      name:
                        description: The Secret's name.
                        minLength: 1
                        type: string
                    required:
                    - name
                    - key
                    type: object
                  krb5ConfigMap:
                    description: A ConfigMap whose key krb5.conf becomes /etc/krb5.conf.
                    type: string
                  principal:
                    description: The principal to log in as, as --principal.
                    type: string
                type: object
              mainApplicationFile:
                description: 'The jar, .py or .R file: a URL, local:///path for one
                  in the image, or spark-internal for a class that is on the class
                  path. spark-shell, pyspark-shell and spark-sql start a session to
                  attach to.'
                minLength: 1
                type: string
              mainClass:
                description: 'The class to run, as --class. Default: the Main-Class
                  of the jar.'
                type: string
              master:
                description: 'Unset or k8s: this cluster. local, local[N], local[*]
                  or local[N,F]: one pod, without executors. spark://host:port, yarn
                  or mesos://host:port: that cluster manager.'
                type: string
              memoryOverheadFactor:
                description: Overhead as a share of the heap. Default 0.1, or 0.4
                  for Python and R.
                type: string
              mode:
                default: cluster
                description: The deploy mode. On Kubernetes the driver runs in a pod
                  under both. in-cluster-client means client.
                enum:
                - cluster
                - client
                - in-cluster-client
                type: string
              monitoring:
                description: Spark's metrics for Prometheus, through the JMX exporter.
                properties:
                  exposeDriverMetrics:
                    description: Runs the exporter in the driver.
                    type: boolean
                  exposeExecutorMetrics:
                    description: Runs the exporter in the executors.
                    type: boolean
                  metricsProperties:
                    description: 'The text of Spark''s metrics.properties. Default:
                      a JMX sink and JVM sources.'
                    type: string
                  metricsPropertiesFile:
                    description: A metrics.properties in the image, to use instead.
                    type: string
                  prometheus:
                    description: The exporter. Without it, monitoring sets nothing.
                    properties:
                      configFile:
                        description: An exporter configuration in the image, to use
                          instead.
                        type: string
                      configuration:
                        description: 'The text of the exporter''s configuration. Default:
                          rules for Spark''s metrics.'
                        type: string
                      jmxExporterJar:
                        description: The path of the Prometheus JMX exporter agent
                          in the image.
                        type: string
                      port:
                        description: The exporter's port. Default 8090.
                        format: int64
                        maximum: 49151
                        minimum: 1024
                        type: integer
                      portName:
                        description: The container port's name. Default jmx-exporter.
                        type: string
                    required:
                    - jmxExporterJar
                    type: object
                required:
                - exposeDriverMetrics
                - exposeExecutorMetrics
                type: object
              networkPolicy:
                description: Who may connect to a Connect or Thrift server from outside
                  its namespace. An edit restarts nothing.
                properties:
                  from:
                    description: The peers, as in a NetworkPolicy.
                    items:
                      properties:
                        ipBlock:
                          properties:
                            cidr:
                              type: string
                            except:
                              items:
                                type: string
                              type: array
                          required:
                          - cidr
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        namespaceSelector:
                          properties:
                            matchExpressions:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            matchLabels:
                              additionalProperties:
                                type: string
                              type: object
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        podSelector:
                          properties:
                            matchExpressions:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            matchLabels:
                              additionalProperties:
                                type: string
                              type: object
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  ports:
                    description: 'The pod''s ports that they may reach. Default: the
                      one for the server''s clients.'
                    items:
                      format: int64
                      maximum: 65535
                      minimum: 1
                      type: integer
                    type: array
                type: object
              nodeSelector:
                additionalProperties:
                  type: string
                description: Node labels for driver and executors.
                type: object
              onStreamFailure:
                description: When a streaming query dies and the driver lives on.
                  Warn, the default, reports it. Fail also fails the attempt, so that
                  supervise or restartPolicy restarts it. Either value marks the job
                  as a stream.
                enum:
                - Warn
                - Fail
                type: string
              pipedInput:
                description: A session reads its input to the end, runs it as a file,
                  and stops at the first error. `firesteel` sets this when its input
                  is piped.
                type: boolean
              propertiesFile:
                description: A file of Spark properties, as --properties-file. It
                  ranks below sparkConf.
                properties:
                  configMap:
                    description: The ConfigMap's name.
                    minLength: 1
                    type: string
                  key:
                    description: The key that holds the file.
                    minLength: 1
                    type: string
                required:
                - configMap
                - key
                type: object
              proxyUser:
                description: The user to impersonate, as --proxy-user.
                type: string
              pythonVersion:
                description: Python's major version. Only Spark before 3.1 reads it.
                enum:
                - "2"
                - "3"
                type: string
              queue:
                description: The queue of YARN, Volcano or YuniKorn, as --queue. Kueue
                  reads a label instead.
                type: string
              readyWhen:
                description: When the Ready condition turns true, and so what Helm's
                  --wait and Flux wait for. Default Running.
                enum:
                - Running
                - Completed
                type: string
              restartPolicy:
                description: When the application runs again by itself.
                properties:
                  lostDriverTimeoutSeconds:
                    description: Replaces a driver whose node does not confirm its
                      end, this long after its grace period. It risks two drivers;
                      unset, we wait for the node to be removed.
                    format: int64
                    minimum: 1
                    type: integer
                  onFailureRetries:
                    description: Under OnFailure, how often a failed run is repeated.
                      Unset means never.
                    format: int32
                    minimum: 0
                    type: integer
                  onFailureRetryInterval:
                    description: Seconds from a failure to the next attempt, doubling
                      while failures follow. Default 5.
                    format: int64
                    minimum: 1
                    type: integer
                  onOutOfMemory:
                    description: Gives the next attempt more memory for the role that
                      ran out of it. The spec is not edited.
                    properties:
                      factor:
                        description: Multiplies heap and overhead at each such failure,
                          such as 1.5.
                        exclusiveMinimum: true
                        maximum: 10
                        minimum: 1
                        type: number
                      maxMemory:
                        description: The largest heap that this may lead to.
                        maxLength: 32
                        x-kubernetes-int-or-string: true
                        x-kubernetes-validations:
                        - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a
                            bare number means MiB
                          rule: 'type(self) == int ? self >= 0 : self.matches(''^
                            *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                    required:
                    - factor
                    type: object
                  onSubmissionFailureRetries:
                    description: Under OnFailure or supervise, how often a refused
                      submission is repeated. Unset means never, or under supervise
                      without limit.
                    format: int32
                    minimum: 0
                    type: integer
                  onSubmissionFailureRetryInterval:
                    description: The same for a refused submission. Default 5.
                    format: int64
                    minimum: 1
                    type: integer
                  type:
                    description: Never (the default), OnFailure up to the counts below,
                      or Always, which also repeats a run that succeeded.
                    enum:
                    - Never
                    - OnFailure
                    - Always
                    type: string
                type: object
              retryInterval:
                description: Has no effect, as in kubeflow/spark-operator, and draws
                  a warning. Use restartPolicy.
                format: int64
                type: integer
              sparkConf:
                additionalProperties:
                  type: string
                description: 'Spark properties, as --conf. Values are strings: quote
                  numbers and booleans.'
                type: object
              sparkConfFrom:
                description: Spark properties whose values stay in Secrets until the
                  driver's pod reads them.
                items:
                  properties:
                    name:
                      description: The property.
                      type: string
                    secretKeyRef:
                      description: Where its value is.
                      properties:
                        key:
                          description: The key in that Secret.
                          minLength: 1
                          type: string
                        name:
                          description: The Secret's name.
                          minLength: 1
                          type: string
                      required:
                      - name
                      - key
                      type: object
                  required:
                  - name
                  - secretKeyRef
                  type: object
                type: array
              sparkConfigMap:
                description: A ConfigMap to serve as SPARK_CONF_DIR, for log4j2.properties
                  and the like. Its spark-defaults.conf ranks below propertiesFile.
                type: string
              sparkUIOptions:
                description: The Spark UI's Service and Ingress.
                properties:
                  ingressAnnotations:
                    additionalProperties:
                      type: string
                    description: Annotations for the Ingress.
                    type: object
                  ingressTLS:
                    description: TLS settings for the Ingress.
                    items:
                      properties:
                        hosts:
                          description: The hosts that the certificate is for.
                          items:
                            type: string
                          type: array
                        secretName:
                          description: The Secret that holds the certificate.
                          type: string
                      type: object
                    type: array
                  serviceAnnotations:
                    additionalProperties:
                      type: string
                    description: Annotations for the Service.
                    type: object
                  serviceLabels:
                    additionalProperties:
                      type: string
                    description: Labels for the Service.
                    type: object
                  servicePort:
                    description: The Service's port.
                    format: int32
                    type: integer
                  servicePortName:
                    description: That port's name.
                    type: string
                  serviceType:
                    description: The Service's type.
                    type: string
                type: object
              sparkVersion:
                default: ""
                description: The Spark version of the image. Picks the defaults that
                  differ between versions.
                type: string
              startDeadlineSeconds:
                description: Fails an attempt whose driver is not running after this
                  long. Default none.
                format: int64
                minimum: 1
                type: integer
              supervise:
                description: Restarts a failed driver without limit, as --supervise.
                type: boolean
              suspend:
                description: True stops the run, or keeps it from starting. False
                  starts a fresh one.
                type: boolean
              timeToLiveSeconds:
                description: Deletes the application this long after it completed
                  or failed.
                format: int64
                type: integer
              totalExecutorCores:
                description: Cores across all executors, as --total-executor-cores.
                  Gives the number of executors, unless executor.instances or sparkConf
                  does.
                format: int32
                minimum: 1
                type: integer
              type:
                description: The language. Spark itself goes by the ending of mainApplicationFile.
                enum:
                - Java
                - Scala
                - Python
                - R
                type: string
              volumes:
                description: Volumes. A pod gets those that one of its containers
                  mounts.
                items:
                  properties:
                    name:
                      type: string
                    persistentVolumeClaim:
                      properties:
                        claimName:
                          type: string
                        readOnly:
                          type: boolean
                      required:
                      - claimName
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                  required:
                  - name
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                type: array
            required:
            - type
            - mainApplicationFile
            type: object
            x-kubernetes-validations:
            - fieldPath: .supervise
              message: restarts failures without limit, which contradicts restartPolicy.type
                Never and any count of retries
              rule: '!(has(self.supervise) && self.supervise && has(self.restartPolicy)
                && (has(self.restartPolicy.onFailureRetries) || has(self.restartPolicy)
                && has(self.restartPolicy.type) && self.restartPolicy.type == ''Never''))'
            - fieldPath: .restartPolicy.onOutOfMemory
              message: 'needs a next attempt: set supervise, or restartPolicy.type
                to OnFailure or Always'
              rule: '!has(self.restartPolicy) || !has(self.restartPolicy.onOutOfMemory)
                || has(self.supervise) && self.supervise || has(self.restartPolicy)
                && has(self.restartPolicy.type) && self.restartPolicy.type != ''Never'''
            - fieldPath: .kerberos
              message: needs principal and keytabSecret together
              rule: '!has(self.kerberos) || has(self.kerberos.principal) == has(self.kerberos.keytabSecret)'
            - fieldPath: .imagePullPolicy
              message: must be Always, IfNotPresent or Never
              rule: '!has(self.imagePullPolicy) || self.imagePullPolicy in ['''',
                ''Always'', ''IfNotPresent'', ''Never'']'
          status:
            default:
              applicationState:
                state: SUBMITTED
              driverInfo: {}
              observedGeneration: -1
            description: What the operator has observed. Only the operator writes
              it.
            properties:
              applicationState:
                description: Where the application stands.
                properties:
                  errorMessage:
                    description: Why the attempt failed.
                    type: string
                  state:
                    description: One of SUBMITTED, RUNNING, SUCCEEDING, COMPLETED,
                      FAILING, SUBMISSION_FAILED, FAILED, PENDING_RERUN, INVALIDATING,
                      SUSPENDING, SUSPENDED, RESUMING, UNKNOWN.
                    type: string
                required:
                - state
                type: object
              attempts:
                description: The latest 10 attempts, oldest first.
                items:
                  properties:
                    diagnosis:
                      description: Why it failed.
                      properties:
                        message:
                          description: What happened.
                          type: string
                        reason:
                          description: One word for the kind of trouble.
                          type: string
                        remedy:
                          description: What to do about it.
                          type: string
                      required:
                      - reason
                      - message
                      type: object
                    endTime:
                      description: When the outcome was recorded.
                      format: date-time
                      type: string
                    exitCode:
                      description: The exit code of the driver's Spark container.
                      format: int32
                      type: integer
                    failedExecutors:
                      description: How many of its executors failed.
                      format: int64
                      type: integer
                    history:
                      description: Where the history server has it.
                      properties:
                        appId:
                          description: Spark's id for it. Under a master other than
                            Kubernetes, it is known only after the end.
                          type: string
                        server:
                          description: The server's URL, as the operator reaches it.
                          type: string
                        url:
                          description: Its Spark UI there, for a browser. Until appId
                            is known, the server's list.
                          type: string
                      required:
                      - url
                      - server
                      type: object
                    lastExecutorFailure:
                      description: Why the latest of them failed, of those that have
                        a cause of their own.
                      properties:
                        message:
                          description: What happened.
                          type: string
                        reason:
                          description: One word for the kind of trouble.
                          type: string
                        remedy:
                          description: What to do about it.
                          type: string
                      required:
                      - reason
                      - message
                      type: object
                    number:
                      description: Counts from 1 over the application's whole life.
                      format: int64
                      type: integer
                    outcome:
                      description: 'How it ended. Refused: the spec was invalid. Superseded:
                        an edit or a rerun took its place.'
                      enum:
                      - Succeeded
                      - Failed
                      - SubmissionFailed
                      - Refused
                      - Killed
                      - Superseded
                      - Suspended
                      type: string
                    podGroupVersion:
                      description: The API version of its PodGroup, under a gang scheduler
                        that has them.
                      type: string
                    podName:
                      description: The driver pod's name.
                      type: string
                    podUID:
                      description: The driver pod's uid, once it exists.
                      type: string
                    remote:
                      description: For a driver that runs under another cluster manager.
                      properties:
                        id:
                          description: The job's id under that manager.
                          type: string
                        isOver:
                          description: The job has ended, been stopped or been abandoned.
                          type: boolean
                        lastEndedPodUID:
                          description: The latest of them.
                          type: string
                        lastEndedTime:
                          description: When that one ended.
                          format: date-time
                          type: string
                        mayHaveBeenSubmitted:
                          description: A pod that has ended got as far as submitting,
                            or may have.
                          type: boolean
                        podsEnded:
                          description: How many pods have followed it and ended.
                          format: int64
                          type: integer
                        storedPodHash:
                          description: The hash of the pod, kept in the attempt's
                            ConfigMap, that further pods are made from.
                          type: string
                        url:
                          description: Its tracking URL.
                          type: string
                      type: object
                    runningTime:
                      description: When the driver started.
                      format: date-time
                      type: string
                    scheduledTime:
                      description: When its pod got a node. Only with history.
                      format: date-time
                      type: string
                    startTime:
                      description: When the attempt was recorded.
                      format: date-time
                      type: string
                    submissionID:
                      description: The attempt's id. The names of its objects derive
                        from it.
                      type: string
                  required:
                  - number
                  - submissionID
                  - podName
                  - startTime
                  type: object
                type: array
              conditions:
                description: Ready is always there. Reconciling, Stalled, Complete,
                  Failed, HasWarnings and SidecarsRunning are there while they are
                  true, StreamsHealthy while a stream runs, and StartTimed once the
                  attempt has a pod.
                items:
                  properties:
                    lastTransitionTime:
                      description: When its status last changed.
                      format: date-time
                      type: string
                    message:
                      description: Why, in a sentence.
                      type: string
                    reason:
                      description: Why, in one word.
                      type: string
                    status:
                      description: Whether it holds.
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      description: Ready, Reconciling, Stalled, Complete, Failed,
                        HasWarnings, SidecarsRunning, StreamsHealthy or StartTimed.
                      type: string
                  required:
                  - type
                  - status
                  - reason
                  - message
                  - lastTransitionTime
                  type: object
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              diagnosis:
                description: What is wrong or awaited, and what to do.
                properties:
                  message:
                    description: What happened.
                    type: string
                  reason:
                    description: One word for the kind of trouble.
                    type: string
                  remedy:
                    description: What to do about it.
                    type: string
                required:
                - reason
                - message
                type: object
              driverInfo:
                description: Where to find the driver.
                properties:
                  podName:
                    description: The driver pod's name.
                    type: string
                  webUIAddress:
                    description: That Service's address.
                    type: string
                  webUIIngressAddress:
                    description: The URL that it serves.
                    type: string
                  webUIIngressName:
                    description: The Spark UI's Ingress or HTTPRoute.
                    type: string
                  webUIPort:
                    description: That Service's port.
                    format: int32
                    type: integer
                  webUIServiceName:
                    description: The Spark UI's Service.
                    type: string
                type: object
              executionAttempts:
                description: Those of them that got a driver pod.
                format: int32
                type: integer
              executorState:
                additionalProperties:
                  type: string
                description: 'PENDING, RUNNING, COMPLETED, FAILED or UNKNOWN by pod
                  name: the live executors, and the latest that ended.'
                type: object
              externalId:
                description: The job's id in a cluster manager other than Kubernetes.
                type: string
              lastSubmissionAttemptTime:
                description: When the latest attempt began.
                format: date-time
                nullable: true
                type: string
              observedGeneration:
                description: The generation of the spec that this status answers.
                format: int64
                type: integer
              series:
                description: What the operator remembers across the attempts of one
                  spec.
                properties:
                  consecutiveFailures:
                    description: Failures since the last healthy spell. They set the
                      back-off.
                    format: int64
                    type: integer
                  driverMemoryFactor:
                    description: What onOutOfMemory has multiplied the driver's memory
                      by.
                    type: number
                  executorMemoryFactor:
                    description: What onOutOfMemory has multiplied the executors'
                      memory by.
                    type: number
                  failures:
                    description: Failed runs, counted against onFailureRetries.
                    format: int64
                    type: integer
                  generation:
                    description: The newest generation of the spec that was accepted.
                    format: int64
                    type: integer
                  kill:
                    description: The value of the firesteel.dev/kill annotation that
                      was last acted on.
                    type: string
                  podsHash:
                    description: A hash of the latest attempt's pods and properties.
                      An edit that keeps it restarts nothing.
                    type: string
                  refusedGeneration:
                    description: A later generation that was refused. Only an edit
                      or a rerun replaces it.
                    format: int64
                    type: integer
                  rerun:
                    description: The value of the firesteel.dev/rerun annotation that
                      was last acted on.
                    type: string
                  specHash:
                    description: A hash of that spec's fields that shape the pods.
                    type: string
                  submissionFailures:
                    description: Refused submissions, counted against onSubmissionFailureRetries.
                    format: int64
                    type: integer
                  unhashedValues:
                    additionalProperties:
                      type: string
                    description: 'What that hash leaves out, such as memory: 1g or
                      an empty list, as JSON by path. It may outrank a default.'
                    type: object
                required:
                - generation
                type: object
              sparkApplicationId:
                description: Spark's own id for that attempt.
                type: string
              submissionAttempts:
                description: Attempts since the last edit or rerun.
                format: int32
                type: integer
              submissionID:
                description: The id of the latest attempt.
                type: string
              terminationTime:
                description: When its end was recorded.
                format: date-time
                nullable: true
                type: string
              trackingUrl:
                description: That job's page in its manager.
                type: string
            required:
            - applicationState
            - driverInfo
            type: object
        required:
        - metadata
        - spec
        type: object
        x-kubernetes-validations:
        - message: metadata.name must have at most 63 characters, because it becomes
            a label of the pods
          rule: size(self.metadata.name) <= 63
    served: true
    storage: true
    subresources:
      status: {}
---
# Source: firesteel/templates/crds.yaml
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    api-approved.kubernetes.io: unapproved, serves the API of kubeflow/spark-operator
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    helm.sh/resource-policy: keep
    kustomize.toolkit.fluxcd.io/prune: disabled
  name: sparkconnects.sparkoperator.k8s.io
spec:
  group: sparkoperator.k8s.io
  names:
    kind: SparkConnect
    listKind: SparkConnectList
    plural: sparkconnects
    shortNames:
    - sparkconn
    singular: sparkconnect
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.state
      name: Status
      type: string
    - jsonPath: .status.server.serviceName
      name: Service
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    - jsonPath: .status.diagnosis.reason
      name: Reason
      type: string
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: A Spark Connect server that is kept running.
        properties:
          apiVersion:
            type: string
          kind:
            type: string
          metadata:
            type: object
          spec:
            description: The server to keep running.
            properties:
              dynamicAllocation:
                description: Lets Spark add and remove executors with the load.
                properties:
                  enabled:
                    description: True turns it on, and false turns off a default or
                      a file that has it on. If unset, the other fields count only
                      where one of those has it on.
                    type: boolean
                  initialExecutors:
                    description: Executors to start with.
                    format: int32
                    type: integer
                  maxExecutors:
                    description: The most executors.
                    format: int32
                    type: integer
                  minExecutors:
                    description: The fewest executors.
                    format: int32
                    type: integer
                  shuffleTrackingEnabled:
                    description: Keeps executors that hold shuffle data. Default true.
                    type: boolean
                  shuffleTrackingTimeout:
                    description: How long they are kept for that, in milliseconds.
                    format: int64
                    type: integer
                type: object
              executor:
                description: The executors' pods.
                properties:
                  cores:
                    description: Spark's cores, and the CPU request. Default 1.
                    format: int32
                    minimum: 1
                    type: integer
                  instances:
                    description: The number of executors. Default 1.
                    format: int32
                    minimum: 0
                    type: integer
                  memory:
                    description: The Java heap. The container asks for this plus the
                      overhead. Default 1g.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  template:
                    description: A PodTemplateSpec to start from. Its Spark container's
                      image wins over spec.image.
                    properties:
                      metadata:
                        properties:
                          annotations:
                            additionalProperties:
                              type: string
                            type: object
                          finalizers:
                            items:
                              type: string
                            type: array
                          labels:
                            additionalProperties:
                              type: string
                            type: object
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      spec:
                        properties:
                          containers:
                            items:
                              properties:
                                args:
                                  items:
                                    type: string
                                  type: array
                                env:
                                  items:
                                    properties:
                                      name:
                                        type: string
                                      value:
                                        type: string
                                      valueFrom:
                                        properties:
                                          secretKeyRef:
                                            properties:
                                              name:
                                                type: string
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    required:
                                    - name
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                envFrom:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                image:
                                  type: string
                                name:
                                  type: string
                                ports:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                resources:
                                  properties:
                                    limits:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    requests:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                securityContext:
                                  properties:
                                    runAsNonRoot:
                                      type: boolean
                                    runAsUser:
                                      format: int64
                                      type: integer
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                volumeMounts:
                                  items:
                                    properties:
                                      mountPath:
                                        type: string
                                      name:
                                        type: string
                                      readOnly:
                                        type: boolean
                                      subPath:
                                        type: string
                                    required:
                                    - name
                                    - mountPath
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          hostAliases:
                            items:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          imagePullSecrets:
                            items:
                              properties:
                                name:
                                  type: string
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          initContainers:
                            items:
                              properties:
                                args:
                                  items:
                                    type: string
                                  type: array
                                env:
                                  items:
                                    properties:
                                      name:
                                        type: string
                                      value:
                                        type: string
                                      valueFrom:
                                        properties:
                                          secretKeyRef:
                                            properties:
                                              name:
                                                type: string
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    required:
                                    - name
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                envFrom:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                image:
                                  type: string
                                name:
                                  type: string
                                ports:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                resources:
                                  properties:
                                    limits:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    requests:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                securityContext:
                                  properties:
                                    runAsNonRoot:
                                      type: boolean
                                    runAsUser:
                                      format: int64
                                      type: integer
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                volumeMounts:
                                  items:
                                    properties:
                                      mountPath:
                                        type: string
                                      name:
                                        type: string
                                      readOnly:
                                        type: boolean
                                      subPath:
                                        type: string
                                    required:
                                    - name
                                    - mountPath
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          nodeSelector:
                            additionalProperties:
                              type: string
                            type: object
                          securityContext:
                            properties:
                              runAsNonRoot:
                                type: boolean
                              runAsUser:
                                format: int64
                                type: integer
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          serviceAccount:
                            type: string
                          serviceAccountName:
                            type: string
                          terminationGracePeriodSeconds:
                            format: int64
                            type: integer
                          tolerations:
                            items:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          volumes:
                            items:
                              properties:
                                name:
                                  type: string
                                persistentVolumeClaim:
                                  properties:
                                    claimName:
                                      type: string
                                    readOnly:
                                      type: boolean
                                  required:
                                  - claimName
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                type: object
              hadoopConf:
                additionalProperties:
                  type: string
                description: Hadoop properties. Each becomes spark.hadoop.<key>.
                type: object
              image:
                description: The image of driver and executors.
                type: string
              networkPolicy:
                description: Who may connect to a Connect or Thrift server from outside
                  its namespace. An edit restarts nothing.
                properties:
                  from:
                    description: The peers, as in a NetworkPolicy.
                    items:
                      properties:
                        ipBlock:
                          properties:
                            cidr:
                              type: string
                            except:
                              items:
                                type: string
                              type: array
                          required:
                          - cidr
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        namespaceSelector:
                          properties:
                            matchExpressions:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            matchLabels:
                              additionalProperties:
                                type: string
                              type: object
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        podSelector:
                          properties:
                            matchExpressions:
                              items:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                              type: array
                            matchLabels:
                              additionalProperties:
                                type: string
                              type: object
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                    type: array
                  ports:
                    description: 'The pod''s ports that they may reach. Default: the
                      one for the server''s clients.'
                    items:
                      format: int64
                      maximum: 65535
                      minimum: 1
                      type: integer
                    type: array
                type: object
              server:
                description: The server's pod. Its service account, from its template
                  or the operator's default, must be allowed to manage pods.
                properties:
                  cores:
                    description: Spark's cores, and the CPU request. Default 1.
                    format: int32
                    minimum: 1
                    type: integer
                  memory:
                    description: The Java heap. The container asks for this plus the
                      overhead. Default 1g.
                    maxLength: 32
                    x-kubernetes-int-or-string: true
                    x-kubernetes-validations:
                    - message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare
                        number means MiB
                      rule: 'type(self) == int ? self >= 0 : self.matches(''^ *([0-9]+|[0-9]*[.][0-9]+)
                        ?([kKmMgGtTpP][iI]?)?[bB]? *$'')'
                  service:
                    description: A Service to start from. Its selector is replaced.
                      One that leaves the cluster has the ports that it lists, or
                      else 15002; the ports of any other are replaced. Default name
                      <name>-server.
                    properties:
                      metadata:
                        properties:
                          annotations:
                            additionalProperties:
                              type: string
                            type: object
                          labels:
                            additionalProperties:
                              type: string
                            type: object
                          name:
                            type: string
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      spec:
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                  template:
                    description: A PodTemplateSpec to start from. Its Spark container's
                      image wins over spec.image.
                    properties:
                      metadata:
                        properties:
                          annotations:
                            additionalProperties:
                              type: string
                            type: object
                          finalizers:
                            items:
                              type: string
                            type: array
                          labels:
                            additionalProperties:
                              type: string
                            type: object
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      spec:
                        properties:
                          containers:
                            items:
                              properties:
                                args:
                                  items:
                                    type: string
                                  type: array
                                env:
                                  items:
                                    properties:
                                      name:
                                        type: string
                                      value:
                                        type: string
                                      valueFrom:
                                        properties:
                                          secretKeyRef:
                                            properties:
                                              name:
                                                type: string
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    required:
                                    - name
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                envFrom:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                image:
                                  type: string
                                name:
                                  type: string
                                ports:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                resources:
                                  properties:
                                    limits:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    requests:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                securityContext:
                                  properties:
                                    runAsNonRoot:
                                      type: boolean
                                    runAsUser:
                                      format: int64
                                      type: integer
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                volumeMounts:
                                  items:
                                    properties:
                                      mountPath:
                                        type: string
                                      name:
                                        type: string
                                      readOnly:
                                        type: boolean
                                      subPath:
                                        type: string
                                    required:
                                    - name
                                    - mountPath
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          hostAliases:
                            items:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          imagePullSecrets:
                            items:
                              properties:
                                name:
                                  type: string
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          initContainers:
                            items:
                              properties:
                                args:
                                  items:
                                    type: string
                                  type: array
                                env:
                                  items:
                                    properties:
                                      name:
                                        type: string
                                      value:
                                        type: string
                                      valueFrom:
                                        properties:
                                          secretKeyRef:
                                            properties:
                                              name:
                                                type: string
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                    required:
                                    - name
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                envFrom:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                image:
                                  type: string
                                name:
                                  type: string
                                ports:
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                                resources:
                                  properties:
                                    limits:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                    requests:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                securityContext:
                                  properties:
                                    runAsNonRoot:
                                      type: boolean
                                    runAsUser:
                                      format: int64
                                      type: integer
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                volumeMounts:
                                  items:
                                    properties:
                                      mountPath:
                                        type: string
                                      name:
                                        type: string
                                      readOnly:
                                        type: boolean
                                      subPath:
                                        type: string
                                    required:
                                    - name
                                    - mountPath
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  type: array
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          nodeSelector:
                            additionalProperties:
                              type: string
                            type: object
                          securityContext:
                            properties:
                              runAsNonRoot:
                                type: boolean
                              runAsUser:
                                format: int64
                                type: integer
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                          serviceAccount:
                            type: string
                          serviceAccountName:
                            type: string
                          terminationGracePeriodSeconds:
                            format: int64
                            type: integer
                          tolerations:
                            items:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                          volumes:
                            items:
                              properties:
                                name:
                                  type: string
                                persistentVolumeClaim:
                                  properties:
                                    claimName:
                                      type: string
                                    readOnly:
                                      type: boolean
                                  required:
                                  - claimName
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              required:
                              - name
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                            type: array
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                    type: object
                    x-kubernetes-preserve-unknown-fields: true
                type: object
              sparkConf:
                additionalProperties:
                  type: string
                description: 'Spark properties, as --conf. Values are strings: quote
                  numbers and booleans.'
                type: object
              sparkConfFrom:
                description: Spark properties whose values stay in Secrets until the
                  driver's pod reads them.
                items:
                  properties:
                    name:
                      description: The property.
                      type: string
                    secretKeyRef:
                      description: Where its value is.
                      properties:
                        key:
                          description: The key in that Secret.
                          minLength: 1
                          type: string
                        name:
                          description: The Secret's name.
                          minLength: 1
                          type: string
                      required:
                      - name
                      - key
                      type: object
                  required:
                  - name
                  - secretKeyRef
                  type: object
                type: array
              sparkVersion:
                description: The Spark version of the image.
                minLength: 1
                type: string
            required:
            - sparkVersion
            - server
            - executor
            type: object
          status:
            default:
              observedGeneration: -1
            description: What the operator has observed. Only the operator writes
              it.
            properties:
              conditions:
                description: ServerPodReady and Ready are always there. Reconciling,
                  Stalled and HasWarnings are there while they are true.
                items:
                  properties:
                    lastTransitionTime:
                      description: When its status last changed.
                      format: date-time
                      type: string
                    message:
                      description: Why, in a sentence.
                      type: string
                    reason:
                      description: Why, in one word.
                      type: string
                    status:
                      description: Whether it holds.
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      description: Ready, Reconciling, Stalled, Complete, Failed,
                        HasWarnings, SidecarsRunning, StreamsHealthy or StartTimed.
                      type: string
                  required:
                  - type
                  - status
                  - reason
                  - message
                  - lastTransitionTime
                  type: object
                type: array
              diagnosis:
                description: What is wrong or awaited, and what to do.
                properties:
                  message:
                    description: What happened.
                    type: string
                  reason:
                    description: One word for the kind of trouble.
                    type: string
                  remedy:
                    description: What to do about it.
                    type: string
                required:
                - reason
                - message
                type: object
              executors:
                additionalProperties:
                  format: int64
                  type: integer
                description: How many executors there are, by their phase in lower
                  case.
                type: object
              lastUpdateTime:
                description: When this status last changed.
                format: date-time
                nullable: true
                type: string
              observedGeneration:
                description: The generation of the spec that this status answers.
                format: int64
                type: integer
              server:
                description: Where to find the server.
                properties:
                  podIp:
                    description: That pod's address.
                    type: string
                  podName:
                    description: The server's pod.
                    type: string
                  serviceName:
                    description: The Service for clients.
                    type: string
                type: object
              startTime:
                description: When the operator first saw it.
                format: date-time
                nullable: true
                type: string
              state:
                description: Ready, NotReady, or Failed if the first spec is refused
                  or the server was killed.
                type: string
            type: object
        required:
        - metadata
        - spec
        type: object
        x-kubernetes-validations:
        - message: metadata.name must have at most 56 characters, because it becomes
            a label of the pods
          rule: size(self.metadata.name) <= 56
    served: true
    storage: true
    subresources:
      status: {}

---
# Source: firesteel/templates/removal-rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: "firesteel-controller-release"
  labels:
    app.kubernetes.io/component: removal
    app.kubernetes.io/instance: firesteel
    app.kubernetes.io/name: firesteel
    app.kubernetes.io/version: 0.1.0
  annotations:
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [list, patch]
  - apiGroups: [sparkoperator.k8s.io]
    resources: [sparkapplications]
    verbs: [get, list, patch]
  - apiGroups: [""]
    resources: [namespaces]
    verbs: [list]
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [clusterroles]
    resourceNames: ["firesteel-controller-release"]
    verbs: [get, delete]
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [clusterrolebindings]
    resourceNames: ["firesteel-controller-release"]
    verbs: [patch, delete]
---
# Source: firesteel/templates/removal-rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: "firesteel-controller-release"
  labels:
    app.kubernetes.io/component: removal
    app.kubernetes.io/instance: firesteel
    app.kubernetes.io/name: firesteel
    app.kubernetes.io/version: 0.1.0
  annotations:
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: "firesteel-controller-release"
subjects:
  - kind: ServiceAccount
    name: "firesteel-controller-removal"
    namespace: "firesteel"
---
# Source: firesteel/templates/job-rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: "firesteel-spark"
  namespace: "default"
  labels:
    app.kubernetes.io/instance: firesteel
    app.kubernetes.io/name: firesteel
    app.kubernetes.io/version: 0.1.0
  annotations:
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
rules:
  - apiGroups: [""]
    resources: [pods, configmaps, services, persistentvolumeclaims]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
---
# Source: firesteel/templates/removal-rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: "firesteel-controller-removal"
  namespace: "firesteel"
  labels:
    app.kubernetes.io/component: removal
    app.kubernetes.io/instance: firesteel
    app.kubernetes.io/name: firesteel
    app.kubernetes.io/version: 0.1.0
  annotations:
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
rules:
  - apiGroups: [apps]
    resources: [deployments]
    resourceNames: ["firesteel-controller"]
    verbs: [get]
  - apiGroups: [""]
    resources: [namespaces]
    verbs: [get]
  - apiGroups: [""]
    resources: [serviceaccounts]
    resourceNames: ["firesteel-controller-removal"]
    verbs: [patch, delete]
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [roles]
    resourceNames: ["firesteel-controller-removal"]
    verbs: [get, delete]
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [rolebindings]
    resourceNames: ["firesteel-controller-removal"]
    verbs: [patch, delete]
---
# Source: firesteel/templates/job-rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: "firesteel-spark"
  namespace: "default"
  labels:
    app.kubernetes.io/instance: firesteel
    app.kubernetes.io/name: firesteel
    app.kubernetes.io/version: 0.1.0
  annotations:
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: "firesteel-spark"
subjects:
  - kind: ServiceAccount
    name: "firesteel-spark"
    namespace: "default"

---
# Source: firesteel/templates/removal-rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: "firesteel-controller-removal"
  namespace: "firesteel"
  labels:
    app.kubernetes.io/component: removal
    app.kubernetes.io/instance: firesteel
    app.kubernetes.io/name: firesteel
    app.kubernetes.io/version: 0.1.0
  annotations:
    helm.sh/resource-policy: keep
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    kustomize.toolkit.fluxcd.io/prune: disabled
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: "firesteel-controller-removal"
subjects:
  - kind: ServiceAccount
    name: "firesteel-controller-removal"
    namespace: "firesteel"
