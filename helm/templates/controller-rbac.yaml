{{- define "firesteel.controllerRules" -}}
- apiGroups: [sparkoperator.k8s.io]
  resources: [sparkapplications]
  verbs: [get, list, watch, create, patch, delete]
- apiGroups: [sparkoperator.k8s.io]
  resources: [scheduledsparkapplications, sparkconnects]
  verbs: [get, list, watch]
- apiGroups: [sparkoperator.k8s.io]
  resources: [sparkapplications/status, scheduledsparkapplications/status, sparkconnects/status]
  verbs: [patch]
- apiGroups: [sparkoperator.k8s.io]
  resources: [sparkapplications/finalizers, scheduledsparkapplications/finalizers, sparkconnects/finalizers]
  verbs: [update]
- apiGroups: [""]
  resources: [pods]
  verbs: [get, list, watch, create, patch, delete]
- apiGroups: [""]
  resources: [pods/log]
  verbs: [get]
- apiGroups: [""]
  resources: [configmaps]
  verbs: [get, list, create, patch, delete]
- apiGroups: [""]
  resources: [services]
  verbs: [get, list, watch, create, patch, delete]
- apiGroups: [networking.k8s.io]
  resources: [ingresses, networkpolicies]
  verbs: [get, list, watch, create, patch, delete]
- apiGroups: [policy]
  resources: [poddisruptionbudgets]
  verbs: [get, list, watch, create, patch, delete]
{{- if .Values.controller.uiIngress.gateway }}
- apiGroups: [gateway.networking.k8s.io]
  resources: [httproutes]
  verbs: [get, list, watch, create, patch, delete]
{{- end }}
{{- if .Values.controller.batchScheduler.enable }}
- apiGroups: [scheduling.volcano.sh, scheduling.x-k8s.io]
  resources: [podgroups]
  verbs: [create, delete]
{{- end }}
- apiGroups: [""]
  resources: [persistentvolumeclaims]
  verbs: [list, create, delete]
- apiGroups: [""]
  resources: [events]
  verbs: [list, create]
{{- if .Values.controller.rbac.readSecrets }}
- apiGroups: [""]
  resources: [secrets]
  verbs: [get]
{{- else if .Values.history.secret }}
{{- /* Drivers have its values, which a diagnosis must mask. */}}
- apiGroups: [""]
  resources: [secrets]
  resourceNames: [{{ .Values.history.secret | quote }}]
  verbs: [get]
{{- end }}
{{- if .Values.controller.keepLogs }}
- apiGroups: [""]
  resources: [secrets]
  verbs: [create]
{{- end }}
{{- if .Values.spark.jobNamespaceSelector }}
- apiGroups: [""]
  resources: [namespaces]
  verbs: [get, list, watch]
{{- else if not (include "firesteel.isClusterWide" .) }}
{{- /* In a Role this covers its own namespace alone, whose deletion the operator must see before the Role goes. */}}
- apiGroups: [""]
  resources: [namespaces]
  verbs: [get, watch]
{{- end }}
{{- end }}

{{- define "firesteel.leaseRules" -}}
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  verbs: [create]
- apiGroups: [coordination.k8s.io]
  resources: [leases]
  resourceNames: [{{ include "firesteel.controller" . }}-lock]
  verbs: [get, update]
{{- end }}

{{- $name := include "firesteel.controller" . }}
{{- $account := include "firesteel.controllerAccount" . }}
{{- if .Values.controller.serviceAccount.create }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "firesteel.metadata" (list . $account .Release.Namespace) | nindent 2 }}
  {{- with .Values.controller.serviceAccount.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
{{- if .Values.controller.rbac.create }}
{{- $to := dict "root" . "account" $account "accountNamespace" .Release.Namespace }}
{{- range include "firesteel.isClusterWide" . | empty | ternary (uniq .Values.spark.jobNamespaces) (list "") }}
{{ include "firesteel.grant" (merge (dict "name" $name "namespace" . "rules" (include "firesteel.controllerRules" $)) $to) }}
{{- end }}
{{- if .Values.controller.leaderElection.enable }}
{{ include "firesteel.grant" (merge (dict "name" (printf "%s-lock" $name) "namespace" .Release.Namespace "rules" (include "firesteel.leaseRules" .)) $to) }}
{{- end }}
{{- end }}
