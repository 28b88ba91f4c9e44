import { basename, dirname } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_DIR } from "../../dev/paths.ts";
import { KUBECONFIG } from "../support/target.ts";
import { run } from "../../dev/processes.ts";
import { Namespace } from "../support/namespace.ts";
import { MINIMAL } from "../support/specs.ts";

// From the kubeconfig's own directory, and with no other way to the cluster.
const demo = () =>
  run(["npm", "--prefix", PROJECT_DIR, "run", "demo", "--", "--kubeconfig", basename(KUBECONFIG)], {
    cwd: dirname(KUBECONFIG),
    env: { ...process.env, KUBECONFIG: "/absent" },
  });

test("the demo prints its result on a cluster that it did not start, and says why it has no report there", async () => {
  expect(await demo()).toMatch(/COMPLETED.*Pi is roughly 3\.1.*no default storage class/s);
});

test("the demo keeps off a cluster that has applications", async () => {
  const space = await Namespace.create();
  await space.submit(MINIMAL);
  await expect(demo()).rejects.toThrow("has SparkApplications already");
  expect(await space.status()).toBeUndefined();
});
