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

test.for([[{}], [null]])("is off with %j, which is also what --reuse-values brings", async ([history]) =>
  expect([await serverObjects(history), await historyFlags(history)]).toEqual([[], []]),
);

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
  [{ secret: "keys" }, "need history.url"],
  [{ url: "gs://logs/spark", secret: "keys" }, "needs history.secretKeys"],
  [{ claim: "logs", retention: "a week" }, "retention"],
  [{ existingServer: "http://me:word@old" }, "existingServer"],
])("refuses %j", ([history, message]) => expect(renderChart({ history })).rejects.toThrow(message as string));
