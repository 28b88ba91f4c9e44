import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.history.HistoryServer;

/** Runs Spark's history server, and beside it the care of its directory. The chart appends the classes in history/. */
public class StartHistoryServer implements Runnable {
  private final LogDirectory directory;
  private final Retention retention;
  private final long intervalSeconds;

  StartHistoryServer(SparkConf conf) {
    // Spark 4.3 reads several. Jobs write to the first.
    directory = new LogDirectory(new Path(conf.get("spark.history.fs.logDirectory").split(",")[0].trim()));
    retention = new Retention(directory, conf);
    intervalSeconds = Math.max(1L, conf.getTimeAsSeconds("spark.history.fs.cleaner.interval", "5min"));
  }

  public static void main(String[] args) {
    StartHistoryServer care = new StartHistoryServer(new SparkConf());
    // Spark's own cleaner also deletes files that are no logs, and the logs of jobs that still run.
    System.setProperty("spark.history.fs.cleaner.enabled", "false");
    care.exitUnlessWritable();
    care.directory.create();
    Thread thread = new Thread(care, "event-log-retention");
    thread.setDaemon(true);
    thread.start();
    HistoryServer.main(args);
  }

  public void run() {
    try {
      while (true) {
        retention.sweep();
        Thread.sleep(intervalSeconds * 1000L);
        exitUnlessWritable();
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  /** Jobs would fail on such a claim, and a server that is ready would hide why. */
  private void exitUnlessWritable() {
    if (!directory.isVolume() || directory.tryToWrite() == null) return;
    // A full volume may hold logs that are due.
    retention.sweep();
    IOException failure = directory.tryToWrite();
    if (failure == null) return;
    System.err.println(directory.explain(failure));
    System.exit(1);
  }
}
