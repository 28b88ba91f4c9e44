// Kubeflow's own Python SDK against an install as docs/start/install.md describes it for that SDK.
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { KUBEFLOW_SDK } from "../../../dev/cluster/tools.ts";
import { KUBECONFIG } from "../../support/target.ts";
import { run } from "../../../dev/processes.ts";
import { firesteel, restoreCluster } from "../../support/bare-cluster.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace } from "../../support/namespace.ts";

afterAll(restoreCluster);

test("the SDK submits a function, waits for it, reads its log, lists it and deletes it", async () => {
  const space = await Namespace.create();
  await firesteel("install", "--yes", "--job-account=spark-operator-spark", `--job-namespace=${space.name}`);
  const python = join(KUBEFLOW_SDK.directory, "bin/python");
  const output = await run([python, "-B", "test/fixtures/kubeflow_sdk.py", space.name], { env: { KUBECONFIG } });
  const { name, ...reported } = JSON.parse(output);
  expect(reported).toEqual({ status: "Completed", results: ["result: 4.0.4 4950"], listed: [name] });
  expect(space.drivers(name).map(({ spec }) => spec.serviceAccountName)).toEqual(["spark-operator-spark"]);
  await eventually(async () => expect(await space.leftovers()).toEqual([]));
});
