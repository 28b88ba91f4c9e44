// A job of real Spark that is backed up as it runs, and restored with its pods.
import { expect, test } from "vitest";
import { eventually, openGate } from "../../support/kube.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { backUp, loseAndRestore } from "../../support/restore.ts";
import { realSpark } from "../../support/specs.ts";

useOperator();

const PROGRAM = `
import os, time
from pyspark.sql import SparkSession
print("COUNTED", SparkSession.builder.getOrCreate().range(7).count(), flush=True)
while not os.path.exists("/tmp/gate"):
    time.sleep(0.1)
`;

test("a restored driver gets executors of its own, and its result is recorded", async () => {
  const space = await Namespace.create();
  await space.create("configmaps", { metadata: { name: "code" }, data: { "job.py": PROGRAM } });
  const job = { type: "Python", mainApplicationFile: "local:///code/job.py", executor: { instances: 1 } };
  await space.submit(realSpark("4.3.0", { ...job, driver: { configMaps: [{ name: "code", path: "/code" }] } }));
  await space.logs("COUNTED 7");
  const backup = await loseAndRestore(space, "app", { withStatus: true });
  expect(backup.filter(({ plural }) => plural === "pods")).toHaveLength(2);

  await space.logs("COUNTED 7");
  await openGate(space);
  const { attempts, diagnosis } = await space.reaches("COMPLETED");
  expect([attempts.length, attempts[0].failedExecutors, diagnosis]).toEqual([1, undefined, undefined]);
  await space.delete("sparkapplications", "app");
  await eventually(async () => expect(await backUp(space)).toEqual([]));
});
