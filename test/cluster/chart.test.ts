// The chart as real helm renders it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { filesFromChart } from "../../dev/generate/files.ts";
import { parseProperties } from "../../src/spark/conf/properties.ts";
import { helm, renderChart } from "../support/helm.ts";
import { HARMLESS_PROPERTIES, SECRET_PROPERTIES } from "../support/secret-properties.ts";

const named = (objects, kind) =>
  objects
    .filter((object) => object.kind === kind)
    .map(({ metadata }) => `${metadata.namespace ?? ""}/${metadata.name}`);
const podOf = (objects) => objects.find(({ kind }) => kind === "Deployment").spec.template.spec;

test("deploy/ is up to date; if not, run `npm run generate`", async () => {
  for (const [path, text] of Object.entries(await filesFromChart())) expect(readFileSync(path, "utf8")).toBe(text);
});

test("passes helm lint", async () => expect(await helm(["lint", "--strict", "helm"])).toContain("0 chart(s) failed"));

test("with a list of namespaces, the operator gets no right in any other", async () => {
  const objects = await renderChart({ spark: { jobNamespaces: ["a", "b"] } });
  expect(named(objects, "ClusterRoleBinding")).toEqual([]);
  expect(named(objects, "RoleBinding").sort()).toEqual([
    "a/firesteel-controller",
    "a/firesteel-controller-release",
    "a/firesteel-spark",
    "b/firesteel-controller",
    "b/firesteel-controller-release",
    "b/firesteel-spark",
    "ops/firesteel-controller-lock",
    "ops/firesteel-controller-removal",
    "ops/firesteel-controller-token",
  ]);
  expect(JSON.stringify(objects.filter(({ rules }) => rules))).not.toMatch(/"\*"/);
});

const CREATE = { apiGroups: [""], resources: ["secrets"], verbs: ["create"] };
test.for([
  [{}, [CREATE]],
  [{ controller: { keepLogs: false } }, []],
  [
    { history: { url: "s3a://logs/spark", secret: "keys" } },
    [{ ...CREATE, resourceNames: ["keys"], verbs: ["get"] }, CREATE],
  ],
] as any[])("with %j, the rights on Secrets are %j", async ([values, expected]) => {
  const rules = (await renderChart(values)).flatMap((object) => object.rules ?? []);
  expect(rules.filter(({ resources }) => resources.includes("secrets"))).toEqual(expected);
});

test.for([
  ["spark-operator", "default/spark-operator-spark"],
  ["data", "default/data-spark-operator-spark"],
])("a release named %s keeps the jobs' account %s", async ([release, account]) => {
  expect(named(await renderChart({}, release), "ServiceAccount")).toContain(account);
});

test("takes the other chart's values, with a note on those that do nothing", async () => {
  const values = {
    image: { registry: "registry.test", repository: "team/firesteel", tag: "7", pullSecrets: [{ name: "pull" }] },
    controller: {
      replicas: 3,
      workers: 10,
      kubeAPIQPS: 20,
      logEncoder: "console",
      uiService: { enable: true },
      uiIngress: {
        enable: true,
        urlFormat: "ui.test/{{$appName}}",
        tls: [{ secretName: "tls" }],
        annotations: { a: "b" },
      },
      batchScheduler: { enable: true, default: "volcano", kubeSchedulerNames: ["x", "y"] },
      nodeSelector: { a: "b" },
      env: [{ name: "TZ", value: "UTC" }],
    },
    spark: { jobNamespaces: ["default"], jobNamespaceSelector: "spark in (yes, 'true')" },
    prometheus: { metrics: { port: 9000, prefix: "team_", endpoint: "/metrics" } },
    webhook: { enable: true, port: 9443 },
  };
  expect(podOf(await renderChart(values))).toMatchObject({
    nodeSelector: { a: "b" },
    imagePullSecrets: [{ name: "pull" }],
    containers: [
      {
        image: "registry.test/team/firesteel:7",
        env: values.controller.env,
        args: expect.arrayContaining([
          "--workers=10",
          "--ingress-url-format=ui.test/{{$appName}}",
          '--ingress-tls=[{"secretName":"tls"}]',
          '--ingress-annotations={"a":"b"}',
          "--default-batch-scheduler=volcano",
          "--kube-scheduler-names=x,y",
          "--kube-api-qps=20",
          "--namespaces=default",
          "--namespace-selector=spark in (yes, 'true')",
          "--metrics-bind-address=:9000",
          "--metrics-prefix=team_",
        ]),
      },
    ],
  });
  const notes = await helm(["install", "notes", "helm", "--dry-run=client"], values);
  expect(notes.slice(notes.lastIndexOf("NOTES:"))).toMatch(
    /webhook and certManager values have no effect.*controller.logEncoder has no effect/s,
  );
});

test.for([
  [{ controller: { replica: 3 } }, "replica"],
  [{ controller: { leaderElection: { enable: false } } }, "needs controller.leaderElection.enable"],
])("refuses %j", ([values, message]) => expect(renderChart(values)).rejects.toThrow(message));

test.for([
  [{}, false],
  [{ defaultFastStart: true }, true],
])("with the controller values %j, fast start is the default: %s", async ([controller, isOn]) => {
  const { args } = podOf(await renderChart({ controller })).containers[0];
  expect(args.includes("--default-fast-start")).toBe(isOn);
});

test("default properties stay text", async () => {
  const defaultProperties = { "spark.a b:c": 'C:\\dir "q"\nspark.injected=yes' };
  const { data } = (await renderChart({ controller: { defaultProperties } })).find(({ kind }) => kind === "ConfigMap");
  expect(parseProperties(data["spark-defaults.conf"], "").map(({ key, value }) => [key, value])).toEqual(
    Object.entries(defaultProperties),
  );
});

test.for([
  [{}, []],
  [{ spark: { serviceAccount: { default: true } } }, ["--default-service-account=firesteel-spark"]],
  [{ controller: { defaultImage: "team/spark:1" } }, ["--default-image=team/spark:1"]],
] as any[])("with %j, jobs get the defaults %j", async ([values, flags]) => {
  const { args } = podOf(await renderChart(values)).containers[0];
  expect(args.filter((arg) => /^--default-(service-account|image)/.test(arg))).toEqual(flags);
});

test.for(Object.entries(SECRET_PROPERTIES))(
  "refuses the default property %s=%j, and does not quote it",
  async ([key, value]) => {
    const values = { crds: { install: false }, controller: { defaultProperties: { [key]: value } } };
    const refusal = await renderChart(values).then(() => "", String);
    expect([refusal, refusal.includes(value)]).toEqual([expect.stringContaining(`${key} would put a secret`), false]);
  },
);

test("takes properties that only point to a secret, and gives the operator their digest", async () => {
  const objects = await renderChart({ controller: { defaultProperties: HARMLESS_PROPERTIES } });
  const text = objects.find(({ kind }) => kind === "ConfigMap").data["spark-defaults.conf"];
  expect(podOf(objects).containers[0].args).toContain(
    `--default-properties-sha256=${createHash("sha256").update(text).digest("hex")}`,
  );
});
