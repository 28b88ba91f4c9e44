#!/bin/bash
# The keys are its arguments and the values are files, so the shell parses neither.
# Without a first argument it starts from spark-defaults.conf, whose last line may lack its end, or ask for another.
# shellcheck disable=SC2219

set -eu
exec > "$2"
defaults=${SPARK_CONF_DIR:-${SPARK_HOME:-/opt/spark}/conf}/spark-defaults.conf
if [[ -n $1 ]]; then
  cat "$1"
elif [[ -e $defaults ]]; then
  cat "$defaults"
  printf '\n\n'
fi
directory=$3 index=0
for key in "${@:4}"; do
  IFS= read -r -d '' value < "$directory/$index" || test -e "$directory/$index"
  value=${value//\\/\\\\}
  value=${value//$'\n'/\\n}
  printf '%s=%s\n' "$key" "${value//$'\r'/\\r}"
  let index+=1
done
