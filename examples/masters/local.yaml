# One pod, with two threads and no executors.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: local
spec:
  master: local[2]
  mode: client
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  type: Python
  mainApplicationFile: local:///opt/spark/examples/src/main/python/pi.py
