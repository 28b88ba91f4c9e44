import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.deploy.history.EventLogFileReader;

/** What may be one application's log: a file, or the directory of a log that rolls. */
class EventLog {
  static final String ROLLED = "eventlog_v2_";
  static final String COMPACT = ".compact";
  /** In place of a retention. */
  static final String NOT_A_LOG = "not a log", NOT_OURS = "not ours";

  private static final Pattern PART = Pattern.compile("events_(\\d{1,15})_.+");
  private static final Pattern RETENTION = Pattern.compile("\"spark\\.firesteel\\.eventLog\\.retention\":\"(\\w+)\"");
  private static final int HEAD_BYTES = 1 << 20;

  final FileSystem fs;
  final Path path;
  final boolean isRolled;
  /** The files that Spark reads, oldest first. */
  final List parts = new ArrayList();
  /** Those that a compact file has replaced. */
  final List replaced = new ArrayList();
  boolean hasEnded;
  long modifiedMs;

  static boolean mayBeOne(FileStatus entry) {
    String name = entry.getPath().getName();
    return entry.isDirectory() ? name.startsWith(ROLLED) : !name.startsWith(".");
  }

  EventLog(FileSystem fs, FileStatus entry) throws IOException {
    this.fs = fs;
    path = entry.getPath();
    isRolled = entry.isDirectory();
    if (isRolled) {
      readDirectory();
    } else {
      parts.add(entry);
      hasEnded = !path.getName().endsWith(".inprogress");
      modifiedMs = entry.getModificationTime();
    }
  }

  private void readDirectory() throws IOException {
    TreeMap inOrder = new TreeMap();
    for (FileStatus file : fs.listStatus(path)) {
      String name = file.getPath().getName();
      if (name.startsWith("appstatus_")) hasEnded = !name.endsWith(".inprogress");
      if (!PART.matcher(name).matches()) continue;
      inOrder.put(Long.valueOf(2L * indexOf(file) + (isCompact(file) ? 1L : 0L)), file);
      if (!isCompact(file)) modifiedMs = Math.max(modifiedMs, file.getModificationTime());
    }
    for (Object file : inOrder.values()) {
      if (isCompact((FileStatus) file)) {
        replaced.addAll(parts);
        parts.clear();
      }
      parts.add(file);
    }
  }

  static long indexOf(FileStatus part) {
    return Long.parseLong(part.getPath().getName().split("_")[1]);
  }

  static boolean isCompact(FileStatus part) {
    return part.getPath().getName().endsWith(COMPACT);
  }

  FileStatus part(int at) {
    return (FileStatus) parts.get(at);
  }

  boolean mayBeTrimmed() {
    return !hasEnded && parts.size() > (isCompact(part(0)) ? 2 : 1);
  }

  /** What the chart gave its job, such as 30d or off. It is among the properties, in the log's first events. */
  String readRetention() throws IOException {
    String head;
    try {
      head = readHead();
    } catch (IllegalArgumentException noSuchCodec) {
      return NOT_A_LOG;
    }
    if (!head.startsWith("{\"Event\":\"SparkListenerLogStart\"")) return NOT_A_LOG;
    Matcher found = RETENTION.matcher(head);
    return found.find() ? found.group(1) : NOT_OURS;
  }

  private String readHead() throws IOException {
    InputStream in = EventLogFileReader.openEventLog(part(0).getPath(), fs);
    try {
      byte[] bytes = new byte[HEAD_BYTES];
      return new String(bytes, 0, IOUtils.read(in, bytes), StandardCharsets.ISO_8859_1);
    } finally {
      in.close();
    }
  }

  void delete() throws IOException {
    System.err.println("Deleting expired event log " + path);
    fs.delete(path, isRolled);
  }

  /** Makes a plain file of a log that ended in its first part. The server lists each directory in every scan. */
  void flatten() throws IOException {
    Path file = new Path(path.getParent(), part(0).getPath().getName().substring("events_1_".length()));
    if (fs.rename(part(0).getPath(), file)) fs.delete(path, true);
  }
}
