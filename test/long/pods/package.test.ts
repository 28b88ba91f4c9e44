// The package as users install it. `npm run test:long` has put two copies into the temporary directory.
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { NODE_22, NODE_24 } from "../../../dev/cluster/tools.ts";
import { kubectl } from "../../support/kube.ts";
import { closeNamespaces, Namespace } from "../../support/namespace.ts";
import { killOperators, startOperator } from "../../support/operator.ts";

afterEach(() => killOperators().then(closeNamespaces));

test.for([
  ["from-pack", "this machine's Node", process.execPath],
  ["from-git", "Node 22", join(NODE_22.directory, "bin/node")],
  ["from-pack", "Node 24", join(NODE_24.directory, "bin/node")],
])("the copy %s completes the example on %s", async ([copy, , node]) => {
  const prefix = join(tmpdir(), copy);
  await kubectl(["apply", "-f", join(prefix, "lib/node_modules/firesteel/crds")]);
  await startOperator({ node, program: join(prefix, "bin/firesteel"), flags: ["--default-service-account=spark"] });
  const space = await Namespace.create();
  await kubectl(["-n", space.name, "apply", "-f", "examples/spark-pi.yaml"]);
  await space.reaches("COMPLETED", "spark-pi");
  expect(await space.log("spark-pi-driver")).toMatch(/Pi is roughly 3\.1/);
});
