// docs/how-to/spot-nodes.md. The one node plays a spot node and another in turn.
import { expect, onTestFinished, test } from "vitest";
import { NODE_NAME } from "../../support/target.ts";
import { applyExample, expectAsOnPage, forExamples } from "../../support/examples.ts";
import { client, eventually, kubectl, path } from "../../support/kube.ts";
import { diagnosed, Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";

useOperator(forExamples());

const { taints = null } = JSON.parse(await kubectl(["get", "node", NODE_NAME, "--output=json"])).spec;

function makeSpot(isSpot) {
  return client.patch(path("nodes", undefined, NODE_NAME), {
    metadata: { labels: { "karpenter.sh/capacity-type": isSpot ? "spot" : null } },
    spec: { taints },
  });
}

function evict(space, name) {
  const eviction = { apiVersion: "policy/v1", kind: "Eviction", metadata: { name } };
  return kubectl(["create", "--raw", `${path("pods", space.name, name)}/eviction`, "-f", "-"], eviction);
}

test("the driver keeps off spot nodes; executors grow there, one is drained, and the result is right", async () => {
  const space = await Namespace.create(RESTRICTED);
  onTestFinished(async () => {
    await makeSpot(false);
  });
  await makeSpot(true);
  await applyExample(space, "spot-nodes.yaml");
  await space.shows(diagnosed("Unschedulable", "affinity"), "scores");
  await makeSpot(false);
  await space.reaches("RUNNING", "scores");
  await makeSpot(true);
  await kubectl(["taint", "node", NODE_NAME, "spot=true:NoSchedule"]);

  await eventually(async () => {
    const { executorState = {} } = await space.status("scores");
    expect(Object.values(executorState)).toEqual(["RUNNING", "RUNNING", "RUNNING"]);
  });
  // By now the first holds shuffle data.
  await eventually(async () => expect(await space.log("scores-driver")).toMatch(/Finished task .*\(executor 1\)/));
  await eventually(async () => expect(await space.log("scores-driver")).toMatch(/Finished task .*\(executor [23]\)/));
  const [first] = await space.list("pods", "spark-exec-id=1");
  await evict(space, first.metadata.name);
  await expect(evict(space, "scores-driver")).rejects.toThrow("disruption budget");

  const { attempts } = await eventually(() => space.reaches("COMPLETED", "scores"), 300_000);
  const log = await space.log("scores-driver");
  expect(attempts).toHaveLength(1);
  expectAsOnPage(log, "spot-nodes", "Totals: [(0, 239400), (1, 239800), (2, 240200)]");
  expectAsOnPage(log, "spot-nodes", "Decommission executors: 1");
  // Its data was handed on, so no task of the first stage ran twice.
  expect(log.match(/Finished task \S+ in stage 0\./g)).toHaveLength(60);
});
