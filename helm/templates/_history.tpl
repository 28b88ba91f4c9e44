{{/* Short enough for a StatefulSet's label. */}}
{{- define "firesteel.history" -}}
{{ include "firesteel.fullname" . | trunc 44 | trimSuffix "-" }}-history
{{- end }}

{{/*
What follows from the history values, as JSON: server, namespace, dir, hadoopConf, and variables, which are the Secret's
keys by the name that a pod has them under. Hadoop reads those itself, so no value is in a property or an event log.
*/}}
{{- define "firesteel.historySettings" -}}
{{- $h := .Values.history }}
{{- if not ($h.server).image }}
{{- fail "history lacks its default values; upgrade with --reset-then-reuse-values instead of --reuse-values" }}
{{- end }}
{{- if and $h.url $h.claim }}{{ fail "history.url and history.claim exclude each other" }}{{ end }}
{{- if and (or $h.secret $h.hadoopConf) (not $h.url) }}{{ fail "history.secret and history.hadoopConf need history.url" }}{{ end }}
{{- if and $h.secretKeys (not $h.secret) }}{{ fail "history.secretKeys needs history.secret" }}{{ end }}
{{- if regexMatch "^s3n?:" $h.url }}{{ fail "history.url: Spark reads S3 as s3a://" }}{{ end }}
{{- if and $h.url (or (hasPrefix "file:" $h.url) (not (regexMatch "^[a-z][a-z0-9]*://[^/]" $h.url))) }}
{{- fail "history.url must be a store's URL, such as s3a://bucket/spark-events; for a volume, set history.claim" }}
{{- end }}
{{- if regexMatch "^[^/]*//[^/]*:[^/]*@" $h.url }}{{ fail "history.url may hold no login; use history.secret" }}{{ end }}

{{- $dir := regexReplaceAll "/+$" $h.url "" }}
{{- /* Retention would delete what else is at a bucket's root. */}}
{{- if regexMatch "^[^/]*//[^/]*$" $dir }}{{ $dir = printf "%s/event-logs" $dir }}{{ end }}
{{- if $h.claim }}{{ $dir = "file:///mnt/spark-event-logs" }}{{ end }}

{{- $conf := dict }}
{{- range $key, $value := $h.hadoopConf }}{{ $_ := set $conf $key (toString $value) }}{{ end }}
{{- $keys := $h.secretKeys }}
{{- $isS3 := hasPrefix "s3a://" $dir }}
{{- /* By Hadoop's defaults, a driver waits many minutes for a store that is down, and says nothing meanwhile. */}}
{{- if $isS3 }}{{ $conf = merge $conf (dict "fs.s3a.retry.limit" "4" "fs.s3a.attempts.maximum" "3") }}{{ end }}
{{- if and $h.secret (not $keys) }}
{{- if not $isS3 }}{{ fail "history.secret needs history.secretKeys for a store other than S3" }}{{ end }}
{{- $keys = dict "fs.s3a.access.key" "AWS_ACCESS_KEY_ID" "fs.s3a.secret.key" "AWS_SECRET_ACCESS_KEY" }}
{{- $conf = merge $conf (dict "fs.s3a.aws.credentials.provider" "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider") }}
{{- end }}
{{- $variables := dict }}
{{- range $property, $key := $keys }}
{{- $variable := printf "EVENT_LOG_SECRET_%d" (len $variables) }}
{{- $_ := set $variables $variable $key }}
{{- $_ := set $conf $property (printf "${env.%s}" $variable) }}
{{- end }}
{{- $scoped := dict }}
{{- range $key, $value := $conf }}
{{- if and $isS3 (hasPrefix "fs.s3a." $key) (not (hasPrefix "fs.s3a.bucket." $key)) }}
{{- $key = printf "fs.s3a.bucket.%s.%s" (index (splitList "/" $dir) 2) (trimPrefix "fs.s3a." $key) }}
{{- end }}
{{- $_ := set $scoped $key $value }}
{{- end }}

{{- $namespace := $h.server.namespace | default .Release.Namespace }}
{{- $own := ternary "" (printf "http://%s.%s.svc:18080" (include "firesteel.history" .) $namespace) (empty $dir) }}
{{- dict "server" ($h.existingServer | default $own) "namespace" $namespace "dir" $dir "hadoopConf" $scoped "variables" $variables | toJson }}
{{- end }}

{{/* The operator's flags, as a list. */}}
{{- define "firesteel.historyArgs" -}}
{{- $h := .Values.history }}
{{- $settings := include "firesteel.historySettings" . | fromJson }}
{{- $conf := dict }}
{{- range $key, $value := $settings.hadoopConf }}{{ $_ := set $conf (printf "spark.hadoop.%s" $key) $value }}{{ end }}
{{- range $variable, $key := $settings.variables }}
{{- $_ := set $conf (printf "spark.kubernetes.driver.secretKeyRef.%s" $variable) (printf "%s:%s" $h.secret $key) }}
{{- end }}
{{- if $h.claim }}
{{- range $setting, $value := dict "options.claimName" $h.claim "mount.path" (trimPrefix "file://" $settings.dir) "mount.subPath" "event-logs" }}
{{- $_ := set $conf (printf "spark.kubernetes.driver.volumes.persistentVolumeClaim.firesteel-event-logs.%s" $setting) $value }}
{{- end }}
{{- end }}
{{- if $settings.server }}
{{- range $flag, $value := dict "history-server" $settings.server "history-public-url" $h.publicUrl "event-log-dir" $settings.dir "event-log-conf" (ternary "" (toJson $conf) (empty $conf)) }}
{{- if $value }}
- {{ printf "--%s=%s" $flag $value | quote }}
{{- end }}
{{- end }}
{{- end }}
{{- end }}
