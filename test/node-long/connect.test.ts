import { expect, test } from "vitest";
import { sumThroughConnect } from "../support/connect-client.ts";
import { Namespace, useOperator } from "../support/namespace.ts";

useOperator();

test("a real client queries the server on executors, and again after its pod was deleted", async () => {
  const space = await Namespace.create();
  await space.connect({
    sparkVersion: "4.3.0",
    image: "spark:4.3.0",
    sparkConf: { "spark.kubernetes.driver.request.cores": "50m", "spark.kubernetes.executor.request.cores": "50m" },
    server: { template: { spec: { serviceAccountName: "spark" } } },
    executor: { instances: 1 },
  });
  for (const executionAttempts of [1, 2]) {
    await space.shows({ executionAttempts, applicationState: { state: "RUNNING" } }, "sql-server");
    await space.has("sparkconnects", "sql", { status: { state: "Ready", executors: { running: 1 } } });
    expect(await sumThroughConnect((await space.get("services", "sql-server")).spec.clusterIP)).toBe(5050);
    await space.delete("pods", "sql-server");
  }
});
