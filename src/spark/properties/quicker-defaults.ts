// Defaults that bring executors sooner. None changes how many a job waits for, which decides its partitions.
import { K8S } from "../conf/conf.ts";
import { DYNAMIC } from "../conf/fields.ts";
import { hasKnownVersion, isSparkAtLeast, type JobDraft } from "../model/job.ts";

/** Spark's own default from 4.2. */
const MAX_BATCH_SIZE = 20;

function sparksBatchSize({ spec }: JobDraft): number {
  if (isSparkAtLeast(spec, 4, 2)) return MAX_BATCH_SIZE;
  return isSparkAtLeast(spec, 4, 0) ? 10 : 5;
}

export function setQuickerDefaults(job: JobDraft): void {
  const { conf, spec } = job;
  // Spark asks for one batch a second. A larger job may run into the 30 s that it waits, and start with more executors.
  const instances = conf.boolean(`${DYNAMIC}.enabled`) ? 0 : Number(conf.get("spark.executor.instances"));
  const isPaced = conf.under(`${K8S}.allocation.batch.`).length > 0;
  if (!isPaced && instances > sparksBatchSize(job) && instances <= MAX_BATCH_SIZE)
    conf.setDefault(`${K8S}.allocation.batch.size`, instances);
  // Our Service does so anyway. A driver that knows it does not first wait for its own readiness.
  if (hasKnownVersion(spec) && isSparkAtLeast(spec, 4, 3))
    conf.setDefault(`${K8S}.driver.service.publishNotReadyAddresses`, true);
}
