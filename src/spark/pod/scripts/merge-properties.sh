#!/bin/bash
# The keys are its arguments and the values are files, so the shell parses neither.
# shellcheck disable=SC2219

set -eu
exec > "$2"
cat "$1"
directory=$3 index=0
for key in "${@:4}"; do
  IFS= read -r -d '' value < "$directory/$index" || test -e "$directory/$index"
  value=${value//\\/\\\\}
  value=${value//$'\n'/\\n}
  printf '%s=%s\n' "$key" "${value//$'\r'/\\r}"
  let index+=1
done
