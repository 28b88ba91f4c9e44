// The examples that have no how-to and need no other cluster manager, under the install's default account.
import { expect, test } from "vitest";
import { cli } from "../../support/cli.ts";
import { applyExample, forExamples } from "../../support/examples.ts";
import { eventually, kubectl } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";

useOperator(forExamples());

async function apply(example) {
  const space = await Namespace.create(RESTRICTED);
  await applyExample(space, `${example}.yaml`);
  return space;
}

async function expectPi(space, name) {
  await space.reaches("COMPLETED", name);
  expect(await space.log(`${name}-driver`)).toMatch(/Pi is roughly 3\.1/);
}

test.for(["kubernetes-cluster", "kubernetes-client", "local"])("masters/%s estimates pi", async (name) =>
  expectPi(await apply(`masters/${name}`), name),
);

test("a run of the schedule estimates pi", async () => {
  const space = await apply("schedule");
  await expectPi(space, (await cli(["run-now", "nightly-pi", "-n", space.name])).stdout.trim());
});

test("the Connect server gets its executor", async () => {
  const space = await apply("connect");
  await space.has("sparkconnects", "sql", { status: { state: "Ready", executors: { running: 1 } } });
  await space.close();
});

test("the Thrift server answers at its Service", async () => {
  const space = await apply("thrift-server");
  await space.logs("ThriftBinaryCLIService on port 10000", "thrift-driver");
  const beeline = ["env", "SPARK_BEELINE_OPTS=-Duser.home=/tmp", "/opt/spark/bin/beeline", "-n", "spark"];
  const query = ["-u", "jdbc:hive2://thrift:10000", "-e", "SELECT sum(id) FROM range(101)"];
  const [executor] = await eventually(async () => {
    const pods = await space.list("pods", "spark-role=executor");
    expect(pods).toMatchObject([{ status: { phase: "Running" } }]);
    return pods;
  });
  // From another pod, as a client would.
  expect(await kubectl(["-n", space.name, "exec", executor.metadata.name, "--", ...beeline, ...query])).toContain(
    "5050",
  );
});
