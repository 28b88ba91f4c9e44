{{- define "firesteel.historyReaderRules" -}}
- apiGroups: [""]
  resources: [services]
  resourceNames: [{{ include "firesteel.history" . }}]
  verbs: [get]
- apiGroups: [""]
  resources: [pods]
  verbs: [list]
- apiGroups: [""]
  resources: [pods/portforward]
  resourceNames: [{{ include "firesteel.history" . }}-0]
  verbs: [get, create]
{{- end }}

{{- $h := .Values.history }}
{{- $settings := include "firesteel.historySettings" . | fromJson }}
{{- if and $settings.dir (not $h.existingServer) }}
{{- $name := include "firesteel.history" . }}
{{- $metadata := include "firesteel.metadata" (list . $name $settings.namespace) }}
{{- $selector := dict "app.kubernetes.io/name" "firesteel-history" "app.kubernetes.io/instance" .Release.Name }}

{{- $properties := dict "spark.master" "local" "spark.driver.memory" "1g" "spark.jars.ivy" "/tmp/ivy" }}
{{- range $key, $value := dict "fs.logDirectory" $settings.dir "store.path" "/tmp/store" "store.maxDiskUsage" "5g" "retainedApplications" "10" }}
{{- $_ := set $properties (printf "spark.history.%s" $key) $value }}
{{- end }}
{{- /* StartHistoryServer.java goes by these, in the place of Spark's cleaner. */}}
{{- $coversAll := not (has $settings.retention (list "" "off")) }}
{{- $_ := set $properties "spark.history.fs.cleaner.enabled" (toString $coversAll) }}
{{- if $coversAll }}{{ $_ := set $properties "spark.history.fs.cleaner.maxAge" $settings.retention }}{{ end }}
{{- $_ := set $properties "spark.firesteel.history.cleaner.ownLogs" (toString (empty $settings.retention)) }}
{{- /* Spark's 1,000 and 100 would hide a large job's spills and peaks. src/report/gaps.ts knows the second number. */}}
{{- range $key := list "retainedStages" "retainedDeadExecutors" }}{{ $_ := set $properties (printf "spark.ui.%s" $key) "10000" }}{{ end }}
{{- range $key, $value := $settings.hadoopConf }}{{ $_ := set $properties (printf "spark.hadoop.%s" $key) $value }}{{ end }}
{{- /* As src/spark/model/images.ts has it for jobs. */}}
{{- $minor := regexReplaceAll "^(?:(?:docker\\.io/)?spark|(?:.+/)?(?:library|apache)/spark):(\\d+\\.\\d+)\\..*" $h.server.image "${1}" }}
{{- with and (hasPrefix "s3a://" $settings.dir) (get (dict "3.5" "3.3.4" "4.0" "3.4.1" "4.1" "3.4.2" "4.2" "3.5.0" "4.3" "3.5.0") $minor) }}
{{- $_ := set $properties "spark.jars.packages" (printf "org.apache.hadoop:hadoop-aws:%s" .) }}
{{- end }}
{{- with regexReplaceAll "^https?://[^/]*|/+$" $h.publicUrl "" }}{{ $_ := set $properties "spark.ui.proxyBase" . }}{{ end }}
{{- range $key, $value := $h.server.properties }}
{{- if include "firesteel.isSecretProperty" (list $key $value) }}
{{- fail (printf "history.server.properties: %s would be in clear in a ConfigMap; give history.server.env a variable from a Secret, and write ${env.NAME} for Hadoop or ${env:NAME} for Spark" $key) }}
{{- end }}
{{- $_ := set $properties $key $value }}
{{- end }}
{{- $file := include "firesteel.propertiesFile" $properties }}
{{- $program := include "firesteel.historyProgram" . }}

{{- $env := $h.server.env }}
{{- range $variable, $key := $settings.variables }}
{{- $env = append $env (dict "name" $variable "valueFrom" (dict "secretKeyRef" (dict "name" $h.secret "key" $key))) }}
{{- end }}
{{- $volumes := concat (list (dict "name" "conf" "configMap" (dict "name" $name)) (dict "name" "tmp" "emptyDir" dict)) $h.server.volumes }}
{{- $mounts := concat (list (dict "name" "conf" "mountPath" "/etc/history") (dict "name" "tmp" "mountPath" "/tmp")) $h.server.volumeMounts }}
{{- if $h.claim }}
{{- $volumes = append $volumes (dict "name" "event-logs" "persistentVolumeClaim" (dict "claimName" $h.claim)) }}
{{- $mounts = append $mounts (dict "name" "event-logs" "mountPath" (trimPrefix "file://" $settings.dir) "subPath" "event-logs") }}
{{- end }}

{{- $security := dict "runAsNonRoot" true "seccompProfile" (dict "type" "RuntimeDefault") }}
{{- if not (ternary .Values.controller.openshift (.Capabilities.APIVersions.Has "security.openshift.io/v1") (kindIs "bool" .Values.controller.openshift)) }}
{{- $security = merge $security (dict "runAsUser" 185 "runAsGroup" 185 "fsGroup" 185 "fsGroupChangePolicy" "OnRootMismatch") }}
{{- end }}
{{- range $key, $value := $h.server.podSecurityContext }}{{ $_ := set $security $key $value }}{{ end }}
---
apiVersion: v1
kind: ServiceAccount
automountServiceAccountToken: false
metadata:
  {{- $metadata | nindent 2 }}
  {{- with $h.server.serviceAccount.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- $metadata | nindent 2 }}
data:
  spark.properties: {{ $file | toJson }}
  StartHistoryServer.java: {{ $program | toJson }}
---
apiVersion: v1
kind: Service
metadata:
  {{- $metadata | nindent 2 }}
spec:
  selector: {{- toYaml $selector | nindent 4 }}
  ports:
    - { name: http, port: 18080, targetPort: http }
---
{{- /* Its pod has a fixed name, so that a role can allow port-forwarding to it alone. */}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- $metadata | nindent 2 }}
spec:
  serviceName: {{ $name }}
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- toYaml $selector | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (deepCopy $selector) (include "firesteel.labels" . | fromYaml) | toYaml | nindent 8 }}
      annotations:
        checksum/properties: {{ sha256sum (print $file $program) }}
    spec:
      serviceAccountName: {{ $name }}
      enableServiceLinks: false
      terminationGracePeriodSeconds: 10
      securityContext: {{- toYaml $security | nindent 8 }}
      containers:
        - name: history-server
          image: {{ $h.server.image | quote }}
          workingDir: /tmp
          {{- /* spark-submit fetches the packages that a stock image lacks. Janino, which Spark ships, needs no JDK. */}}
          {{- /* The image's entrypoint runs spark-submit for "driver", and only then gives an unknown user a name. */}}
          args:
            - driver
            - --properties-file=/etc/history/spark.properties
            - --class=org.codehaus.janino.SimpleCompiler
            - spark-internal
            - /etc/history/StartHistoryServer.java
            - StartHistoryServer
          {{- with $env }}
          env: {{- toYaml . | nindent 12 }}
          {{- end }}
          resources: {{- toYaml $h.server.resources | nindent 12 }}
          volumeMounts: {{- toYaml $mounts | nindent 12 }}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          terminationMessagePolicy: FallbackToLogsOnError
          ports:
            - { name: http, containerPort: 18080 }
          readinessProbe:
            httpGet: { path: /api/v1/version, port: http }
            periodSeconds: 3
            timeoutSeconds: 10
      volumes: {{- toYaml $volumes | nindent 8 }}
      {{- with $h.server.pullSecrets }}
      imagePullSecrets: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- range $field := list "nodeSelector" "tolerations" "affinity" }}
      {{- with get $h.server $field }}
      {{ $field }}: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- end }}
{{- if $h.server.networkPolicy.create }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- $metadata | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- toYaml $selector | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: {{ .Release.Namespace | quote }} }
          podSelector:
            matchLabels: {{- include "firesteel.selector" . | nindent 14 }}
        {{- with $h.server.networkPolicy.from }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
{{- end }}
{{- $reader := include "firesteel.metadata" (list . (printf "%s-reader" $name) $settings.namespace) }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- $reader | nindent 2 }}
rules:
  {{- include "firesteel.historyReaderRules" . | nindent 2 }}
{{- with $h.readers }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- $reader | nindent 2 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: {{ $name }}-reader
subjects: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
