// The benchmark's JVM job: a few seconds of work on RDDs, with a shuffle.

import java.util.stream.IntStream;
import java.util.stream.Collectors;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

public class Words {
  public static void main(String[] args) {
    JavaSparkContext context = new JavaSparkContext(new SparkConf());
    long words =
        context
            .parallelize(IntStream.range(0, 8).boxed().collect(Collectors.toList()), 8)
            .flatMap(part -> IntStream.range(0, 2_000_000).mapToObj(n -> "w" + (31L * n + part) % 5000).iterator())
            .mapToPair(word -> new Tuple2<>(word, 1L))
            .reduceByKey(Long::sum)
            .values()
            .reduce(Long::sum);
    if (words != 16_000_000) throw new AssertionError(words);
    context.stop();
  }
}
