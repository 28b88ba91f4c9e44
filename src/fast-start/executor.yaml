# Firesteel gives every driver a template of its executors, so the training reads one too.
apiVersion: v1
kind: Pod
metadata:
  labels:
    purpose: training
spec:
  containers:
    - name: spark-kubernetes-executor
