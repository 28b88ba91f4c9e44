# A client of connect.yaml's server, whose address is in SPARK_REMOTE.
from pyspark.sql import SparkSession
from pyspark.sql.functions import udf

spark = SparkSession.builder.getOrCreate()
square = udf(lambda n: n * n, "long")
print([row[0] for row in spark.range(4).select(square("id")).collect()])
