import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.network.util.JavaUtils;

/**
 * Decides what to delete. A log without an end is only ever trimmed: nothing in the directory tells a driver that is
 * quiet from one that was killed.
 */
class Retention {
  private static final long FOR_EVER = Long.MAX_VALUE;
  private static final long MAX_RUNNING_BYTES = 1L << 30;
  /** The logs that still grow share one part in this many of a volume. */
  private static final long VOLUME_PARTS = 4L;

  private final LogDirectory directory;
  /** The user has set a retention, which holds for every log. */
  private final boolean coversAll;
  /** Otherwise a log of our own jobs says how long it is kept, unless retention is off. */
  private final boolean coversOurs;
  private final long maxAgeMs;
  private final int maxCount;
  /** By path, so that the head of a log that has ended is read once. */
  private Map known = new HashMap();

  Retention(LogDirectory directory, SparkConf conf) {
    this.directory = directory;
    coversAll = conf.getBoolean("spark.history.fs.cleaner.enabled", false);
    coversOurs = conf.getBoolean("spark.firesteel.history.cleaner.ownLogs", false);
    maxAgeMs = 1000L * conf.getTimeAsSeconds("spark.history.fs.cleaner.maxAge", "30d");
    maxCount = conf.getInt("spark.history.fs.cleaner.maxNum", Integer.MAX_VALUE);
  }

  void sweep() {
    if (!coversAll && !coversOurs && !directory.isVolume()) return;
    try {
      FileSystem fs = directory.fileSystem();
      List logs = list(fs);
      long roomBytes = roomForEach(fs, logs);
      Map remembered = known;
      known = new HashMap();
      int count = 0;
      for (Object each : logs) {
        EventLog log = (EventLog) each;
        try {
          String retention = retentionOf(log, remembered);
          if (!retention.equals(EventLog.NOT_A_LOG)) tend(log, retention, roomBytes, ++count > maxCount);
        } catch (Throwable failure) {
          // Even a line that exhausts the heap must not end retention for the other logs.
          System.err.println("Retention passes over " + log.path + ": " + failure);
        }
      }
    } catch (Exception failure) {
      System.err.println("Retention could not list " + directory.path + ": " + failure);
    }
  }

  /** Newest first. */
  private List list(FileSystem fs) throws IOException {
    TreeMap byTime = new TreeMap();
    for (FileStatus entry : fs.listStatus(directory.path)) {
      if (!EventLog.mayBeOne(entry)) continue;
      try {
        EventLog log = new EventLog(fs, entry);
        String time = String.format("%019d", new Object[] {Long.valueOf(log.modifiedMs)});
        if (!log.parts.isEmpty()) byTime.put(time + log.path, log);
      } catch (IOException failure) {
        System.err.println("Retention passes over " + entry.getPath() + ": " + failure);
      }
    }
    return new ArrayList(byTime.descendingMap().values());
  }

  private long roomForEach(FileSystem fs, List logs) throws IOException {
    if (!directory.isVolume()) return MAX_RUNNING_BYTES;
    long growing = 0L;
    for (Object log : logs) if (((EventLog) log).mayBeTrimmed()) growing++;
    long capacity = fs.getStatus(directory.path).getCapacity();
    if (capacity <= 0L) return MAX_RUNNING_BYTES;
    return Math.min(MAX_RUNNING_BYTES, capacity / VOLUME_PARTS / Math.max(1L, growing));
  }

  private String retentionOf(EventLog log, Map remembered) throws IOException {
    String key = log.path + " " + log.part(0).getModificationTime() + " " + log.part(0).getLen();
    String retention = remembered.containsKey(key) ? (String) remembered.get(key) : log.readRetention();
    known.put(key, retention);
    return retention;
  }

  private long maxAgeOf(String retention) {
    if (coversAll) return maxAgeMs;
    return coversOurs && retention.matches("\\d+[a-z]*") ? 1000L * JavaUtils.timeStringAsSec(retention) : FOR_EVER;
  }

  private void tend(EventLog log, String retention, long roomBytes, boolean isSurplus) throws IOException {
    long ageMs = maxAgeOf(retention);
    long sinceMs = System.currentTimeMillis() - ageMs;
    if (!log.hasEnded) {
      if (log.isRolled && ageMs != FOR_EVER) new Trimmer(log).dropFirst(partsToDrop(log, sinceMs, roomBytes));
    } else if (ageMs != FOR_EVER && (log.modifiedMs < sinceMs || isSurplus)) {
      log.delete();
    } else if (directory.isVolume() && !retention.equals(EventLog.NOT_OURS) && log.isRolled && log.parts.size() == 1) {
      if (EventLog.indexOf(log.part(0)) == 1L) log.flatten();
    }
  }

  /** Never the last, which the driver may have open. Always those before a gap, with which Spark reads none. */
  private static int partsToDrop(EventLog log, long sinceMs, long roomBytes) {
    int count = log.parts.size() - 1;
    long bytes = log.part(count).getLen();
    for (; count > 0; count--) {
      FileStatus part = log.part(count - 1);
      bytes += part.getLen();
      boolean isCutOff = EventLog.indexOf(part) + 1L < EventLog.indexOf(log.part(count));
      if (part.getModificationTime() < sinceMs || bytes > roomBytes || isCutOff) break;
    }
    return count;
  }
}
