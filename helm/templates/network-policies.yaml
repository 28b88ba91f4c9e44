{{- $all := .Values.networkPolicy }}
{{- if $all.operator.create }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "firesteel.metadata" (list . (include "firesteel.controller" .) .Release.Namespace) | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- include "firesteel.selector" . | nindent 6 }}
  policyTypes: [Ingress]
  {{- /* A rule with no peers would admit everyone. The kubelet's probes need none. */}}
  {{- if and $all.operator.from .Values.prometheus.metrics.enable }}
  ingress:
    - from: {{- toYaml $all.operator.from | nindent 8 }}
      ports:
        - port: {{ int .Values.prometheus.metrics.port }}
  {{- end }}
{{- end }}

{{- range $name, $connectLabel := dict "drivers" "DoesNotExist" "connect" "Exists" }}
{{- $policy := get $all $name }}
{{- $ours := dict "key" "sparkoperator.k8s.io/launched-by-spark-operator" "operator" "In" "values" (list "true") }}
{{- $pods := dict "matchExpressions" (list $ours (dict "key" "sparkoperator.k8s.io/connect-name" "operator" $connectLabel)) }}
{{- range ternary (include "firesteel.accountNamespaces" $ | fromJsonArray) list $policy.create }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "firesteel.metadata" (list $ (printf "%s-%s" (include "firesteel.fullname" $) $name) .) | nindent 2 }}
  annotations: {{- include "firesteel.kept" $ | nindent 4 }}
spec:
  podSelector: {{- toYaml $pods | nindent 4 }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: {{- toYaml $pods | nindent 12 }}
    {{- with $policy.from }}
    - from: {{- toYaml . | nindent 8 }}
      {{- /* The operator's own policy admits them to a server that listens on another. */}}
      {{- if eq $name "connect" }}
      ports:
        - port: 15002
      {{- end }}
    {{- end }}
{{- end }}
{{- end }}
