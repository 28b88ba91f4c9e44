#!/bin/bash
# Takes the arguments and variables that the published Spark image's entrypoint takes, to the same effect.
# That includes its faults, which are marked: Firesteel has to work in spite of them.
set -eo pipefail

# Hadoop refuses to run as a user without a name.
name_unknown_user() {
  getent passwd "$UID" > /dev/null && return
  local users groups
  users=$(mktemp) groups=$(mktemp)
  # Fault: the comment has a colon in it, so the user's home is "-anonymous uid}".
  echo "spark:x:$UID:$(id -g):\${SPARK_USER_NAME:-anonymous uid}:$SPARK_HOME:/bin/false" > "$users"
  echo "spark:x:$(id -g):" > "$groups"
  export LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_PASSWD=$users NSS_WRAPPER_GROUP=$groups
}

supervised() {
  # Fault: this loses fsGroup, and fails without the capabilities to change user. Outside an image there is no such user.
  if [ "$UID" = 0 ] && [ "$0" = /opt/entrypoint.sh ]; then exec gosu spark tini -s -- "$@"; fi
  exec tini -s -- "$@"
}

run_driver() {
  supervised "$SPARK_HOME/bin/spark-submit" --conf "spark.driver.bindAddress=$SPARK_DRIVER_BIND_ADDRESS" \
    --conf "spark.executorEnv.SPARK_DRIVER_POD_IP=$SPARK_DRIVER_BIND_ADDRESS" --deploy-mode client "$@"
}

run_executor() {
  local options=() name entry class_path=
  # Fault: in the order of their names, so that 10 comes before 2.
  for name in "${!SPARK_JAVA_OPT_@}"; do options+=("${!name}"); done
  for entry in "${SPARK_CONF_DIR:-$SPARK_HOME/conf}" "$HADOOP_CONF_DIR" "$SPARK_CLASSPATH" "$SPARK_HOME/jars/*" \
    "$SPARK_EXTRA_CLASSPATH" "$PWD" "$SPARK_DIST_CLASSPATH"; do
    [ -z "$entry" ] || class_path+=${class_path:+:}$entry
  done
  supervised "$JAVA_HOME/bin/java" "${options[@]}" "-Xms$SPARK_EXECUTOR_MEMORY" "-Xmx$SPARK_EXECUTOR_MEMORY" \
    -cp "$class_path" org.apache.spark.scheduler.cluster.k8s.KubernetesExecutorBackend \
    --driver-url "$SPARK_DRIVER_URL" --executor-id "$SPARK_EXECUTOR_ID" --cores "$SPARK_EXECUTOR_CORES" \
    --app-id "$SPARK_APPLICATION_ID" --hostname "$SPARK_EXECUTOR_POD_IP" \
    --resourceProfileId "$SPARK_RESOURCE_PROFILE_ID" --podName "$SPARK_EXECUTOR_POD_NAME"
}

case "$1" in
  driver | executor)
    name_unknown_user
    "run_$1" "${@:2}"
    ;;
  # Fault: an unknown user gets no name.
  *) exec "$@" ;;
esac
