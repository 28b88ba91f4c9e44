# Needs an image with the Mesos native library, which the official one lacks.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: mesos-client
spec:
  master: mesos://zk://zookeeper:2181/mesos
  mode: client
  sparkVersion: 3.5.10
  image: example/spark-mesos:3.5.10
  type: Python
  mainApplicationFile: local:///opt/spark/examples/src/main/python/pi.py
  totalExecutorCores: 4
  sparkConf:
    spark.executor.uri: https://files.example.test/spark-3.5.10.tgz
  driver:
    env:
      - { name: MESOS_NATIVE_JAVA_LIBRARY, value: /usr/lib/libmesos.so }
      - { name: LIBPROCESS_PORT, value: "7080" }
