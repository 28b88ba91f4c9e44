{{- define "firesteel.defaultProperties" -}}
{{- range $key, $value := .Values.controller.defaultProperties }}
{{- if include "firesteel.isSecretProperty" (list $key $value) }}
{{- fail (printf "controller.defaultProperties: %s would put a secret into every job's ConfigMap, which the view role may read. Keep it in a Secret, and name that in each job's spec.sparkConfFrom, or see docs/start/install.md#secrets-for-every-job" $key) }}
{{- end }}
{{- end }}
{{- include "firesteel.propertiesFile" .Values.controller.defaultProperties | trimPrefix "\n" | printf "%s\n" }}
{{- end }}

{{- $name := include "firesteel.controller" . }}
{{- $controller := .Values.controller }}
{{- $metrics := .Values.prometheus.metrics }}
{{- if and (gt (int $controller.replicas) 1) (not $controller.leaderElection.enable) }}
{{- fail "controller.replicas above 1 needs controller.leaderElection.enable" }}
{{- end }}
{{- if $controller.defaultProperties }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "firesteel.metadata" (list . $name .Release.Namespace) | nindent 2 }}
data:
  spark-defaults.conf: {{ include "firesteel.defaultProperties" . | toJson }}
{{- end }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "firesteel.metadata" (list . $name .Release.Namespace) | nindent 2 }}
spec:
  replicas: {{ int $controller.replicas }}
  {{- if not $controller.leaderElection.enable }}
  strategy:
    type: Recreate
  {{- end }}
  selector:
    matchLabels: {{- include "firesteel.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (include "firesteel.labels" . | fromYaml) $controller.labels | toYaml | nindent 8 }}
      {{- $annotations := deepCopy $controller.annotations }}
      {{- if and $metrics.enable (not .Values.prometheus.podMonitor.create) }}
      {{- $_ := merge $annotations (dict "prometheus.io/scrape" "true" "prometheus.io/port" (toString $metrics.port) "prometheus.io/path" "/metrics") }}
      {{- end }}
      {{- with $annotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "firesteel.controllerAccount" . | quote }}
      enableServiceLinks: false
      securityContext: {{- toYaml $controller.podSecurityContext | nindent 8 }}
      containers:
        - name: controller
          image: {{ printf "%s:%s" (list .Values.image.registry .Values.image.repository | compact | join "/") (.Values.image.tag | default .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args:
            - operator
            {{- if $controller.rbac.create }}
            - --deployment={{ $name }}
            {{- end }}
            - --log-level={{ $controller.logLevel }}
            - --workers={{ int $controller.workers }}
            - --kube-api-qps={{ int $controller.kubeAPIQPS }}
            - --kube-api-burst={{ int $controller.kubeAPIBurst }}
            {{- with .Values.spark.jobNamespaces }}
            - {{ printf "--namespaces=%s" (join "," .) | quote }}
            {{- end }}
            {{- with .Values.spark.jobNamespaceSelector }}
            - {{ printf "--namespace-selector=%s" . | quote }}
            {{- end }}
            {{- with $controller.defaultTimeToLiveSeconds }}
            - --default-time-to-live-seconds={{ int . }}
            {{- end }}
            {{- if $controller.defaultProperties }}
            - --default-properties=/etc/firesteel/spark-defaults.conf
            - --default-properties-sha256={{ include "firesteel.defaultProperties" . | sha256sum }}
            {{- end }}
            {{- with $controller.defaultImage }}
            - {{ printf "--default-image=%s" . | quote }}
            {{- end }}
            {{- if .Values.spark.serviceAccount.default }}
            - {{ printf "--default-service-account=%s" (include "firesteel.jobAccount" .) | quote }}
            {{- end }}
            {{- /* A CRD without our status is another operator's, and what that one ignored must not start. */}}
            {{- with and .Values.crds.install (lookup "apiextensions.k8s.io/v1" "CustomResourceDefinition" "" "sparkapplications.sparkoperator.k8s.io") }}
            {{- if not (dig "schema" "openAPIV3Schema" "properties" "status" "properties" "series" "" (last .spec.versions)) }}
            - --taken-over-at={{ dateInZone "2006-01-02T15:04:05Z" now "UTC" }}
            {{- else }}
            {{- /* An upgrade keeps it, as the first pods may never have started. */}}
            {{- range regexFindAll "--taken-over-at=[0-9TZ:-]+" (lookup "apps/v1" "Deployment" $.Release.Namespace $name | dig "spec" dict | toJson) 1 }}
            - {{ . }}
            {{- end }}
            {{- end }}
            {{- end }}
            {{- if $controller.defaultFastStart }}
            - --default-fast-start
            {{- end }}
            {{- if not $controller.keepLogs }}
            - --keep-logs=false
            {{- end }}
            {{- with include "firesteel.historyArgs" . }}
            {{- trim . | nindent 12 }}
            {{- end }}
            {{- with .Values.networkPolicy.connect.from }}
            - {{ printf "--server-peers=%s" (toJson .) | quote }}
            {{- end }}
            - --enable-ui-service={{ $controller.uiService.enable }}
            - --enable-driver-pdb={{ $controller.driverPodDisruptionBudget.enable }}
            - --enable-batch-scheduler={{ $controller.batchScheduler.enable }}
            {{- if kindIs "bool" $controller.openshift }}
            - --openshift={{ $controller.openshift }}
            {{- end }}
            {{- $ingress := $controller.uiIngress }}
            {{- if and $ingress.enable (not $ingress.urlFormat) }}
            {{- fail "controller.uiIngress.enable needs controller.uiIngress.urlFormat" }}
            {{- end }}
            {{- $texts := dict "ingress-url-format" (ternary $ingress.urlFormat "" $ingress.enable) "ingress-class-name" $ingress.ingressClassName "gateway" $ingress.gateway }}
            {{- $_ := set $texts "default-batch-scheduler" $controller.batchScheduler.default }}
            {{- $_ := set $texts "kube-scheduler-names" (join "," $controller.batchScheduler.kubeSchedulerNames) }}
            {{- range $flag, $value := dict "ingress-tls" $ingress.tls "ingress-annotations" $ingress.annotations }}
            {{- if $value }}{{ $_ := set $texts $flag (toJson $value) }}{{ end }}
            {{- end }}
            {{- range $flag, $value := $texts }}
            {{- if $value }}
            - {{ printf "--%s=%s" $flag $value | quote }}
            {{- end }}
            {{- end }}
            {{- if $controller.leaderElection.enable }}
            - --leader-election
            - --leader-election-lock-name={{ $name }}-lock
            - --leader-election-lease-duration={{ $controller.leaderElection.leaseDuration }}
            {{- end }}
            - --metrics-bind-address={{ ternary (printf ":%d" (int $metrics.port)) "0" $metrics.enable }}
            - {{ printf "--metrics-labels=%s" $metrics.labels | quote }}
            {{- range $flag, $value := dict "prefix" $metrics.prefix "job-submit-latency-buckets" $metrics.jobSubmitLatencyBuckets "job-start-latency-buckets" $metrics.jobStartLatencyBuckets }}
            {{- if $value }}
            - {{ printf "--metrics-%s=%s" $flag $value | quote }}
            {{- end }}
            {{- end }}
          ports:
            - name: health
              containerPort: 8081
            {{- if $metrics.enable }}
            - name: {{ $metrics.portName | quote }}
              containerPort: {{ int $metrics.port }}
            {{- end }}
          livenessProbe:
            httpGet: { path: /healthz, port: health }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: health }
            periodSeconds: 2
            timeoutSeconds: 5
          terminationMessagePolicy: FallbackToLogsOnError
          {{- range $field := list "securityContext" "resources" "env" "envFrom" }}
          {{- with get $controller $field }}
          {{ $field }}: {{- toYaml . | nindent 12 }}
          {{- end }}
          {{- end }}
          {{- $defaults := ternary list (list (dict "name" "default-properties" "mountPath" "/etc/firesteel")) (empty $controller.defaultProperties) }}
          {{- with concat $defaults $controller.volumeMounts }}
          volumeMounts: {{- toYaml . | nindent 12 }}
          {{- end }}
        {{- with $controller.sidecars }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- $defaults := ternary list (list (dict "name" "default-properties" "configMap" (dict "name" $name))) (empty $controller.defaultProperties) }}
      {{- with concat $defaults $controller.volumes }}
      volumes: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- range $field := list "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
      {{- with get $controller $field }}
      {{ $field }}: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- end }}
      topologySpreadConstraints:
        {{- $ownPods := dict "labelSelector" (dict "matchLabels" (include "firesteel.selector" . | fromYaml)) }}
        {{- range $controller.topologySpreadConstraints | default (list (dict "maxSkew" 1 "topologyKey" "kubernetes.io/hostname" "whenUnsatisfiable" "ScheduleAnyway")) }}
        {{- list (merge (deepCopy .) $ownPods) | toYaml | nindent 8 }}
        {{- end }}
{{- if and $controller.podDisruptionBudget.enable (gt (int $controller.replicas) 1) }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "firesteel.metadata" (list . $name .Release.Namespace) | nindent 2 }}
spec:
  {{- with $controller.podDisruptionBudget.minAvailable }}
  minAvailable: {{ . }}
  {{- else }}
  maxUnavailable: 1
  {{- end }}
  selector:
    matchLabels: {{- include "firesteel.selector" . | nindent 6 }}
{{- end }}
