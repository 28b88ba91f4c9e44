{{- $name := include "firesteel.fullname" . }}
{{- $prometheus := .Values.prometheus }}
{{- if $prometheus.podMonitor.create }}
{{- if not $prometheus.metrics.enable }}
{{- fail "prometheus.podMonitor.create needs prometheus.metrics.enable" }}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  {{- include "firesteel.metadata" (list . $name .Release.Namespace $prometheus.podMonitor.labels) | nindent 2 }}
spec:
  {{- with $prometheus.podMonitor.jobLabel }}
  jobLabel: {{ . | quote }}
  {{- end }}
  selector:
    matchLabels: {{- include "firesteel.selector" . | nindent 6 }}
  podMetricsEndpoints:
    {{- list (merge (dict "port" $prometheus.metrics.portName) $prometheus.podMonitor.podMetricsEndpoint) | toYaml | nindent 4 }}
{{- end }}
{{- if $prometheus.prometheusRule.create }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "firesteel.metadata" (list . $name .Release.Namespace $prometheus.prometheusRule.labels) | nindent 2 }}
spec:
  {{- .Files.Get "files/alerts.yaml" | nindent 2 }}
{{- end }}
{{- if .Values.grafanaDashboard.create }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "firesteel.metadata" (list . (printf "%s-dashboard" $name) .Release.Namespace .Values.grafanaDashboard.labels) | nindent 2 }}
data:
  firesteel.json: {{ .Files.Get "files/dashboard.json" | replace "(spark_" (printf "(%sspark_" (regexReplaceAll "\\W" $prometheus.metrics.prefix "_")) | toJson }}
{{- end }}
