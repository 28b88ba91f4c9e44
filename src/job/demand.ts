// What the spec says that a running driver should have.
import { catchRefusal } from "../input/problem.ts";
import { dynamicAllocationOf, type Job } from "../spark/model/job.ts";

const INSTANCES = "spark.executor.instances";

export interface Demand {
  /** The executor pods that it starts with, and the fewest that it keeps. Zero where that is not known. */
  initial: number;
  least: number;
  /** It resolves Maven coordinates before the program starts. */
  hasPackages: boolean;
  isStream: boolean;
}

const UNKNOWN: Demand = { initial: 0, least: 0, hasPackages: false, isStream: false };

function countExecutors({ conf, spec, master, hasUnreadFiles }: Job): Pick<Demand, "initial" | "least"> {
  const count = (key: string): number => conf.integer(key, 0) ?? 0;
  // An unread properties file may replace the default.
  const isStated = spec.executor.instances ?? spec.sparkConf?.[INSTANCES] ?? spec.totalExecutorCores;
  const instances = isStated || !hasUnreadFiles ? count(INSTANCES) : 0;
  const dynamic = dynamicAllocationOf(conf);
  if (master.kind !== "kubernetes") return { initial: 0, least: 0 };
  if (dynamic === undefined) return { initial: instances, least: instances };
  const least = count(`${dynamic}.minExecutors`);
  return { initial: Math.max(least, instances, count(`${dynamic}.initialExecutors`)), least };
}

export function demandOf(job: Job | undefined): Demand {
  if (job === undefined) return UNKNOWN;
  // The spec's own: the operator's defaults are for batch jobs too.
  const isStream = Object.keys(job.spec.sparkConf ?? {}).some((key) => key.startsWith("spark.sql.streaming."));
  const hasPackages = job.conf.list("spark.jars.packages").length > 0;
  return catchRefusal(() => ({ hasPackages, isStream, ...countExecutors(job) })).value ?? UNKNOWN;
}
