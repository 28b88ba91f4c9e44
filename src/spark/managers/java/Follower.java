// The program in the pod that stands for a remote job. A Spark image has neither Node.js nor javac, but it has the
// Janino compiler, so this folder is in Janino's dialect: no lambdas, and generics are ignored.
// Its arguments: the properties file, the attempt's id, and then spark-submit's own.

import java.io.*;
import java.lang.reflect.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.regex.*;

public abstract class Follower {
  final Properties conf = new Properties();
  final Map report = new TreeMap();
  String tag;
  String id;
  private String lastReport;

  /** Throws unless the manager answers. Returns this attempt's job, if it can look that up and has one. */
  abstract String find() throws Exception;

  /** Whether "not found" from find() proves that nothing was submitted. */
  abstract boolean canFind();

  /** The job's id in spark-submit's output. */
  abstract String idPattern();

  /** Queued, Running, Succeeded, Failed or Unknown. It may change id, and add "url" and "message" to the report. */
  abstract String state() throws Exception;

  abstract void kill() throws Exception;

  /** Whether spark-submit's environment must be kept from the remote driver, which would inherit it. */
  boolean leaksEnvironment() { return true; }

  /** spark-submit's final arguments. What it throws is the reason why the job cannot be submitted. */
  List prepare(List arguments) throws IOException { return arguments; }

  /** Before following a job that an earlier pod has submitted. */
  void takeOver() {}

  /** Hides what the log and the report must not show. */
  String mask(String text) { return text; }

  public static void main(String[] args) throws Exception {
    Follower follower = new Remote();
    follower.conf.load(new InputStreamReader(new FileInputStream(args[0]), "UTF-8"));
    follower.tag = args[1];
    follower.id = System.getenv("FIRESTEEL_ID");
    String result = follower.run(System.getenv("FIRESTEEL_TASK"), Arrays.asList(args).subList(2, args.length));
    follower.say("result", result);
    System.exit(result.equals("Succeeded") || result.equals("Stopped") ? 0 : 1);
  }

  String run(String task, List arguments) throws Exception {
    say("phase", "Connecting");
    lookUp();
    if (id == null && !task.equals("submit") && !canFind()) {
      return unknown("The pod was lost while it submitted the job, and this protocol cannot tell whether the job arrived");
    }
    if (task.equals("stop")) return id == null ? "Stopped" : follow(true);
    if (id != null) {
      takeOver();
      return follow(false);
    }
    try {
      arguments = prepare(arguments);
    } catch (IOException error) {
      report.put("message", error.getMessage());
      return "Refused";
    }
    say("phase", "Submitting");
    String output = submit(arguments);
    Matcher printed = Pattern.compile(idPattern()).matcher(output);
    // An id is printed before the manager has accepted the job, so a lookup is the better witness.
    if (canFind()) lookUp();
    else if (printed.find()) id = printed.group();
    return id == null ? notSubmitted(output) : follow(false);
  }

  void lookUp() throws Exception {
    for (;;) {
      try {
        String found = find();
        if (found != null) id = found;
        say("trouble", null);
        return;
      } catch (Exception error) {
        pause(error);
      }
    }
  }

  String follow(boolean isStopping) throws Exception {
    for (int round = 0; ; round++) {
      try {
        String state = state();
        report.remove("trouble");
        // Also when stopping: a job that got there first must not be run again.
        if (state.equals("Succeeded")) return state;
        if (!state.equals("Queued") && !state.equals("Running")) return isStopping ? "Stopped" : state;
        say("phase", state);
        if (isStopping) kill();
        Thread.sleep(round < 30 ? 1000 : 5000);
      } catch (Exception error) {
        pause(error);
      }
    }
  }

  String submit(List arguments) throws Exception {
    List command = new ArrayList(arguments);
    command.add(0, System.getenv("SPARK_HOME") + "/bin/spark-submit");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    Map environment = builder.environment();
    for (Object name : new ArrayList(environment.keySet())) {
      String podsOwn = "FIRESTEEL_.*|KUBERNETES_.*|HOSTNAME|JAVA_HOME|SPARK_(CONF_DIR|LOCAL_DIRS|DRIVER_BIND_ADDRESS|APPLICATION_ID)";
      if (leaksEnvironment() && ((String) name).matches(podsOwn)) environment.remove(name);
    }
    Process process = builder.start();
    BufferedReader lines = new BufferedReader(new InputStreamReader(process.getInputStream(), "UTF-8"));
    StringBuilder output = new StringBuilder();
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      System.out.println("spark-submit: " + mask(line));
      if (output.length() < 1000000) output.append(line).append('\n');
    }
    process.waitFor();
    return output.toString();
  }

  String notSubmitted(String output) {
    Matcher causes = Pattern.compile("(?m)^(?:Exception in thread \\S+|Caused by:|Error:|\\S+ \\S+ ERROR \\S+) (.*)").matcher(output);
    String cause = "spark-submit gave no reason";
    while (causes.find()) cause = causes.group(1);
    report.put("message", cause);
    boolean wasSent = output.contains("Submitting a request to launch") && !output.contains("\"success\" : false");
    return canFind() || !wasSent ? "Refused" : unknown("The manager's answer to the submission was lost: " + cause);
  }

  String unknown(String message) {
    report.put("message", message);
    return "Unknown";
  }

  static Throwable causeOf(Throwable error) { return error.getCause() == null ? error : causeOf(error.getCause()); }

  void pause(Throwable error) throws Exception {
    say("trouble", causeOf(error).toString());
    Thread.sleep(3000);
  }

  void say(String key, String value) throws Exception {
    report.put(key, value);
    report.put("id", id);
    Map shown = new TreeMap();
    for (Object name : report.keySet()) {
      if (report.get(name) == null) continue;
      String text = mask((String) report.get(name));
      // A termination message holds 4096 bytes.
      shown.put(name, text.substring(0, Math.min(text.length(), name.equals("message") ? 800 : 300)));
    }
    String json = new com.fasterxml.jackson.databind.ObjectMapper().writeValueAsString(shown);
    if (json.equals(lastReport)) return;
    lastReport = json;
    Files.write(Paths.get(System.getenv("FIRESTEEL_REPORT")), json.getBytes("UTF-8"));
    System.out.println("FIRESTEEL " + json);
  }

  /** Spark's own classes differ between its Scala versions in all but their methods' names. */
  static Object call(Object target, String name, Object... arguments) throws Exception {
    for (Method method : (target instanceof Class ? (Class) target : target.getClass()).getMethods()) {
      if (method.getName().equals(name) && method.getParameterCount() == arguments.length) return method.invoke(target, arguments);
    }
    throw new NoSuchMethodException(name);
  }
}
