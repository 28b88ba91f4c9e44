// A standalone master, over whichever protocol its port speaks.
import java.io.*;
import java.util.*;

class Remote extends RestFollower {
  private static final String REST_KEY = "spark.master.rest.enabled";

  private MasterRpc rpc;
  private JobFiles files;
  private volatile boolean overRest;
  private boolean hasSubmitted;
  /** What the last lookup saw of our driver. */
  private String description = "";

  String run(String task, List arguments) throws Exception {
    rpc = new MasterRpc(conf);
    overRest = Boolean.parseBoolean(conf.getProperty(REST_KEY));
    files = new JobFiles(conf, arguments, new Admission(conf.getProperty("spark.firesteel.files.allowFrom", "")) {
      List workerHosts() throws Exception { return listWorkers(); }
    });
    return super.run(task, arguments);
  }

  List listWorkers() throws Exception { return overRest ? null : rpc.workerHosts(); }

  boolean canFind() { return !overRest; }

  String find() throws Exception {
    try {
      return findOver(overRest);
    } catch (Exception first) {
      // Only the protocol that took the job can say that it did not arrive.
      if (hasSubmitted && id == null) throw first;
      return changeProtocol(causeOf(first));
    }
  }

  private String findOver(boolean isRest) throws Exception {
    if (isRest) return super.find();
    Object driver = rpc.findDriver(tag);
    if (driver == null) return null;
    description = MasterRpc.describe(driver);
    return MasterRpc.idOf(driver);
  }

  private String changeProtocol(Throwable failure) throws Exception {
    try {
      String found = findOver(!overRest);
      overRest = !overRest;
      System.out.println("The master answers over " + protocol(overRest) + ", and not over " + protocol(!overRest));
      return found;
    } catch (Exception second) {
      throw new IOException("over " + protocol(overRest) + ", " + failure + "; over " + protocol(!overRest) + ", " + causeOf(second));
    }
  }

  private static String protocol(boolean isRest) { return isRest ? "REST" : "RPC"; }

  List prepare(List arguments) throws IOException {
    List words = new ArrayList(Arrays.asList(new String[] {"--conf", REST_KEY + "=" + overRest}));
    // Over RPC, spark-submit gives up if any one of its masters is down.
    if (!overRest) words.addAll(Arrays.asList(new String[] {"--master", rpc.reachableUrl()}));
    words.addAll(files.serve());
    hasSubmitted = true;
    return words;
  }

  void takeOver() { files.serveAgain(description); }

  String mask(String text) { return JobFiles.mask(text); }

  String meaningOf(String state, String message) {
    if (state.equals("RELAUNCHING")) return unknown("Its worker was lost, and the master relaunches it under an id that REST does not tell");
    if (state.equals("FINISHED")) return "Succeeded";
    if (state.matches("FAILED|KILLED|ERROR")) return "Failed";
    return state.equals("SUBMITTED") ? "Queued" : "Running";
  }

  String state() throws Exception {
    String state;
    try {
      state = overRest ? super.state() : stateOverRpc();
    } catch (Exception error) {
      // Another master may have taken over.
      find();
      state = overRest ? super.state() : stateOverRpc();
    }
    boolean wasKilled = String.valueOf(report.get("message")).startsWith("KILLED");
    files.addTo(report, wasKilled ? "Killed" : state);
    return state;
  }

  private String stateOverRpc() throws Exception {
    Object status = rpc.askAbout("RequestDriverStatus", id);
    scala.Option state = (scala.Option) call(status, "state");
    scala.Option error = (scala.Option) call(status, "exception");
    if (state.isEmpty() && error.isDefined()) throw (Exception) error.get();
    if (state.isEmpty() || state.get().toString().equals("RELAUNCHING")) {
      String found = findOver(false);
      if (found == null) return unknown("The master no longer knows " + id);
      id = found;
      return "Queued";
    }
    scala.Option worker = (scala.Option) call(status, "workerHostPort");
    report.put("message", state.get() + (worker.isDefined() ? " on worker " + worker.get() : "") + (error.isDefined() ? ": " + error.get() : ""));
    return meaningOf(state.get().toString(), "");
  }

  void kill() throws Exception {
    if (overRest) super.kill();
    else rpc.askAbout("RequestKillDriver", id);
  }
}
