# The benchmark's PySpark job: a few seconds of work on DataFrames, with a shuffle.
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
sales = spark.range(0, 40_000_000, numPartitions=8).select(
    (F.col("id") % 1000).alias("shop"), (F.hash("id") % 100).alias("amount")
)
shops = sales.groupBy("shop").agg(F.count("*").alias("sales"), F.max("amount")).collect()
assert sum(shop.sales for shop in shops) == 40_000_000
spark.stop()
