// Executors that end in good order are no failures, however they were told to go.
import { expect, test } from "vitest";
import { eventually, kubectl, path } from "../../support/kube.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { merge, realSpark } from "../../support/specs.ts";

useOperator();

const HEAD = `import threading
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
spark.range(1).count()
print("COUNTED", flush=True)
`;
const FOR_EVER = "threading.Event().wait()";

async function start(code, changes = {}) {
  const space = await Namespace.create();
  await space.create("configmaps", { metadata: { name: "code" }, data: { "main.py": HEAD + code } });
  const program = {
    type: "Python",
    mainApplicationFile: "local:///code/main.py",
    driver: { configMaps: [{ name: "code", path: "/code" }] },
    executor: { instances: 1 },
  };
  await space.submit(realSpark("4.3.0", merge(program, changes)));
  await eventually(async () => expect(await space.log("app-driver")).toContain("COUNTED"), 180_000);
  return space;
}

async function expectNoAlarm(space) {
  const status = await eventually(async () => {
    const now = await space.status();
    const [, first] = Object.entries<string>(now.executorState).find(([name]) => name.endsWith("-exec-1")) ?? [];
    expect(first).not.toBe("RUNNING");
    return now;
  }, 120_000);
  expect(Object.values(status.executorState)).not.toContain("FAILED");
  expect(status.attempts[0].failedExecutors).toBeUndefined();
  expect(status.diagnosis).toBeUndefined();
  const events = await space.list("events");
  expect(events.map(({ reason }) => reason).filter((reason) => /Executor/.test(reason))).toEqual([]);
  await space.close();
}

test.concurrent("one that is drained and decommissioned", async () => {
  const space = await start(FOR_EVER, { sparkConf: { "spark.decommission.enabled": "true" } });
  const [{ metadata }] = await space.list("pods", "spark-exec-id=1");
  const eviction = { apiVersion: "policy/v1", kind: "Eviction", metadata: { name: metadata.name } };
  await kubectl(["create", "--raw", `${path("pods", space.name, metadata.name)}/eviction`, "-f", "-"], eviction);
  await expectNoAlarm(space);
});

test.concurrent("one that dynamic allocation releases", async () => {
  const dynamicAllocation = { enabled: true, minExecutors: 0, maxExecutors: 1, shuffleTrackingTimeout: 1000 };
  const sparkConf = { "spark.dynamicAllocation.executorIdleTimeout": "3s" };
  await expectNoAlarm(await start(FOR_EVER, { dynamicAllocation, sparkConf }));
});

test.concurrent("those that the job's end stops, just after it has asked for another", async () => {
  const space = await start("spark._jsc.sc().requestExecutors(1)\nthreading.Event().wait(4)");
  await space.reaches("COMPLETED");
  await expectNoAlarm(space);
});
