# First: kubectl create configmap hadoop --from-file="$HADOOP_CONF_DIR"
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: yarn-client
spec:
  master: yarn
  mode: client
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  type: Python
  mainApplicationFile: /opt/spark/examples/src/main/python/pi.py
  hadoopConfigMap: hadoop
  queue: nightly
  executor:
    instances: 2
