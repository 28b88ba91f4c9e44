// Properties that are accepted, and do nothing here.
import type { Spec } from "../../api/spec-schema.ts";
import type { Problem } from "../../input/problem.ts";
import { K8S, type ReadonlyConf } from "../conf/conf.ts";
import { isSparkAtLeast } from "../model/job.ts";

const ONLY_FOR_SUBMITTER =
  /^spark\.kubernetes\.(submission\.\w+Timeout|authenticate\.submission\.\w+|report\.interval|appKillPodDeletionGracePeriod)$/;

/** Under the Kubernetes master. */
export function findIdleProperties(conf: ReadonlyConf, spec: Spec): Problem[] {
  const isOn = (key: string, value: string): boolean => conf.get(key)?.toLowerCase() === value;
  const reasons = (key: string): [isIdle: boolean, why: string][] => [
    [ONLY_FOR_SUBMITTER.test(key), "it is for spark-submit's own process, and there is none"],
    [
      key === `${K8S}.submission.waitAppCompletion` && isOn(key, "true"),
      "to wait, use kubectl wait --for=condition=Complete",
    ],
    [
      key === "spark.cores.max" && spec.totalExecutorCores === undefined,
      "Spark does not read it on Kubernetes; use spec.executor.instances",
    ],
    [
      key === `${K8S}.driver.service.deleteOnTermination` && isOn(key, "false"),
      "the driver's Service always ends with its attempt",
    ],
    [
      key === `${K8S}.scheduler.volcano.podGroupTemplateFile`,
      "Firesteel makes the PodGroup; name its queue in spec.queue; set the rest in spec.batchSchedulerOptions",
    ],
    [
      /^spark\.(driver|executor)\.minMemoryOverhead$/.test(key) && !isSparkAtLeast(spec, 4, 0),
      "Spark reads it from 4.0 on",
    ],
  ];
  return conf.settings().flatMap(([key, { origin }]) =>
    reasons(key)
      .filter(([isIdle]) => isIdle)
      .map(([, why]) => ({ path: origin, message: `has no effect: ${why}` })),
  );
}
