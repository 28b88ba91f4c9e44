import { Refusal } from "../../input/problem.ts";
import { DERIVED, K8S } from "../conf/conf.ts";
import { executorCount, type Manager } from "./manager.ts";
import REMOTE from "./java/yarn/Remote.java";

export const yarn: Manager = {
  supervises: false,
  configure(job) {
    const { conf, spec } = job;
    const setsDirectory = spec.driver.env?.some(({ name }) => name === "HADOOP_CONF_DIR" || name === "YARN_CONF_DIR");
    if (!spec.hadoopConfigMap && !setsDirectory && !conf.has(`${K8S}.hadoop.configMapName`) && !job.hasUnreadFiles) {
      throw new Refusal(
        "spec.hadoopConfigMap",
        "is required for YARN: its yarn-site.xml says where the ResourceManager is",
      );
    }
    conf.set("spark.yarn.queue", spec.queue || undefined, "spec.queue");
    if (!conf.has("spark.executor.instances"))
      conf.set("spark.executor.instances", executorCount(job), conf.originOf("spark.cores.max"));
    conf.set("spark.yarn.tags", [...conf.list("spark.yarn.tags"), `firesteel-${job.submissionId}`], DERIVED);
    if (job.mode === "client") return conf.setDefault("spark.yarn.am.clientModeExitOnError", true);

    conf.set("spark.yarn.submit.waitAppCompletion", false, DERIVED);
    // YARN would run a failed driver a second time, unasked and unseen by the restart policy.
    conf.setDefault("spark.yarn.maxAppAttempts", 1);
    for (const [name, value] of conf.under(`${K8S}.driverEnv.`)) {
      conf.set(`spark.yarn.appMasterEnv.${name}`, value, conf.originOf(`${K8S}.driverEnv.${name}`));
    }
    for (const [index, { name, value }] of (spec.driver.env ?? []).entries()) {
      if (!/^(HADOOP|YARN)_CONF_DIR$/.test(name))
        conf.set(`spark.yarn.appMasterEnv.${name}`, value, `spec.driver.env[${index}]`);
    }
  },
  remote: [REMOTE],
};
