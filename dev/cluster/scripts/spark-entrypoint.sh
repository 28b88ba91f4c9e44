#!/bin/bash
# Takes the arguments and variables that the official Spark image's entrypoint takes, to the same effect.
set -eo pipefail

# Hadoop refuses to run as a user without a name.
name_unknown_user() {
  getent passwd "$UID" > /dev/null && return
  local accounts
  accounts=$(mktemp -d)
  echo "spark:x:$UID:$(id -g)::$SPARK_HOME:/bin/false" > "$accounts/passwd"
  echo "spark:x:$(id -g):" > "$accounts/group"
  export LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_PASSWD=$accounts/passwd NSS_WRAPPER_GROUP=$accounts/group
}

run_driver() {
  exec tini -s -- "$SPARK_HOME/bin/spark-submit" --deploy-mode client \
    --conf "spark.driver.bindAddress=$SPARK_DRIVER_BIND_ADDRESS" \
    --conf "spark.executorEnv.SPARK_DRIVER_POD_IP=$SPARK_DRIVER_BIND_ADDRESS" "$@"
}

run_executor() {
  local options=() index name entry class_path=
  for index in $(printf '%s\n' "${!SPARK_JAVA_OPT_@}" | tr -dc '0-9\n' | sort -n); do
    name=SPARK_JAVA_OPT_$index
    options+=("${!name}")
  done
  for entry in "${SPARK_CONF_DIR:-$SPARK_HOME/conf}" "$HADOOP_CONF_DIR" "$SPARK_CLASSPATH" "$SPARK_HOME/jars/*" \
    "$SPARK_EXTRA_CLASSPATH" "$PWD" "$SPARK_DIST_CLASSPATH"; do
    [ -z "$entry" ] || class_path+=${class_path:+:}$entry
  done
  exec tini -s -- "$JAVA_HOME/bin/java" "${options[@]}" "-Xms$SPARK_EXECUTOR_MEMORY" "-Xmx$SPARK_EXECUTOR_MEMORY" \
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
  *) exec "$@" ;;
esac
