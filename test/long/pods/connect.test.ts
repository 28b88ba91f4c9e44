import { expect, test } from "vitest";
import { sumThroughConnect } from "../../support/connect-client.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { merge, SMALL_CONNECT_SERVER } from "../../support/specs.ts";

useOperator();

test("the server reads a spark-defaults.conf that its template mounts, below the manifest's own properties", async () => {
  const space = await Namespace.create();
  const prefix = "spark.kubernetes.executor.annotation";
  const defaults = `spark.executor.memory 600m\n${prefix}.file yes\n${prefix}.both file\n`;
  await space.create("configmaps", { metadata: { name: "conf" }, data: { "spark-defaults.conf": defaults } });
  const spec = {
    volumes: [{ name: "conf", configMap: { name: "conf" } }],
    containers: [
      {
        name: "server",
        env: [{ name: "WHERE", value: "manifest" }],
        volumeMounts: [{ name: "conf", mountPath: "/opt/spark/conf" }],
      },
    ],
  };
  await space.connect(
    merge(SMALL_CONNECT_SERVER, { sparkConf: { [`${prefix}.both`]: "${WHERE}" }, server: { template: { spec } } }),
  );
  await space.has("sparkconnects", "sql", { status: { state: "Ready", executors: { running: 1 } } });
  const [executor] = await space.list("pods", "spark-role=executor");
  expect([executor.metadata.annotations, executor.spec.containers[0].resources.limits]).toMatchObject([
    { file: "yes", both: "manifest" },
    { memory: "984Mi" },
  ]);
  await space.close();
});

test("a real client queries the server on executors, and again after its pod was deleted", async () => {
  const space = await Namespace.create();
  await space.connect(SMALL_CONNECT_SERVER);
  for (const executionAttempts of [1, 2]) {
    await space.shows({ executionAttempts, applicationState: { state: "RUNNING" } }, "sql-server");
    await space.has("sparkconnects", "sql", { status: { state: "Ready", executors: { running: 1 } } });
    expect(await sumThroughConnect((await space.get("services", "sql-server")).spec.clusterIP)).toBe(5050);
    const [executor] = await space.list("pods", "spark-role=executor");
    expect(await space.log(executor.metadata.name)).toContain("Finished task");
    await space.delete("pods", "sql-server");
  }
});
