#!/bin/bash
# The image's user has no home, and spark-shell then prints a stack trace for each line that it cannot add to its history.
# Without a terminal, Python runs the script that makes `spark` and `sc` only if it is told to be interactive,
# and JLine 2 still takes a tab for completion.

if [ ! -w "$HOME" ] && home=$(mktemp -d); then
  export HOME=$home SPARK_SUBMIT_OPTS="-Duser.home=$home $SPARK_SUBMIT_OPTS"
fi
if [ ! -t 0 ]; then
  export PYSPARK_DRIVER_PYTHON_OPTS="-i $PYSPARK_DRIVER_PYTHON_OPTS"
  keys=$(mktemp) && echo 'TAB: self-insert' > "$keys" && export SPARK_SUBMIT_OPTS="-Djline.inputrc=$keys $SPARK_SUBMIT_OPTS"
fi
exec "$SPARK_HOME/bin/$0" "$@"
