// The pod that submits a driver to another cluster manager, and follows it.
import { followerSource, managerOf } from "../managers/index.ts";
import { isSupervised, type Manager } from "../managers/manager.ts";
import { isFollower, type Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { IVY_DIR } from "../options/dependencies.ts";
import { addEnv } from "./draft.ts";
import { FILES_DIR } from "./upload.ts";
import { mountFiles } from "./volumes.ts";

const FOLLOWER_DIR = "/opt/spark/follower";
const FOLLOWER_FILE = "Follower.java";
const EMPTY_FILE = "empty.properties";
const REPORT_FILE = "/dev/termination-log";

// Two JVMs: the follower, and for a moment spark-submit.
const FOLLOWER_RESOURCES = { requests: { cpu: "50m", memory: "512Mi" }, limits: { memory: "1536Mi" } };

/** `words` are spark-submit's. Returns the container's arguments. */
export function makeFollower(pod: PodDraft, job: Job, manager: Manager, properties: string, words: string[]): string[] {
  mountFiles(pod, job, "follower", FOLLOWER_DIR, [FOLLOWER_FILE, EMPTY_FILE]);
  const { coreRequest = FOLLOWER_RESOURCES.requests.cpu, coreLimit } = job.spec.driver;
  pod.main.resources = {
    requests: { ...FOLLOWER_RESOURCES.requests, cpu: String(coreRequest) },
    limits: { ...FOLLOWER_RESOURCES.limits, ...(coreLimit && { cpu: String(coreLimit) }) },
  };
  pod.main["terminationMessagePath"] = REPORT_FILE;
  addEnv(pod, { name: "FIRESTEEL_REPORT", value: REPORT_FILE });
  if (job.master.kind === "standalone") addEnv(pod, { name: "FIRESTEEL_FILES", value: FILES_DIR });
  return [
    // Through the image's entrypoint and spark-submit, for the class path, the JVM options and a name for any user id.
    ...["driver", "--master", "local", "--driver-memory", "256m", "--properties-file", `${FOLLOWER_DIR}/${EMPTY_FILE}`],
    ...["--driver-java-options", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC", "--conf", `spark.jars.ivy=${IVY_DIR}`],
    ...["--class", "org.codehaus.janino.SimpleCompiler", "spark-internal", `${FOLLOWER_DIR}/${FOLLOWER_FILE}`],
    ...["Follower", properties, job.submissionId],
    // spark-submit overwrites the property with this flag's absence.
    ...(isSupervised(job, manager) ? ["--supervise"] : []),
    ...words,
  ];
}

/** Its files in the attempt's ConfigMap. */
export function followerFiles(job: Job): Record<string, string> {
  const manager = isFollower(job) ? managerOf(job.master) : undefined;
  return manager ? { [FOLLOWER_FILE]: followerSource(manager.remote), [EMPTY_FILE]: "" } : {};
}
