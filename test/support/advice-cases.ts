// For each kind of advice that a report gives as YAML, a small job that draws it.
import type { AdviceKind } from "../../src/report/evidence.ts";

interface Case {
  /** The arguments of Workloads.java. `$FILES` is where the test serves files. */
  workload: string[];
  spec?: object;
  /** The job is then the template of a schedule with these fields. */
  schedule?: object;
  /** Until the advice is taken. */
  fails?: true;
}

const AT_ONCE = { "spark.task.maxFailures": "1" };
const ALL_EXECUTORS = { "spark.scheduler.minRegisteredResourcesRatio": "1" };

export const ADVICE_CASES: Record<AdviceKind, Case> = {
  "OutOfMemory.heap": {
    workload: ["hold", "$FILES/550"],
    spec: { sparkConf: AT_ONCE, executor: { memory: "512m" } },
    schedule: {},
    fails: true,
  },
  "OutOfMemory.overhead": { workload: ["native", "1100"], spec: { sparkConf: AT_ONCE }, fails: true },
  // The pod's limit is 896 MiB.
  NearMemoryLimit: { workload: ["native", "865"] },
  Spill: { workload: ["spilling"], schedule: { sizing: { mode: "Apply", maxMemory: "600m" } } },
  GarbageCollection: { workload: ["churn", "370"] },
  Oversized: { workload: ["sleep", "1500"], spec: { executor: { memory: "4g" } } },
  IdleCores: { workload: ["sleep", "5000"], spec: { sparkConf: ALL_EXECUTORS, executor: { instances: 2, cores: 16 } } },
  // Spark would merge partitions as small as these into one task.
  "Skew.join": {
    workload: ["join"],
    spec: {
      sparkConf: { "spark.sql.adaptive.coalescePartitions.enabled": "false", "spark.sql.shuffle.partitions": "8" },
    },
  },
  Straggler: { workload: ["straggle"], spec: { sparkConf: ALL_EXECUTORS, executor: { instances: 2 } } },
  "TinyTasks.shuffle": {
    workload: ["group"],
    spec: { sparkConf: { "spark.sql.adaptive.enabled": "false", "spark.sql.shuffle.partitions": "5010" } },
  },
  "TinyTasks.files": { workload: ["scan", "5010"] },
};
