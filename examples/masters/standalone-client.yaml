# The driver runs in the pod, where the workers must be able to reach it.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: standalone-client
spec:
  master: spark://master-0:7077,master-1:7077
  mode: client
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  type: Python
  mainApplicationFile: local:///opt/spark/examples/src/main/python/pi.py
  totalExecutorCores: 4
  sparkConf:
    spark.driver.port: "7078"
    spark.driver.blockManager.port: "7079"
