{{- /*
An account that outlasts the operator's removal by a moment. With it, the operator takes its finalizers off the jobs,
and then deletes these objects: src/operator/removal.ts.
*/ -}}

{{- /* Takes (list kind name). */}}
{{- define "firesteel.deletesItselfRules" -}}
- apiGroups: [rbac.authorization.k8s.io]
  resources: [{{ first . }}s]
  resourceNames: [{{ last . | quote }}]
  verbs: [get, delete]
- apiGroups: [rbac.authorization.k8s.io]
  resources: [{{ first . }}bindings]
  resourceNames: [{{ last . | quote }}]
  verbs: [patch, delete]
{{- end }}

{{- define "firesteel.releaseRules" -}}
- apiGroups: [""]
  resources: [pods]
  verbs: [list, patch]
- apiGroups: [sparkoperator.k8s.io]
  resources: [sparkapplications]
  verbs: [get, list, patch]
{{- $isClusterWide := include "firesteel.isClusterWide" . }}
{{- if $isClusterWide }}
- apiGroups: [""]
  resources: [namespaces]
  verbs: [list]
{{- end }}
{{ include "firesteel.deletesItselfRules" (list (ternary "role" "clusterrole" (empty $isClusterWide)) (printf "%s-release" (include "firesteel.controller" .))) }}
{{- end }}

{{- define "firesteel.removalRules" -}}
{{- $name := include "firesteel.controller" . -}}
- apiGroups: [apps]
  resources: [deployments]
  resourceNames: [{{ $name | quote }}]
  verbs: [get]
- apiGroups: [""]
  resources: [namespaces]
  verbs: [get]
- apiGroups: [""]
  resources: [serviceaccounts]
  resourceNames: [{{ printf "%s-removal" $name | quote }}]
  verbs: [patch, delete]
{{ include "firesteel.deletesItselfRules" (list "role" (printf "%s-removal" $name)) }}
{{- end }}

{{- define "firesteel.tokenRules" -}}
- apiGroups: [""]
  resources: [serviceaccounts/token]
  resourceNames: [{{ . | quote }}]
  verbs: [create]
{{- end }}

{{- if .Values.controller.rbac.create }}
{{- $name := include "firesteel.controller" . }}
{{- $account := printf "%s-removal" $name }}
{{- $home := .Release.Namespace }}
{{- $labels := dict "app.kubernetes.io/component" "removal" }}
{{- $to := dict "root" . "account" $account "accountNamespace" $home "labels" $labels "isKept" true }}
---
apiVersion: v1
kind: ServiceAccount
automountServiceAccountToken: false
metadata:
  {{- include "firesteel.metadata" (list . $account $home $labels) | nindent 2 }}
  annotations: {{- include "firesteel.kept" . | nindent 4 }}
{{ include "firesteel.grant" (merge (dict "name" $account "namespace" $home "rules" (include "firesteel.removalRules" .)) $to) }}
{{- range include "firesteel.isClusterWide" . | empty | ternary (uniq .Values.spark.jobNamespaces) (list "") }}
{{ include "firesteel.grant" (merge (dict "name" (printf "%s-release" $name) "namespace" . "rules" (include "firesteel.releaseRules" $)) $to) }}
{{- end }}
{{ include "firesteel.grant" (dict "root" . "name" (printf "%s-token" $name) "namespace" $home "rules" (include "firesteel.tokenRules" $account) "account" (include "firesteel.controllerAccount" .) "accountNamespace" $home) }}
{{- end }}
