# A worker fetches the jar and runs the driver, and restarts it if it fails.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: standalone-cluster
spec:
  master: spark://master-0:7077,master-1:7077
  mode: cluster
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  type: Scala
  mainClass: com.example.Stream
  mainApplicationFile: https://files.example.test/stream.jar
  supervise: true
  totalExecutorCores: 4
