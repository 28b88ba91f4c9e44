// The variables that Spark's scripts, its launcher and spark-submit read. Each is honoured, or named in a note.
import { isAbsolute } from "node:path";
import { envPrefix } from "../spark/conf/fields.ts";
import { SERVER_CLASSES } from "../spark/model/classes.ts";
import { escapeExpansion } from "../spark/pod/draft.ts";
import { type Launch, runsInPodsOnly } from "./draft.ts";
import { PROPERTY_OF_VARIABLE } from "./gather.ts";
import { probe } from "./submitter.ts";

type Condition = (launch: Launch) => boolean;

const always: Condition = () => true;
const inClientMode: Condition = ({ isClient }) => isClient;
const forPythonClient: Condition = ({ isClient, language }) => isClient && language === "python";
const forPyspark: Condition = ({ mainFile }) => mainFile === "pyspark-shell";
const forServer: Condition = ({ mainClass }) => SERVER_CLASSES.includes(mainClass ?? "");

export const ZONE_KEY = `${envPrefix("driver")}TZ`;

// The last wins.
const JVM_VARIABLES = ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "SPARK_SUBMIT_OPTS", "_JAVA_OPTIONS"];

/** Spark reads each only under its condition. Most rank below their property. */
const HONOURED: [name: string, key: string, when: Condition, rank?: "above"][] = [
  ["SPARK_YARN_APP_NAME", "spark.app.name", ({ master }) => master.kind === "yarn"],
  ["SPARK_MEM", "spark.driver.memory", inClientMode],
  ["SPARK_DAEMON_MEMORY", "spark.driver.memory", forServer, "above"],
  ["SPARK_LOCAL_DIRS", "spark.local.dir", runsInPodsOnly, "above"],
  ["SPARK_USER", `${envPrefix("driver")}SPARK_USER`, always],
  ["HADOOP_USER_NAME", `${envPrefix("driver")}HADOOP_USER_NAME`, always],
  // A driver computes dates in its own zone, and hands that to the executors with each query.
  ["TZ", ZONE_KEY, inClientMode],
  ["SPARK_EXECUTOR_URI", "spark.executor.uri", ({ master }) => master.kind === "mesos"],
];

const TO_THE_DRIVER = `--conf ${envPrefix("driver")}NAME=VALUE sets it in the driver's pod`;
const FROM_A_SECRET = "--conf spark.kubernetes.driver.secretKeyRef.NAME=SECRET:KEY sets it from a Secret";

/** NAME stands for the variable. */
const LEFT_OUT: [names: string[], when: Condition, why: string][] = [
  [["SPARK_REMOTE"], always, "the job gets a driver of its own, and not that Connect server"],
  [["SPARK_CONNECT_MODE"], inClientMode, "choose the API with --conf spark.api.mode=connect or classic"],
  [["SPARK_SUBMIT_OPTS"], always, "no JVM starts on this machine; the driver's takes --driver-java-options"],
  [["SPARK_DAEMON_JAVA_OPTS"], forServer, "the server's JVM takes --driver-java-options"],
  [["SPARK_LAUNCHER_OPTS"], always, "no JVM starts on this machine"],
  [["SPARK_PRINT_LAUNCH_COMMAND"], always, "--dry-run shows what would be started"],
  [["SPARK_DIST_CLASSPATH"], always, "the image must have those classes, or --jars send them"],
  [["SPARK_PREPEND_CLASSES", "SPARK_TESTING", "SPARK_SQL_TESTING"], always, "it is for a build of Spark itself"],
  [["SPARK_LOCAL_IP", "SPARK_LOCAL_HOSTNAME", "SPARK_PUBLIC_DNS"], inClientMode, "the driver has its pod's address"],
  [
    ["SPARK_LOCAL_DIRS"],
    (launch) => launch.isClient && !runsInPodsOnly(launch),
    "the pod has scratch space of its own",
  ],
  [["SPARK_PREFER_IPV6"], inClientMode, TO_THE_DRIVER],
  [["LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"], inClientMode, "--driver-library-path names libraries in the image"],
  [["MESOS_NATIVE_JAVA_LIBRARY"], ({ isClient, master }) => isClient && master.kind === "mesos", TO_THE_DRIVER],
  [["PYTHONPATH"], forPythonClient, "the image must have those modules, or --py-files send them"],
  [["PYSPARK_DRIVER_PYTHON_OPTS", "PYTHONSTARTUP", "IPYTHON", "IPYTHON_OPTS"], forPyspark, "the shell is the image's"],
  [["HADOOP_PROXY_USER"], always, "use --proxy-user"],
  [
    ["HADOOP_TOKEN_FILE_LOCATION"],
    always,
    "put the file into a Secret, and set spark.kubernetes.kerberos.tokenSecret.name and .itemKey",
  ],
  [["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN"], inClientMode, FROM_A_SECRET],
  [["AWS_ENDPOINT_URL"], inClientMode, "use --conf spark.hadoop.fs.s3a.endpoint=URL"],
];

const READ_ELSEWHERE = [
  ...Object.keys(PROPERTY_OF_VARIABLE),
  ...["SPARK_HOME", "SPARK_CONF_DIR", "SPARK_ENV_LOADED", "HADOOP_CONF_DIR", "YARN_CONF_DIR", "KRB5CCNAME"],
  ...["PYSPARK_PYTHON", "PYSPARK_DRIVER_PYTHON"],
];

// They find programs on this machine, or Spark's scripts set them for themselves, or they are for beeline, sparkR or a daemon.
const CHANGES_NO_JOB =
  /^(JAVA_HOME|PATH|SHELL|HADOOP_HOME|PYTHONHASHSEED|_SPARK_CMD_USAGE|SPARKR_DRIVER_R|SPARK_(SCALA_\w+|\w*BEELINE\w*|(MASTER|WORKER|HISTORY|SHUFFLE|LOG|PID)_\w+))$/;

export function changesNoJob(name: string): boolean {
  return CHANGES_NO_JOB.test(name);
}

export function isKnownVariable(name: string): boolean {
  const names = [...READ_ELSEWHERE, ...HONOURED.map(([each]) => each), ...LEFT_OUT.flatMap(([each]) => each)];
  return names.includes(name) || changesNoJob(name);
}

/** In client mode they name this machine's Python, but the executors get the first as well. */
function choosePython({ conf, submitter, master, isClient, notes }: Launch): void {
  const [both, driver] = ["spark.pyspark.python", "spark.pyspark.driver.python"];
  if (conf.get(both)) return;
  for (const [name, key] of Object.entries({ PYSPARK_PYTHON: both, PYSPARK_DRIVER_PYTHON: driver })) {
    const python = submitter.env[name];
    if (
      !python ||
      conf.get(key) ||
      (master.kind === "yarn" && !isClient && conf.has(`spark.yarn.appMasterEnv.${name}`))
    )
      continue;
    if (isClient && (key === driver || master.kind === "local" || probe(submitter, python)))
      notes.push(`$${name} is left out: it names this machine's Python; --conf ${key}=PATH names one in the image`);
    else conf.set(key, python, `$${name}`);
  }
  // A relative one is in an archive, which only the executors unpack.
  const python = conf.get(both) ?? "";
  if (isClient && python.includes("/") && !isAbsolute(python)) conf.setDefault(driver, "python3");
}

export function applyEnvironment(launch: Launch): void {
  const { conf, submitter, notes } = launch;
  for (const name of launch.isClient ? JVM_VARIABLES.toReversed() : [])
    conf.setDefault(ZONE_KEY, /.*-Duser\.timezone=["']?([\w/:+-]+)/s.exec(submitter.env[name] ?? "")?.[1], `$${name}`);
  for (const [name, key, when, rank] of HONOURED) {
    const value = submitter.env[name];
    if (value && when(launch) && (rank === "above" || !conf.has(key)))
      conf.set(key, key.startsWith(envPrefix("driver")) ? escapeExpansion(value) : value, `$${name}`);
  }
  if (launch.language === "python") choosePython(launch);
  for (const [names, , why] of LEFT_OUT.filter(([, when]) => when(launch))) {
    const [first, ...others] = names.filter((name) => submitter.env[name]);
    if (first === undefined) continue;
    const subject = others.length > 0 ? `$${[first, ...others].join(", $")} are` : `$${first} is`;
    notes.push(`${subject} left out: ${why.replace("NAME", first)}`);
  }
}
