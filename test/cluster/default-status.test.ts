// A status that comes from the CRD must never pass for an operator's answer.
import { readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { cli } from "../support/cli.ts";
import { applyForTest, kubeflowDeployment } from "../support/deployments.ts";
import { helm, installAndWait, renderChart } from "../support/helm.ts";
import { markExited, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, manifest, Namespace } from "../support/namespace.ts";
import { killOperators, startOperator } from "../support/operator.ts";
import { unscheduled } from "../support/specs.ts";

let space;
beforeEach(async () => void (space = await Namespace.create()));
afterEach(() => killOperators().then(closeNamespaces));

test("each kind is in progress until an operator comes, and is then treated as new", async () => {
  const server = { template: { spec: { schedulerName: "nobody" } } };
  const created = [
    await space.submit(unscheduled(), "app", { annotations: { "firesteel.dev/rerun": "from the start" } }),
    await space.schedule({ schedule: "@yearly", template: unscheduled() }),
    await space.connect({ sparkVersion: "4.3.0", image: "spark:4.3.0", server, executor: {} }),
  ];
  expect(created.map(({ status }) => status.observedGeneration)).toEqual([-1, -1, -1]);
  // What Argo CD, Airflow and Kubeflow's SDK read without a guard.
  expect(created[0].status).toMatchObject({ applicationState: { state: "SUBMITTED" }, driverInfo: {} });
  expect((await cli(["list", "-n", space.name])).stdout).toMatch(/^app +NEW /m);

  const operator = await startOperator();
  await markExited(await nthDriver(space, 1), 0);
  expect((await space.reaches("COMPLETED")).attempts).toHaveLength(1);
  await space.has("scheduledsparkapplications", "often", {
    status: { observedGeneration: 1, scheduleState: "Scheduled" },
  });
  await nthDriver(space, 1, "sql-server");
  const { stdout } = await cli(["run-now", "often", "-n", space.name]);
  expect([(await space.status(stdout.trim())).observedGeneration, operator.errors()]).toEqual([1, []]);
});

const defaultsOf = (objects) =>
  objects
    .filter(({ kind }) => kind === "CustomResourceDefinition")
    .map(({ spec }) => spec.versions[0].schema.openAPIV3Schema.properties.status.default?.observedGeneration);
const objectsIn = (text) => parseAllDocuments(text).flatMap((document) => document.toJS() ?? []);

test.for([
  ["the chart", () => renderChart({})],
  ["firesteel install", async () => objectsIn((await cli(["install", "--offline"])).stdout)],
  ["deploy/", () => objectsIn(readFileSync("deploy/kept/kept.yaml", "utf8"))],
] as any[])("the CRDs of %s have it", async ([, objects]) => expect(defaultsOf(await objects())).toEqual([-1, -1, -1]));

test("the chart can leave it out, and refuses it beside a running kubeflow/spark-operator", async () => {
  const without = { crds: { defaultStatus: false } };
  expect(defaultsOf(await renderChart(without))).toEqual([undefined, undefined, undefined]);
  const install = (values?) => helm(["template", "x", "helm", "--dry-run=server", "--take-ownership"], values);
  await applyForTest([kubeflowDeployment(space.name)]);
  await expect(install()).rejects.toThrow(`${space.name}/spark-operator-controller, and starts no application`);
  await install(without);
  await applyForTest([kubeflowDeployment(space.name, 0)]);
  await install();
});

const sparkConf = { "spark.executor.memory": "lots" };
const INVALID = unscheduled({ sparkConf });

test.for([
  manifest("app", INVALID),
  { ...manifest("app", { schedule: "@yearly", template: INVALID }), kind: "ScheduledSparkApplication" },
  {
    ...manifest("app", { sparkVersion: "4.3.0", image: "spark:4.3.0", server: {}, executor: {}, sparkConf }),
    apiVersion: "sparkoperator.k8s.io/v1alpha1",
    kind: "SparkConnect",
  },
])("helm --wait fails for a $kind that is refused only after Helm has first looked", async (object) => {
  const outcome = installAndWait(space, object).then(() => "ready", String);
  expect(await Promise.race([outcome, space.has(`${object.kind.toLowerCase()}s`, "app")])).toMatchObject({
    status: { observedGeneration: -1 },
  });
  await startOperator();
  expect(await outcome).toMatch(RegExp(`${object.kind}.*Failed`, "s"));
});
