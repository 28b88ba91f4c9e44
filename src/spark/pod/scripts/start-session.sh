#!/bin/bash
# What precedes a shell.
# The image's user has no home, and spark-shell then prints a stack trace for each line that it cannot add to its history.
# Hadoop refuses a user without a name, and the image's entrypoint gives one only to drivers and executors.

if [ ! -w "$HOME" ] && home=$(mktemp -d); then
  export HOME=$home SPARK_SUBMIT_OPTS="-Duser.home=$home $SPARK_SUBMIT_OPTS"
fi
if ! id -un &> /dev/null && users=$(mktemp); then
  echo "spark:x:$UID:$(id -g)::$HOME:/bin/false" > "$users"
  export LD_PRELOAD="libnss_wrapper.so $LD_PRELOAD" NSS_WRAPPER_PASSWD=$users NSS_WRAPPER_GROUP=/etc/group
fi
