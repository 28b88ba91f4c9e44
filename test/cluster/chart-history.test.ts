// The chart's history values, as real helm renders them.
import { expect, test } from "vitest";
import { parseProperties } from "../../src/spark/conf/properties.ts";
import { HADOOP_VERSIONS } from "../../src/spark/model/images.ts";
import { renderChart } from "../support/helm.ts";
import { historyFlags } from "../support/history-stores.ts";
import { kubectl } from "../support/kube.ts";
import { closeNamespaces, Namespace, RESTRICTED } from "../support/namespace.ts";
import { submit } from "../support/submit.ts";

const serverObjects = async (history, more = {}) =>
  (await renderChart({ history, ...more })).filter(({ metadata }) => metadata.name.includes("history"));

async function serverProperties(history) {
  const { data } = (await serverObjects(history)).find(({ kind }) => kind === "ConfigMap");
  return Object.fromEntries(parseProperties(data["spark.properties"], "").map(({ key, value }) => [key, value]));
}

test("is off by default", async () => expect([await serverObjects({}), await historyFlags({})]).toEqual([[], []]));

test("an existing server is named, and none is run", async () => {
  const history = { existingServer: "http://old.spark.svc:18080", url: "hdfs://store/logs/" };
  expect([await serverObjects(history), await historyFlags(history)]).toEqual([
    [],
    ["--event-log-dir=hdfs://store/logs", "--history-server=http://old.spark.svc:18080"],
  ]);
});

test("S3's settings hold for that bucket alone, the same for server and jobs, and no key's value is among them", async () => {
  const history = {
    url: "s3a://logs",
    secret: "keys",
    retention: "7d",
    hadoopConf: { "fs.s3a.endpoint": 'a "b"\nc', "io.x": true },
  };
  const shared = {
    "spark.hadoop.fs.s3a.bucket.logs.endpoint": 'a "b"\nc',
    "spark.hadoop.fs.s3a.bucket.logs.secret.key": "${env.EVENT_LOG_SECRET_1}",
    "spark.hadoop.io.x": "true",
  };
  const [conf, dir] = await historyFlags(history);
  expect([JSON.parse(conf.replace("--event-log-conf=", "")), dir]).toMatchObject([
    { ...shared, "spark.kubernetes.driver.secretKeyRef.EVENT_LOG_SECRET_1": "keys:AWS_SECRET_ACCESS_KEY" },
    "--event-log-dir=s3a://logs/event-logs",
  ]);
  expect(await serverProperties(history)).toMatchObject({
    ...shared,
    "spark.history.fs.logDirectory": "s3a://logs/event-logs",
    "spark.history.fs.cleaner.enabled": "true",
    "spark.history.fs.cleaner.maxAge": "7d",
  });
});

const jobConf = async (history) => JSON.parse((await historyFlags(history))[0].replace("--event-log-conf=", ""));
const cleaner = (name, value) => ({ server: { properties: { [`spark.history.fs.cleaner.${name}`]: value } } });

test.for([
  [{}, ["false", undefined, "true", "30d"]],
  [{ retention: null }, ["false", undefined, "true", "30d"]],
  [{ retention: "90d" }, ["true", "90d", "false", "90d"]],
  [{ retention: "off" }, ["false", undefined, "false", "off"]],
  [{ retention: false }, ["false", undefined, "false", "off"]],
  [cleaner("enabled", "false"), ["false", undefined, "false", "off"]],
  [cleaner("enabled", "true"), ["true", "30d", "false", "30d"]],
  [cleaner("maxAge", "365d"), ["true", "365d", "false", "365d"]],
] as any[])("only a retention that the user sets holds for the logs of others: %j", async ([values, expected]) => {
  const history = { url: "s3a://logs/spark", ...values };
  const server = await serverProperties(history);
  expect([
    server["spark.history.fs.cleaner.enabled"],
    server["spark.history.fs.cleaner.maxAge"],
    server["spark.firesteel.history.cleaner.ownLogs"],
    (await jobConf(history))["spark.firesteel.eventLog.retention"],
  ]).toEqual(expected);
});

test("every log rolls only on a claim that the chart's own server tends", async () => {
  const all = [{ claim: "logs" }, { claim: "logs", existingServer: "http://old" }, { url: "s3a://logs/spark" }];
  const confs = await Promise.all(all.map(jobConf));
  expect(confs.map((conf) => conf["spark.eventLog.rolling.enabled"])).toEqual(["true", undefined, undefined]);
});

const ACCOUNT = "lake.dfs.core.windows.net";
const AZURE = { url: `abfss://logs@${ACCOUNT}/spark`, secret: "keys" };
test.for([
  [{ secretKeys: { "fs.azure.account.key": "key" } }, ["account.auth.type", "account.key"]],
  [{ secretKeys: { [`fs.azure.account.key.${ACCOUNT}`]: "key" } }, ["account.auth.type", "account.key"]],
  [
    {
      secretKeys: { "fs.azure.account.oauth2.client.secret": "key" },
      hadoopConf: { "fs.azure.account.auth.type": "OAuth", "fs.azure.account.oauth2.client.id": "id" },
    },
    ["account.auth.type", "account.oauth2.client.id", "account.oauth2.client.secret"],
  ],
] as any[])("a login to Azure holds for the log's account alone: %j", async ([values, names]) => {
  const ofHadoop = (conf) => Object.keys(conf).filter((key) => key.startsWith("spark.hadoop."));
  const [history, scoped] = [{ ...AZURE, ...values }, names.map((name) => `spark.hadoop.fs.azure.${name}.${ACCOUNT}`)];
  expect([ofHadoop(await jobConf(history)), ofHadoop(await serverProperties(history))]).toEqual([scoped, scoped]);
});

test.for([
  {
    url: "gs://logs/spark",
    hadoopConf: { "fs.gs.project.id": "p" },
    server: { properties: { "spark.hadoop.fs.gs.auth.type": "A" } },
  },
  {
    url: "hdfs://store/logs",
    hadoopConf: { "dfs.namenode.rpc-address.store.a": "a:8020", "dfs.nameservices": "store" },
  },
])("what is no login reaches the jobs as it is: %j", async (history) => {
  const given = Object.keys(await jobConf(history)).flatMap((key) => /^spark\.hadoop\.(.*)/.exec(key)?.[1] ?? []);
  expect(given).toEqual(Object.keys(history.hadoopConf));
});

test.for([
  ...Object.keys(HADOOP_VERSIONS).map((minor) => `apache/spark:${minor}.1`),
  "mirror.test/library/spark:4.0.1-scala",
  "team/spark:4.3.0",
])("a server of %s fetches the connector that a job would", async (image) => {
  const url = "s3a://logs/spark";
  const { conf } = submit({ image }, { platform: { historyServer: "http://history", eventLogDir: url } });
  expect((await serverProperties({ url, server: { image } }))["spark.jars.packages"]).toBe(conf["spark.jars.packages"]);
});

test("the API server takes the server's objects, under restricted Pod Security", async ({ onTestFinished }) => {
  onTestFinished(closeNamespaces);
  const { name } = await Namespace.create(RESTRICTED);
  const server = { namespace: name, networkPolicy: { from: [{ namespaceSelector: {} }] } };
  const items = await serverObjects({ claim: "logs", server, readers: [{ kind: "Group", name: "data" }] });
  const pod = {
    apiVersion: "v1",
    kind: "Pod",
    metadata: { name: "p", namespace: name },
    spec: items.find(({ kind }) => kind === "StatefulSet").spec.template.spec,
  };
  const created = await kubectl(["create", "-f", "-", "--validate=strict", "-o", "name"], {
    apiVersion: "v1",
    kind: "List",
    items: [...items, pod],
  });
  expect(created.match(/^\w+/gm)?.sort()).toEqual([
    "configmap",
    "networkpolicy",
    "pod",
    "role",
    "rolebinding",
    "service",
    "serviceaccount",
    "statefulset",
  ]);
});

test("on OpenShift the server's user is left to the cluster", async () => {
  const objects = await serverObjects({ claim: "logs" }, { controller: { openshift: true } });
  expect(JSON.stringify(objects)).not.toMatch(/runAsUser|fsGroup/);
});

test.for([
  [{ url: "s3://logs/spark" }, "as s3a://"],
  [{ url: "/var/logs" }, "for a volume, set history.claim"],
  [{ url: "s3a://key:secret@logs/spark" }, "may hold no login"],
  [{ url: "s3a://logs/spark", claim: "logs" }, "exclude each other"],
  [{ url: "s3a://key:sec/ret@logs/spark" }, "may hold no login"],
  [{ url: `${AZURE.url}?sig=hunter2` }, "may hold no login"],
  [{ secret: "keys" }, "need history.url"],
  [{ url: "gs://logs/spark", secret: "keys" }, "needs history.secretKeys"],
  [
    { url: "gs://logs/spark", secret: "keys", secretKeys: { "fs.gs.auth.service.account.private.key": "k" } },
    "cannot limit",
  ],
  [{ url: "gs://auth/spark", hadoopConf: { "fs.gs.auth.type": "USER_CREDENTIALS" } }, "cannot limit fs.gs.auth.type"],
  [{ url: "oss://logs/spark", secret: "keys", secretKeys: { "fs.oss.accessKeyId": "k" } }, "cannot limit"],
  [{ url: "oss://logs/spark", hadoopConf: { "fs.oss.endpoint": "elsewhere" } }, "cannot limit"],
  [{ ...AZURE, secretKeys: { "fs.azure.account.key.other.dfs.core.windows.net": "k" } }, "cannot limit"],
  [{ url: "s3a://logs/spark", hadoopConf: { "hadoop.security.credential.provider.path": "p" } }, "cannot limit"],
  [{ url: "s3a://logs/spark", hadoopConf: { "fs.s3a.secret.key": "hunter2" } }, "fs.s3a.secret.key would be in clear"],
  [{ url: AZURE.url, hadoopConf: { [`fs.azure.account.key.${ACCOUNT}`]: "hunter2" } }, "would be in clear"],
  [{ claim: "logs", server: { properties: { "spark.hadoop.fs.oss.accessKeySecret": "hunter2" } } }, "in a ConfigMap"],
  [{ claim: "logs", retention: "a week" }, "retention"],
  [{ existingServer: "http://me:word@old" }, "existingServer"],
])("refuses %j", ([history, message]) => expect(renderChart({ history })).rejects.toThrow(message as string));
