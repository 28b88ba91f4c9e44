import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.deploy.SparkHadoopUtil;

/** The directory for event logs, in a store or on a claim. */
class LogDirectory {
  final Path path;

  LogDirectory(Path path) {
    this.path = path;
  }

  boolean isVolume() {
    return "file".equals(path.toUri().getScheme());
  }

  /** Asked for each time, since the server logs in to Kerberos after we start. */
  FileSystem fileSystem() throws IOException {
    FileSystem found = path.getFileSystem(SparkHadoopUtil.get().conf());
    // Drivers write no checksum files either.
    return found instanceof LocalFileSystem ? ((LocalFileSystem) found).getRaw() : found;
  }

  /** The server and the jobs need it, and none of them makes it. */
  void create() {
    try {
      // In an object store, a directory goes with its last file.
      fileSystem().createNewFile(new Path(path, ".keep"));
    } catch (IOException failure) {
      // The server may have a login that we lack, and otherwise says what is wrong.
      System.err.println("Could not make " + path + ": " + failure);
    }
  }

  /** On a volume. Null if it went well. */
  IOException tryToWrite() {
    File probe = new File(path.toUri().getPath(), ".probe-" + UUID.randomUUID());
    try {
      probe.getParentFile().mkdirs();
      Files.write(probe.toPath(), new byte[65536], new OpenOption[0]);
      return null;
    } catch (IOException failure) {
      return failure;
    } finally {
      probe.delete();
    }
  }

  /** One line, which `firesteel check` finds by its first words. */
  String explain(IOException failure) {
    String start = "The history server cannot write to its claim: ";
    String text = String.valueOf(failure.getMessage());
    if (text.contains("No space left") || text.contains("quota exceeded"))
      return start + "the volume is full. Cure: Enlarge the volume, or shorten history.retention.";
    if (text.contains("Read-only file system"))
      return start + "the volume is read-only. Cure: Give the claim a volume that is mounted and exported for writing.";
    if (!(failure instanceof java.nio.file.AccessDeniedException))
      return start + failure + ". Cure: Check the volume behind history.claim.";
    String group = attribute("/proc/self/status", "gid");
    String directory = path.toUri().getPath();
    return start + "it runs as " + attribute("/proc/self/status", "uid") + ":" + group
        + ", and the directory event-logs belongs to " + attribute(directory, "uid") + ":" + attribute(directory, "gid")
        + ". Kubernetes cannot change that on many shared volumes. Cure: At the root of the volume, run: chgrp " + group
        + " event-logs && chmod 2770 event-logs";
  }

  private static String attribute(String file, String name) {
    try {
      return String.valueOf(Files.getAttribute(new File(file).toPath(), "unix:" + name, new LinkOption[0]));
    } catch (IOException failure) {
      return "?";
    }
  }
}
