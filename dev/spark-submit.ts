// Real spark-submit, run beside the local cluster: the oracle of the conformance test and the benchmark's baseline.
import { join } from "node:path";
import { API_SERVER_URL } from "./cluster/certificates.ts";
import { SYSTEM_PATH } from "./cluster/host.ts";
import { JAVA_HOME } from "./cluster/layers.ts";
import { sparkHome, type SparkVersion } from "./cluster/spark-layers.ts";
import { KUBECONFIG } from "./paths.ts";
import { run } from "./processes.ts";

/** Returns when the driver's objects exist. The environment is ours, so that no setting of the host's leaks in. */
export function sparkSubmit(
  version: SparkVersion,
  namespace: string,
  args: string[],
  javaOptions = "",
): Promise<string> {
  const properties = {
    namespace,
    "container.image": `apache/spark:${version}`,
    "scheduler.name": "nobody",
    "submission.waitAppCompletion": "false",
  };
  const conf = Object.entries(properties).flatMap(([key, value]) => ["--conf", `spark.kubernetes.${key}=${value}`]);
  const env = { PATH: SYSTEM_PATH, LANG: "C.UTF-8", SPARK_LOCAL_IP: "127.0.0.1", SPARK_SUBMIT_OPTS: javaOptions };
  return run(
    [
      join(sparkHome(version), "bin/spark-submit"),
      "--master",
      `k8s://${API_SERVER_URL}`,
      "--deploy-mode",
      "cluster",
      ...conf,
      ...args,
    ],
    {
      env: { ...env, JAVA_HOME, KUBECONFIG, SPARK_HOME: sparkHome(version) },
    },
  );
}
