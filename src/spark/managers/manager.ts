import { DYNAMIC } from "../conf/fields.ts";
import type { Job, JobDraft } from "../model/job.ts";

/** A cluster manager other than Kubernetes. */
export interface Manager {
  /** Refuses what it cannot run, and sets the properties that it needs. */
  configure(job: JobDraft): void;
  /** In cluster mode it restarts a failed driver under --supervise, so we must not do so as well. */
  supervises: boolean;
  /** The Java sources of the class Remote, which extends Follower. */
  remote: string[];
}

/** The number of executors that the spec asks for, or that its total of cores comes to. */
export function executorCount({ conf }: Job): number | undefined {
  const totalCores = conf.integer("spark.cores.max", 1);
  const fitting = totalCores && Math.max(1, Math.floor(totalCores / (conf.integer("spark.executor.cores", 1) ?? 1)));
  return conf.integer("spark.executor.instances", 0) ?? fitting;
}

/** For managers that count cores, not executors, and would otherwise take every core that is free. */
export function limitCoresToInstances({ conf }: JobDraft): void {
  const instances = conf.integer("spark.executor.instances", 0);
  if (!instances || conf.has("spark.cores.max") || conf.boolean(`${DYNAMIC}.enabled`)) return;
  conf.setDefault("spark.executor.cores", 1);
  conf.set(
    "spark.cores.max",
    instances * (conf.integer("spark.executor.cores", 1) ?? 1),
    conf.originOf("spark.executor.instances"),
  );
}

export function isSupervised({ spec, conf }: Job, manager: Manager): boolean {
  return manager.supervises && (spec.supervise ?? conf.boolean("spark.driver.supervise") ?? false);
}
