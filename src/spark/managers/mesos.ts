import { Refusal } from "../../input/problem.ts";
import { DERIVED } from "../conf/conf.ts";
import { isSparkAtLeast } from "../model/job.ts";
import { limitCoresToInstances, type Manager } from "./manager.ts";
import REMOTE from "./java/mesos/Remote.java";
import REST from "./java/RestFollower.java";

export const mesos: Manager = {
  supervises: true,
  configure(job) {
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
  remote: [REST, REMOTE],
};
