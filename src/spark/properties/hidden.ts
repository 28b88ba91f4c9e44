import { DERIVED, K8S } from "../conf/conf.ts";
import { unescapeExpansion } from "../model/expansion.ts";
import type { JobDraft } from "../model/job.ts";
import { driverPodName, POD_NAME_KEY } from "../model/names.ts";

const IN_CLUSTER_API = "https://kubernetes.default.svc";

/** The properties that spark-submit adds unasked. Without them executors are undersized, unowned or lack the jar. */
export function setHiddenProperties(job: JobDraft): void {
  const { conf, master, spec } = job;
  const isClusterMode = master.kind !== "local" && job.mode === "cluster";
  const url = master.kind === "kubernetes" ? `k8s://${conf.get(`${K8S}.driver.master`) ?? IN_CLUSTER_API}` : master.url;
  for (const [key, field, used] of [
    ["spark.master", "master", url],
    ["spark.submit.deployMode", "mode", job.mode],
  ] as const) {
    if ((conf.get(key) ?? used) !== used)
      job.warnings.push({ path: conf.originOf(key), message: `has no effect; spec.${field} decides` });
  }
  conf.set("spark.master", url, spec.master ? "spec.master" : DERIVED);
  conf.set("spark.submit.deployMode", isClusterMode ? "cluster" : "client", "spec.mode");
  conf.set(`${K8S}.executor.hadoopConfigMapName`, conf.get(`${K8S}.hadoop.configMapName`), DERIVED);
  if (master.kind !== "kubernetes") return;

  conf.set("spark.app.id", job.names.sparkAppId, DERIVED);
  conf.setDefault("spark.app.submitTime", job.submitTimeMs, DERIVED);
  conf.set(`${K8S}.namespace`, job.app.namespace, "metadata.namespace");
  conf.set(`${K8S}.resource.type`, job.language, DERIVED);
  conf.set(`${K8S}.submitInDriver`, isClusterMode, DERIVED);
  conf.setDefault(POD_NAME_KEY, driverPodName(job.app.name, spec));
  if (isClusterMode && job.language === "java" && job.mainFile !== "spark-internal") {
    conf.rewrite("spark.jars", [...conf.list("spark.jars"), unescapeExpansion(job.mainFile)].join(","));
  }
}
