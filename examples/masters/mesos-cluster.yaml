# The master is Spark's Mesos dispatcher. Spark 4 has no Mesos support.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: mesos-cluster
spec:
  master: mesos://dispatcher:7077
  mode: cluster
  sparkVersion: 3.5.10
  image: apache/spark:3.5.10
  type: Scala
  mainClass: com.example.Stream
  mainApplicationFile: https://files.example.test/stream.jar
  supervise: true
  totalExecutorCores: 4
