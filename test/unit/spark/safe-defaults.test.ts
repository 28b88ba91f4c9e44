// What a job leaves open to other pods. test/long/pods/other-namespace.test.ts shows it on real Spark.
import { describe, expect, test } from "vitest";
import { explainApiError } from "../../../src/diagnosis/submission.ts";
import { SECRET_IN_JAVA } from "../../../src/text/secrets.ts";
import { submit } from "../../support/submit.ts";

const conf = (sparkConf) => ({ sparkConf });

test.for([
  [{}, "true"],
  [{ mode: "client" }, "true"],
  [{ sparkVersion: "3.0.0" }, "true"],
  [{ master: "local[2]" }, "true"],
  [conf({ "spark.authenticate": "false" }), "false"],
  [{ driver: { javaOptions: "-Dspark.authenticate=false" } }, undefined],
  [{ sparkVersion: "2.4.8" }, undefined],
  [{ master: "spark://master:7077", mode: "client" }, undefined],
  [{ master: "yarn", mode: "client", hadoopConfigMap: "hadoop" }, undefined],
])("with %j, spark.authenticate is %s", ([spec, value]: any) => {
  expect(submit(spec).conf["spark.authenticate"]).toBe(value);
});

test("the operator's default properties may turn authentication off", () => {
  expect(submit({}, { files: { defaults: "spark.authenticate false" } }).conf["spark.authenticate"]).toBe("false");
});

test("a secret's file, which a local master refuses, is kept only for Kubernetes", () => {
  const spec = conf({ "spark.authenticate.secret.file": "/keys/rpc" });
  expect(submit(spec).conf["spark.authenticate.secret.file"]).toBe("/keys/rpc");
  expect(submit(spec).executor.env).toEqual([
    { name: "SPARK_JAVA_OPT_MASTER", value: "-Dspark.master=k8s://https://kubernetes.default.svc" },
  ]);
  expect(submit({ ...spec, master: "local" }).conf["spark.authenticate.secret.file"]).toBeUndefined();
});

test.for([
  [{}, "false"],
  [{ master: "local" }, "false"],
  [{ master: "spark://master:7077" }, "false"],
  [conf({ "spark.ui.killEnabled": "true" }), "true"],
  [{ driver: { javaOptions: "-Dspark.ui.killEnabled=true" } }, undefined],
])("with %j, spark.ui.killEnabled is %s", ([spec, value]: any) => {
  expect(submit(spec).conf["spark.ui.killEnabled"]).toBe(value);
});

test.for([
  [{}, ""],
  [{ master: "spark://master:7077" }, ""],
  [conf({ "spark.redaction.regex": "(?i)(pin)\\1" }), "|(?i)(pin)\\1"],
  [{ driver: { javaOptions: "-Dspark.redaction.regex=pin" } }, "|pin"],
  [
    {
      sparkConfFrom: [{ name: "spark.a.b", secretKeyRef: { name: "s", key: "k" } }],
      ...conf({ "spark.redaction.regex": "pin" }),
    },
    "|^spark\\.a\\.b$|pin",
  ],
])("with %j, Spark redacts our secrets and %j", ([spec, more]: any) => {
  expect(submit(spec).conf["spark.redaction.regex"]).toBe(SECRET_IN_JAVA + more);
});

describe("the executors' NetworkPolicy", () => {
  const policyOf = (spec) => submit(spec).prerequisites.find(({ kind }) => kind === "NetworkPolicy");
  const EXCLUDED = conf({
    "spark.kubernetes.driver.pod.excludedFeatureSteps": "org.apache.spark.deploy.k8s.features.NetworkPolicyFeatureStep",
  });
  const prometheus = { jmxExporterJar: "/exporter.jar" };
  const scraped = { "prometheus.io/scrape": "true" };

  test.for([
    [{ sparkVersion: "4.2.0" }, true],
    [{ monitoring: { exposeDriverMetrics: true, exposeExecutorMetrics: false, prometheus } }, true],
    [{ sparkVersion: "4.1.0" }, false],
    [{ mode: "client" }, false],
    [{ master: "local" }, false],
    [EXCLUDED, false],
    [{ monitoring: { exposeDriverMetrics: true, exposeExecutorMetrics: true, prometheus } }, false],
    [{ executor: { annotations: scraped } }, false],
    [{ executor: { template: { metadata: { annotations: scraped } } } }, false],
  ])("with %j is made: %s", ([spec, isMade]: any) => {
    expect(policyOf(spec) !== undefined).toBe(isMade);
  });

  test("selects the attempt's executors, and admits the attempt's pods and no other", () => {
    const ofTheJob = { "spark-app-selector": submit().conf["spark.app.id"] };
    expect(policyOf({}).spec).toEqual({
      podSelector: { matchLabels: { "spark-role": "executor", ...ofTheJob } },
      policyTypes: ["Ingress"],
      ingress: [{ from: [{ podSelector: { matchLabels: ofTheJob } }] }],
    });
  });

  test("that the operator may not create is waited for, with both cures", () => {
    const refusal = 'User "operator" cannot create resource "networkpolicies" in API group "networking.k8s.io"';
    expect(explainApiError(refusal, false)).toMatchObject({
      kind: "blocked",
      diagnosis: { reason: "OperatorForbidden", remedy: expect.stringMatching(/rights.*excludedFeatureSteps/) },
    });
  });
});
