// A job that succeeds while its executors write into their own pods.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli } from "../../support/cli.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { smallJobFlags } from "../../support/specs.ts";

useOperator();

const cwd = mkdtempSync(join(tmpdir(), "lost-output-"));
writeFileSync(
  join(cwd, "export.py"),
  `import sys
from pyspark.sql import SparkSession
SparkSession.builder.getOrCreate().range(10).write.json("/tmp/out/" + sys.argv[1])`,
);

async function submit(space, { onTestFinished }, ...flags) {
  const { status, stderr } = await cli(["submit", ...smallJobFlags(space), ...flags, "export.py", space.name], {
    cwd,
    onTestFinished,
  });
  expect(status, stderr).toBe(0);
  const later = await cli(["logs", /Submitted (\S+)/.exec(stderr)![1], "-n", space.name], { onTestFinished });
  expect(later.status, later.stderr).toBe(0);
  return [stderr, later.stderr];
}

test.concurrent(
  "submit names the path that is lost, and logs still warns when the executors are gone",
  async (context) => {
    const [during, later] = await submit(await Namespace.create(), context);
    expect(during).toMatch(/OutputLost: Executors wrote to \/tmp\/out\/test-\w+, .*\n {2}Write to a URL/);
    expect(later).toMatch(/^warning: OutputLost: Executors wrote /);
  },
);

test.concurrent("output on a shared volume draws no warning", async (context) => {
  const space = await Namespace.create();
  await space.create("persistentvolumeclaims", {
    metadata: { name: "out" },
    spec: { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Gi" } } },
  });
  const flags = ["driver", "executor"].flatMap((role) =>
    ["mount.path=/tmp/out", "options.claimName=out"].map(
      (end) => `--conf=spark.kubernetes.${role}.volumes.persistentVolumeClaim.out.${end}`,
    ),
  );
  expect((await submit(space, context, ...flags)).join()).not.toContain("OutputLost");
});
