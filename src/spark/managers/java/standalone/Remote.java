// The master lists its drivers with their JVM options, and one of those is our tag.
import java.io.*;
import java.util.*;

class Remote extends Follower {
  private Object rpc;
  private Object master;
  private final List reachable = new ArrayList();

  boolean canFind() { return true; }

  String idPattern() { return "driver-\\d{14}-\\d+"; }

  Class message(String name) throws Exception { return Class.forName("org.apache.spark.deploy.DeployMessages$" + name); }

  Object ask(Object endpoint, Object request) throws Exception {
    return call(endpoint, "askSync", request, scala.reflect.ClassTag$.MODULE$.AnyRef());
  }

  Object askAbout(String request) throws Exception {
    return ask(master, message(request).getConstructors()[0].newInstance(new Object[] {id}));
  }

  Object activeMastersState() throws Exception {
    if (rpc == null) {
      org.apache.spark.SparkConf spark = new org.apache.spark.SparkConf(false).set("spark.rpc.askTimeout", "15s").set("spark.rpc.lookupTimeout", "15s");
      for (Object key : conf.keySet()) {
        if (((String) key).matches("spark\\.(auth|network|ssl).*")) spark.set((String) key, conf.getProperty((String) key));
      }
      Class security = org.apache.spark.SecurityManager.class;
      Object[] defaults = {spark, call(security, "$lessinit$greater$default$2"), call(security, "$lessinit$greater$default$3")};
      rpc = call(org.apache.spark.rpc.RpcEnv.class, "create", "firesteel", "localhost", 0, spark, security.getConstructors()[0].newInstance(defaults), true);
    }
    Exception failure = new IOException("No master is active");
    Object activeState = null;
    reachable.clear();
    for (String address : conf.getProperty("spark.master").substring("spark://".length()).split(",")) {
      try {
        Object candidate = call(rpc, "setupEndpointRefByURI", "spark://Master@" + address);
        Object state = ask(candidate, message("RequestMasterState$").getField("MODULE$").get(null));
        reachable.add(address);
        if (!call(state, "status").toString().equals("ALIVE")) continue;
        master = candidate;
        activeState = state;
      } catch (Exception error) {
        failure = error;
      }
    }
    if (activeState == null) throw failure;
    return activeState;
  }

  /** spark-submit gives up if any one of its masters is down. */
  List submitOptions() { return Arrays.asList(new String[] {"--master", "spark://" + String.join(",", (Iterable) reachable)}); }

  /** The newest: under --supervise, a driver whose worker is lost comes back under a new id. */
  String find() throws Exception {
    Object state = activeMastersState();
    String newest = null;
    for (String list : new String[] {"completedDrivers", "activeDrivers"}) {
      for (Object driver : (Object[]) call(state, list)) {
        if (!call(call(call(driver, "desc"), "command"), "javaOpts").toString().contains("spark.firesteel.attempt=" + tag)) continue;
        String found = (String) call(driver, "id");
        if (newest == null || found.compareTo(newest) > 0) newest = found;
      }
    }
    return newest;
  }

  String state() throws Exception {
    if (master == null) activeMastersState();
    Object status;
    try {
      status = askAbout("RequestDriverStatus");
    } catch (Exception error) {
      master = null;
      throw error;
    }
    scala.Option state = (scala.Option) call(status, "state");
    scala.Option error = (scala.Option) call(status, "exception");
    if (state.isEmpty() && error.isDefined()) {
      master = null;
      throw (Exception) error.get();
    }
    if (state.isEmpty() || state.get().toString().equals("RELAUNCHING")) {
      String found = find();
      if (found == null) return unknown("The master no longer knows " + id);
      id = found;
      return "Queued";
    }
    scala.Option worker = (scala.Option) call(status, "workerHostPort");
    report.put("message", state.get() + (worker.isDefined() ? " on worker " + worker.get() : "") + (error.isDefined() ? ": " + error.get() : ""));
    return States.meaningOf(state.get().toString());
  }

  void kill() throws Exception { askAbout("RequestKillDriver"); }
}
