import { needsClientMode, Refusal } from "../../input/problem.ts";
import { DERIVED } from "../conf/conf.ts";
import { isSparkAtLeast, type Job, type JobDraft } from "../model/job.ts";
import { limitCoresToInstances, type Manager } from "./manager.ts";
import REST from "./java/RestFollower.java";
import OVER_REST from "./java/standalone-rest/Remote.java";
import OVER_RPC from "./java/standalone/Remote.java";
import STATES from "./java/States.java";

const REST_KEY = "spark.master.rest.enabled";
const TAG_KEY = "spark.firesteel.attempt";

function speaksRest({ conf, master }: Job): boolean {
  return conf.boolean(REST_KEY) ?? (master.kind === "standalone" && master.url.endsWith(":6066"));
}

/** Spark needs these from Java 17 on. Older versions leave them out for a driver that a worker starts. */
function openJavaModules({ conf }: JobDraft): void {
  const packages = [
    ...["java.lang", "java.lang.invoke", "java.lang.reflect", "java.io", "java.net", "java.nio", "java.util"],
    ...["java.util.concurrent", "java.util.concurrent.atomic"],
    ...["jdk.internal.ref", "sun.nio.ch", "sun.nio.cs", "sun.security.action", "sun.util.calendar"],
  ];
  const key = "spark.driver.extraJavaOptions";
  const opens = packages.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`);
  conf.rewrite(key, ["-XX:+IgnoreUnrecognizedVMOptions", ...opens, conf.get(key) ?? ""].join(" ").trim());
}

export const standalone: Manager = {
  supervises: true,
  configure(job) {
    limitCoresToInstances(job);
    if (job.mode === "client") return;
    if (job.language !== "java")
      throw needsClientMode("spec.mode", "Spark standalone has no cluster mode for Python or R");
    if (job.mainClass === undefined) throw new Refusal("spec.mainClass", "is required in standalone cluster mode");
    job.conf.set(REST_KEY, speaksRest(job), DERIVED);
    if (!isSparkAtLeast(job.spec, 4, 1)) openJavaModules(job);
    job.conf.set(TAG_KEY, job.submissionId, DERIVED);
    job.conf.set("spark.standalone.submit.waitAppCompletion", false, DERIVED);
  },
  remote: (job) => (speaksRest(job) ? [STATES, REST, OVER_REST] : [STATES, OVER_RPC]),
};
