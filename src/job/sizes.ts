import type { Role } from "../api/names.ts";
import { catchRefusal } from "../input/problem.ts";
import { dynamicAllocationOf, type Job } from "../spark/model/job.ts";
import { overheadMiB } from "../spark/properties/resources.ts";

/** Memory is in MiB. A size is absent if an unread file may set it, and so is a count that Spark varies. */
export type RoleSizes = Partial<Record<"memory" | "memoryOverhead" | "instances", number>>;

export function sizesOf(job: Job, role: Role): RoleSizes {
  const { conf, hasUnreadFiles } = job;
  const read = (name: keyof RoleSizes, value: (key: string) => number | undefined): number | undefined => {
    const key = `spark.${role}.${name}`;
    if (hasUnreadFiles && !conf.originOf(key).startsWith("spec.")) return undefined;
    // A job without executors may have sizes for them that no stage has read.
    const size = catchRefusal(() => ({ ok: true, value: value(key) }));
    return size.ok ? size.value : undefined;
  };
  return {
    memory: read("memory", (key) => conf.mebibytes(key)),
    memoryOverhead: read("memoryOverhead", () => overheadMiB(job, role)),
    instances: read("instances", (key) => (dynamicAllocationOf(conf) ? undefined : conf.integer(key, 1))),
  };
}
