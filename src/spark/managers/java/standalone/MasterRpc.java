// A standalone master's RPC port. The master lists its drivers with their JVM options, and one of those is our tag.
import java.io.*;
import java.util.*;

class MasterRpc {
  private final Properties conf;
  private Object rpc;
  private Object master;
  private final List reachable = new ArrayList();

  MasterRpc(Properties conf) { this.conf = conf; }

  private static Class message(String name) throws Exception { return Class.forName("org.apache.spark.deploy.DeployMessages$" + name); }

  private static Object ask(Object endpoint, Object request) throws Exception {
    return Follower.call(endpoint, "askSync", request, scala.reflect.ClassTag$.MODULE$.AnyRef());
  }

  private Object connect() throws Exception {
    org.apache.spark.SparkConf spark = new org.apache.spark.SparkConf(false).set("spark.rpc.askTimeout", "15s").set("spark.rpc.lookupTimeout", "15s");
    for (Object key : conf.keySet()) {
      if (((String) key).matches("spark\\.(auth|network|ssl).*")) spark.set((String) key, conf.getProperty((String) key));
    }
    Class security = org.apache.spark.SecurityManager.class;
    Object[] defaults = {spark, Follower.call(security, "$lessinit$greater$default$2"), Follower.call(security, "$lessinit$greater$default$3")};
    return Follower.call(org.apache.spark.rpc.RpcEnv.class, "create", "firesteel", "localhost", 0, spark, security.getConstructors()[0].newInstance(defaults), true);
  }

  private synchronized Object activeMastersState() throws Exception {
    if (rpc == null) rpc = connect();
    Exception failure = new IOException("No master is active");
    Object activeState = null;
    reachable.clear();
    for (String address : conf.getProperty("spark.master").substring("spark://".length()).split(",")) {
      try {
        Object candidate = Follower.call(rpc, "setupEndpointRefByURI", "spark://Master@" + address);
        Object state = ask(candidate, message("RequestMasterState$").getField("MODULE$").get(null));
        reachable.add(address);
        if (!Follower.call(state, "status").toString().equals("ALIVE")) continue;
        master = candidate;
        activeState = state;
      } catch (Exception error) {
        failure = error;
      }
    }
    if (activeState == null) throw failure;
    return activeState;
  }

  /** Of the master that was active at the last lookup. */
  synchronized Object askAbout(String request, String id) throws Exception {
    return ask(master, message(request).getConstructors()[0].newInstance(new Object[] {id}));
  }

  /** The masters that answered the last lookup. */
  synchronized String reachableUrl() { return "spark://" + String.join(",", (Iterable) reachable); }

  /** The jar and the JVM options that a driver was submitted with. */
  static String describe(Object driver) throws Exception {
    Object description = Follower.call(driver, "desc");
    return Follower.call(description, "jarUrl") + " " + Follower.call(Follower.call(description, "command"), "javaOpts");
  }

  static String idOf(Object driver) throws Exception { return (String) Follower.call(driver, "id"); }

  /** The newest: under --supervise, a driver whose worker is lost comes back under a new id. */
  Object findDriver(String tag) throws Exception {
    Object state = activeMastersState();
    Object newest = null;
    for (String list : new String[] {"completedDrivers", "activeDrivers"}) {
      for (Object driver : (Object[]) Follower.call(state, list)) {
        if (!describe(driver).contains("spark.firesteel.attempt=" + tag)) continue;
        if (newest == null || idOf(driver).compareTo(idOf(newest)) > 0) newest = driver;
      }
    }
    return newest;
  }

  List workerHosts() throws Exception {
    List hosts = new ArrayList();
    for (Object worker : (Object[]) Follower.call(activeMastersState(), "workers")) {
      if (!Follower.call(worker, "state").toString().equals("DEAD")) hosts.add(Follower.call(worker, "host"));
    }
    return hosts;
  }
}
