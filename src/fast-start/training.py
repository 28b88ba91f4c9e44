# What a PySpark job adds to Training.java: Py4J, the pickler, and Python workers.
from pyspark.sql import SparkSession, functions

spark = SparkSession.builder.config("spark.sql.shuffle.partitions", "2").getOrCreate()
spark.sparkContext.parallelize(range(10), 2).map(lambda n: (n % 2, n)).reduceByKey(max).collect()
rows = spark.createDataFrame([("flint", 1), ("steel", 2)], ["name", "weight"])
rows.groupBy("name").agg(functions.avg("weight")).join(rows, "name").collect()
spark.stop()
