// The executors' NetworkPolicy. Nothing here enforces it, so the tests read what is stored.
import { afterEach, expect, test } from "vitest";
import { eventually } from "../support/kube.ts";
import { nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { asInstalled, killOperators, startOperator } from "../support/operator.ts";
import { reached } from "../support/reach.ts";
import { unscheduled } from "../support/specs.ts";

afterEach(() => killOperators().then(closeNamespaces));

const PORT = [7079];
const deny = (podSelector, policyTypes = ["Ingress"]) => ({ podSelector, policyTypes });

test.for([
  ["no other policy", undefined, PORT],
  ["a default-deny policy", deny({}), []],
  ["a policy that selects a label of the manifest", deny({ matchLabels: { team: "a" } }), []],
  ["a policy for drivers", deny({ matchLabels: { "spark-role": "driver" } }), PORT],
  ["a policy for egress", deny({}, ["Egress"]), PORT],
])("beside %s, it shuts strangers out and opens nothing that was closed", async ([, spec, ofTheDriver]: any) => {
  const space = await Namespace.create();
  if (spec) await space.create("networkpolicies", { metadata: { name: "theirs" }, spec });
  await startOperator(await asInstalled(space));
  await space.submit(unscheduled({ executor: { labels: { team: "a" } } }));
  const { labels } = (await nthDriver(space, 1)).metadata;
  const executor = {
    metadata: { namespace: space.name, labels: { ...labels, team: "a", "spark-role": "executor" } },
    spec: { containers: [] },
  };
  const policies = await space.list("networkpolicies");
  const sources = [{ namespace: space.name, labels }, { namespace: space.name }, { namespace: "other", labels }];
  expect(sources.map((source) => reached(policies, executor, source, PORT))).toEqual([ofTheDriver, [], []]);
});

test("a rerun leaves only its own", async () => {
  const space = await Namespace.create();
  await startOperator(await asInstalled(space));
  await space.submit(unscheduled());
  await nthDriver(space, 1);
  await space.annotate({ "firesteel.dev/rerun": "1" });
  const id = (await nthDriver(space, 2)).metadata.labels["spark-app-selector"];
  await eventually(async () =>
    expect(await space.list("networkpolicies")).toMatchObject([{ metadata: { labels: { "spark-app-selector": id } } }]),
  );
});
