#!/bin/bash
# The image's user has no home, and spark-shell then prints a stack trace for each line that it cannot add to its history.
# Hadoop refuses a user without a name, and the image's entrypoint gives one only to drivers and executors.
# Without a terminal, Python runs the script that makes `spark` and `sc` only if it is told to be interactive,
# and JLine 2 still takes a tab for completion.

if [ ! -w "$HOME" ] && home=$(mktemp -d); then
  export HOME=$home SPARK_SUBMIT_OPTS="-Duser.home=$home $SPARK_SUBMIT_OPTS"
fi
if ! id -un &> /dev/null && users=$(mktemp); then
  echo "spark:x:$UID:$(id -g)::$HOME:/bin/false" > "$users"
  export LD_PRELOAD="libnss_wrapper.so $LD_PRELOAD" NSS_WRAPPER_PASSWD=$users NSS_WRAPPER_GROUP=/etc/group
fi
if [ ! -t 0 ]; then
  export PYSPARK_DRIVER_PYTHON_OPTS="-i $PYSPARK_DRIVER_PYTHON_OPTS"
  keys=$(mktemp) && echo 'TAB: self-insert' > "$keys" && export SPARK_SUBMIT_OPTS="-Djline.inputrc=$keys $SPARK_SUBMIT_OPTS"
fi
exec "$SPARK_HOME/bin/$0" "$@"
