{{/* As kubeflow/spark-operator's chart computes it, so that the jobs' service account keeps its name. */}}
{{- define "firesteel.fullname" -}}
{{- $name := .Values.nameOverride | default "spark-operator" -}}
{{- $isNamed := or (contains $name .Release.Name) (contains "firesteel" .Release.Name) -}}
{{- .Values.fullnameOverride | default (ternary .Release.Name (printf "%s-%s" .Release.Name $name) $isNamed) | trunc 47 | trimSuffix "-" -}}
{{- end }}

{{- define "firesteel.controller" -}}
{{ include "firesteel.fullname" . }}-controller
{{- end }}

{{- define "firesteel.controllerAccount" -}}
{{ .Values.controller.serviceAccount.name | default (include "firesteel.controller" .) }}
{{- end }}

{{- define "firesteel.jobAccount" -}}
{{ .Values.spark.serviceAccount.name | default (printf "%s-spark" (include "firesteel.fullname" .)) }}
{{- end }}

{{/* The namespaces that are known to run jobs, as JSON. */}}
{{- define "firesteel.accountNamespaces" -}}
{{- $spark := .Values.spark }}
{{- $listed := compact $spark.jobNamespaces | default (ternary (list "default") list (empty $spark.jobNamespaceSelector)) }}
{{- concat $listed $spark.serviceAccount.extraNamespaces | uniq | toJson }}
{{- end }}

{{- define "firesteel.selector" -}}
app.kubernetes.io/name: firesteel
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "firesteel.labels" -}}
{{- $own := dict "app.kubernetes.io/version" .Chart.AppVersion | merge (include "firesteel.selector" . | fromYaml) -}}
{{ merge $own .Values.commonLabels | toYaml }}
{{- end }}

{{/* The metadata of an object: (list $ name namespace), and optionally more labels. */}}
{{- define "firesteel.metadata" -}}
name: {{ index . 1 | quote }}
{{- with index . 2 }}
namespace: {{ . | quote }}
{{- end }}
labels:
  {{- $more := ternary (last .) dict (eq (len .) 4) }}
  {{- merge (include "firesteel.labels" (first .) | fromYaml) $more | toYaml | nindent 2 }}
{{- end }}

{{/* Non-empty if the operator needs rights beyond a list of namespaces. */}}
{{- define "firesteel.isClusterWide" -}}
{{- if or .Values.spark.jobNamespaceSelector (empty .Values.spark.jobNamespaces) (has "" .Values.spark.jobNamespaces) }}true{{ end -}}
{{- end }}

{{/* The annotations by which Helm, Argo CD and Flux leave an object when they remove the operator. */}}
{{- define "firesteel.kept" -}}
helm.sh/resource-policy: keep
argocd.argoproj.io/sync-options: Prune=false,Delete=false
kustomize.toolkit.fluxcd.io/prune: disabled
{{- end }}

{{/*
A Role or ClusterRole of a name, and its binding: (dict "root" "name" "namespace" "rules" "account" "accountNamespace"),
and optionally "labels" and "isKept".
*/}}
{{- define "firesteel.grant" -}}
{{- $metadata := include "firesteel.metadata" (list .root .name .namespace (.labels | default dict)) -}}
{{- if .isKept }}{{ $metadata = printf "%s\nannotations:%s" $metadata (include "firesteel.kept" . | nindent 2) }}{{ end -}}
{{- $kind := ternary "ClusterRole" "Role" (empty .namespace) -}}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}
metadata:
  {{- $metadata | nindent 2 }}
rules:
  {{- .rules | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
metadata:
  {{- $metadata | nindent 2 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: {{ $kind }}
  name: {{ .name | quote }}
subjects:
  - kind: ServiceAccount
    name: {{ .account | quote }}
    namespace: {{ .accountNamespace | quote }}
{{- end }}

{{/* A map as a Java properties file. */}}
{{- define "firesteel.propertiesFile" -}}
{{- range $key, $value := . }}
{{ regexReplaceAll "[\\\\ =:#!]" $key "\\${0}" }}={{ $value | replace "\\" "\\\\" | replace "\n" "\\n" | replace "\r" "\\r" }}
{{- end }}
{{- end }}
