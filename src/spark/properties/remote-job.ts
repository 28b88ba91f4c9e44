// A job whose executors, and in cluster mode its driver, run under a manager other than Kubernetes.
import { createHash } from "node:crypto";
import { ROLES } from "../../api/names.ts";
import { Refusal } from "../../input/problem.ts";
import { isSet } from "../../text/json.ts";
import { DERIVED, K8S } from "../conf/conf.ts";
import { FOLLOWER } from "../managers/follower.ts";
import type { Manager } from "../managers/manager.ts";
import type { Job } from "../model/job.ts";
import { addEnv, configFilesVolume, mount, type PodDraft } from "../pod/draft.ts";
import { settleRemoteSizes } from "./resources.ts";

/** The key under which the attempt's ConfigMap keeps the pod, to make another from if it is lost or must stop the job. */
export const STORED_POD_KEY = "follower-pod.json";

const FOLLOWER_DIR = "/opt/spark/follower";
const FOLLOWER_FILE = "Follower.java";
const EMPTY_FILE = "empty.properties";
const REPORT_FILE = "/dev/termination-log";

// Two JVMs: the follower, and for a moment spark-submit.
const FOLLOWER_RESOURCES = { requests: { cpu: "50m", memory: "512Mi" }, limits: { memory: "1536Mi" } };

const EXECUTOR_FIELDS_THAT_ARE_PROPERTIES = [
  "instances",
  "cores",
  "memory",
  "memoryOverhead",
  "javaOptions",
  "env",
  "envVars",
];

export function hashStoredPod(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function settleExecutors(job: Job): void {
  const { spec, conf, warnings } = job;
  const message = "has no effect: the executors are not pods";
  for (const [field, value] of Object.entries(spec.executor)) {
    if (isSet(value) && !EXECUTOR_FIELDS_THAT_ARE_PROPERTIES.includes(field))
      warnings.push({ path: `spec.executor.${field}`, message });
  }
  for (const [index, { name, value, valueFrom }] of (spec.executor.env ?? []).entries()) {
    const path = `spec.executor.env[${index}]`;
    if (valueFrom) throw new Refusal(path, "cannot use valueFrom: the executors are not pods");
    conf.set(`spark.executorEnv.${name}`, value ?? "", path);
  }
  for (const role of ROLES) {
    settleRemoteSizes(job, role);
    const key = `spark.${role}.memoryOverheadFactor`;
    if (!conf.has(key)) conf.set(key, spec.memoryOverheadFactor || undefined, "spec.memoryOverheadFactor");
  }
}

export function settleRemoteJob(job: Job, manager: Manager): void {
  settleExecutors(job);
  if (job.spec.monitoring?.prometheus)
    throw new Refusal("spec.monitoring", "needs executors that are pods; set spark.metrics.conf.* in spec.sparkConf");
  manager.settle(job);
  if (job.mode === "cluster" && manager.supervises && job.spec.sparkConfFrom?.length) {
    throw new Refusal(
      "spec.sparkConfFrom",
      "would be shown by this manager on the driver's command line; set spec.mode to client",
    );
  }
  if (job.mode === "cluster") job.configFiles[FOLLOWER_FILE] = FOLLOWER + manager.remote(job);
}

/** They shaped the pod, and would only puzzle whoever reads the remote job's configuration. */
export function dropKubernetesProperties({ conf }: Job): void {
  for (const [key] of conf.under(`${K8S}.`)) conf.delete(`${K8S}.${key}`);
}

/** Turns a driver's pod into one that submits the driver with `submitArguments`, and follows it. Returns its arguments. */
export function makeFollower(
  pod: PodDraft,
  job: Job,
  manager: Manager,
  propertiesFile: string,
  submitArguments: string[],
): string[] {
  job.configFiles[EMPTY_FILE] = "";
  const files = { [FOLLOWER_FILE]: FOLLOWER_FILE, [EMPTY_FILE]: EMPTY_FILE };
  mount(pod, configFilesVolume(job, "follower", files), { mountPath: FOLLOWER_DIR });
  const { coreRequest = FOLLOWER_RESOURCES.requests.cpu, coreLimit } = job.spec.driver;
  pod.main.resources = {
    requests: { ...FOLLOWER_RESOURCES.requests, cpu: String(coreRequest) },
    limits: { ...FOLLOWER_RESOURCES.limits, ...(coreLimit && { cpu: String(coreLimit) }) },
  };
  pod.main["terminationMessagePath"] = REPORT_FILE;
  addEnv(pod, { name: "FIRESTEEL_REPORT", value: REPORT_FILE });
  const isSupervised = manager.supervises && (job.spec.supervise ?? job.conf.boolean("spark.driver.supervise"));
  job.conf.set("spark.driver.supervise", isSupervised || undefined, job.spec.supervise ? "spec.supervise" : DERIVED);
  return [
    // Through the image's entrypoint and spark-submit, for the class path, the JVM options and a name for any user id.
    ...["driver", "--master", "local", "--driver-memory", "256m", "--properties-file", `${FOLLOWER_DIR}/${EMPTY_FILE}`],
    ...[
      "--driver-java-options",
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
      "--class",
      "org.codehaus.janino.SimpleCompiler",
    ],
    ...["spark-internal", `${FOLLOWER_DIR}/${FOLLOWER_FILE}`, "Follower", propertiesFile, job.submissionId],
    // spark-submit overwrites the property with this flag's absence.
    ...(isSupervised ? ["--supervise"] : []),
    ...submitArguments,
  ];
}
