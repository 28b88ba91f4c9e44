import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { EXAMPLE_CLIENT_PACKAGE } from "../../../dev/cluster/connect-client.ts";
import { runExampleClient, runNewestClient, sumThroughConnect } from "../../support/connect-client.ts";
import { makeFiles } from "../../support/dry-run.ts";
import { diagnosed, Namespace, useOperator } from "../../support/namespace.ts";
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

test("the example runs the manual's UDF, has a property from a Secret, and names the Pythons of a client that differs", async () => {
  const space = await Namespace.create();
  const page = readFileSync("docs/reference/connect.md", "utf8");
  expect(page).toContain(`pip install ${EXAMPLE_CLIENT_PACKAGE}\n`);
  await space.create("secrets", { metadata: { name: "db" }, stringData: { word: "/tmp/open-sesame" } });
  const sparkConfFrom = [{ name: "spark.sql.warehouse.dir", secretKeyRef: { name: "db", key: "word" } }];
  const { spec } = parse(readFileSync("examples/connect.yaml", "utf8"));
  await space.connect(merge(merge(SMALL_CONNECT_SERVER, spec), { sparkConfFrom }));
  await space.has("sparkconnects", "sql", { status: { state: "Ready", executors: { running: 1 } } });
  const host = (await space.get("services", "sql-server")).spec.clusterIP;

  const printed = await runExampleClient(["examples/connect.py"], host);
  expect([printed.trim(), page.includes(`text\n${printed.trim()}\n`)]).toEqual(["[0, 1, 4, 9]", true]);
  // Spark hides a redacted property from its clients, so this asks for its effect.
  const ask = `from pyspark.sql import SparkSession
print(SparkSession.builder.getOrCreate().sql("DESCRIBE DATABASE default").collect())`;
  expect(await runExampleClient([`${makeFiles({ "ask.py": ask })}/ask.py`], host)).toContain("file:/tmp/open-sesame");
  const stored = await Promise.all(["pods", "configmaps", "sparkapplications"].map((plural) => space.list(plural)));
  expect(JSON.stringify(stored)).not.toContain("sesame");

  await expect(runNewestClient(["examples/connect.py"], host)).rejects.toThrow("PYTHON_VERSION_MISMATCH");
  const versions = "the client has Python 3.11, and the server's image has 3.10";
  await space.has("sparkconnects", "sql", { status: { state: "Ready", ...diagnosed("VersionMismatch", versions) } });
  await space.close();
});
