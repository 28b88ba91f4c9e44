import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.deploy.history.EventLogFileReader;

/**
 * Replaces the oldest parts of a log by a compact file, with the few events that the later parts build on.
 * Spark's own compaction keeps every event of a stream's progress, so its file grows without end.
 */
class Trimmer {
  private static final Pattern ONCE =
      Pattern.compile("\\{\"Event\":\"SparkListener(LogStart|EnvironmentUpdate|ApplicationStart)\"");
  private static final Pattern EXECUTOR =
      Pattern.compile("\\{\"Event\":\"SparkListener(Executor|BlockManager)(Added|Removed)\".*?\"Executor ID\":\"(\\w+)\"");
  private static final Pattern QUERY =
      Pattern.compile("\\{\"Event\":\"[\\w.]+\\$(Query)(Started|Terminated)Event\".*?\"runId\":\"([\\w-]+)\"");

  private final EventLog log;
  /** By what each is about, in their first order. */
  private final Map kept = new LinkedHashMap();

  Trimmer(EventLog log) {
    this.log = log;
  }

  void dropFirst(int count) throws IOException {
    delete(log.replaced);
    long index = EventLog.indexOf(log.part(count)) - 1L;
    if (count == 0 || (EventLog.isCompact(log.part(0)) && EventLog.indexOf(log.part(0)) == index)) return;
    List dropped = log.parts.subList(0, count);
    for (Object part : dropped) read((FileStatus) part);
    String id = log.path.getName().substring(EventLog.ROLLED.length());
    Path compact = new Path(log.path, "events_" + index + "_" + id + EventLog.COMPACT);
    System.err.println("Dropping the oldest " + count + " files of the event log " + log.path);
    Path draft = new Path(log.path, ".trimmed");
    if (!fits(draft)) {
      // The first part has the job's start, so a later sweep can finish this one's work.
      delete(dropped.subList(1, count));
      write(draft);
    }
    if (!log.fs.rename(draft, compact)) throw new IOException("Could not rename " + draft);
    delete(dropped);
  }

  private void read(FileStatus part) throws IOException {
    BufferedReader lines = new BufferedReader(
        new InputStreamReader(EventLogFileReader.openEventLog(part.getPath(), log.fs), StandardCharsets.UTF_8));
    try {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) note(line);
    } finally {
      lines.close();
    }
  }

  private void note(String event) {
    Matcher once = ONCE.matcher(event);
    if (once.lookingAt()) kept.put(once.group(1), event);
    if (event.startsWith("{\"Event\":\"SparkListenerResourceProfileAdded\"")) kept.put(event, event);
    noteLife(EXECUTOR.matcher(event), event);
    noteLife(QUERY.matcher(event), event);
  }

  /** What has both begun and ended leaves nothing. */
  private void noteLife(Matcher found, String event) {
    if (!found.lookingAt()) return;
    String key = found.group(1) + " " + found.group(3);
    if (found.group(2).matches("Added|Started")) kept.put(key, event);
    else kept.remove(key);
  }

  /** A full volume refuses either the new file or its bytes, and Hadoop throws differently for each. */
  private boolean fits(Path file) {
    try {
      write(file);
      return true;
    } catch (IOException refused) {
      return false;
    } catch (FSError refused) {
      return false;
    }
  }

  private void write(Path file) throws IOException {
    OutputStream out = log.fs.create(file, true);
    try {
      // It has the job's settings, so others may read it no more than the log itself.
      log.fs.setPermission(file, new FsPermission("660"));
      for (Object event : kept.values()) out.write((event + "\n").getBytes(StandardCharsets.UTF_8));
    } finally {
      out.close();
    }
  }

  private void delete(List files) throws IOException {
    for (Object file : files) log.fs.delete(((FileStatus) file).getPath(), false);
  }
}
