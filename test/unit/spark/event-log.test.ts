import { expect, test } from "vitest";
import { DEFAULT_PLATFORM } from "../../../src/spark/model/platform.ts";
import { submit } from "../../support/submit.ts";

const [ENABLED, DIR, POLLING] = [
  "spark.eventLog.enabled",
  "spark.eventLog.dir",
  "spark.executor.metrics.pollingInterval",
];
const SERVER_ALONE = { ...DEFAULT_PLATFORM, historyServer: "http://history.ops.svc:18080" };
const platform = {
  ...SERVER_ALONE,
  eventLogDir: "s3a://logs/spark",
  eventLogConf: { "spark.kubernetes.driver.secretKeyRef.KEY": "event-logs:key" },
};
const CONNECT = { labels: { "sparkoperator.k8s.io/connect-name": "sql" } };

function outcome(spec, options) {
  const { conf, pod, driver } = submit(spec, { platform, ...options });
  const hasKey = driver.env.some(({ name }) => name === "KEY");
  return [conf[ENABLED], conf[DIR], hasKey, "firesteel.dev/history" in (pod.metadata.annotations ?? {})];
}

test.for([
  ["is off by default", {}, { platform: undefined }, [undefined, undefined, false, false]],
  ["reaches every job", {}, {}, ["true", "s3a://logs/spark", true, true]],
  ["reaches a local master", { master: "local" }, {}, ["true", "s3a://logs/spark", true, true]],
  [
    "reaches YARN's client mode",
    { master: "yarn", mode: "client", hadoopConfigMap: "h" },
    {},
    ["true", "s3a://logs/spark", true, true],
  ],
  ["does not reach a driver elsewhere", { master: "spark://master:7077" }, {}, [undefined, undefined, false, false]],
  ["lets a job opt out", { sparkConf: { [ENABLED]: "False" } }, {}, ["False", undefined, false, false]],
  ["lets a file opt out", {}, { files: { f: `${ENABLED} false` } }, ["false", undefined, false, false]],
  [
    "gives a job that only turns it on the directory",
    { sparkConf: { [ENABLED]: "true" } },
    {},
    ["true", "s3a://logs/spark", true, true],
  ],
  [
    "leaves a job's own directory alone",
    { sparkConf: { [ENABLED]: "true", [DIR]: "gs://own" } },
    {},
    ["true", "gs://own", false, false],
  ],
  [
    "does not turn a job's own directory on",
    { sparkConf: { [DIR]: "gs://own" } },
    {},
    [undefined, "gs://own", false, false],
  ],
  [
    "knows its directory in a job",
    { sparkConf: { [ENABLED]: "true", [DIR]: "s3a://logs/spark/" } },
    {},
    ["true", "s3a://logs/spark/", true, true],
  ],
  ["waits for a Connect server to ask", { mode: "client" }, CONNECT, [undefined, undefined, false, false]],
  [
    "with a server alone, links a job that logs",
    { sparkConf: { [ENABLED]: "true", [DIR]: "gs://own" } },
    { platform: SERVER_ALONE },
    ["true", "gs://own", false, true],
  ],
  ["with a server alone, turns nothing on", {}, { platform: SERVER_ALONE }, [undefined, undefined, false, false]],
] as any[])("history %s", ([, spec, options, expected]) => expect(outcome(spec, options)).toEqual(expected));

test("executors get neither the Secret nor anything else in their template", () =>
  expect(submit({}, { platform }).template).toEqual(submit().template));

test("the metrics that a report needs are defaults", () => {
  const sparkConf = { [POLLING]: "5s", "spark.eventLog.compress": "false" };
  expect(submit({ sparkConf }, { platform }).conf).toMatchObject({
    ...sparkConf,
    "spark.executor.processTreeMetrics.enabled": "true",
  });
  expect(["4.3.0", "3.5.10"].map((sparkVersion) => submit({ sparkVersion }, { platform }).conf[POLLING])).toEqual([
    "250ms",
    "1s",
  ]);
});

const AWS = "org.apache.hadoop:hadoop-aws";
test.for([
  [{}, `${AWS}:3.5.0`],
  [{ image: "spark:3.5.10-python3", sparkVersion: "" }, `${AWS}:3.3.4`],
  [{ deps: { packages: ["a:b:1"] } }, `a:b:1,${AWS}:3.5.0`],
  [{ deps: { packages: [`${AWS}:3.4.1`] } }, `${AWS}:3.4.1`],
  [{ deps: { jars: ["https://repo.test/hadoop-aws-3.5.0.jar"] } }, undefined],
  [{ driver: { classPath: "/connector/*" } }, undefined],
  [{ image: "team/etl:4.3.0" }, undefined],
  [{ image: "apache/spark:9.0.0" }, undefined],
] as any[])("with %j, the packages are %s", ([spec, packages]) =>
  expect(submit(spec, { platform }).conf["spark.jars.packages"]).toBe(packages),
);

const [ROLLING, PART_SIZE] = ["spark.eventLog.rolling.enabled", "spark.eventLog.rolling.maxFileSize"];
test.for([
  [{}, {}, ["false", undefined]],
  [{ restartPolicy: { type: "OnFailure" } }, {}, ["false", undefined]],
  [{ supervise: true }, {}, ["true", "10m"]],
  [{ onStreamFailure: "Warn" }, {}, ["true", "10m"]],
  [{ restartPolicy: { type: "Always" } }, {}, ["true", "10m"]],
  [{ sparkConf: { "spark.sql.streaming.checkpointLocation": "s3a://data/c" } }, {}, ["true", "10m"]],
  [{ deps: { packages: ["org.apache.spark:spark-sql-kafka-0-10_2.13:4.3.0"] } }, {}, ["true", "10m"]],
  [{ mode: "client", sparkConf: { [ENABLED]: "true" } }, CONNECT, ["true", "10m"]],
  [{ sparkConf: { [PART_SIZE]: "64m" } }, {}, ["true", "64m"]],
  [{ sparkConf: { [ROLLING]: "true" } }, {}, ["true", undefined]],
  [{ supervise: true, sparkConf: { [ROLLING]: "false" } }, {}, ["false", undefined]],
  [
    {},
    { platform: { ...platform, eventLogDir: "file:///mnt/logs", eventLogConf: { [ROLLING]: "true" } } },
    ["true", undefined],
  ],
] as any[])("only a log that may grow without end rolls: %j %j", ([spec, options, expected]) => {
  const { conf } = submit(spec, { platform, ...options });
  expect([conf[ROLLING], conf[PART_SIZE]]).toEqual(expected);
});

const [BUCKET, ACCOUNT] = ["spark.hadoop.fs.s3a.bucket.logs", "lake.dfs.core.windows.net"];
const SECRET = { "spark.kubernetes.driver.secretKeyRef.EVENT_LOG_SECRET_0": "event-logs:key" };
const STORES = {
  s3: {
    eventLogDir: "s3a://logs/spark",
    eventLogConf: {
      ...SECRET,
      [`${BUCKET}.secret.key`]: "${env.EVENT_LOG_SECRET_0}",
      [`${BUCKET}.aws.credentials.provider`]: "Simple",
    },
  },
  azure: {
    eventLogDir: `abfss://logs@${ACCOUNT}/spark`,
    eventLogConf: {
      ...SECRET,
      [`spark.hadoop.fs.azure.account.key.${ACCOUNT}`]: "${env.EVENT_LOG_SECRET_0}",
      [`spark.hadoop.fs.azure.account.auth.type.${ACCOUNT}`]: "SharedKey",
    },
  },
};
const OWN_KEY = { sparkConfFrom: [{ name: "spark.hadoop.fs.s3a.secret.key", secretKeyRef: { name: "s", key: "k" } }] };
const WAREHOUSE = { sparkConf: { "spark.sql.warehouse.dir": "s3a://logs/tables" } };
test.for([
  ["s3", {}, true],
  ["s3", { ...OWN_KEY, arguments: ["s3a://logs-2/in", "s3a://data/logs"] }, true],
  ["s3", { ...OWN_KEY, sparkConf: { "spark.history.fs.logDirectory": "s3a://logs/spark/" } }, true],
  ["s3", WAREHOUSE, true],
  ["s3", { hadoopConf: { "fs.s3a.bucket.data.access.key": "a" } }, true],
  ["s3", { arguments: ["--in=s3a://logs/sales"] }, false],
  ["s3", { ...OWN_KEY, ...WAREHOUSE }, false],
  ["s3", { ...WAREHOUSE, driver: { env: [{ name: "AWS_ACCESS_KEY_ID", value: "a" }] } }, false],
  ["s3", { hadoopConf: { "fs.s3a.bucket.logs.access.key": "a" } }, false],
  ["azure", { hadoopConf: { "fs.azure.account.auth.type": "OAuth" } }, true],
  ["azure", { arguments: [`abfss://sales@${ACCOUNT}/in`] }, false],
  ["azure", { hadoopConf: { [`fs.azure.account.oauth2.client.id.${ACCOUNT}`]: "a" } }, false],
] as any[])("the log's login never replaces a job's own for its data: on %s, with %j", ([store, spec, isGiven]) => {
  const { conf } = submit(spec, { platform: { ...SERVER_ALONE, ...STORES[store] } });
  const keys = Object.keys(STORES[store].eventLogConf);
  expect(keys.filter((key) => key in conf)).toEqual(isGiven ? keys : []);
  expect(conf[DIR]).toBe(STORES[store].eventLogDir);
});
