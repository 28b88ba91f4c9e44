{{- define "firesteel.jobRules" -}}
- apiGroups: [""]
  resources: [pods, configmaps, services, persistentvolumeclaims]
  verbs: [get, list, watch, create, update, patch, delete, deletecollection]
{{- end }}

{{- $account := include "firesteel.jobAccount" . }}
{{- $values := .Values.spark.serviceAccount }}
{{- range include "firesteel.accountNamespaces" . | fromJsonArray }}
{{- if $values.create }}
---
apiVersion: v1
kind: ServiceAccount
automountServiceAccountToken: {{ $values.automountServiceAccountToken }}
metadata:
  {{- include "firesteel.metadata" (list $ $account .) | nindent 2 }}
  annotations: {{- merge (deepCopy ($values.annotations | default dict)) (include "firesteel.kept" $ | fromYaml) | toYaml | nindent 4 }}
{{- end }}
{{- if $.Values.spark.rbac.create }}
{{ include "firesteel.grant" (dict "root" $ "name" $account "namespace" . "rules" (include "firesteel.jobRules" $) "account" $account "accountNamespace" . "isKept" true) }}
{{- end }}
{{- end }}
