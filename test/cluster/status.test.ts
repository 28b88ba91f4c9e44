// A write of status changes status, and nothing else.
import { afterEach, beforeEach, expect, onTestFinished, test } from "vitest";
import { APPLICATION } from "../../src/api/resources.ts";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import { writeStatus } from "../../src/kube/status.ts";
import { access, client, kubectl } from "../support/kube.ts";
import { closeNamespaces, manifest, Namespace } from "../support/namespace.ts";
import { killOperators, startOperator, tokenFor } from "../support/operator.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { MINIMAL, unscheduled } from "../support/specs.ts";

const STATUS = { applicationState: { state: "SUBMITTED" }, driverInfo: {} };

const withoutPatch = (rules) =>
  rules.map((rule) => (rule.resources.includes("sparkapplications/status") ? { ...rule, verbs: ["update"] } : rule));

let space;
beforeEach(async () => void (space = await Namespace.create()));
afterEach(() => killOperators().then(closeNamespaces));

async function kubeconfigWith(change?) {
  return writeKubeconfig({ server: access.server }, { token: await tokenFor(space, "operator", {}, change) });
}

test("under the chart's role, a label and an annotation that leave Git leave the object", async () => {
  await startOperator({ kubeconfig: await kubeconfigWith(), flags: [`--namespaces=${space.name}`] });
  const server = { template: { spec: { schedulerName: "nobody" } } };
  const objects = {
    sparkapplications: manifest("app", unscheduled()),
    scheduledsparkapplications: {
      ...manifest("app", { schedule: "@yearly", template: MINIMAL }),
      kind: "ScheduledSparkApplication",
    },
    sparkconnects: {
      ...manifest("app", { sparkVersion: "4.3.0", image: "spark:4.3.0", server, executor: {} }),
      apiVersion: "sparkoperator.k8s.io/v1alpha1",
      kind: "SparkConnect",
    },
  };
  for (const [plural, object] of Object.entries(objects)) {
    const apply = (marks) =>
      kubectl(["-n", space.name, "apply", "--server-side", "-f", "-"], {
        ...object,
        metadata: { name: "app", labels: marks, annotations: marks },
      });
    await apply({ kept: "yes", dropped: "yes" });
    await space.has(plural, "app", { status: { observedGeneration: 1 } });
    await apply({ kept: "yes" });
    const { labels, annotations } = (await space.get(plural, "app")).metadata;
    expect([labels, annotations], plural).toEqual([{ kept: "yes" }, { kept: "yes" }]);
  }
});

test("under the chart's role, status is replaced whole, and never from a stale read", async () => {
  const own = new KubeClient(loadAccess({ kubeconfig: await kubeconfigWith() }, {}));
  onTestFinished(() => own.close());
  const first = await space.submit(MINIMAL);
  const second = await writeStatus(own, APPLICATION, first, { ...STATUS, executorState: { gone: "RUNNING" } });
  const third = await writeStatus(own, APPLICATION, second, STATUS);
  expect(await space.get("sparkapplications", "app")).toMatchObject(third);
  expect(await writeStatus(own, APPLICATION, second, { ...STATUS, submissionID: "stale" })).toBeUndefined();
  expect(await space.status()).toEqual(STATUS);

  await space.delete("sparkapplications", "app");
  expect(await writeStatus(own, APPLICATION, first, STATUS)).toBeUndefined();
  await space.submit(MINIMAL);
  expect([await writeStatus(own, APPLICATION, first, STATUS), await space.status()]).toEqual([undefined, undefined]);
});

test("a role that may update status but not patch it is told which right it lacks", async () => {
  const own = new KubeClient(loadAccess({ kubeconfig: await kubeconfigWith(withoutPatch) }, {}));
  onTestFinished(() => own.close());
  const write = writeStatus(own, APPLICATION, await space.submit(MINIMAL), STATUS);
  await expect(write).rejects.toThrow('cannot patch resource "sparkapplications/status"');
});

test("a field that the CRD lacks is refused, in words that quote nothing of the spec", async () => {
  const app = await space.submit({ ...MINIMAL, sparkConf: { "spark.test.password": "correct-horse" } });
  const error = await writeStatus(client, APPLICATION, app, { ...STATUS, newer: 1 }).catch((thrown) => thrown);
  expect([error.message, error.cause, await space.status()]).toEqual([
    "The installed CRD lacks Firesteel's status fields; apply crds/",
    undefined,
    undefined,
  ]);
});
