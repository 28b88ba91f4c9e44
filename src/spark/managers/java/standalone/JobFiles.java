// The job's files that are in this pod. Standalone uploads nothing, so they get URLs that lead here.
// The key in those URLs is made here and told to Spark alone.
import java.io.*;
import java.net.*;
import java.util.*;
import java.util.regex.*;

class JobFiles {
  private static final String[] LISTS = {"spark.jars", "spark.files", "spark.archives", "spark.submit.pyFiles"};
  private static final String KEY = "files-[0-9a-f]{32}";
  private static final int DEFAULT_PORT = 7078;
  private static final long PATIENCE_NANOS = 30L * 1000 * 1000 * 1000;

  private final Properties conf;
  private final List words;
  private final Admission admission;
  private final String directory = System.getenv("FIRESTEEL_FILES");
  private final String podIp = System.getenv("SPARK_DRIVER_BIND_ADDRESS");
  private final Map files = new TreeMap();
  private FileServer server;
  private String address;
  /** An earlier pod served them, so the workers may have them already. */
  private boolean isSuccessor;
  private Long runningSince;

  /** `words` are spark-submit's. */
  JobFiles(Properties conf, List words, Admission admission) throws IOException {
    this.conf = conf;
    this.words = words;
    this.admission = admission;
    // Without the directory, such a path can only mean the workers' own disks.
    if (directory == null || !new File(directory).isDirectory()) return;
    List entries = new ArrayList();
    entries.add(words.get(mainIndex()));
    for (String list : LISTS) entries.addAll(Arrays.asList(conf.getProperty(list, "").split(",")));
    for (Object entry : entries) {
      Matcher own = match((String) entry);
      if (!own.matches()) continue;
      String name = FileServer.decode(own.group(1));
      if (!("/" + name + "/").contains("/../")) files.put(name, new File(directory, name));
    }
  }

  static String mask(String text) { return text.replaceAll(KEY, "files-***"); }

  /** The jar follows the main class, which this mode requires. */
  private int mainIndex() { return words.indexOf("--class") + 2; }

  /** The groups are the encoded name, and the alias. */
  private Matcher match(String entry) { return Pattern.compile("file:(?://)?" + Pattern.quote(directory) + "/([^#]+)(#.*)?").matcher(entry); }

  private String relocate(String entry, String base) throws IOException {
    Matcher own = match(entry);
    return own.matches() && files.containsKey(FileServer.decode(own.group(1))) ? base + entry.substring(own.start(1)) : entry;
  }

  private String setting(String name) { return conf.getProperty("spark.firesteel.files." + name, "").trim(); }

  private String host() {
    String host = setting("host").isEmpty() ? podIp : setting("host");
    return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
  }

  private ServerSocket listen(int port) throws IOException {
    try {
      return new ServerSocket(port, 1024, setting("host").isEmpty() ? InetAddress.getByName(podIp) : (InetAddress) null);
    } catch (IOException error) {
      throw new IOException("The pod cannot serve the job's files on port " + port + " (" + error.getMessage() + "); set spark.firesteel.files.port to another");
    }
  }

  private ServerSocket listenOnChosenPort() throws IOException {
    if (!setting("port").isEmpty()) return listen(Integer.parseInt(setting("port")));
    try {
      return listen(DEFAULT_PORT);
    } catch (IOException taken) {
      // On the host's network another job may have it. Behind another address, no other port would lead here.
      if (!setting("host").isEmpty()) throw taken;
      return listen(0);
    }
  }

  private void checkPresence() throws IOException {
    for (Object each : files.values()) {
      File file = (File) each;
      if (!file.isFile()) throw new IOException(file + " is no file in this pod. Uploaded files are lost with the pod that received them: submit the job again");
      if (!file.canRead()) throw new IOException(file + " is not readable by the pod's user; check its volume's mode");
    }
  }

  private void start(ServerSocket listener, String key) {
    address = host() + ":" + listener.getLocalPort();
    server = new FileServer(listener, key, files, admission);
    server.setDaemon(true);
    server.start();
    System.out.println("Serving " + files.keySet() + " to the workers at " + address);
  }

  /** Returns spark-submit's words, with URLs for the files. */
  List serve() throws IOException {
    if (files.isEmpty()) return words;
    checkPresence();
    byte[] random = new byte[16];
    new java.security.SecureRandom().nextBytes(random);
    String key = String.format("files-%032x", new Object[] {new java.math.BigInteger(1, random)});
    start(listenOnChosenPort(), key);

    String base = "http://" + address + "/" + key + "/";
    List result = new ArrayList(words);
    result.set(mainIndex(), relocate((String) words.get(mainIndex()), base));
    for (String list : LISTS) {
      StringJoiner urls = new StringJoiner(",");
      for (String entry : conf.getProperty(list, "").split(",")) urls.add(relocate(entry, base));
      if (urls.length() > 0) result.addAll(0, Arrays.asList(new String[] {"--conf", list + "=" + urls}));
    }
    return result;
  }

  /** Spark cannot be told a new URL, so this works only if the one in the driver's description still leads here. */
  void serveAgain(String description) {
    isSuccessor = true;
    if (files.isEmpty()) return;
    Matcher url = Pattern.compile("http://" + Pattern.quote(host()) + ":(\\d+)/(" + KEY + ")/").matcher(description);
    try {
      checkPresence();
      if (url.find()) start(listen(Integer.parseInt(url.group(1))), url.group(2));
    } catch (IOException error) {
      System.out.println(error.getMessage());
    }
  }

  /** What keeps the files from a job in that state, in the terms of remote-report.ts. */
  void addTo(Map report, String state) {
    if (files.isEmpty()) return;
    if (!state.equals("Running")) runningSince = null;
    else if (runningSince == null) runningSince = Long.valueOf(System.nanoTime());
    boolean isOverdue = state.equals("Failed") || (runningSince != null && System.nanoTime() - runningSince.longValue() > PATIENCE_NANOS);
    String refused = server == null ? null : server.refused;
    String trouble = null;
    if (server == null) trouble = isSuccessor ? "Lost" : null;
    else if (refused != null) trouble = "Refused";
    else if (isOverdue && !server.hasServed && !isSuccessor) trouble = "Unfetched";
    if (!state.matches("Queued|Running|Failed")) trouble = null;
    report.put("files", trouble);
    report.put("address", trouble == null ? null : refused == null ? address : refused);
  }
}
