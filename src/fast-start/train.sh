#!/bin/bash
# For each JVM of two small jobs, leaves the classes that it loaded in NAME.classes, and their jars in NAME.sources.
set -euo pipefail
here=${0%/*}
# shellcheck source=src/fast-start/common.sh
. "$here/common.sh"

# The image's own settings may name servers that a build cannot reach.
unset HADOOP_CONF_DIR "${!KUBERNETES_@}" {http,https,all}_proxy {HTTP,HTTPS,ALL}_PROXY
mkdir conf
export SPARK_CONF_DIR=$PWD/conf SPARK_LOCAL_IP=127.0.0.1 KUBECONFIG=$PWD/none

# Takes a title, and the job as spark-submit takes it.
train() {
  local role lists options=()
  for role in driver executor; do
    lists="-XX:DumpLoadedClassList=$PWD/$1-$role.classes -Xlog:class+load:file=$PWD/$1-$role.sources:none:filecount=0"
    options+=(--conf "spark.$role.extraJavaOptions=$lists -XX:TieredStopAtLevel=1")
  done
  echo "fast start: training on a $1 job"
  quietly "the $1 job" run_source StandInApiServer server.p12 "$SPARK_HOME/bin/spark-submit" \
    --conf spark.driver.host=127.0.0.1 --conf spark.executor.instances=1 --conf spark.ui.port=0 \
    --conf spark.authenticate=true \
    --conf spark.kubernetes.container.image=none --conf spark.kubernetes.driver.pod.name=driver \
    --conf "spark.kubernetes.executor.podTemplateFile=$here/executor.yaml" \
    --conf spark.kubernetes.executor.missingPodDetectDelta=1h \
    --conf "spark.kubernetes.authenticate.caCertFile=$PWD/server.pem" \
    --conf spark.kubernetes.authenticate.oauthToken=none "${options[@]}" "${@:2}"
}

keytool=("$jdk/bin/keytool" -keystore server.p12 -storetype PKCS12 -storepass training -alias server)
quietly keytool "${keytool[@]}" -genkeypair -keyalg RSA -keysize 2048 -dname CN=training -ext SAN=IP:127.0.0.1
quietly keytool "${keytool[@]}" -exportcert -rfc -file server.pem

train JVM --files "$here/executor.yaml" --class org.codehaus.janino.SimpleCompiler spark-internal \
  "$here/Training.java" Training

python=${PYSPARK_PYTHON:-python3}
if command -v "$python" > /dev/null && [ -e "$SPARK_HOME/python/lib/pyspark.zip" ]; then
  quietly "compiling PySpark" "$python" "$here/add_bytecode.py" "$SPARK_HOME"/python/lib/{pyspark,py4j-*}.zip
  train Python "$here/training.py"
fi
