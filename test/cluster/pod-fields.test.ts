// The CRD lets anything into a pod template. The operator does not.
import { expect, test } from "vitest";
import { warningsOf } from "../../src/api/conditions.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { unscheduled } from "../support/specs.ts";

useOperator();

test("a wrong type is refused with its path, and correcting it starts the job", async () => {
  const space = await Namespace.create();
  await space.submit(unscheduled({ driver: { template: { spec: { affinity: "big" } } } }));
  expect((await space.reaches("FAILED")).diagnosis).toMatchObject({
    reason: "InvalidSpec",
    message: expect.stringContaining('spec.driver.template.spec.affinity: "big" must be a map'),
  });
  await space.edit({ driver: { template: null } });
  await space.shows({ executionAttempts: 1 });
});

test("a field that reaches no pod draws a warning, and the job starts", async () => {
  const space = await Namespace.create();
  await space.submit(unscheduled({ driver: { template: { containers: [{ name: "a" }] } } }));
  expect(warningsOf(await space.shows({ executionAttempts: 1 }))).toEqual([
    expect.stringContaining("it belongs at spec.driver.template.spec.containers"),
  ]);
});

test("a name that the cluster does not know is dropped from a template, as its warning says", async () => {
  const space = await Namespace.create();
  const role = { template: { spec: { securityContext: { fsGroup: 7, capabilities: {} } } } };
  await space.submit(unscheduled({ driver: role, executor: role }));
  const dropped = expect.stringContaining("a cluster that does not know it drops it");
  expect(warningsOf(await space.shows({ executionAttempts: 1 }))).toEqual([dropped, dropped]);
  expect((await space.get("pods", "app-driver")).spec.securityContext).toMatchObject({ fsGroup: 7 });
});

test("so is one outside a template, which kubeflow/spark-operator's CRD prunes", async () => {
  const space = await Namespace.create();
  const role = { securityContext: { runAsUser: 7, fsGroup: 7 }, volumeMounts: [{ name: "v", mountPath: "/v" }] };
  const volumes = [{ name: "v", emptyDir: { size: "1Gi" } }];
  await space.submit(unscheduled({ volumes, driver: role, executor: { ...role, affinity: { nodeAfinity: {} } } }));
  const dropped = expect.stringContaining("a cluster that does not know it drops it");
  expect(warningsOf(await space.shows({ executionAttempts: 1 }))).toEqual([dropped, dropped, dropped, dropped]);
  const { securityContext } = (await space.get("pods", "app-driver")).spec.containers[0];
  expect([securityContext.runAsUser, securityContext.fsGroup]).toEqual([7, undefined]);
});
