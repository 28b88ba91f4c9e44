import { expect, test } from "vitest";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";

const root = makeFiles({
  "venv/bin/python": "",
  "hadoop/core-site.xml": "<configuration/>",
  "yarn/core-site.xml": "<hidden/>",
  "yarn/yarn-site.xml": "<configuration/>",
  "home/conf/spark-env.sh": [
    "#!/usr/bin/env bash",
    "SIZE=3",
    'export SPARK_DRIVER_MEMORY="${SIZE}g" # enough',
    "export SPARK_EXECUTOR_MEMORY=${SPARK_EXECUTOR_MEMORY:-2g}",
    "HADOOP_CONF_DIR=$SPARK_HOME/../hadoop",
    "export SPARK_LOCAL_IP='192.0.2.7'",
    "export JAVA_HOME=/jdk SPARK_EXECUTOR_CORES=7",
    "SPARK_WORKER_CORES=8",
    "export SPARK_DIST_CLASSPATH=$(hadoop classpath)",
    'if [ -n "$NEVER" ]; then',
    "  export MASTER=yarn",
    "fi",
    "DEPLOY_MODE=client",
  ].join("\r\n"),
});
const JOB = "local:///job.py";
const CLUSTER = `--deploy-mode cluster ${JOB}`;
const SERVER = "--class org.apache.spark.sql.hive.thriftserver.HiveThriftServer2";
const [PYTHON, DRIVER_PYTHON] = ["spark.pyspark.python", "spark.pyspark.driver.python"];

test.for<[string, string, string, object]>([
  ["MASTER", "local[2]", JOB, { master: "local[2]" }],
  ["DEPLOY_MODE", "cluster", JOB, { mode: "cluster" }],
  ["SPARK_DRIVER_MEMORY", "3g", JOB, { driver: { memory: "3g" } }],
  ["SPARK_MEM", "3g", JOB, { driver: { memory: "3g" } }],
  ["SPARK_MEM", "3g", `--driver-memory 2g ${JOB}`, { driver: { memory: "2g" } }],
  ["SPARK_DAEMON_MEMORY", "3g", `--driver-memory 2g ${SERVER}`, { driver: { memory: "3g" } }],
  ["SPARK_EXECUTOR_MEMORY", "3g", JOB, { executor: { memory: "3g" } }],
  ["SPARK_EXECUTOR_CORES", "3", JOB, { executor: { cores: 3 } }],
  ["SPARK_YARN_APP_NAME", "A b", `--master yarn ${JOB}`, { sparkConf: { "spark.app.name": "A b" } }],
  ["SPARK_LOCAL_DIRS", "/a,/b", `-c spark.local.dir=/c ${CLUSTER}`, { sparkConf: { "spark.local.dir": "/a,/b" } }],
  ["SPARK_USER", "etl", CLUSTER, { sparkConf: { "spark.kubernetes.driverEnv.SPARK_USER": "etl" } }],
  ["HADOOP_USER_NAME", "etl", JOB, { sparkConf: { "spark.kubernetes.driverEnv.HADOOP_USER_NAME": "etl" } }],
  ["YARN_CONF_DIR", "yarn", JOB, { hadoopConfigMap: "job-hadoop-conf" }],
])("%s=%s is honoured in %s", ([name, value, words, spec]) =>
  expect(dryRunIn(root, words, { [name]: value })).toMatchObject({ spec, said: "" }),
);

test.for([
  ...["SPARK_REMOTE", "SPARK_CONNECT_MODE", "SPARK_SUBMIT_OPTS", "SPARK_LAUNCHER_OPTS", "SPARK_PRINT_LAUNCH_COMMAND"],
  ...["SPARK_DIST_CLASSPATH", "SPARK_PREPEND_CLASSES", "SPARK_TESTING", "SPARK_SQL_TESTING", "SPARK_PREFER_IPV6"],
  ...["SPARK_LOCAL_IP", "SPARK_LOCAL_HOSTNAME", "SPARK_PUBLIC_DNS", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"],
  ...["PYTHONPATH", "PYTHONSTARTUP", "IPYTHON", "IPYTHON_OPTS", "PYSPARK_DRIVER_PYTHON", "PYSPARK_DRIVER_PYTHON_OPTS"],
  ...["HADOOP_CONF_DIR", "HADOOP_PROXY_USER", "HADOOP_TOKEN_FILE_LOCATION", "SPARK_DAEMON_JAVA_OPTS"],
  ...["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN", "AWS_ENDPOINT_URL"],
])("%s is left out, with a note by name", (name) => {
  const words = name.includes("DAEMON") ? SERVER : "pyspark-shell";
  const { spec, said } = dryRunIn(root, words, { [name]: "absent" });
  expect([spec, said]).toEqual([dryRunIn(root, words).spec, expect.stringMatching(`^\\$${name} is left out: .*$`)]);
});

test("what every machine has, and what Spark would not read for this job, draws no note", () => {
  const env = {
    JAVA_HOME: "/jdk",
    PATH: "/bin",
    SHELL: "sh",
    PYTHONPATH: "/a",
    SPARK_LOCAL_IP: "::1",
    KRB5CCNAME: "a",
  };
  expect(dryRunIn(root, CLUSTER, env).said).toBe("");
});

test.for<[string, string[], (string | undefined)[]]>([
  [CLUSTER, ["/a", ""], ["/a", undefined]],
  [CLUSTER, ["", "/b"], [undefined, "/b"]],
  [CLUSTER, ["/a", "/b"], ["/a", "/b"]],
  [`-c ${PYTHON}=/c ${CLUSTER}`, ["/a", "/b"], ["/c", undefined]],
  [`-c ${DRIVER_PYTHON}=/c ${CLUSTER}`, ["/a", "/b"], ["/a", "/c"]],
  [`--master yarn -c spark.yarn.appMasterEnv.PYSPARK_PYTHON=/c ${CLUSTER}`, ["/a", ""], [undefined, undefined]],
  ["--deploy-mode cluster --class a.B local:///a.jar", ["/a", "/b"], [undefined, undefined]],
  [JOB, ["/a", "jupyter"], ["/a", undefined]],
  [JOB, ["./environment/bin/python", "python"], ["./environment/bin/python", "python3"]],
  [JOB, [`${root}/venv/bin/python`, ""], [undefined, undefined]],
  [`--master local ${JOB}`, ["python3.9", ""], [undefined, undefined]],
])("%s with the Pythons %j runs %j", ([words, [PYSPARK_PYTHON, PYSPARK_DRIVER_PYTHON], expected]) => {
  const { sparkConf = {} } = dryRunIn(root, words, { PYSPARK_PYTHON, PYSPARK_DRIVER_PYTHON }).spec;
  expect([sparkConf[PYTHON], sparkConf[DRIVER_PYTHON]]).toEqual(expected);
});

test("HADOOP_CONF_DIR and YARN_CONF_DIR are both sent, and the first wins", () =>
  expect(dryRunIn(root, JOB, { HADOOP_CONF_DIR: "hadoop", YARN_CONF_DIR: "yarn" }).attachments[0].data).toEqual({
    "core-site.xml": "<configuration/>",
    "yarn-site.xml": "<configuration/>",
  }));

test("spark-env.sh's plain assignments win over the environment, and the rest are named", () => {
  const env = { SPARK_HOME: "home", SPARK_DRIVER_MEMORY: "9g", SPARK_EXECUTOR_MEMORY: "5g", DEPLOY_MODE: "cluster" };
  const { spec, notes } = dryRunIn(root, JOB, env);
  expect(spec).toMatchObject({ mode: "client", driver: { memory: "3g" }, executor: { memory: "5g" } });
  expect([spec.master, spec.hadoopConfigMap]).toEqual([undefined, "job-hadoop-conf"]);
  expect(notes).toEqual([
    expect.stringContaining("not read: SPARK_EXECUTOR_CORES, SPARK_DIST_CLASSPATH, MASTER;"),
    expect.stringContaining("left out: SIZE;"),
    expect.stringContaining("$SPARK_LOCAL_IP is left out"),
  ]);
  expect(dryRunIn(root, JOB, { ...env, SPARK_ENV_LOADED: "1" })).toMatchObject({
    spec: { mode: "cluster" },
    notes: [],
  });
});
