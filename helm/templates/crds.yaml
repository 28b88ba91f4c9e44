{{- /* Templates rather than crds/, which Helm installs once and never upgrades. */ -}}
{{- if .Values.crds.install }}
{{- if .Values.crds.defaultStatus }}
{{- range (lookup "apps/v1" "Deployment" "" "").items }}
{{- $name := get (.metadata.labels | default dict) "app.kubernetes.io/name" }}
{{- if and .spec.replicas (has $name (list "spark-operator" "sparkoperator")) }}
{{- fail (printf "kubeflow/spark-operator runs as %s/%s, and starts no application that has a default status; stop it, or set crds.defaultStatus=false" .metadata.namespace .metadata.name) }}
{{- end }}
{{- end }}
{{- end }}
{{- range $path, $_ := .Files.Glob "files/crds/*.yaml" }}
{{- $crd := $.Files.Get $path | fromYaml }}
{{- $_ := merge $crd.metadata.annotations (include "firesteel.kept" $ | fromYaml) }}
{{- if not $.Values.crds.defaultStatus }}
{{- $_ := unset (first $crd.spec.versions).schema.openAPIV3Schema.properties.status "default" }}
{{- end }}
---
{{ toYaml $crd }}
{{- end }}
{{- end }}
