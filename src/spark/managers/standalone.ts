import * as z from "zod";
import { needsClientMode, Refusal } from "../../input/problem.ts";
import { DERIVED } from "../conf/conf.ts";
import { isSparkAtLeast, type Job, type JobDraft } from "../model/job.ts";
import { limitCoresToInstances, type Manager } from "./manager.ts";
import REST from "./java/RestFollower.java";
import ADMISSION from "./java/standalone/Admission.java";
import FILE_SERVER from "./java/standalone/FileServer.java";
import JOB_FILES from "./java/standalone/JobFiles.java";
import RPC from "./java/standalone/MasterRpc.java";
import REMOTE from "./java/standalone/Remote.java";

const REST_KEY = "spark.master.rest.enabled";
const TAG_KEY = "spark.firesteel.attempt";
/** How workers reach the files that the pod serves. JobFiles.java reads these. */
export const FILES_KEY = "spark.firesteel.files";

const HOST = z.union([z.hostname(), z.ipv6()]);
const NETWORK = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]);

function checkFileSettings({ conf }: JobDraft): void {
  conf.integer(`${FILES_KEY}.port`, 1, 65_535);
  const host = conf.get(`${FILES_KEY}.host`)?.replace(/^\[(.*:.*)\]$/, "$1");
  if (host !== undefined && !HOST.safeParse(host).success)
    throw conf.refusal(`${FILES_KEY}.host`, `must be a host's name or address; its port goes in ${FILES_KEY}.port`);
  if (!conf.list(`${FILES_KEY}.allowFrom`).every((network) => NETWORK.safeParse(network).success))
    throw conf.refusal(`${FILES_KEY}.allowFrom`, "must list addresses or networks, such as 10.0.0.7,10.1.0.0/16");
  conf.rewriteList(`${FILES_KEY}.allowFrom`, (network) => network);
}

/** Which protocol the pod tries first. It takes the other if only that is answered. */
function prefersRest({ conf, master }: Job): boolean {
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
    checkFileSettings(job);
    job.conf.set(REST_KEY, prefersRest(job), DERIVED);
    if (!isSparkAtLeast(job.spec, 4, 1)) openJavaModules(job);
    job.conf.set(TAG_KEY, job.submissionId, DERIVED);
    job.conf.set("spark.standalone.submit.waitAppCompletion", false, DERIVED);
  },
  remote: [REST, RPC, ADMISSION, FILE_SERVER, JOB_FILES, REMOTE],
};
