# A Spark Connect server at sc://sql-server:15002.
apiVersion: sparkoperator.k8s.io/v1alpha1
kind: SparkConnect
metadata:
  name: sql
spec:
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  sparkConf:
    # The image has no pyarrow, which Python UDFs would otherwise use.
    spark.sql.execution.pythonUDF.arrow.enabled: "false"
  server:
    memory: 1g
  executor:
    instances: 1
    memory: 1g
