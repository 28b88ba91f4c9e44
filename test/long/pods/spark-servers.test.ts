// Long-lived programs on real Spark.
import { afterAll, beforeAll, expect, test } from "vitest";
import { JMX_EXPORTER, JMX_EXPORTER_JAR } from "../../../dev/cluster/maven.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually, kubectl } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { realSpark } from "../../support/specs.ts";

useOperator();
let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

async function fetchFromPod(space, pod, port, route) {
  const { status } = await space.get("pods", pod);
  return (await fetch(`http://${status.podIP}:${port}${route}`)).text();
}

test.for(["4.3.0", "3.5.10"])(
  "the Thrift server of Spark %s answers JDBC on executors, in a fair scheduler pool",
  async (version) => {
    const space = await Namespace.create(RESTRICTED);
    const pools = '<allocations><pool name="reports"><weight>3</weight></pool></allocations>';
    await space.create("configmaps", { metadata: { name: "pools" }, data: { "pools.xml": pools } });
    await space.submit(
      realSpark(version, {
        type: "Scala",
        mode: "client",
        mainApplicationFile: "spark-internal",
        mainClass: "org.apache.spark.sql.hive.thriftserver.HiveThriftServer2",
        sparkConf: {
          "spark.ui.enabled": "true",
          "spark.scheduler.mode": "FAIR",
          "spark.scheduler.allocation.file": "file:///pools/pools.xml",
        },
        driver: { memory: "1g", configMaps: [{ name: "pools", path: "/pools" }] },
      }),
    );
    await space.reaches("RUNNING");
    await space.logs("ThriftBinaryCLIService on port 10000");

    const [service] = await space.list("services");
    const sql = ["SET spark.sql.thriftserver.scheduler.pool=reports", "SELECT sum(id) FROM range(101)"].flatMap(
      (statement) => ["-e", statement],
    );
    const beeline = [
      "env",
      "SPARK_BEELINE_OPTS=-Duser.home=/tmp",
      "/opt/spark/bin/beeline",
      "-n",
      "spark",
      "-u",
      `jdbc:hive2://${service.metadata.name}:10000`,
    ];
    expect(await kubectl(["-n", space.name, "exec", "app-driver", "--", ...beeline, ...sql])).toContain("5050");

    const { sparkApplicationId } = await space.reaches("RUNNING");
    const stages = JSON.parse(
      await fetchFromPod(space, "app-driver", 4040, `/api/v1/applications/${sparkApplicationId}/stages?details=true`),
    );
    expect(stages[0]).toMatchObject({ schedulingPool: "reports", executorSummary: { 1: expect.anything() } });
    expect(await space.log()).toMatch(/Created pool: reports.*weight: 3/);
    await space.close();
  },
);

test("the JMX exporter serves Spark's metrics under the names that dashboards know", async () => {
  const space = await Namespace.create();
  const monitoring = {
    exposeDriverMetrics: true,
    exposeExecutorMetrics: true,
    prometheus: { jmxExporterJar: `/agent/${JMX_EXPORTER_JAR}` },
  };
  const role = { volumeMounts: [{ name: "agent", mountPath: "/agent" }] };
  const volumes = [{ name: "agent", hostPath: { path: JMX_EXPORTER.directory } }];
  await space.submit(
    realSpark("4.3.0", { ...files.python("report-twice"), monitoring, volumes, driver: role, executor: role }),
  );
  await space.logs("at the gate");

  const [executor] = await space.list("pods", "spark-role=executor");
  const labels = `app_id="app",app_namespace="${space.name}"`;
  const fromDriver = await fetchFromPod(space, "app-driver", 8090, "/metrics");
  for (const name of [
    "blockmanager_memory_maxmem_mb",
    "dagscheduler_job_alljobs",
    "jvm_heap_used",
    "livelistenerbus_numeventsposted_count",
  ]) {
    expect(fromDriver).toContain(`spark_driver_${name}{${labels}`);
  }
  await eventually(async () => {
    const fromExecutor = await fetchFromPod(space, executor.metadata.name, 8090, "/metrics");
    for (const name of ["threadpool_completetasks", "jvm_heap_used", "runtime_count"])
      expect(fromExecutor).toContain(`spark_executor_${name}{${labels},executor_id="1"`);
  });
  expect(executor.metadata.annotations).toMatchObject({ "prometheus.io/scrape": "true", "prometheus.io/port": "8090" });
  await space.close();
});
