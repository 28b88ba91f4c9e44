# Needs the ConfigMap of yarn-client.yaml, and the keytab as a Secret.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: yarn-cluster
spec:
  master: yarn
  mode: cluster
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  type: Python
  mainApplicationFile: /opt/spark/examples/src/main/python/pi.py
  hadoopConfigMap: hadoop
  queue: nightly
  kerberos:
    principal: etl@EXAMPLE.TEST
    keytabSecret: { name: etl, key: etl.keytab }
    krb5ConfigMap: krb5
  deps:
    archives: [hdfs:///environments/etl.tar.gz#environment]
  sparkConf:
    spark.yarn.appMasterEnv.PYSPARK_PYTHON: ./environment/bin/python
