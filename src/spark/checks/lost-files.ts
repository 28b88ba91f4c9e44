// Directories that Spark writes for later, and that would end with the driver's pod.
import { type Problem, quote } from "../../input/problem.ts";
import { isFollower, type Job } from "../model/job.ts";
import { mountAt, outlastsPod } from "../model/mounts.ts";
import type { PodDraft } from "../model/pod-draft.ts";

interface Directory {
  key: string;
  holds: string;
  /** The switch that makes Spark write there, if setting the directory does not. */
  enabledBy?: string;
  byDefault?: string;
  /** A path without a scheme is on Hadoop's default file system. */
  isHadoopPath?: true;
}

const DIRECTORIES: Directory[] = [
  {
    key: "spark.eventLog.dir",
    holds: "the event log",
    enabledBy: "spark.eventLog.enabled",
    byDefault: "/tmp/spark-events",
  },
  {
    key: "spark.driver.log.dfsDir",
    holds: "the driver's log",
    enabledBy: "spark.driver.log.persistToDfs.enabled",
    isHadoopPath: true,
  },
  { key: "spark.sql.streaming.checkpointLocation", holds: "a stream's checkpoint", isHadoopPath: true },
];

function mayHaveDefaultFileSystem({ conf }: Job, { main }: PodDraft): boolean {
  return conf.has("spark.hadoop.fs.defaultFS") || (main.env ?? []).some(({ name }) => name === "HADOOP_CONF_DIR");
}

export function findLostFiles(job: Job, driver: PodDraft): Problem[] {
  const { conf } = job;
  if (isFollower(job)) return [];
  return DIRECTORIES.flatMap(({ key, holds, enabledBy = key, byDefault, isHadoopPath }) => {
    const location = conf.get(key) ?? (job.hasUnreadFiles ? undefined : byDefault);
    if (location === undefined || (enabledBy !== key && conf.get(enabledBy)?.toLowerCase() !== "true")) return [];
    const path = location.replace(/^file:\/*/i, "/");
    const isElsewhere = /^[a-z][a-z\d+.-]+:|\$\{/i.test(path);
    if (isElsewhere || (isHadoopPath && path === location && mayHaveDefaultFileSystem(job, driver))) return [];
    if (outlastsPod(driver, mountAt(driver, path))) return [];
    const remedy = `mount a persistent volume there, or set ${key} to a URL such as s3a://bucket/path`;
    const message = `${quote("", location)} is in the driver's pod, so ${holds} is lost with it; ${remedy}`;
    return [{ path: conf.originOf(conf.has(key) ? key : enabledBy), message }];
  });
}
