// Sends a job's event log to the operator's history server. All that the job sets itself wins.
import { LABEL } from "../../api/names.ts";
import { type Conf, K8S, parseBoolean, type ReadonlyConf } from "../conf/conf.ts";
import { HADOOP_VERSIONS, isStockImage } from "../model/images.ts";
import { isFollower, isSparkAtLeast, type Job, SUBMISSION_ID_KEY } from "../model/job.ts";
import { isPartOfLogin, needsOwnLogin } from "./event-log-login.ts";

const ORIGIN = "the operator's history setting";
const [ENABLED, DIR] = ["spark.eventLog.enabled", "spark.eventLog.dir"];
const [ROLLING, PART_SIZE] = ["spark.eventLog.rolling.enabled", "spark.eventLog.rolling.maxFileSize"];

type Draft = Job & { conf: Conf };

function isSameDirectory(a: string, b: string): boolean {
  const plain = (url: string): string => url.replace(/^file:\/+/, "/").replace(/\/+$/, "");
  return plain(a) === plain(b);
}

/** Whether the history server will have this job. */
export function hasHistory(job: Job): boolean {
  const { historyServer, eventLogDir } = job.platform ?? {};
  // A driver under another manager has neither our Secret nor our claim.
  if (!historyServer || isFollower(job) || !parseBoolean(job.conf.get(ENABLED) ?? "")) return false;
  return eventLogDir === undefined || isSameDirectory(job.conf.get(DIR) ?? "", eventLogDir);
}

export function isPlatformEventLog(conf: ReadonlyConf): boolean {
  return conf.originOf(DIR) === ORIGIN;
}

function chooseDirectory(job: Draft): void {
  const { conf, app, platform } = job;
  // A Connect server's defaults file would lose to these, so it has to ask.
  const isWanted = conf.has(ENABLED) ? parseBoolean(conf.get(ENABLED) ?? "") : !app.labels?.[LABEL.connectName];
  if (!platform?.eventLogDir || !isWanted || isFollower(job) || conf.has(DIR)) return;
  conf.set(DIR, platform.eventLogDir, ORIGIN);
  conf.setDefault(ENABLED, true, ORIGIN);
}

/** A stream or a server, as far as its manifest tells. */
function runsUntilStopped({ app, conf, spec }: Draft): boolean {
  return (
    spec.supervise === true ||
    spec.onStreamFailure !== undefined ||
    spec.restartPolicy?.type === "Always" ||
    app.labels?.[LABEL.connectName] !== undefined ||
    Object.keys(spec.sparkConf ?? {}).some((key) => /^spark\.(sql\.)?streaming\./.test(key)) ||
    conf.list("spark.jars.packages").some((each) => /:spark-(sql-kafka|streaming)-/.test(each))
  );
}

function setRolling(job: Draft): void {
  const { conf } = job;
  // The server lists the directory of a log that rolls twice in every scan, for as long as it is kept.
  conf.setDefault(ROLLING, runsUntilStopped(job) || conf.has(PART_SIZE), ORIGIN);
  // An object store shows a file only when it is closed. Spark 3.5 allows no less.
  const isOnVolume = /^(file:|\/)/.test(conf.get(DIR) ?? "");
  if (conf.originOf(ROLLING) === ORIGIN && conf.get(ROLLING) === "true" && !isOnVolume)
    conf.setDefault(PART_SIZE, "10m", ORIGIN);
}

function setDefaults({ conf, spec }: Draft): void {
  const defaults = {
    // Without these, Spark samples the heap every 10 s and the process never.
    "spark.eventLog.logStageExecutorMetrics": true,
    "spark.executor.processTreeMetrics.enabled": true,
    // Before 4.0, each sample starts processes.
    "spark.executor.metrics.pollingInterval": isSparkAtLeast(spec, 4, 0) ? "250ms" : "1s",
    // The default from 4.0.
    "spark.eventLog.compress": true,
    // A program's second SparkContext has the id of its first, and would fail on that one's log.
    "spark.eventLog.overwrite": true,
  };
  for (const [key, value] of Object.entries(defaults)) conf.setDefault(key, value, ORIGIN);
}

/** A stock image has none, and its job would fail for a setting that is not its own. */
function addS3Connector({ conf, spec }: Draft): void {
  const image = conf.get(`${K8S}.driver.container.image`) ?? conf.get(`${K8S}.container.image`);
  const minor = /:(\d+\.\d+)\./.exec(image ?? "")?.[1] ?? /\d+\.\d+/.exec(spec.sparkVersion)?.[0];
  const hadoop = HADOOP_VERSIONS[minor ?? ""];
  const packages = conf.list("spark.jars.packages");
  const mayHaveOne =
    conf.has("spark.driver.extraClassPath") ||
    [...packages, ...conf.list("spark.jars")].some((each) => /hadoop-(aws|cloud)/.test(each));
  if (!conf.get(DIR)?.startsWith("s3a://") || !isStockImage(image) || !hadoop || mayHaveOne) return;
  const origin = conf.has("spark.jars.packages") ? conf.originOf("spark.jars.packages") : ORIGIN;
  conf.set("spark.jars.packages", [...packages, `org.apache.hadoop:hadoop-aws:${hadoop}`], origin);
}

export function setEventLog(job: Draft): void {
  chooseDirectory(job);
  if (!hasHistory(job)) return;
  const { conf, platform } = job;
  const keepsLogin = needsOwnLogin(job, conf.get(DIR) ?? "");
  for (const [key, value] of Object.entries(platform?.eventLogConf ?? {}))
    if (!keepsLogin || !isPartOfLogin(key, value)) conf.setDefault(key, value, ORIGIN);
  setDefaults(job);
  setRolling(job);
  if (isPlatformEventLog(conf)) addS3Connector(job);
  // There Spark makes up the application's id, so this is how the log is found.
  if (job.master.kind !== "kubernetes") conf.set(SUBMISSION_ID_KEY, job.submissionId, ORIGIN);
}
