// Answers GET for a fixed set of files. The JDK's own server may be missing from an image, and limits no request's size or time.
import java.io.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.regex.*;

class FileServer extends Thread {
  private static final int THREADS = 64;
  private static final int WAITING = 1024;
  private static final int REQUEST_BYTES = 8192;
  private static final long REQUEST_MILLIS = 5000;
  private static final Pattern REQUEST = Pattern.compile("GET /([^/ ]*)/([^ ]*) HTTP/1\\.[01]\r\n");

  private final ServerSocket listener;
  private final String key;
  private final Map files;
  private final Admission admission;
  volatile boolean hasServed;
  /** Who knew the key and was turned away, unless someone has been served since. */
  volatile String refused;

  /** A file's path is /key/name, with the name that it has in `files`. No path is ever made from a request. */
  FileServer(ServerSocket listener, String key, Map files, Admission admission) {
    this.listener = listener;
    this.key = key;
    this.files = files;
    this.admission = admission;
  }

  public void run() {
    ExecutorService pool = new ThreadPoolExecutor(THREADS, THREADS, 0L, TimeUnit.SECONDS, new ArrayBlockingQueue(WAITING));
    for (;;) {
      try {
        dispatch(pool, listener.accept());
      } catch (IOException error) {
        java.util.concurrent.locks.LockSupport.parkNanos(100L * 1000 * 1000);
      }
    }
  }

  private void dispatch(ExecutorService pool, final Socket socket) throws IOException {
    try {
      pool.execute(new Runnable() {
        public void run() { converse(socket); }
      });
    } catch (RejectedExecutionException full) {
      socket.close();
    }
  }

  void converse(Socket socket) {
    try {
      try {
        answer(socket);
      } finally {
        socket.close();
      }
    } catch (IOException error) {
      // The peer has gone, or is too slow. It is for the peer to report that.
    }
  }

  private void answer(Socket socket) throws IOException {
    Matcher request = REQUEST.matcher(readRequest(socket));
    boolean hasKey = request.lookingAt() && java.security.MessageDigest.isEqual(request.group(1).getBytes("UTF-8"), key.getBytes("UTF-8"));
    File file = hasKey ? (File) files.get(decode(request.group(2))) : null;
    OutputStream out = socket.getOutputStream();
    if (file == null) {
      writeHead(out, "404 Not Found", 0L);
    } else if (!admission.admits(socket.getInetAddress())) {
      refused = socket.getInetAddress().getHostAddress();
      writeHead(out, "403 Forbidden", 0L);
    } else {
      refused = null;
      hasServed = true;
      writeHead(out, "200 OK", file.length());
      Files.copy(file.toPath(), out);
    }
  }

  private static String readRequest(Socket socket) throws IOException {
    long start = System.nanoTime();
    byte[] bytes = new byte[REQUEST_BYTES];
    for (int length = 0; length < bytes.length; ) {
      long millisLeft = REQUEST_MILLIS - (System.nanoTime() - start) / 1000000;
      if (millisLeft <= 0) break;
      socket.setSoTimeout((int) millisLeft);
      int count = socket.getInputStream().read(bytes, length, bytes.length - length);
      if (count < 0) break;
      length += count;
      String text = new String(bytes, 0, length, "UTF-8");
      if (text.contains("\r\n\r\n")) return text;
    }
    throw new IOException("no whole request");
  }

  /** Spark decodes a URL and encodes it again in its own way, which leaves a plus, and a percent sign, as they are. */
  static String decode(String path) throws IOException {
    return URLDecoder.decode(path.replace("+", "%2B").replaceAll("%(?![0-9a-fA-F]{2})", "%25"), "UTF-8");
  }

  private static void writeHead(OutputStream out, String status, long length) throws IOException {
    out.write(("HTTP/1.1 " + status + "\r\nContent-Length: " + length + "\r\nCache-Control: no-store\r\nConnection: close\r\n\r\n").getBytes("UTF-8"));
  }
}
