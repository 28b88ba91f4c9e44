# A Thrift JDBC server at jdbc:hive2://thrift:10000, restarted when it fails.
# It admits its own namespace. spec.networkPolicy.from names other clients.
# A session picks its pool with: SET spark.sql.thriftserver.scheduler.pool=reports
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: thrift
spec:
  type: Scala
  sparkVersion: 4.3.0
  image: apache/spark:4.3.0
  mode: client
  mainApplicationFile: spark-internal
  mainClass: org.apache.spark.sql.hive.thriftserver.HiveThriftServer2
  supervise: true
  sparkConf:
    spark.scheduler.mode: FAIR
    spark.scheduler.allocation.file: file:///pools/pools.xml
  driver:
    coreRequest: 100m
    configMaps:
      - name: thrift-pools
        path: /pools
  executor:
    coreRequest: 100m
    memory: 512m
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: thrift-pools
data:
  pools.xml: |
    <allocations>
      <pool name="reports"><weight>3</weight></pool>
    </allocations>
---
apiVersion: v1
kind: Service
metadata:
  name: thrift
spec:
  selector:
    sparkoperator.k8s.io/app-name: thrift
    spark-role: driver
  ports:
    - port: 10000
