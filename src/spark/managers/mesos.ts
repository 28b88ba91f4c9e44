import { Refusal } from "../../input/problem.ts";
import { DERIVED } from "../conf/conf.ts";
import { isSparkAtLeast } from "../model/job.ts";
import { limitCoresToInstances, type Manager } from "./manager.ts";
import { REST } from "./rest.ts";

// The dispatcher calls every ended run FINISHED. How it ended is in the Mesos task status that it quotes.
const REMOTE = String.raw`
class Remote extends RestFollower {
  String meaningOf(String state, String message) {
    if (!state.equals("FINISHED")) return state.equals("RUNNING") ? "Running" : "Queued";
    if (message.contains("state: TASK_FINISHED")) return "Succeeded";
    return message.contains("state: TASK_") ? "Failed" : unknown("The dispatcher does not say how " + id + " ended");
  }
}
`;

export const mesos: Manager = {
  supervises: true,
  settle(job) {
    if (isSparkAtLeast(job.spec, 4, 0)) {
      throw new Refusal(
        "spec.master",
        "Spark 4 has dropped Mesos; use a Spark 3.5 image, and say so in spec.sparkVersion",
      );
    }
    limitCoresToInstances(job);
    if (job.mode === "client") return;
    if (job.master.kind === "mesos" && job.master.url.includes("zk://")) {
      throw new Refusal("spec.master", "must name the dispatcher in cluster mode, as mesos://host:port");
    }
    job.conf.set("spark.master.rest.enabled", true, DERIVED);
  },
  remote: () => REST + REMOTE,
};
