#!/bin/bash
# Follows start-session.sh, and runs the container's input as a file. The first argument is run-input.py or
# run-input.scala. A connection that breaks ends the input too, so its size is checked: a part must not run.
# A container's first process needs a trap to be stopped, and Bash runs none while a command is in the foreground.
# At the end of its own input the Scala shell exits with 0, so a last line fails it if the runner has not run.

set -e
runner=$1
shift
folder=$(mktemp -d)
export FIRESTEEL_SCRIPT=$folder/input FIRESTEEL_PRELOADS=
trap 'exit 143' TERM
cat <&0 > "$FIRESTEEL_SCRIPT" &
wait $!
size=$(($(wc -c < "$FIRESTEEL_SCRIPT")))
if [ "$size" != "${FIRESTEEL_INPUT_BYTES:-$size}" ]; then
  echo "Only $size of the script's $FIRESTEEL_INPUT_BYTES bytes arrived, so none of it is run" >&2
  exit 1
fi
case $0 in
  spark-sql) exec "$SPARK_HOME/bin/$0" "$@" -f "$FIRESTEEL_SCRIPT" ;;
  pyspark)
    echo "$runner" > "$folder/run.py"
    PYSPARK_DRIVER_PYTHON_OPTS="$PYSPARK_DRIVER_PYTHON_OPTS $folder/run.py" exec "$SPARK_HOME/bin/$0" "$@"
    ;;
esac
words=()
while (($#)); do
  case $1 in
    -i | -I) FIRESTEEL_PRELOADS+=$1$2$'\n' && shift ;;
    *) words+=("$1") ;;
  esac
  shift
done
echo "$runner" > "$folder/run.scala"
exec "$SPARK_HOME/bin/$0" "${words[@]}" -i "$folder/run.scala" <<< 'System.exit(1)'
