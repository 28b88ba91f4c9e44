# Generated from src/api by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: sparkconnects.sparkoperator.k8s.io
  annotations:
    api-approved.kubernetes.io: unapproved, serves the API of kubeflow/spark-operator
spec:
  group: sparkoperator.k8s.io
  scope: Namespaced
  names:
    kind: SparkConnect
    listKind: SparkConnectList
    plural: sparkconnects
    singular: sparkconnect
    shortNames:
      - sparkconn
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Status
          type: string
          jsonPath: .status.state
        - name: Service
          type: string
          jsonPath: .status.server.serviceName
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
        - name: Reason
          type: string
          jsonPath: .status.diagnosis.reason
      schema:
        openAPIV3Schema:
          description: A Spark Connect server that is kept running.
          type: object
          required:
            - metadata
            - spec
          x-kubernetes-validations:
            - rule: size(self.metadata.name) <= 56
              message: metadata.name must have at most 56 characters, because it becomes a label of the pods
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
                - sparkVersion
                - server
                - executor
              description: The server to keep running.
              properties:
                sparkVersion:
                  type: string
                  minLength: 1
                  description: The Spark version of the image.
                image:
                  description: The image of driver and executors.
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
                server:
                  type: object
                  description: The server's pod. Its service account, from its template or the operator's default, must be allowed to
                    manage pods.
                  properties:
                    cores:
                      description: Spark's cores, and the CPU request. Default 1.
                      type: integer
                      format: int32
                      minimum: 1
                    memory:
                      description: The Java heap. The container asks for this plus the overhead. Default 1g.
                      maxLength: 32
                      x-kubernetes-validations:
                        - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                          message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                      x-kubernetes-int-or-string: true
                    template:
                      description: A PodTemplateSpec to start from. Its Spark container's image wins over spec.image.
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
                    service:
                      description: A Service to start from. Its selector is replaced. One that leaves the cluster has the ports that it lists,
                        or else 15002; the ports of any other are replaced. Default name <name>-server.
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                      properties:
                        metadata:
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                          properties:
                            name:
                              type: string
                            labels:
                              type: object
                              additionalProperties:
                                type: string
                            annotations:
                              type: object
                              additionalProperties:
                                type: string
                        spec:
                          type: object
                          x-kubernetes-preserve-unknown-fields: true
                executor:
                  type: object
                  description: The executors' pods.
                  properties:
                    cores:
                      description: Spark's cores, and the CPU request. Default 1.
                      type: integer
                      format: int32
                      minimum: 1
                    memory:
                      description: The Java heap. The container asks for this plus the overhead. Default 1g.
                      maxLength: 32
                      x-kubernetes-validations:
                        - rule: "type(self) == int ? self >= 0 : self.matches('^ *([0-9]+|[0-9]*[.][0-9]+) ?([kKmMgGtTpP][iI]?)?[bB]? *$')"
                          message: must be a size such as 512m, 2g, 1.5g or 2Gi; a bare number means MiB
                      x-kubernetes-int-or-string: true
                    template:
                      description: A PodTemplateSpec to start from. Its Spark container's image wins over spec.image.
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
                    instances:
                      description: The number of executors. Default 1.
                      type: integer
                      format: int32
                      minimum: 0
            status:
              type: object
              description: What the operator has observed. Only the operator writes it.
              properties:
                state:
                  description: Ready, NotReady, or Failed if the first spec is refused or the server was killed.
                  type: string
                server:
                  description: Where to find the server.
                  type: object
                  properties:
                    podName:
                      description: The server's pod.
                      type: string
                    podIp:
                      description: That pod's address.
                      type: string
                    serviceName:
                      description: The Service for clients.
                      type: string
                executors:
                  description: How many executors there are, by their phase in lower case.
                  type: object
                  additionalProperties:
                    type: integer
                    format: int64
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
                startTime:
                  description: When the operator first saw it.
                  nullable: true
                  type: string
                  format: date-time
                lastUpdateTime:
                  description: When this status last changed.
                  nullable: true
                  type: string
                  format: date-time
                observedGeneration:
                  description: The generation of the spec that this status answers.
                  type: integer
                  format: int64
                conditions:
                  description: ServerPodReady and Ready are always there. Reconciling, Stalled and HasWarnings are there while they are
                    true.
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
