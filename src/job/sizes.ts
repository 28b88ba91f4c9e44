import type { Role } from "../api/names.ts";
import { catchRefusal } from "../input/problem.ts";
import { dynamicAllocationOf, type Job } from "../spark/model/job.ts";
import { overheadMiB } from "../spark/properties/resources.ts";

/** Memory is in MiB. A size is absent if an unread file may set it, and so is a count that Spark varies. */
export type Sizes = Partial<Record<"memory" | "memoryOverhead" | "instances", number>>;

export function sizesOf(job: Job, role: Role): Sizes {
  const { conf, hasUnreadFiles } = job;
  const read = (name: keyof Sizes, value: (key: string) => number | undefined): number | undefined => {
    const key = `spark.${role}.${name}`;
    if (hasUnreadFiles && !conf.originOf(key).startsWith("spec.")) return undefined;
    // A job without executors may have sizes for them that no stage has read.
    return catchRefusal(() => value(key)).value;
  };
  return {
    memory: read("memory", (key) => conf.mebibytes(key)),
    memoryOverhead: read("memoryOverhead", () => overheadMiB(job, role)),
    instances: read("instances", (key) => (dynamicAllocationOf(conf) ? undefined : conf.integer(key, 1))),
  };
}
