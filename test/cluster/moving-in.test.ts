// Firesteel starts in a cluster where kubeflow/spark-operator served some namespaces, and not others.
import { expect, onTestFinished, test } from "vitest";
import { setForeignStatus } from "../support/foreign-driver.ts";
import { helm } from "../support/helm.ts";
import { installCrds, kubectl } from "../support/kube.ts";
import { nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, diagnosed, Namespace } from "../support/namespace.ts";
import { olderCrd } from "../support/older-crd.ts";
import { killOperators, startOperator } from "../support/operator.ts";
import { SMALL_CONNECT_SERVER, unscheduled } from "../support/specs.ts";

const LEFT_ALONE = { conditions: expect.arrayContaining([expect.objectContaining({ reason: "LeftAlone" })]) };

test("what that operator ignored starts only after an edit or a rerun, and all else goes on", async () => {
  onTestFinished(() => killOperators().then(closeNamespaces));
  const [served, other] = await Promise.all([Namespace.create(), Namespace.create()]);
  await served.submit(unscheduled(), "done");
  const completed = { applicationState: { state: "COMPLETED" }, driverInfo: {} };
  await setForeignStatus(served, "sparkapplications", "done", completed);
  await served.submit(unscheduled(), "during-the-move");
  await other.submit(unscheduled());
  await other.schedule({ schedule: "@every 1s", concurrencyPolicy: "Forbid", template: unscheduled() });
  await other.connect({ ...SMALL_CONNECT_SERVER, server: { template: { spec: { schedulerName: "nobody" } } } });

  const first = await startOperator();
  await nthDriver(served, 1, "during-the-move");
  await served.shows({ observedGeneration: 1 }, "done");
  await other.shows({ applicationState: { state: "SUSPENDED" }, ...diagnosed("LeftAlone") });
  await other.has("scheduledsparkapplications", "often", { status: LEFT_ALONE });
  await other.has("sparkconnects", "sql", { status: diagnosed("LeftAlone") });

  // The next operator finds no sign of the earlier one.
  await first.kill();
  await other.submit(unscheduled(), "new");
  const second = await startOperator();
  await nthDriver(other, 1, "new");
  expect((await other.list("sparkapplications")).map(({ metadata }) => metadata.name)).toEqual(["app", "new"]);
  expect((await other.list("pods")).map(({ metadata }) => metadata.name)).toEqual(["new-driver"]);

  await other.annotate({ "firesteel.dev/rerun": "1" });
  await other.patch("scheduledsparkapplications", "often", { spec: { failedRunHistoryLimit: 2 } });
  await other.patch("sparkconnects", "sql", { spec: { executor: { instances: 2 } } });
  await nthDriver(other, 1);
  await nthDriver(other, 1, "sql-server");
  await other.has("scheduledsparkapplications", "often", { status: { lastRunName: expect.any(String) } });
  expect([...first.errors(), ...second.errors()]).toEqual([]);
});

test("the chart tells the operator when it replaces that operator's CRDs, and only then", async () => {
  const render = () => helm(["template", "x", "helm", "--dry-run=server", "--take-ownership"]);
  expect(await render()).not.toContain("--taken-over-at");
  onTestFinished(installCrds);
  await kubectl(["apply", "-f", "-"], olderCrd());
  expect(await render()).toMatch(/- --taken-over-at=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/m);
});
