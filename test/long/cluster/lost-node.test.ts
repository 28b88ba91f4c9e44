// Here because Kubernetes takes over a minute to collect the pods of a node that is gone.
import { expect, test } from "vitest";
import { nthDriver } from "../../support/kubelet.ts";
import { loseNode } from "../../support/lost-node.ts";
import { diagnosed, useOperator } from "../../support/namespace.ts";

useOperator();

test("a driver on a silent node is reported lost, and replaced only when the node is gone", async () => {
  const { space, removeNode } = await loseNode();
  await space.shows({ applicationState: { state: "RUNNING" }, ...diagnosed("DriverLost", space.name) });
  expect(space.drivers()).toHaveLength(1);
  await removeNode();
  await nthDriver(space, 2);
  expect([(await space.status()).attempts[0].diagnosis.reason, space.overlaps.size]).toEqual(["NodeLost", 0]);
});
