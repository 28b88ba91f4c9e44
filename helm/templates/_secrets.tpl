{{/* Non-empty if (list name value) is a secret by its name. */}}
{{- define "firesteel.isSecretByName" -}}
{{- $words := `(?i)secret|passw(or)?d|passphrase|pwd|token|credential|signature|(access|account|api|private|encryption)[._-]?key|((^|[^a-z])(pass|sas)|(db|pg|key|store)pass)($|[^a-z])|(authorization|user\.info|redis[._]auth|[._-](pw|creds)|(auth|licen[cs]e|master|sas|shared|signing|storage|sse)[._-]?key)$|^sig$` }}
{{- $about := `(?i)spark\.kubernetes\.(\w+\.)?(secretKeyRef|secrets|label|annotation|service|volumes|node)\.|pullSecrets|redaction\.(\w+\.)?regex|keyprovider|provider\.type|token\.endpoint|(providers?|file|path|dir|name|type|class|impl|factory|endpoint|ur[il]|length|bits|interval|timeout|wait|lifetime|ttl|[._-]ms|ratio|binding|mapping|exclude|algorithm|mechanism|version|[._-]role|scope|column|itemKey|renewal\.credentials)$` }}
{{- $noSecret := `^([Tt]rue|TRUE|[Ff]alse|FALSE|\$[A-Z_][A-Z_\d]*|\$\(\w+|(arn:|alias/|(s3a?|gs|abfss?|wasbs?|hdfs|file)://)\S+|/[a-z\d./_-]*|/[\w./-]+\.[a-z]\w{1,5})?$` }}
{{- $value := trim (last .) }}
{{- $whole := regexReplaceAll `(?i)\.s3a\.bucket\.[^.]+|\.[^.]+\.dfs\.core\..*|tokeni[sz]|[._-]no-passw` (first .) "" }}
{{- $name := ternary (regexReplaceAll `(?i)token|signature|\bsas\b|^sig$` $whole "") $whole (regexMatch `^(.{1,3}|\d{4,5}|[\x5b<].{2,12}[\]>])$` $value) }}
{{- $isHarmlessPair := regexMatch `(?i)\bpass=(\d|yes|no)$|trustStore\.?Password=changeit$|\.s3a\..*encryption\.key=[\da-f]{8}(-[\da-f]{4,12}){4}$` (printf "%s=%s" (first .) $value) }}
{{- if and (regexMatch $words $name) (not (or (regexMatch $about $whole) (regexMatch $noSecret $value) $isHarmlessPair)) }}true{{ end }}
{{- end }}

{{/* Non-empty if the property (list key value) holds a secret itself, by the rules of src/text/secret-property.ts. */}}
{{- define "firesteel.isSecretProperty" -}}
{{- $value := regexReplaceAll `\$\{[^}]+\}|\$\([\w.-]+\)|\{\{[^}]+\}\}|%%\w+%%` (toString (last .)) "" }}
{{- include "firesteel.isSecretByName" (list (first .) $value) }}
{{- $plain := regexReplaceAll `\b((s3a?|gs|abfss?|wasbs?|hdfs)://[^\s/]+/)[^\s?;,@]*=` $value "${1}" }}
{{- $plain = regexReplaceAll `((?:^|\s)--[\w.-]+) +([^\s="'-])` $plain "${1}=${2}" }}
{{- $parts := regexReplaceAll `(\\?["'])?( += *|=|: +)( ?\\?["'] ?)?|\\?["'] ?:( *\\?["'])?|["']? +["']` $plain "=" | splitList "=" }}
{{- range $index, $before := initial $parts }}
{{- $after := slice $parts (add1 $index) | join "=" }}
{{- include "firesteel.isSecretByName" (list (regexFind `[\w.-]*$` $before) (regexFind `^[^\s&;"'\\]*` $after)) }}
{{- end }}
{{- if regexMatch `(://[^\s/:@\x5b]*:|jdbc:oracle:\w{1,8}:[^\s/@]+/)(\d+|(\d*[^\d\s/?;,@]|[?;,@])([^\s/]*|[^\s@]+))@|(\bBearer |\bAuthorization: (Basic|Token|ApiKey) )[\w.~+/=-]{8,}|(https?://)[\w.~%-]{20,}@|([?&](key|code)=)[\w%+/=-]{32,}|(hooks\.slack\.com/services/)[\w/]+|\beyJ[\w-]{8,}\.eyJ[\w.-]{8,}|-----BEGIN [A-Z\d ]*PRIVATE KEY` $value }}true{{ end }}
{{- end }}
