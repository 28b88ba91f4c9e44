import { Refusal } from "../../input/problem.ts";
import { DERIVED } from "../conf/conf.ts";
import { isSparkAtLeast, type Job } from "../model/job.ts";
import { limitCoresToInstances, type Manager } from "./manager.ts";
import { REST } from "./rest.ts";

const REST_KEY = "spark.master.rest.enabled";
const TAG_KEY = "spark.firesteel.attempt";

const STATES = String.raw`
class States {
  static String meaningOf(String state) {
    if (state.equals("FINISHED")) return "Succeeded";
    if (state.matches("FAILED|KILLED|ERROR")) return "Failed";
    return state.equals("SUBMITTED") ? "Queued" : "Running";
  }
}
`;

const OVER_REST = String.raw`
class Remote extends RestFollower {
  String meaningOf(String state, String message) {
    if (state.equals("RELAUNCHING")) return unknown("Its worker was lost, and the master relaunches it under an id that REST does not tell");
    return States.meaningOf(state);
  }
}
`;

// The master lists its drivers with their JVM options, and one of those is our tag.
const OVER_RPC = String.raw`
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
        if (!call(call(call(driver, "desc"), "command"), "javaOpts").toString().contains("${TAG_KEY}=" + tag)) continue;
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
`;

function speaksRest({ conf, master }: Job): boolean {
  return conf.boolean(REST_KEY) ?? (master.kind === "standalone" && master.url.endsWith(":6066"));
}

/** Spark needs these from Java 17 on. Older versions leave them out for a driver that a worker starts. */
function openJavaModules({ conf }: Job): void {
  const packages = [
    ...[
      "lang",
      "lang.invoke",
      "lang.reflect",
      "io",
      "net",
      "nio",
      "util",
      "util.concurrent",
      "util.concurrent.atomic",
    ].map((name) => `java.${name}`),
    ...["jdk.internal.ref", "sun.nio.ch", "sun.nio.cs", "sun.security.action", "sun.util.calendar"],
  ];
  const key = "spark.driver.extraJavaOptions";
  const opens = packages.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`);
  conf.rewrite(key, ["-XX:+IgnoreUnrecognizedVMOptions", ...opens, conf.get(key) ?? ""].join(" ").trim());
}

export const standalone: Manager = {
  supervises: true,
  settle(job) {
    limitCoresToInstances(job);
    if (job.mode === "client") return;
    if (job.language !== "java") {
      throw new Refusal("spec.mode", "Spark standalone has no cluster mode for Python or R; set spec.mode to client");
    }
    if (job.mainClass === undefined) throw new Refusal("spec.mainClass", "is required in standalone cluster mode");
    // The worker fetches the jar, and knows no local: scheme.
    job.mainFile = job.mainFile.replace(/^local:/, "file:");
    job.conf.set(REST_KEY, speaksRest(job), DERIVED);
    if (!isSparkAtLeast(job.spec, 4, 1)) openJavaModules(job);
    job.conf.set(TAG_KEY, job.submissionId, DERIVED);
    job.conf.set("spark.standalone.submit.waitAppCompletion", false, DERIVED);
  },
  remote: (job) => STATES + (speaksRest(job) ? REST + OVER_REST : OVER_RPC),
};
