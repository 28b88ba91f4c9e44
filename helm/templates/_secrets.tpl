{{/* Non-empty if (list name value) is a secret by its name. */}}
{{- define "firesteel.isSecretByName" -}}
{{- $words := "(?i)secret|passw(or)?d|passphrase|(^|[^a-z])(pass|sas)($|[^a-z])|pwd|token|credential|signature|(access|account|api|private|encryption)[._-]?key|^sig$" }}
{{- $about := "(?i)secretKeyRef|[.]secrets[.]|pullSecrets|redaction|[.](label|annotation)[.]|tokenizer|keyprovider|provider[.]type|token[.]endpoint|(providers?|file|path|dir|name|type|class|impl|endpoint|ur[il]|length|interval|timeout|wait|ratio|binding|exclude|algorithm|itemKey|tokens|renewal[.]credentials)$" }}
{{- if and (regexMatch $words (first .)) (not (regexMatch $about (first .))) (not (regexMatch `(?i)^\s*(true|false)?\s*$` (last .))) }}true{{ end }}
{{- end }}

{{/* Non-empty if the property (list key value) holds a secret itself, by the rules of src/text/secret-property.ts. */}}
{{- define "firesteel.isSecretProperty" -}}
{{- $value := regexReplaceAll `\$\{[^}]*\}|\$\([^)]*\)` (toString (last .)) "" }}
{{- include "firesteel.isSecretByName" (list (first .) $value) }}
{{- /* Only an assignment that has a value keeps its sign. */}}
{{- $assignments := regexReplaceAll `(=|["']\s?:\s?)["']?` $value "=" }}
{{- $assignments = regexReplaceAll `(?i)=(true|false)?([\s&;"']|$)` $assignments " " }}
{{- range regexFindAll `[\w.-]+=` $assignments -1 }}
{{- include "firesteel.isSecretByName" (list (trimSuffix "=" .) "a value") }}
{{- end }}
{{- if regexMatch `(://[^\s/:@]*:|jdbc:oracle:\w+:[^\s/@]+/)[^\s/]+@|-----BEGIN [A-Z\d ]*PRIVATE KEY|\bBearer [\w.~+/=-]{8,}` $value }}true{{ end }}
{{- end }}
