# Generated from src/api by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: scheduledsparkapplications.sparkoperator.k8s.io
  annotations:
    api-approved.kubernetes.io: unapproved, serves the API of kubeflow/spark-operator
spec:
  group: sparkoperator.k8s.io
  scope: Namespaced
  names:
    kind: ScheduledSparkApplication
    listKind: ScheduledSparkApplicationList
    plural: scheduledsparkapplications
    singular: scheduledsparkapplication
    shortNames:
      - scheduledsparkapp
  versions:
    - name: v1beta2
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Schedule
          type: string
          jsonPath: .spec.schedule
        - name: TimeZone
          type: string
          jsonPath: .spec.timeZone
        - name: Suspend
          type: boolean
          jsonPath: .spec.suspend
        - name: Last Run
          type: date
          jsonPath: .status.lastRun
        - name: Last Run Name
          type: string
          jsonPath: .status.lastRunName
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
        - name: Next Run
          type: string
          jsonPath: .status.nextRun
        - name: Reason
          type: string
          jsonPath: .status.reason
      schema:
        openAPIV3Schema:
          description: Starts a SparkApplication at each due time.
          type: object
          required:
            - metadata
            - spec
          x-kubernetes-validations:
            - rule: size(self.metadata.name) <= 63
              message: metadata.name must have at most 63 characters, because it becomes a label of the pods
          properties:
            apiVersion:
              type: string
            kind:
              type: string
            metadata:
              type: object
            spec:
              type: object
              required:
                - schedule
                - template
              description: What to run, and when.
              properties:
                schedule:
                  type: string
                  description: Five cron fields, a descriptor such as @daily, or @every with a duration such as 1h30m.
                timeZone:
                  description: "An IANA name, UTC, or Local (the default): the operator's. A CRON_TZ= or TZ= prefix of the schedule wins."
                  type: string
                template:
                  type: object
                  required:
                    - type
                    - mainApplicationFile
                  description: The spec of each run, as in a SparkApplication.
                  properties:
                    type:
                      type: string
                      enum:
                        - Java
                        - Scala
                        - Python
                        - R
                      description: The language. Spark itself goes by the ending of mainApplicationFile.
                    sparkVersion:
                      default: ""
                      description: The Spark version of the image. Picks the defaults that differ between versions.
                      type: string
                    mode:
                      default: cluster
                      description: The deploy mode. On Kubernetes the driver runs in a pod under both. in-cluster-client means client.
                      type: string
                      enum:
                        - cluster
                        - client
                        - in-cluster-client
                    master:
                      description: "Unset or k8s: this cluster. local, local[N], local[*] or local[N,F]: one pod, without executors.
                        spark://host:port, yarn or mesos://host:port: that cluster manager."
                      type: string
                    mainApplicationFile:
                      type: string
                      minLength: 1
                      description: "The jar, .py or .R file: a URL, local:///path for one in the image, or spark-internal for a class that is
                        on the class path. spark-shell, pyspark-shell and spark-sql start a session to attach to."
                    mainClass:
                      description: "The class to run, as --class. Default: the Main-Class of the jar."
                      type: string
                    arguments:
                      description: The program's arguments. Kubernetes replaces $(NAME) with the driver's variable, such as
                        SPARK_APPLICATION_ID, and $$ with $.
                      type: array
                      items:
                        type: string
                    proxyUser:
                      description: The user to impersonate, as --proxy-user.
                      type: string
                    image:
                      description: The image of driver and executors.
                      type: string
                    imagePullPolicy:
                      description: Always, IfNotPresent (the default) or Never.
                      type: string
                    imagePullSecrets:
                      description: Secrets for pulling images.
                      type: array
                      items:
                        type: string
                    pythonVersion:
                      description: Python's major version. Only Spark before 3.1 reads it.
                      type: string
                      enum:
                        - "2"
                        - "3"
                    memoryOverheadFactor:
                      description: Overhead as a share of the heap. Default 0.1, or 0.4 for Python and R.
                      type: string
                    sparkConf:
                      description: "Spark properties, as --conf. Values are strings: quote numbers and booleans."
                      type: object
                      additionalProperties:
                        type: string
                    sparkConfFrom:
                      description: Spark properties whose values stay in Secrets until the driver's pod reads them.
                      type: array
                      items:
                        type: object
                        required:
                          - name
                          - secretKeyRef
                        properties:
                          name:
                            type: string
                            description: The property.
                          secretKeyRef:
                            type: object
                            required:
                              - name
                              - key
                            description: Where its value is.
                            properties:
                              name:
                                type: string
                                minLength: 1
                                description: The Secret's name.
                              key:
                                type: string
                                minLength: 1
                                description: The key in that Secret.
                    hadoopConf:
                      description: Hadoop properties. Each becomes spark.hadoop.<key>.
                      type: object
                      additionalProperties:
                        type: string
                    propertiesFile:
                      description: A file of Spark properties, as --properties-file. It ranks below sparkConf.
                      type: object
                      required:
                        - configMap
                        - key
                      properties:
                        configMap:
                          type: string
                          minLength: 1
                          description: The ConfigMap's name.
                        key:
                          type: string
                          minLength: 1
                          description: The key that holds the file.
                    sparkConfigMap:
                      description: A ConfigMap to serve as SPARK_CONF_DIR, for log4j2.properties and the like. Its spark-defaults.conf ranks
                        below propertiesFile.
                      type: string
                    hadoopConfigMap:
                      description: A ConfigMap to serve as HADOOP_CONF_DIR.
                      type: string
                    kerberos:
                      description: Kerberos login for the driver.
                      type: object
                      properties:
                        principal:
                          description: The principal to log in as, as --principal.
                          type: string
                        keytabSecret:
                          description: That principal's keytab, as --keytab.
                          type: object
                          required:
                            - name
                            - key
                          properties:
                            name:
                              type: string
                              minLength: 1
                              description: The Secret's name.
                            key:
                              type: string
                              minLength: 1
                              description: The key in that Secret.
                        krb5ConfigMap:
                          description: A ConfigMap whose key krb5.conf becomes /etc/krb5.conf.
                          type: string
                    deps:
                      description: What the program needs beside its main file. The job's pods fetch it, never the operator.
                      type: object
                      properties:
                        jars:
                          description: Jars for the class path of driver and executors, as --jars.
                          type: array
                          items:
                            type: string
                        files:
                          description: Files for the working directory of driver and executors, as --files.
                          type: array
                          items:
                            type: string
                        pyFiles:
                          description: The .py, .zip and .egg files for the Python path, as --py-files.
                          type: array
                          items:
                            type: string
                        archives:
                          description: Archives to unpack into the working directory, as --archives. URL#alias names the directory.
                          type: array
                          items:
                            type: string
                        packages:
                          description: Maven coordinates, group:artifact:version, as --packages. The driver resolves them.
                          type: array
                          items:
                            type: string
                        excludePackages:
                          description: Dependencies of those packages to leave out, group:artifact, as --exclude-packages.
                          type: array
                          items:
                            type: string
                        repositories:
                          description: Further Maven repositories, as --repositories.
                          type: array
                          items:
                            type: string
                    pipedInput:
                      description: A session reads its input to the end, runs it as a file, and stops at the first error. `firesteel` sets
                        this when its input is piped.
                      type: boolean
                    awaitUpload:
                      description: Holds each driver back until `firesteel submit`, which sets this, has copied large local files into its
                        pod.
                      type: boolean
                    volumes:
                      description: Volumes. A pod gets those that one of its containers mounts.
                      type: array
                      items:
                        type: object
                        required:
                          - name
                        x-kubernetes-preserve-unknown-fields: true
                        properties:
                          name:
                            type: string
                          persistentVolumeClaim:
                            type: object
                            required:
                              - claimName
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              claimName:
                                type: string
                              readOnly:
                                type: boolean
                    nodeSelector:
                      description: Node labels for driver and executors.
                      type: object
                      additionalProperties:
                        type: string
                    driver:
                      default: {}
                      description: The driver's pod.
                      type: object
                      properties:
                        template:
                          description: A PodTemplateSpec to start from. Fields and Spark properties are applied on top of it.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                          properties:
                            metadata:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                              properties:
                                labels:
                                  type: object
                                  additionalProperties:
                                    type: string
                                annotations:
                                  type: object
                                  additionalProperties:
                                    type: string
                                finalizers:
                                  type: array
                                  items:
                                    type: string
                            spec:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                              properties:
                                containers:
                                  type: array
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                                      image:
                                        type: string
                                      args:
                                        type: array
                                        items:
                                          type: string
                                      env:
                                        type: array
                                        items:
                                          type: object
                                          required:
                                            - name
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                                            value:
                                              type: string
                                            valueFrom:
                                              type: object
                                              x-kubernetes-preserve-unknown-fields: true
                                              properties:
                                                secretKeyRef:
                                                  type: object
                                                  x-kubernetes-preserve-unknown-fields: true
                                                  properties:
                                                    name:
                                                      type: string
                                      envFrom:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      ports:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      volumeMounts:
                                        type: array
                                        items:
                                          type: object
                                          required:
                                            - name
                                            - mountPath
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                                            mountPath:
                                              type: string
                                            subPath:
                                              type: string
                                            readOnly:
                                              type: boolean
                                      resources:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          requests:
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                          limits:
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                      securityContext:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          runAsUser:
                                            type: integer
                                            format: int64
                                          runAsNonRoot:
                                            type: boolean
                                initContainers:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                                      image:
                                        type: string
                                      args:
                                        type: array
                                        items:
                                          type: string
                                      env:
                                        type: array
                                        items:
                                          type: object
                                          required:
                                            - name
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                                            value:
                                              type: string
                                            valueFrom:
                                              type: object
                                              x-kubernetes-preserve-unknown-fields: true
                                              properties:
                                                secretKeyRef:
                                                  type: object
                                                  x-kubernetes-preserve-unknown-fields: true
                                                  properties:
                                                    name:
                                                      type: string
                                      envFrom:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      ports:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      volumeMounts:
                                        type: array
                                        items:
                                          type: object
                                          required:
                                            - name
                                            - mountPath
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                                            mountPath:
                                              type: string
                                            subPath:
                                              type: string
                                            readOnly:
                                              type: boolean
                                      resources:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          requests:
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                          limits:
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                      securityContext:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          runAsUser:
                                            type: integer
                                            format: int64
                                          runAsNonRoot:
                                            type: boolean
                                volumes:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                                      persistentVolumeClaim:
                                        type: object
                                        required:
                                          - claimName
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          claimName:
                                            type: string
                                          readOnly:
                                            type: boolean
                                nodeSelector:
                                  type: object
                                  additionalProperties:
                                    type: string
                                tolerations:
                                  type: array
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                hostAliases:
                                  type: array
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                imagePullSecrets:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                                securityContext:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    runAsUser:
                                      type: integer
                                      format: int64
                                    runAsNonRoot:
                                      type: boolean
                                serviceAccount:
                                  type: string
                                serviceAccountName:
                                  type: string
                                terminationGracePeriodSeconds:
                                  type: integer
                                  format: int64
                        image:
                          description: The image for this role, instead of spec.image.
                          type: string
                        cores:
                          description: Spark's cores, and the CPU request if coreRequest is unset. Default 1.
                          type: integer
                          format: int32
                          minimum: 1
                        coreRequest:
                          description: The container's CPU request.
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^([0-9]+|[0-9]*[.][0-9]+)m?$')"
                              message: must be a CPU quantity such as 2, '0.5' or 500m
                          x-kubernetes-int-or-string: true
                        coreLimit:
                          description: The container's CPU limit. Default none.
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^([0-9]+|[0-9]*[.][0-9]+)m?$')"
                              message: must be a CPU quantity such as 2, '0.5' or 500m
                          x-kubernetes-int-or-string: true
                        memory:
                          description: The Java heap. The container asks for this plus the overhead. Default 1g.
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                              message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                          x-kubernetes-int-or-string: true
                        memoryOverhead:
                          description: "Memory beside the heap. Default: memoryOverheadFactor times the heap, at least 384m."
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                              message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                          x-kubernetes-int-or-string: true
                        memoryLimit:
                          description: The container's memory limit, at least heap plus overhead. On executors the request rises with it, as Spark
                            keeps the two equal.
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                              message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                          x-kubernetes-int-or-string: true
                        gpu:
                          description: GPUs for the container. To let Spark schedule tasks on them, also set its spark.*.resource.* properties.
                          type: object
                          required:
                            - name
                            - quantity
                          properties:
                            name:
                              type: string
                              description: The resource name, such as nvidia.com/gpu.
                            quantity:
                              type: integer
                              description: How many each pod gets.
                              format: int64
                        javaOptions:
                          description: Extra JVM options. Replaces extraJavaOptions of sparkConf; -Xmx is refused.
                          type: string
                        serviceAccount:
                          description: The pod's service account. The driver's must be allowed to manage pods, and defaults to the operator's
                            --default-service-account. Executors default to the driver's, unless that is from its
                            template.
                          type: string
                        labels:
                          description: Labels for the pod, over those of the application.
                          type: object
                          additionalProperties:
                            type: string
                        annotations:
                          description: Annotations for the pod.
                          type: object
                          additionalProperties:
                            type: string
                        env:
                          description: Environment variables, as in a container.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              name:
                                type: string
                              value:
                                type: string
                              valueFrom:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  secretKeyRef:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                        envFrom:
                          description: Sources of environment variables, as in a container.
                          type: array
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                        envVars:
                          description: Environment variables by name. Prefer env.
                          type: object
                          additionalProperties:
                            type: string
                        envSecretKeyRefs:
                          description: Variables from Secrets, by name. Prefer env.
                          type: object
                          additionalProperties:
                            type: object
                            required:
                              - name
                              - key
                            properties:
                              name:
                                type: string
                                minLength: 1
                                description: The Secret's name.
                              key:
                                type: string
                                minLength: 1
                                description: The key in that Secret.
                        secrets:
                          description: Secrets to mount.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - path
                              - secretType
                            properties:
                              name:
                                type: string
                                description: The Secret's name.
                              path:
                                type: string
                                description: The directory to mount it at.
                              secretType:
                                type: string
                                description: GCPServiceAccount also sets GOOGLE_APPLICATION_CREDENTIALS, HadoopDelegationToken sets
                                  HADOOP_TOKEN_FILE_LOCATION, and Generic sets nothing.
                        configMaps:
                          description: ConfigMaps to mount, read-only.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - path
                            properties:
                              name:
                                type: string
                                description: The ConfigMap's name.
                              path:
                                type: string
                                description: The directory to mount it at.
                        volumeMounts:
                          description: Mounts of spec.volumes or of the template's volumes. One named spark-local-dir-* is Spark's scratch space.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - mountPath
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              name:
                                type: string
                              mountPath:
                                type: string
                              subPath:
                                type: string
                              readOnly:
                                type: boolean
                        ports:
                          description: Extra ports of the Spark container.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - protocol
                              - containerPort
                            properties:
                              name:
                                type: string
                                description: The port's name.
                              protocol:
                                type: string
                                description: TCP, UDP or SCTP.
                              containerPort:
                                type: integer
                                description: The port number.
                                format: int32
                        initContainers:
                          description: Containers that run before Spark's.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              name:
                                type: string
                              image:
                                type: string
                              args:
                                type: array
                                items:
                                  type: string
                              env:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    name:
                                      type: string
                                    value:
                                      type: string
                                    valueFrom:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                      properties:
                                        secretKeyRef:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                              envFrom:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              ports:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              volumeMounts:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                    - mountPath
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    name:
                                      type: string
                                    mountPath:
                                      type: string
                                    subPath:
                                      type: string
                                    readOnly:
                                      type: boolean
                              resources:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  requests:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  limits:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                              securityContext:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  runAsUser:
                                    type: integer
                                    format: int64
                                  runAsNonRoot:
                                    type: boolean
                        sidecars:
                          description: Containers that run beside Spark's.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              name:
                                type: string
                              image:
                                type: string
                              args:
                                type: array
                                items:
                                  type: string
                              env:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    name:
                                      type: string
                                    value:
                                      type: string
                                    valueFrom:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                      properties:
                                        secretKeyRef:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                              envFrom:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              ports:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              volumeMounts:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                    - mountPath
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    name:
                                      type: string
                                    mountPath:
                                      type: string
                                    subPath:
                                      type: string
                                    readOnly:
                                      type: boolean
                              resources:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  requests:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  limits:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                              securityContext:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  runAsUser:
                                    type: integer
                                    format: int64
                                  runAsNonRoot:
                                    type: boolean
                        affinity:
                          description: The pod's affinity. Replaces the template's.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        dnsConfig:
                          description: The pod's DNS settings. Replaces the template's.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        podSecurityContext:
                          description: The pod's security context. Replaces the template's.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                          properties:
                            runAsUser:
                              type: integer
                              format: int64
                            runAsNonRoot:
                              type: boolean
                        securityContext:
                          description: The Spark container's security context. Replaces the template's and the restricted default.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                          properties:
                            runAsUser:
                              type: integer
                              format: int64
                            runAsNonRoot:
                              type: boolean
                        lifecycle:
                          description: The Spark container's life-cycle hooks. Replaces the template's.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        tolerations:
                          description: Tolerations, added to the template's.
                          type: array
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                        hostAliases:
                          description: Entries for /etc/hosts, added to the template's.
                          type: array
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                        nodeSelector:
                          description: Node labels for this role, over spec.nodeSelector.
                          type: object
                          additionalProperties:
                            type: string
                        schedulerName:
                          description: The Kubernetes scheduler for the pod.
                          type: string
                        priorityClassName:
                          description: The pod's priority class.
                          type: string
                        hostNetwork:
                          description: Uses the node's network, with cluster DNS.
                          type: boolean
                        shareProcessNamespace:
                          description: Lets the pod's containers see each other's processes.
                          type: boolean
                        terminationGracePeriodSeconds:
                          description: Time between SIGTERM and SIGKILL. Default 30.
                          type: integer
                          format: int64
                          minimum: 0
                        podName:
                          description: The driver pod's name. Default <name>-driver.
                          type: string
                        kubernetesMaster:
                          description: The API server as the driver reaches it. Default https://kubernetes.default.svc.
                          type: string
                        serviceLabels:
                          description: Labels for the driver's headless Service.
                          type: object
                          additionalProperties:
                            type: string
                        serviceAnnotations:
                          description: Annotations for the driver's headless Service.
                          type: object
                          additionalProperties:
                            type: string
                        classPath:
                          description: Extra class path entries, as --driver-class-path.
                          type: string
                        libraryPath:
                          description: Extra native library path entries, as --driver-library-path.
                          type: string
                    executor:
                      default: {}
                      description: The executors' pods.
                      type: object
                      properties:
                        template:
                          description: A PodTemplateSpec to start from. Fields and Spark properties are applied on top of it.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                          properties:
                            metadata:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                              properties:
                                labels:
                                  type: object
                                  additionalProperties:
                                    type: string
                                annotations:
                                  type: object
                                  additionalProperties:
                                    type: string
                                finalizers:
                                  type: array
                                  items:
                                    type: string
                            spec:
                              type: object
                              x-kubernetes-preserve-unknown-fields: true
                              properties:
                                containers:
                                  type: array
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                                      image:
                                        type: string
                                      args:
                                        type: array
                                        items:
                                          type: string
                                      env:
                                        type: array
                                        items:
                                          type: object
                                          required:
                                            - name
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                                            value:
                                              type: string
                                            valueFrom:
                                              type: object
                                              x-kubernetes-preserve-unknown-fields: true
                                              properties:
                                                secretKeyRef:
                                                  type: object
                                                  x-kubernetes-preserve-unknown-fields: true
                                                  properties:
                                                    name:
                                                      type: string
                                      envFrom:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      ports:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      volumeMounts:
                                        type: array
                                        items:
                                          type: object
                                          required:
                                            - name
                                            - mountPath
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                                            mountPath:
                                              type: string
                                            subPath:
                                              type: string
                                            readOnly:
                                              type: boolean
                                      resources:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          requests:
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                          limits:
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                      securityContext:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          runAsUser:
                                            type: integer
                                            format: int64
                                          runAsNonRoot:
                                            type: boolean
                                initContainers:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                                      image:
                                        type: string
                                      args:
                                        type: array
                                        items:
                                          type: string
                                      env:
                                        type: array
                                        items:
                                          type: object
                                          required:
                                            - name
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                                            value:
                                              type: string
                                            valueFrom:
                                              type: object
                                              x-kubernetes-preserve-unknown-fields: true
                                              properties:
                                                secretKeyRef:
                                                  type: object
                                                  x-kubernetes-preserve-unknown-fields: true
                                                  properties:
                                                    name:
                                                      type: string
                                      envFrom:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      ports:
                                        type: array
                                        items:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                      volumeMounts:
                                        type: array
                                        items:
                                          type: object
                                          required:
                                            - name
                                            - mountPath
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                                            mountPath:
                                              type: string
                                            subPath:
                                              type: string
                                            readOnly:
                                              type: boolean
                                      resources:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          requests:
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                          limits:
                                            type: object
                                            x-kubernetes-preserve-unknown-fields: true
                                      securityContext:
                                        type: object
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          runAsUser:
                                            type: integer
                                            format: int64
                                          runAsNonRoot:
                                            type: boolean
                                volumes:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                                      persistentVolumeClaim:
                                        type: object
                                        required:
                                          - claimName
                                        x-kubernetes-preserve-unknown-fields: true
                                        properties:
                                          claimName:
                                            type: string
                                          readOnly:
                                            type: boolean
                                nodeSelector:
                                  type: object
                                  additionalProperties:
                                    type: string
                                tolerations:
                                  type: array
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                hostAliases:
                                  type: array
                                  items:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                imagePullSecrets:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - name
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                                securityContext:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    runAsUser:
                                      type: integer
                                      format: int64
                                    runAsNonRoot:
                                      type: boolean
                                serviceAccount:
                                  type: string
                                serviceAccountName:
                                  type: string
                                terminationGracePeriodSeconds:
                                  type: integer
                                  format: int64
                        image:
                          description: The image for this role, instead of spec.image.
                          type: string
                        cores:
                          description: Spark's cores, and the CPU request if coreRequest is unset. Default 1.
                          type: integer
                          format: int32
                          minimum: 1
                        coreRequest:
                          description: The container's CPU request.
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^([0-9]+|[0-9]*[.][0-9]+)m?$')"
                              message: must be a CPU quantity such as 2, '0.5' or 500m
                          x-kubernetes-int-or-string: true
                        coreLimit:
                          description: The container's CPU limit. Default none.
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^([0-9]+|[0-9]*[.][0-9]+)m?$')"
                              message: must be a CPU quantity such as 2, '0.5' or 500m
                          x-kubernetes-int-or-string: true
                        memory:
                          description: The Java heap. The container asks for this plus the overhead. Default 1g.
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                              message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                          x-kubernetes-int-or-string: true
                        memoryOverhead:
                          description: "Memory beside the heap. Default: memoryOverheadFactor times the heap, at least 384m."
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                              message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                          x-kubernetes-int-or-string: true
                        memoryLimit:
                          description: The container's memory limit, at least heap plus overhead. On executors the request rises with it, as Spark
                            keeps the two equal.
                          maxLength: 32
                          x-kubernetes-validations:
                            - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                              message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                          x-kubernetes-int-or-string: true
                        gpu:
                          description: GPUs for the container. To let Spark schedule tasks on them, also set its spark.*.resource.* properties.
                          type: object
                          required:
                            - name
                            - quantity
                          properties:
                            name:
                              type: string
                              description: The resource name, such as nvidia.com/gpu.
                            quantity:
                              type: integer
                              description: How many each pod gets.
                              format: int64
                        javaOptions:
                          description: Extra JVM options. Replaces extraJavaOptions of sparkConf; -Xmx is refused.
                          type: string
                        serviceAccount:
                          description: The pod's service account. The driver's must be allowed to manage pods, and defaults to the operator's
                            --default-service-account. Executors default to the driver's, unless that is from its
                            template.
                          type: string
                        labels:
                          description: Labels for the pod, over those of the application.
                          type: object
                          additionalProperties:
                            type: string
                        annotations:
                          description: Annotations for the pod.
                          type: object
                          additionalProperties:
                            type: string
                        env:
                          description: Environment variables, as in a container.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              name:
                                type: string
                              value:
                                type: string
                              valueFrom:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  secretKeyRef:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                    properties:
                                      name:
                                        type: string
                        envFrom:
                          description: Sources of environment variables, as in a container.
                          type: array
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                        envVars:
                          description: Environment variables by name. Prefer env.
                          type: object
                          additionalProperties:
                            type: string
                        envSecretKeyRefs:
                          description: Variables from Secrets, by name. Prefer env.
                          type: object
                          additionalProperties:
                            type: object
                            required:
                              - name
                              - key
                            properties:
                              name:
                                type: string
                                minLength: 1
                                description: The Secret's name.
                              key:
                                type: string
                                minLength: 1
                                description: The key in that Secret.
                        secrets:
                          description: Secrets to mount.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - path
                              - secretType
                            properties:
                              name:
                                type: string
                                description: The Secret's name.
                              path:
                                type: string
                                description: The directory to mount it at.
                              secretType:
                                type: string
                                description: GCPServiceAccount also sets GOOGLE_APPLICATION_CREDENTIALS, HadoopDelegationToken sets
                                  HADOOP_TOKEN_FILE_LOCATION, and Generic sets nothing.
                        configMaps:
                          description: ConfigMaps to mount, read-only.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - path
                            properties:
                              name:
                                type: string
                                description: The ConfigMap's name.
                              path:
                                type: string
                                description: The directory to mount it at.
                        volumeMounts:
                          description: Mounts of spec.volumes or of the template's volumes. One named spark-local-dir-* is Spark's scratch space.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - mountPath
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              name:
                                type: string
                              mountPath:
                                type: string
                              subPath:
                                type: string
                              readOnly:
                                type: boolean
                        ports:
                          description: Extra ports of the Spark container.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - protocol
                              - containerPort
                            properties:
                              name:
                                type: string
                                description: The port's name.
                              protocol:
                                type: string
                                description: TCP, UDP or SCTP.
                              containerPort:
                                type: integer
                                description: The port number.
                                format: int32
                        initContainers:
                          description: Containers that run before Spark's.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              name:
                                type: string
                              image:
                                type: string
                              args:
                                type: array
                                items:
                                  type: string
                              env:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    name:
                                      type: string
                                    value:
                                      type: string
                                    valueFrom:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                      properties:
                                        secretKeyRef:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                              envFrom:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              ports:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              volumeMounts:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                    - mountPath
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    name:
                                      type: string
                                    mountPath:
                                      type: string
                                    subPath:
                                      type: string
                                    readOnly:
                                      type: boolean
                              resources:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  requests:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  limits:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                              securityContext:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  runAsUser:
                                    type: integer
                                    format: int64
                                  runAsNonRoot:
                                    type: boolean
                        sidecars:
                          description: Containers that run beside Spark's.
                          type: array
                          items:
                            type: object
                            required:
                              - name
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              name:
                                type: string
                              image:
                                type: string
                              args:
                                type: array
                                items:
                                  type: string
                              env:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    name:
                                      type: string
                                    value:
                                      type: string
                                    valueFrom:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                                      properties:
                                        secretKeyRef:
                                          type: object
                                          x-kubernetes-preserve-unknown-fields: true
                                          properties:
                                            name:
                                              type: string
                              envFrom:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              ports:
                                type: array
                                items:
                                  type: object
                                  x-kubernetes-preserve-unknown-fields: true
                              volumeMounts:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                    - mountPath
                                  x-kubernetes-preserve-unknown-fields: true
                                  properties:
                                    name:
                                      type: string
                                    mountPath:
                                      type: string
                                    subPath:
                                      type: string
                                    readOnly:
                                      type: boolean
                              resources:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  requests:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                                  limits:
                                    type: object
                                    x-kubernetes-preserve-unknown-fields: true
                              securityContext:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  runAsUser:
                                    type: integer
                                    format: int64
                                  runAsNonRoot:
                                    type: boolean
                        affinity:
                          description: The pod's affinity. Replaces the template's.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        dnsConfig:
                          description: The pod's DNS settings. Replaces the template's.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        podSecurityContext:
                          description: The pod's security context. Replaces the template's.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                          properties:
                            runAsUser:
                              type: integer
                              format: int64
                            runAsNonRoot:
                              type: boolean
                        securityContext:
                          description: The Spark container's security context. Replaces the template's and the restricted default.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                          properties:
                            runAsUser:
                              type: integer
                              format: int64
                            runAsNonRoot:
                              type: boolean
                        lifecycle:
                          description: The Spark container's life-cycle hooks. Replaces the template's.
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                        tolerations:
                          description: Tolerations, added to the template's.
                          type: array
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                        hostAliases:
                          description: Entries for /etc/hosts, added to the template's.
                          type: array
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                        nodeSelector:
                          description: Node labels for this role, over spec.nodeSelector.
                          type: object
                          additionalProperties:
                            type: string
                        schedulerName:
                          description: The Kubernetes scheduler for the pod.
                          type: string
                        priorityClassName:
                          description: The pod's priority class.
                          type: string
                        hostNetwork:
                          description: Uses the node's network, with cluster DNS.
                          type: boolean
                        shareProcessNamespace:
                          description: Lets the pod's containers see each other's processes.
                          type: boolean
                        terminationGracePeriodSeconds:
                          description: Time between SIGTERM and SIGKILL. Default 30.
                          type: integer
                          format: int64
                          minimum: 0
                        instances:
                          description: The number of executors. Default 1, or none under dynamic allocation.
                          type: integer
                          format: int32
                          minimum: 1
                        deleteOnTermination:
                          description: False keeps the pods of executors that have ended.
                          type: boolean
                    totalExecutorCores:
                      description: Cores across all executors, as --total-executor-cores. Gives the number of executors, unless
                        executor.instances or sparkConf does.
                      type: integer
                      format: int32
                      minimum: 1
                    dynamicAllocation:
                      description: Lets Spark add and remove executors with the load.
                      type: object
                      properties:
                        enabled:
                          description: True turns it on, and false turns off a default or a file that has it on. If unset, the other fields count
                            only where one of those has it on.
                          type: boolean
                        initialExecutors:
                          description: Executors to start with.
                          type: integer
                          format: int32
                        minExecutors:
                          description: The fewest executors.
                          type: integer
                          format: int32
                        maxExecutors:
                          description: The most executors.
                          type: integer
                          format: int32
                        shuffleTrackingEnabled:
                          description: Keeps executors that hold shuffle data. Default true.
                          type: boolean
                        shuffleTrackingTimeout:
                          description: How long they are kept for that, in milliseconds.
                          type: integer
                          format: int64
                    fastStart:
                      description: "Starts driver and executors from the image's class-data archive, if it has one. Default: the operator's,
                        which is off. An edit restarts nothing, and holds from the next attempt."
                      type: boolean
                    monitoring:
                      description: Spark's metrics for Prometheus, through the JMX exporter.
                      type: object
                      required:
                        - exposeDriverMetrics
                        - exposeExecutorMetrics
                      properties:
                        exposeDriverMetrics:
                          type: boolean
                          description: Runs the exporter in the driver.
                        exposeExecutorMetrics:
                          type: boolean
                          description: Runs the exporter in the executors.
                        metricsProperties:
                          description: "The text of Spark's metrics.properties. Default: a JMX sink and JVM sources."
                          type: string
                        metricsPropertiesFile:
                          description: A metrics.properties in the image, to use instead.
                          type: string
                        prometheus:
                          description: The exporter. Without it, monitoring sets nothing.
                          type: object
                          required:
                            - jmxExporterJar
                          properties:
                            jmxExporterJar:
                              type: string
                              description: The path of the Prometheus JMX exporter agent in the image.
                            port:
                              description: The exporter's port. Default 8090.
                              type: integer
                              format: int64
                              minimum: 1024
                              maximum: 49151
                            portName:
                              description: The container port's name. Default jmx-exporter.
                              type: string
                            configuration:
                              description: "The text of the exporter's configuration. Default: rules for Spark's metrics."
                              type: string
                            configFile:
                              description: An exporter configuration in the image, to use instead.
                              type: string
                    restartPolicy:
                      description: When the application runs again by itself.
                      type: object
                      properties:
                        type:
                          description: Never (the default), OnFailure up to the counts below, or Always, which also repeats a run that succeeded.
                          type: string
                          enum:
                            - Never
                            - OnFailure
                            - Always
                        onFailureRetries:
                          description: Under OnFailure, how often a failed run is repeated. Unset means never.
                          type: integer
                          format: int32
                          minimum: 0
                        onSubmissionFailureRetries:
                          description: Under OnFailure or supervise, how often a refused submission is repeated. Unset means never, or under
                            supervise without limit.
                          type: integer
                          format: int32
                          minimum: 0
                        onFailureRetryInterval:
                          description: Seconds from a failure to the next attempt, doubling while failures follow. Default 5.
                          type: integer
                          format: int64
                          minimum: 1
                        onSubmissionFailureRetryInterval:
                          description: The same for a refused submission. Default 5.
                          type: integer
                          format: int64
                          minimum: 1
                        onOutOfMemory:
                          description: Gives the next attempt more memory for the role that ran out of it. The spec is not edited.
                          type: object
                          required:
                            - factor
                          properties:
                            factor:
                              type: number
                              exclusiveMinimum: true
                              description: Multiplies heap and overhead at each such failure, such as 1.5.
                              minimum: 1
                              maximum: 10
                            maxMemory:
                              description: The largest heap that this may lead to.
                              maxLength: 32
                              x-kubernetes-validations:
                                - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                                  message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                              x-kubernetes-int-or-string: true
                        lostDriverTimeoutSeconds:
                          description: Replaces a driver whose node does not confirm its end, this long after its grace period. It risks two
                            drivers; unset, we wait for the node to be removed.
                          type: integer
                          format: int64
                          minimum: 1
                    supervise:
                      description: Restarts a failed driver without limit, as --supervise.
                      type: boolean
                    failureRetries:
                      description: Has no effect, as in kubeflow/spark-operator, and draws a warning. Use restartPolicy.
                      type: integer
                      format: int32
                    retryInterval:
                      description: Has no effect, as in kubeflow/spark-operator, and draws a warning. Use restartPolicy.
                      type: integer
                      format: int64
                    startDeadlineSeconds:
                      description: Fails an attempt whose driver is not running after this long. Default none.
                      type: integer
                      format: int64
                      minimum: 1
                    activeDeadlineSeconds:
                      description: Fails an attempt whose driver has run for this long. Default none.
                      type: integer
                      format: int64
                      minimum: 1
                    onStreamFailure:
                      description: When a streaming query dies and the driver lives on. Warn, the default, reports it. Fail also fails the
                        attempt, so that supervise or restartPolicy restarts it. Either value marks the job as a stream.
                      type: string
                      enum:
                        - Warn
                        - Fail
                    readyWhen:
                      description: When the Ready condition turns true, and so what Helm's --wait and Flux wait for. Default Running.
                      type: string
                      enum:
                        - Running
                        - Completed
                    timeToLiveSeconds:
                      description: Deletes the application this long after it completed or failed.
                      type: integer
                      format: int64
                    suspend:
                      description: True stops the run, or keeps it from starting. False starts a fresh one.
                      type: boolean
                    queue:
                      description: The queue of YARN, Volcano or YuniKorn, as --queue. Kueue reads a label instead.
                      type: string
                    batchScheduler:
                      description: "A gang scheduler: volcano, yunikorn, or the name of a scheduler with the coscheduling plugin."
                      type: string
                    batchSchedulerOptions:
                      description: Settings for batchScheduler.
                      type: object
                      properties:
                        queue:
                          description: The scheduler's queue, if spec.queue names none.
                          type: string
                        priorityClassName:
                          description: The priority class of the group, and of its pods that have none.
                          type: string
                        resources:
                          description: The group's size, instead of the computed one.
                          type: object
                          additionalProperties:
                            x-kubernetes-int-or-string: true
                    driverPodDisruptionBudget:
                      description: Shields the driver from voluntary eviction.
                      type: boolean
                    sparkUIOptions:
                      description: The Spark UI's Service and Ingress.
                      type: object
                      properties:
                        servicePort:
                          type: integer
                          description: The Service's port.
                          format: int32
                        servicePortName:
                          type: string
                          description: That port's name.
                        serviceType:
                          description: The Service's type.
                          type: string
                        serviceLabels:
                          description: Labels for the Service.
                          type: object
                          additionalProperties:
                            type: string
                        serviceAnnotations:
                          description: Annotations for the Service.
                          type: object
                          additionalProperties:
                            type: string
                        ingressAnnotations:
                          description: Annotations for the Ingress.
                          type: object
                          additionalProperties:
                            type: string
                        ingressTLS:
                          description: TLS settings for the Ingress.
                          type: array
                          items:
                            type: object
                            properties:
                              hosts:
                                description: The hosts that the certificate is for.
                                type: array
                                items:
                                  type: string
                              secretName:
                                description: The Secret that holds the certificate.
                                type: string
                    driverIngressOptions:
                      description: Further ports of the driver to expose.
                      type: array
                      items:
                        type: object
                        required:
                          - servicePort
                          - servicePortName
                        properties:
                          servicePort:
                            type: integer
                            description: The Service's port.
                            format: int32
                          servicePortName:
                            type: string
                            description: That port's name.
                          ingressURLFormat:
                            description: The URL to serve it at.
                            type: string
                          serviceType:
                            description: The Service's type.
                            type: string
                          serviceLabels:
                            description: Labels for the Service.
                            type: object
                            additionalProperties:
                              type: string
                          serviceAnnotations:
                            description: Annotations for the Service.
                            type: object
                            additionalProperties:
                              type: string
                          ingressAnnotations:
                            description: Annotations for the Ingress.
                            type: object
                            additionalProperties:
                              type: string
                          ingressTLS:
                            description: TLS settings for the Ingress.
                            type: array
                            items:
                              type: object
                              properties:
                                hosts:
                                  description: The hosts that the certificate is for.
                                  type: array
                                  items:
                                    type: string
                                secretName:
                                  description: The Secret that holds the certificate.
                                  type: string
                    networkPolicy:
                      description: Who may connect to a Connect or Thrift server from outside its namespace. An edit restarts nothing.
                      type: object
                      properties:
                        from:
                          description: The peers, as in a NetworkPolicy.
                          type: array
                          items:
                            type: object
                            x-kubernetes-preserve-unknown-fields: true
                            properties:
                              namespaceSelector:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  matchLabels:
                                    type: object
                                    additionalProperties:
                                      type: string
                                  matchExpressions:
                                    type: array
                                    items:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                              podSelector:
                                type: object
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  matchLabels:
                                    type: object
                                    additionalProperties:
                                      type: string
                                  matchExpressions:
                                    type: array
                                    items:
                                      type: object
                                      x-kubernetes-preserve-unknown-fields: true
                              ipBlock:
                                type: object
                                required:
                                  - cidr
                                x-kubernetes-preserve-unknown-fields: true
                                properties:
                                  cidr:
                                    type: string
                                  except:
                                    type: array
                                    items:
                                      type: string
                        ports:
                          description: "The pod's ports that they may reach. Default: the one for the server's clients."
                          type: array
                          items:
                            type: integer
                            format: int64
                            minimum: 1
                            maximum: 65535
                  x-kubernetes-validations:
                    - rule: "!(has(self.supervise) && self.supervise && has(self.restartPolicy) && (has(self.restartPolicy.onFailureRetries)
                        || has(self.restartPolicy) && has(self.restartPolicy.type) && self.restartPolicy.type ==
                        'Never'))"
                      fieldPath: .supervise
                      message: restarts failures without limit, which contradicts restartPolicy.type Never and any count of retries
                    - rule: "!has(self.restartPolicy) || !has(self.restartPolicy.onOutOfMemory) || has(self.supervise) && self.supervise ||
                        has(self.restartPolicy) && has(self.restartPolicy.type) && self.restartPolicy.type != 'Never'"
                      fieldPath: .restartPolicy.onOutOfMemory
                      message: "needs a next attempt: set supervise, or restartPolicy.type to OnFailure or Always"
                    - rule: "!has(self.kerberos) || has(self.kerberos.principal) == has(self.kerberos.keytabSecret)"
                      fieldPath: .kerberos
                      message: needs principal and keytabSecret together
                    - rule: "!has(self.imagePullPolicy) || self.imagePullPolicy in ['', 'Always', 'IfNotPresent', 'Never']"
                      fieldPath: .imagePullPolicy
                      message: must be Always, IfNotPresent or Never
                suspend:
                  description: True starts no runs. Those under way go on.
                  type: boolean
                concurrencyPolicy:
                  description: "While a run is under way: Allow (the default) starts another, Forbid waits, and Replace deletes it first."
                  type: string
                startingDeadlineSeconds:
                  description: Skips a run that could not start this soon after its time. Default none.
                  type: integer
                  format: int64
                  minimum: 1
                sizing:
                  description: Sizes the executors from the last runs, within these bounds. Shrinking needs history.
                  type: object
                  required:
                    - mode
                  properties:
                    mode:
                      type: string
                      enum:
                        - Advise
                        - Apply
                      description: Advise only writes status.sizing. With Apply, the next run also uses it.
                    minMemory:
                      description: The smallest heap. Default 512m.
                      maxLength: 32
                      x-kubernetes-validations:
                        - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                          message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                      x-kubernetes-int-or-string: true
                    maxMemory:
                      description: "The largest heap. Default: the template's."
                      maxLength: 32
                      x-kubernetes-validations:
                        - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                          message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                      x-kubernetes-int-or-string: true
                    minMemoryOverhead:
                      description: The smallest overhead. Default 384m.
                      maxLength: 32
                      x-kubernetes-validations:
                        - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                          message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                      x-kubernetes-int-or-string: true
                    maxMemoryOverhead:
                      description: "The largest overhead. Default: the template's, times maxMemory over the template's heap."
                      maxLength: 32
                      x-kubernetes-validations:
                        - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                          message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                      x-kubernetes-int-or-string: true
                    minInstances:
                      description: The fewest executors. Default 1.
                      type: integer
                      format: int32
                      minimum: 1
                    maxInstances:
                      description: "The most executors. Default: the template's."
                      type: integer
                      format: int32
                      minimum: 1
                successfulRunHistoryLimit:
                  description: How many completed runs are kept. Default 1.
                  type: integer
                  format: int32
                failedRunHistoryLimit:
                  description: How many failed runs are kept. Default 1.
                  type: integer
                  format: int32
            status:
              type: object
              description: What the operator has observed. Only the operator writes it.
              properties:
                scheduleState:
                  description: Scheduled or FailedValidation.
                  type: string
                reason:
                  description: Why it is invalid, or why a run that is due has not started.
                  type: string
                nextRun:
                  description: When the next run is due.
                  nullable: true
                  type: string
                  format: date-time
                lastRun:
                  description: When the latest run was created.
                  nullable: true
                  type: string
                  format: date-time
                lastRunName:
                  description: That run's name.
                  type: string
                pastSuccessfulRunNames:
                  description: The completed runs that are kept, newest first.
                  type: array
                  items:
                    type: string
                pastFailedRunNames:
                  description: The failed runs that are kept, newest first.
                  type: array
                  items:
                    type: string
                recentRuns:
                  description: With history or sizing, the latest 14 runs that have ended, oldest first.
                  type: array
                  items:
                    type: object
                    required:
                      - name
                      - submissionID
                      - state
                      - startTime
                      - endTime
                    properties:
                      name:
                        type: string
                        description: The run's name. It may have been deleted since.
                      submissionID:
                        type: string
                        description: The id of its last attempt.
                      state:
                        type: string
                        description: COMPLETED or FAILED.
                      startTime:
                        type: string
                        format: date-time
                        description: When that attempt began.
                      endTime:
                        type: string
                        format: date-time
                        description: When it ended.
                      history:
                        description: Where the history server has it.
                        type: object
                        required:
                          - url
                          - server
                        properties:
                          url:
                            type: string
                            description: Its Spark UI there, for a browser. Until appId is known, the server's list.
                          server:
                            type: string
                            description: The server's URL, as the operator reaches it.
                          appId:
                            description: Spark's id for it. Under a master other than Kubernetes, it is known only after the end.
                            type: string
                      executor:
                        description: With sizing, what it had; if it ran out of memory, what it had then.
                        type: object
                        properties:
                          memory:
                            description: The heap of each executor.
                            type: string
                          memoryOverhead:
                            description: Its overhead.
                            type: string
                          instances:
                            description: How many there are.
                            type: integer
                            format: int32
                      ranOutOf:
                        description: "What its executors ran out of. Unknown: they failed it, perhaps for want of memory."
                        type: array
                        items:
                          type: string
                          enum:
                            - memory
                            - memoryOverhead
                            - unknown
                      peaks:
                        description: With sizing, what its executors needed, once the history server has said.
                        type: object
                        properties:
                          memoryMiB:
                            description: The highest peak of a heap, or the heap that Spark needs for what it held.
                            type: integer
                            format: int64
                          memoryOverheadMiB:
                            description: The most that an executor's processes held beside it.
                            type: integer
                            format: int64
                          busyExecutors:
                            description: How many were busy on average while stages ran.
                            type: number
                          usableExecutors:
                            description: How many the widest stage had tasks for.
                            type: integer
                            format: int64
                          hasSpilled:
                            description: A task spilled to disk.
                            type: boolean
                          isTruncated:
                            description: The history server lacks part of the run, so it may have needed more.
                            type: boolean
                sizing:
                  description: The executors' sizes that spec.sizing has come to.
                  type: object
                  required:
                    - reason
                    - observedTemplate
                    - since
                  properties:
                    memory:
                      description: The heap of each executor.
                      type: string
                    memoryOverhead:
                      description: Its overhead.
                      type: string
                    instances:
                      description: How many there are.
                      type: integer
                      format: int32
                    reason:
                      type: string
                      description: Why they last changed.
                    observedTemplate:
                      type: string
                      description: The template's sizes that they started from.
                    since:
                      type: string
                      format: date-time
                      description: When that was. Earlier runs do not count.
                observedSchedule:
                  description: The schedule and time zone that nextRun comes from.
                  type: string
                observedGeneration:
                  description: The generation of the spec that this status answers.
                  type: integer
                  format: int64
                conditions:
                  description: Ready, and Stalled while it is invalid.
                  type: array
                  items:
                    type: object
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - lastTransitionTime
                    properties:
                      type:
                        type: string
                        description: Ready, Reconciling, Stalled, Complete, Failed, HasWarnings, SidecarsRunning, StreamsHealthy or StartTimed.
                      status:
                        type: string
                        enum:
                          - "True"
                          - "False"
                          - Unknown
                        description: Whether it holds.
                      reason:
                        type: string
                        description: Why, in one word.
                      message:
                        type: string
                        description: Why, in a sentence.
                      lastTransitionTime:
                        type: string
                        format: date-time
                        description: When its status last changed.
              default:
                observedGeneration: -1
