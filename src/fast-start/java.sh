#!/bin/bash
# Stands in for java. It starts a driver or an executor with the archive if that fits, and else as it was asked to.
home=${0%/java/bin/java}
java=$home/jdk/bin/java
words=("$@")

# Finds the class path and the main class. Spark's own commands have no other word that lacks a dash before that class.
for ((main = 0; main < $#; main++)); do
  case ${words[main]} in
    -cp) path_at=$((++main)) ;;
    org.apache.spark.*) break ;;
  esac
done
case ${words[main]:-} in
  org.apache.spark.deploy.SparkSubmit | org.apache.spark.scheduler.cluster.k8s.KubernetesExecutorBackend) ;;
  *) exec "$java" "$@" ;;
esac

mapfile -t archived < "$home/jars"
mapfile -t sharing < "$home/options"
archived_path=$(IFS=: && echo "${archived[*]}")
jars=${archived[0]%/*}

# The archive's jars must come first. Prints what they would hide, of all that the class path has before Spark's jars.
find_hidden() {
  local entry entries file names
  names=$'\n'$(< "$home/names")$'\n'
  IFS=: read -r -d '' -a entries < <(printf %s "${words[path_at]}")
  for entry in "${entries[@]}"; do
    [ "$entry" != "$jars/*" ] || return 1
    if [ -d "${entry:-.}" ]; then
      for file in "${entry:-.}"/*; do
        [[ $names != *$'\n'"${file##*/}"$'\n'* ]] || { echo "$file" && return; }
      done
    elif [[ $entry == *\* ]]; then
      for file in "${entry%\*}"*.{jar,JAR}; do
        [ ! -e "$file" ] || { echo "$file" && return; }
      done
    elif [ -e "$entry" ] && [ "${entry%/*}" != "$jars" ]; then
      echo "$entry" && return
    fi
  done
  echo "a class path without $jars/*"
}

# Prints why the archive is not to be used. Only the JVM knows whether it fits, and one that finds that out by itself
# also goes without the JDK's own archive.
find_obstacle() {
  local word hidden deciding=()
  for word in "${words[@]:0:main}"; do
    case $word in
      -Xshare:* | -XX:SharedArchiveFile=* | -XX:ArchiveClassesAtExit=* | -XX:AOT*)
        echo "the job sets ${word%%=*}" && return ;;
      -Xmx* | -XX:[+-]Use* | -XX:+Unlock* | -XX:MaxRAM* | -XX:MaxHeapSize=* | -XX:ObjectAlignment* | -Xbootclasspath*)
        deciding+=("$word") ;;
    esac
  done
  hidden=$(find_hidden) && echo "it would hide $hidden" && return
  env -u JAVA_TOOL_OPTIONS -u JDK_JAVA_OPTIONS -u _JAVA_OPTIONS "$java" "${sharing[@]}" "${deciding[@]}" -Xshare:on \
    -cp "$archived_path" -version > /dev/null 2>&1 ||
    echo "it does not fit these jars, this JDK, or this heap and collector"
}

added=()
# The executors' entrypoint is a bash script. An image that uses BASH_ENV itself keeps it.
if [ "${FIRESTEEL_FAST_START:-}" = all ] && [ -z "${BASH_ENV:-}" ]; then
  added+=("-Dspark.executorEnv.BASH_ENV=$home/hook.sh")
fi
obstacle=$(find_obstacle)
if [ -z "$obstacle" ]; then
  words[path_at]=$archived_path:${words[path_at]}
  added+=("${sharing[@]}")
fi
export JAVA_HOME=$FIRESTEEL_JAVA_HOME
[ -n "$JAVA_HOME" ] || unset JAVA_HOME
unset FIRESTEEL_JAVA_HOME FIRESTEEL_FAST_START
exec "$(readlink "$home/jdk")/bin/java" "-Dfiresteel.classArchive=${obstacle:+not }used${obstacle:+: $obstacle}" "${added[@]}" "${words[@]}"
