{{/* Short enough for a StatefulSet's label. */}}
{{- define "firesteel.history" -}}
{{ include "firesteel.fullname" . | trunc 44 | trimSuffix "-" }}-history
{{- end }}

{{/*
What follows from the history values, as JSON: server, namespace, dir, retention, hadoopConf, and variables: the Secret's
keys by the name that a pod has them under. Hadoop reads those itself, so no value is in a property or an event log.
*/}}
{{- define "firesteel.historySettings" -}}
{{- $h := .Values.history }}
{{- if and $h.url $h.claim }}{{ fail "history.url and history.claim exclude each other" }}{{ end }}
{{- if and (or $h.secret $h.hadoopConf) (not $h.url) }}{{ fail "history.secret and history.hadoopConf need history.url" }}{{ end }}
{{- if and $h.secretKeys (not $h.secret) }}{{ fail "history.secretKeys needs history.secret" }}{{ end }}
{{- if regexMatch "^s3n?:" $h.url }}{{ fail "history.url: Spark reads S3 as s3a://" }}{{ end }}
{{- if and $h.url (or (hasPrefix "file:" $h.url) (not (regexMatch "^[a-z][a-z0-9]*://[^/]" $h.url))) }}
{{- fail "history.url must be a store's URL, such as s3a://bucket/spark-events; for a volume, set history.claim" }}
{{- end }}
{{- if or (regexMatch "^[^/]*//[^/]*:[^/]*@" $h.url) (include "firesteel.isSecretProperty" (list "" $h.url)) }}
{{- fail "history.url may hold no login; use history.secret" }}
{{- end }}

{{- $dir := regexReplaceAll "/+$" $h.url "" }}
{{- /* The server would read whatever else is at a bucket's root. */}}
{{- if regexMatch "^[^/]*//[^/]*$" $dir }}{{ $dir = printf "%s/event-logs" $dir }}{{ end }}
{{- if $h.claim }}{{ $dir = "file:///mnt/spark-event-logs" }}{{ end }}

{{- $conf := dict }}
{{- range $key, $value := $h.hadoopConf }}
{{- if include "firesteel.isSecretProperty" (list $key $value) }}
{{- fail (printf "history.hadoopConf: %s would be in clear in every job's settings; use history.secret and history.secretKeys" $key) }}
{{- end }}
{{- $_ := set $conf $key (toString $value) }}
{{- end }}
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
{{- $_ := set $scoped (include "firesteel.historyScopedKey" (list $dir $key (hasKey ($keys | default dict) $key))) $value }}
{{- end }}
{{- /* Or a job's own kind of login for all accounts would pass over this key. */}}
{{- range $key := keys $scoped }}
{{- if and (hasPrefix "abfs" $dir) (hasPrefix "fs.azure.account.key." $key) }}
{{- $scoped = merge $scoped (dict (replace "fs.azure.account.key." "fs.azure.account.auth.type." $key) "SharedKey") }}
{{- end }}
{{- end }}

{{- /* YAML reads a bare off as false. Spark's own properties for the cleaner outrank the value. */}}
{{- $retention := ternary "off" (toString ($h.retention | default "")) (kindIs "bool" $h.retention) }}
{{- $properties := $h.server.properties | default dict }}
{{- $retention = get $properties "spark.history.fs.cleaner.maxAge" | default $retention }}
{{- with get $properties "spark.history.fs.cleaner.enabled" | lower }}
{{- $retention = ternary "off" ($retention | replace "off" "" | default "30d") (eq . "false") }}
{{- end }}

{{- $namespace := $h.server.namespace | default .Release.Namespace }}
{{- $own := ternary "" (printf "http://%s.%s.svc:18080" (include "firesteel.history" .) $namespace) (empty $dir) }}
{{- dict "server" ($h.existingServer | default $own) "namespace" $namespace "dir" $dir "retention" $retention "hadoopConf" $scoped "variables" $variables | toJson }}
{{- end }}

{{/*
A Hadoop property, renamed so that it holds for the log's bucket or account alone. Every job gets it, so a login or an
address that Hadoop cannot limit is refused. Takes the directory, the property, and whether its value is the Secret's.
*/}}
{{- define "firesteel.historyScopedKey" -}}
{{- $dir := index . 0 }}
{{- $key := index . 1 }}
{{- $host := regexReplaceAll "^.*@|:\\d+$" (index (splitList "/" $dir) 2) "" }}
{{- $azureLogin := "^fs[.]azure[.](account[.](key|keyprovider|auth[.]type|oauth[.]provider[.]type|oauth2[.](client[.](id|secret|endpoint)|msi[.](tenant|endpoint|authority)|user[.](name|password)|refresh[.]token([.]endpoint)?|token[.]file))|sas[.](token[.]provider[.]type|fixed[.]token))$" }}
{{- $isScoped := and (contains (printf ".%s." $host) (printf "%s." $key)) (not (hasPrefix "gs:" $dir)) }}
{{- if hasPrefix "s3a:" $dir }}
{{- if and (hasPrefix "fs.s3a." $key) (not (hasPrefix "fs.s3a.bucket." $key)) }}
{{- $key = printf "fs.s3a.bucket.%s.%s" $host (trimPrefix "fs.s3a." $key) }}
{{- end }}
{{- $isScoped = hasPrefix (printf "fs.s3a.bucket.%s." $host) $key }}
{{- else if or (and (hasPrefix "abfs" $dir) (regexMatch $azureLogin $key)) (and (hasPrefix "wasb" $dir) (eq $key "fs.azure.account.key")) }}
{{- $key = printf "%s.%s" $key $host }}
{{- $isScoped = true }}
{{- end }}
{{- $isLogin := or (index . 2) (regexMatch "(?i)auth|credential|secret|token|passw|impersonat|identity|[.]sas[.]|(access|account|private)[.]?key|endpoint|[.]url$|defaultFS" $key) }}
{{- if and $isLogin (not $isScoped) }}
{{- fail (printf "history: Hadoop cannot limit %s to %s, so it would replace each job's own setting for its data. Give the jobs and the server a cloud identity that may write there, or give the server alone this setting in history.server.properties" $key $dir) }}
{{- end }}
{{- $key }}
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
{{- if and $settings.dir (not $h.existingServer) }}
{{- /* By this the server knows our logs from whatever else is in the directory. */}}
{{- $_ := set $conf "spark.firesteel.eventLog.retention" ($settings.retention | default "30d") }}
{{- /* Any job may be a stream that would fill the claim. The server trims a log that rolls, and flattens it at its end. */}}
{{- if $h.claim }}{{ $_ := set $conf "spark.eventLog.rolling.enabled" "true" }}{{ end }}
{{- end }}
{{- if $settings.server }}
{{- range $flag, $value := dict "history-server" $settings.server "history-public-url" $h.publicUrl "event-log-dir" $settings.dir "event-log-conf" (ternary "" (toJson $conf) (empty $conf)) }}
{{- if $value }}
- {{ printf "--%s=%s" $flag $value | quote }}
{{- end }}
{{- end }}
{{- end }}
{{- end }}

{{/* Janino compiles one file, whose imports must come first. */}}
{{- define "firesteel.historyProgram" -}}
{{- $source := .Files.Get "files/StartHistoryServer.java" }}
{{- range $path, $_ := .Files.Glob "files/history/*.java" }}{{ $source = print $source ($.Files.Get $path) }}{{ end }}
{{- regexFindAll "(?m)^import .*\n" $source -1 | uniq | join "" }}
{{- regexReplaceAll "(?m)^import .*\n" $source "" }}
{{- end }}
