# Generated from src/api by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: sparkapplications.sparkoperator.k8s.io
  annotations:
    api-approved.kubernetes.io: unapproved, serves the API of kubeflow/spark-operator
spec:
  group: sparkoperator.k8s.io
  scope: Namespaced
  names:
    kind: SparkApplication
    listKind: SparkApplicationList
    plural: sparkapplications
    singular: sparkapplication
    shortNames:
      - sparkapp
  versions:
    - name: v1beta2
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Suspend
          type: boolean
          jsonPath: .spec.suspend
        - name: Status
          type: string
          jsonPath: .status.applicationState.state
        - name: Attempts
          type: string
          jsonPath: .status.executionAttempts
        - name: Start
          type: string
          jsonPath: .status.lastSubmissionAttemptTime
        - name: Finish
          type: string
          jsonPath: .status.terminationTime
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
        - name: Reason
          type: string
          jsonPath: .status.diagnosis.reason
        - name: Message
          type: string
          jsonPath: .status.diagnosis.message
          priority: 1
        - name: Remedy
          type: string
          jsonPath: .status.diagnosis.remedy
          priority: 1
      schema:
        openAPIV3Schema:
          description: A Spark job. Firesteel submits it, follows it, restarts it by its policy and cleans up after it.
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
                - type
                - mainApplicationFile
              description: The Spark job to run.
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
                        --default-service-account. Executors default to the driver's, unless that is from its template.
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
                        --default-service-account. Executors default to the driver's, unless that is from its template.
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
                    || has(self.restartPolicy) && has(self.restartPolicy.type) && self.restartPolicy.type == 'Never'))"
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
            status:
              type: object
              required:
                - applicationState
                - driverInfo
              description: What the operator has observed. Only the operator writes it.
              properties:
                applicationState:
                  type: object
                  required:
                    - state
                  description: Where the application stands.
                  properties:
                    state:
                      type: string
                      description: One of SUBMITTED, RUNNING, SUCCEEDING, COMPLETED, FAILING, SUBMISSION_FAILED, FAILED, PENDING_RERUN,
                        INVALIDATING, SUSPENDING, SUSPENDED, RESUMING, UNKNOWN.
                    errorMessage:
                      description: Why the attempt failed.
                      type: string
                diagnosis:
                  description: What is wrong or awaited, and what to do.
                  type: object
                  required:
                    - reason
                    - message
                  properties:
                    reason:
                      type: string
                      description: One word for the kind of trouble.
                    message:
                      type: string
                      description: What happened.
                    remedy:
                      description: What to do about it.
                      type: string
                conditions:
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - type
                  description: Ready is always there. Reconciling, Stalled, Complete, Failed, HasWarnings and SidecarsRunning are there
                    while they are true, StreamsHealthy while a stream runs, and StartTimed once the attempt has a pod.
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
                observedGeneration:
                  description: The generation of the spec that this status answers.
                  type: integer
                  format: int64
                submissionID:
                  description: The id of the latest attempt.
                  type: string
                sparkApplicationId:
                  description: Spark's own id for that attempt.
                  type: string
                externalId:
                  description: The job's id in a cluster manager other than Kubernetes.
                  type: string
                trackingUrl:
                  description: That job's page in its manager.
                  type: string
                submissionAttempts:
                  description: Attempts since the last edit or rerun.
                  type: integer
                  format: int32
                executionAttempts:
                  description: Those of them that got a driver pod.
                  type: integer
                  format: int32
                lastSubmissionAttemptTime:
                  description: When the latest attempt began.
                  nullable: true
                  type: string
                  format: date-time
                terminationTime:
                  description: When its end was recorded.
                  nullable: true
                  type: string
                  format: date-time
                driverInfo:
                  type: object
                  description: Where to find the driver.
                  properties:
                    podName:
                      description: The driver pod's name.
                      type: string
                    webUIServiceName:
                      description: The Spark UI's Service.
                      type: string
                    webUIPort:
                      description: That Service's port.
                      type: integer
                      format: int32
                    webUIAddress:
                      description: That Service's address.
                      type: string
                    webUIIngressName:
                      description: The Spark UI's Ingress or HTTPRoute.
                      type: string
                    webUIIngressAddress:
                      description: The URL that it serves.
                      type: string
                executorState:
                  description: "PENDING, RUNNING, COMPLETED, FAILED or UNKNOWN by pod name: the live executors, and the latest that
                    ended."
                  type: object
                  additionalProperties:
                    type: string
                attempts:
                  description: The latest 10 attempts, oldest first.
                  type: array
                  items:
                    type: object
                    required:
                      - number
                      - submissionID
                      - podName
                      - startTime
                    properties:
                      number:
                        type: integer
                        description: Counts from 1 over the application's whole life.
                        format: int64
                      submissionID:
                        type: string
                        description: The attempt's id. The names of its objects derive from it.
                      podName:
                        type: string
                        description: The driver pod's name.
                      podUID:
                        description: The driver pod's uid, once it exists.
                        type: string
                      startTime:
                        type: string
                        format: date-time
                        description: When the attempt was recorded.
                      scheduledTime:
                        description: When its pod got a node. Only with history.
                        type: string
                        format: date-time
                      runningTime:
                        description: When the driver started.
                        type: string
                        format: date-time
                      endTime:
                        description: When the outcome was recorded.
                        type: string
                        format: date-time
                      outcome:
                        description: "How it ended. Refused: the spec was invalid. Superseded: an edit or a rerun took its place."
                        type: string
                        enum:
                          - Succeeded
                          - Failed
                          - SubmissionFailed
                          - Refused
                          - Killed
                          - Superseded
                          - Suspended
                      exitCode:
                        description: The exit code of the driver's Spark container.
                        type: integer
                        format: int32
                      diagnosis:
                        description: Why it failed.
                        type: object
                        required:
                          - reason
                          - message
                        properties:
                          reason:
                            type: string
                            description: One word for the kind of trouble.
                          message:
                            type: string
                            description: What happened.
                          remedy:
                            description: What to do about it.
                            type: string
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
                      remote:
                        description: For a driver that runs under another cluster manager.
                        type: object
                        properties:
                          id:
                            description: The job's id under that manager.
                            type: string
                          url:
                            description: Its tracking URL.
                            type: string
                          mayHaveBeenSubmitted:
                            description: A pod that has ended got as far as submitting, or may have.
                            type: boolean
                          isOver:
                            description: The job has ended, been stopped or been abandoned.
                            type: boolean
                          storedPodHash:
                            description: The hash of the pod, kept in the attempt's ConfigMap, that further pods are made from.
                            type: string
                          podsEnded:
                            description: How many pods have followed it and ended.
                            type: integer
                            format: int64
                          lastEndedPodUID:
                            description: The latest of them.
                            type: string
                          lastEndedTime:
                            description: When that one ended.
                            type: string
                            format: date-time
                      podGroupVersion:
                        description: The API version of its PodGroup, under a gang scheduler that has them.
                        type: string
                      failedExecutors:
                        description: How many of its executors failed.
                        type: integer
                        format: int64
                      lastExecutorFailure:
                        description: Why the latest of them failed, of those that have a cause of their own.
                        type: object
                        required:
                          - reason
                          - message
                        properties:
                          reason:
                            type: string
                            description: One word for the kind of trouble.
                          message:
                            type: string
                            description: What happened.
                          remedy:
                            description: What to do about it.
                            type: string
                series:
                  description: What the operator remembers across the attempts of one spec.
                  type: object
                  required:
                    - generation
                  properties:
                    generation:
                      type: integer
                      description: The newest generation of the spec that was accepted.
                      format: int64
                    refusedGeneration:
                      description: A later generation that was refused. Only an edit or a rerun replaces it.
                      type: integer
                      format: int64
                    specHash:
                      description: A hash of that spec's fields that shape the pods.
                      type: string
                    unhashedValues:
                      description: "What that hash leaves out, such as memory: 1g or an empty list, as JSON by path. It may outrank a
                        default."
                      type: object
                      additionalProperties:
                        type: string
                    podsHash:
                      description: A hash of the latest attempt's pods and properties. An edit that keeps it restarts nothing.
                      type: string
                    kill:
                      description: The value of the firesteel.dev/kill annotation that was last acted on.
                      type: string
                    rerun:
                      description: The value of the firesteel.dev/rerun annotation that was last acted on.
                      type: string
                    failures:
                      description: Failed runs, counted against onFailureRetries.
                      type: integer
                      format: int64
                    submissionFailures:
                      description: Refused submissions, counted against onSubmissionFailureRetries.
                      type: integer
                      format: int64
                    consecutiveFailures:
                      description: Failures since the last healthy spell. They set the back-off.
                      type: integer
                      format: int64
                    driverMemoryFactor:
                      description: What onOutOfMemory has multiplied the driver's memory by.
                      type: number
                    executorMemoryFactor:
                      description: What onOutOfMemory has multiplied the executors' memory by.
                      type: number
              default:
                observedGeneration: -1
                applicationState:
                  state: SUBMITTED
                driverInfo: {}
