import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { afterEach, expect, test } from "vitest";
import { PROJECT_DIR } from "../../dev/paths.ts";
import { run } from "../../dev/processes.ts";
import { installCrds, kubectl } from "../support/kube.ts";
import { Namespace } from "../support/namespace.ts";
import { MINIMAL } from "../support/specs.ts";
import { KUBECONFIG } from "../support/target.ts";

const SCRIPT = `import sys
from pyspark.sql import SparkSession
print("Rows:", SparkSession.builder.getOrCreate().range(int(sys.argv[2])).count())
`;

const cwd = mkdtempSync(join(tmpdir(), "newcomer-"));

// With paths from another directory, and with no other way to the cluster.
const demo = (...args) =>
  run(["npm", "--prefix", PROJECT_DIR, "run", "demo", "--", "--kubeconfig", relative(cwd, KUBECONFIG), ...args], {
    cwd,
    env: { ...process.env, KUBECONFIG: "/absent" },
  });

afterEach(installCrds);

test("the demo installs, applies a manifest, and prints the result and the report", async () => {
  expect(await demo()).toMatch(
    /\$ firesteel install.*\$ kubectl apply.*COMPLETED.*Pi is roughly 3\.1.*\$ firesteel report.*Where the time went.*executor peak heap/s,
  );
});

test("the demo runs the user's script, with its arguments", async () => {
  writeFileSync(join(cwd, "my job.py"), SCRIPT);
  expect(await demo("my job.py", "--context", "1234")).toMatch(
    /^Rows: 1234$.*\$ firesteel report.*Where the time went.*executor peak heap/ms,
  );
});

test("the demo names a script that is missing", async () => {
  await expect(demo("absent.py")).rejects.toThrow(`There is no file ${join(cwd, "absent.py")}`);
});

test("the demo does not take an empty context for the current one", async () => {
  await expect(demo("--context=")).rejects.toThrow("--context is empty");
});

test("the demo leaves another demo alone", async () => {
  const space = await Namespace.create({}, "firesteel-demo");
  await expect(demo()).rejects.toThrow("Another demo is running there");
  await space.remove();
  await kubectl(["wait", "--for=delete", `namespace/${space.name}`, "--timeout=2m"]);
});

test("the demo keeps off a cluster that has applications", async () => {
  const space = await Namespace.create();
  await space.submit(MINIMAL);
  await expect(demo()).rejects.toThrow(`has SparkApplications already (${space.name}/app)`);
  expect(await space.status()).toBeUndefined();
});
