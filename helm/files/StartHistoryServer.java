import org.apache.hadoop.fs.Path;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.deploy.history.HistoryServer;

/** Makes the directory for event logs, which the server and the jobs need and none of them makes. */
public class StartHistoryServer {
  public static void main(String[] args) {
    Path directory = new Path(System.getProperty("spark.history.fs.logDirectory"));
    try {
      // In an object store, a directory goes with its last file. Retention passes over this name.
      directory.getFileSystem(SparkHadoopUtil.get().conf()).createNewFile(new Path(directory, ".keep"));
    } catch (java.io.IOException failure) {
      // The server may have a login that we lack, and otherwise says what is wrong.
      System.err.println("Could not make " + directory + ": " + failure);
    }
    HistoryServer.main(args);
  }
}
