// What the driver's container is started with.
import { SHELLS } from "../../api/names.ts";
import { needsClientMode } from "../../input/problem.ts";
import { managerOf } from "../managers/index.ts";
import { takesPropertiesAsOptions } from "../model/connect.ts";
import { isConnectServer, isFollower, type Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { propertiesFileOf } from "./config-and-secrets.ts";
import { escapeExpansion } from "./draft.ts";
import { makeFollower } from "./follower.ts";
import { MERGED_PROPERTIES_FILE } from "./secret-properties.ts";
import { serverProperties } from "./server-variables.ts";
import { makeSession } from "./session.ts";
import { namesIn, variablesFromSecrets } from "./variables.ts";

const RUNNERS = { python: "org.apache.spark.deploy.PythonRunner", r: "org.apache.spark.deploy.RRunner" };

function serverOptions(job: Job, pod: PodDraft, file: string): string[] {
  const expanding = new Map(serverProperties(job, pod).map((property) => [property.key, property.expanding]));
  const readsBoth = !takesPropertiesAsOptions(job);
  const options = job.conf.under("").flatMap(([key, text]) => {
    const value = expanding.get(key) ?? (readsBoth ? undefined : escapeExpansion(text));
    return value === undefined ? [] : ["--conf", `${escapeExpansion(key)}=${value}`];
  });
  if (readsBoth) return ["--properties-file", file, "--load-spark-defaults", ...options];
  // The merged file then holds spark-defaults.conf and the secret properties.
  return [...(file === MERGED_PROPERTIES_FILE ? ["--properties-file", file] : []), ...options];
}

function refuseSecretsIn(job: Job, pod: PodDraft): void {
  const isSecret = variablesFromSecrets(pod);
  for (const [index, word] of [job.mainFile, ...job.arguments].entries()) {
    const name = namesIn(word).find(isSecret);
    if (name === undefined) continue;
    throw needsClientMode(
      index === 0 ? "spec.mainApplicationFile" : `spec.arguments[${index - 1}]`,
      `$(${name}) may come from a Secret, and this manager would show its value ($$(${name}) is that text itself)`,
    );
  }
}

/** For when the pod has its fields. The main file and the arguments are left for Kubernetes to expand. */
export function setArguments(pod: PodDraft, job: Job): void {
  const manager = managerOf(job.master);
  const propertiesFile = job.spec.sparkConfFrom?.length ? MERGED_PROPERTIES_FILE : propertiesFileOf(job);
  const mainClass = job.language === "java" ? job.mainClass : manager ? undefined : RUNNERS[job.language];
  const proxy = job.proxyUser ? ["--proxy-user", job.proxyUser] : [];
  const options = [...proxy, "--properties-file", propertiesFile].map(escapeExpansion);
  // Spark cannot read a jar's Main-Class through local:, nor can a standalone worker fetch the jar.
  const lacksLocalScheme =
    (job.language === "java" && !mainClass) || (job.master.kind === "standalone" && isFollower(job));
  const program = [
    ...(mainClass ? ["--class", escapeExpansion(mainClass)] : []),
    lacksLocalScheme ? job.mainFile.replace(/^local:/, "file:") : job.mainFile,
    ...job.arguments,
  ];
  if (manager && isFollower(job)) {
    refuseSecretsIn(job, pod);
    pod.main.args = makeFollower(pod, job, manager, propertiesFile, [...options, ...program]);
    return;
  }
  // Executors outside the cluster cannot resolve its names, but can often reach its pods.
  const address =
    manager && !job.conf.has("spark.driver.host") ? ["--conf", "spark.driver.host=$(SPARK_DRIVER_BIND_ADDRESS)"] : [];
  const shell = SHELLS.get(job.mainFile);
  if (shell) return makeSession(pod, job, shell, [...address, ...options, ...job.arguments]);
  const given = isConnectServer(job) ? serverOptions(job, pod, propertiesFile) : options;
  // The image's entrypoint hands these to spark-submit, in client mode: that is how every driver starts.
  pod.main.args = ["driver", ...address, ...given, ...program];
}
