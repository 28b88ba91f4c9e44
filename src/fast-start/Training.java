// Touches what most jobs need on their way to a first result: RDDs, a shuffle, SQL, and the common file formats.

import java.io.File;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

public class Training {
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().config("spark.sql.shuffle.partitions", "2").getOrCreate();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    JavaRDD words = context.parallelize(Arrays.asList(new String[] {"flint", "steel", "flint"}), 2);
    words.distinct().cache().count();
    words.zipWithIndex().sortByKey().collect();
    context.broadcast("tinder").value();
    String lines = new File("lines").toURI().toString();
    words.saveAsTextFile(lines);
    context.textFile(lines).countByValue();

    spark.sql(
            "SELECT id, id % 7 AS kind, concat('n', CAST(id AS STRING)) AS name, id / 3.0 AS share,"
                + " current_date() AS day, current_timestamp() AS at FROM range(100)")
        .createOrReplaceTempView("made");
    for (String format : new String[] {"parquet", "json", "csv"}) {
      String path = new File(format).toURI().toString();
      spark.table("made").write().format(format).option("header", "true").save(path);
      spark.read().format(format).option("header", "true").load(path).createOrReplaceTempView(format + "_rows");
      spark.sql("SELECT kind, count(*), sum(share) FROM " + format + "_rows WHERE id > 3 GROUP BY kind ORDER BY kind")
          .show();
    }
    spark.sql(
            "SELECT a.name, row_number() OVER (PARTITION BY a.kind ORDER BY b.id) FROM parquet_rows a"
                + " JOIN made b ON a.id = b.id")
        .collectAsList();
    spark.stop();
  }
}
