#!/bin/bash
# A step for a Spark image's Dockerfile. It runs two small jobs, and archives the classes that they load.
set -euo pipefail

fail() {
  echo "fast start: $1" >&2
  exit 1
}

[ -d "${SPARK_HOME:-}/jars" ] || fail "SPARK_HOME must name Spark's directory, as it does in the official images"
here=$(cd "$(dirname "$0")" && pwd)
target=$SPARK_HOME/fast-start
loader=$SPARK_HOME/bin/load-spark-env.sh
if [ ! -w "$SPARK_HOME" ] || [ ! -w "$loader" ]; then
  fail "user $(id -u) may not write to $SPARK_HOME; put USER root before this step, and the image's own user after it"
fi
java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || fail "there is no java in JAVA_HOME or on the PATH"
jdk=${JAVA_HOME:-$(dirname "$(dirname "$(readlink -f "$java")")")}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The image's own settings may name servers that a build cannot reach.
unset HADOOP_CONF_DIR JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS FIRESTEEL_FAST_START "${!KUBERNETES_@}" \
  {http,https,all}_proxy {HTTP,HTTPS,ALL}_PROXY
mkdir conf
export SPARK_CONF_DIR=$scratch/conf SPARK_LOCAL_IP=127.0.0.1 KUBECONFIG=$scratch/none

# Runs a command, and shows its output only if it fails.
quietly() {
  "${@:2}" > output 2>&1 < /dev/null && return
  grep -v $'^\tat ' output | tail -n 40 >&2
  fail "$1 failed, so the image is unchanged"
}

run_source() {
  "$java" -cp "$SPARK_HOME/jars/*" org.codehaus.janino.SimpleCompiler "$here/$1.java" "$@"
}

# Runs a job on a driver and an executor, as on Kubernetes, and records what each JVM loads.
train() {
  local role options=()
  for role in driver executor; do
    options+=(--conf "spark.$role.extraJavaOptions=-XX:DumpLoadedClassList=$scratch/$1-$role.classes \
      -Xlog:class+load:file=$scratch/$1-$role.sources:none:filecount=0 -XX:TieredStopAtLevel=1")
  done
  echo "fast start: training on a $1 job"
  quietly "The $1 job" run_source StandInApiServer "$scratch/server.p12" "$SPARK_HOME/bin/spark-submit" \
    --conf spark.driver.host=127.0.0.1 --conf spark.executor.instances=1 --conf spark.ui.port=0 \
    --conf spark.kubernetes.container.image=none --conf spark.kubernetes.driver.pod.name=driver \
    --conf "spark.kubernetes.executor.podTemplateFile=$here/executor.yaml" \
    --conf spark.kubernetes.executor.missingPodDetectDelta=1h \
    --conf "spark.kubernetes.authenticate.caCertFile=$scratch/server.pem" \
    --conf spark.kubernetes.authenticate.oauthToken=none "${options[@]}" "${@:2}"
}

keytool=("$jdk/bin/keytool" -keystore server.p12 -storetype PKCS12 -storepass training -alias server)
quietly keytool "${keytool[@]}" -genkeypair -keyalg RSA -keysize 2048 -dname CN=training -ext SAN=IP:127.0.0.1
quietly keytool "${keytool[@]}" -exportcert -rfc -file server.pem

train JVM --files "$here/executor.yaml" --class org.codehaus.janino.SimpleCompiler spark-internal "$here/Training.java" Training
if command -v "${PYSPARK_PYTHON:-python3}" > /dev/null && [ -d "$SPARK_HOME/python" ]; then
  train Python "$here/training.py"
fi

echo "fast start: writing the archive"
mkdir made
# Ids differ from list to list, and only classes of other class loaders, which have a source, need them.
sed -e '/ source: /d' -e 's/ id: [0-9]*$//' ./*.classes | awk '!seen[$0]++' > classes
sed -n 's|.* source: file:\(/.*\.jar\)$|\1|p' ./*.sources | awk '!seen[$0]++' | while IFS= read -r used; do
  jar=$SPARK_HOME/jars/${used##*/}
  [ ! "$jar" -ef "$used" ] || echo "$jar"
done > made/jars
mapfile -t jars < made/jars
run_source TopLevelNames "${jars[@]}" > made/names
quietly "The archive" "$java" -Xshare:dump -Xmx1g -XX:+UseG1GC -XX:SharedClassListFile=classes \
  -XX:SharedArchiveFile=made/classes.jsa -cp "$(IFS=: && echo "${jars[*]}")"

# A JDK of links, in which only bin/java is ours.
mkdir -p made/java/bin
ln -s "$jdk" made/jdk
for entry in "$jdk"/* "$jdk"/bin/*; do
  [ "$entry" = "$jdk/bin" ] || [ "$entry" = "$jdk/bin/java" ] || ln -s "$entry" "made/java${entry#"$jdk"}"
done
install -m 755 "$here/java.sh" made/java/bin/java
install -m 644 "$here/hook.sh" made/hook.sh
chmod -R a+rX made
rm -rf "$target"
mv made "$target"
# shellcheck disable=SC2016
grep -q FIRESTEEL_FAST_START "$loader" ||
  printf '\n%s\n' '[ -z "${FIRESTEEL_FAST_START:-}" ] || . "$SPARK_HOME/fast-start/hook.sh"' >> "$loader"
echo "fast start: $(du -m "$target/classes.jsa" | cut -f 1) MB in $target"
