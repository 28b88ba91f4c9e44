// A real ResourceManager and NodeManager, and a real KDC.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { startYarn } from "../../support/servers.ts";
import { merge, realSpark } from "../../support/specs.ts";

useOperator();
let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

async function submitTo(servers, spec, prepare?) {
  const space = await Namespace.create();
  await space.create("configmaps", {
    metadata: { name: "hadoop" },
    data: (await servers.space.get("configmaps", "conf")).data,
  });
  await prepare?.(space);
  const base = realSpark("4.3.0", {
    master: "yarn",
    queue: "nightly",
    hadoopConfigMap: "hadoop",
    sparkConf: {
      "spark.app.name": space.name,
      "spark.yarn.jars": "local:/opt/spark/jars/*",
      "spark.yarn.stagingDir": "file:///shared",
    },
    volumes: [servers.shared],
    driver: { volumeMounts: [{ name: "shared", mountPath: "/shared" }] },
    executor: { instances: 1, coreRequest: undefined },
  });
  await space.submit(merge(base, spec));
  return space;
}

function packedPython(user) {
  return {
    ...files.python("check-environment", user),
    deps: { pyFiles: [`${files.url}/modules.zip`], archives: [`${files.url}/environment.tar.gz#environment`] },
    sparkConf: { "spark.yarn.appMasterEnv.PYSPARK_PYTHON": "./environment/bin/python" },
    driver: { env: [{ name: "TEST_ROLE", value: "driver" }] },
  };
}

describe("YARN", () => {
  let servers;
  beforeAll(async () => void (servers = await startYarn()));
  afterAll(() => servers.space.close());

  const jobsOf = async (space) =>
    ((await servers.get(8088, "/ws/v1/cluster/apps")).apps.app ?? []).filter(({ name }) => name === space.name);

  test.concurrent("yarn-cluster runs PySpark with py-files and an aliased archive, in the named queue", async () => {
    const space = await submitTo(servers, { ...packedPython("spark"), master: "yarn-cluster" });
    const { externalId, trackingUrl } = await space.reaches("COMPLETED");
    expect(await jobsOf(space)).toMatchObject([{ id: externalId, queue: "root.nightly", finalStatus: "SUCCEEDED" }]);
    expect(trackingUrl).toContain(externalId);
  });

  test.concurrent("yarn-client runs the driver in the pod", async () => {
    const space = await submitTo(servers, { ...files.jvm("report"), master: "yarn-client" });
    await space.reaches("COMPLETED");
    expect([(await reportOf(space)).executor.id, await jobsOf(space)]).toMatchObject([
      "1",
      [{ queue: "root.nightly" }],
    ]);
  });

  test.concurrent("a failing job is FAILED with YARN's diagnostics; one for an unknown queue is refused", async () => {
    const [failing, refused] = [
      await submitTo(servers, files.jvm("throw")),
      await submitTo(servers, { ...files.jvm("throw"), queue: "absent" }),
    ];
    expect((await failing.reaches("FAILED")).diagnosis).toMatchObject({
      reason: "RemoteJobFailed",
      message: expect.stringContaining("the load failed"),
    });
    expect((await refused.reaches("FAILED")).diagnosis.message).toContain("unknown queue: absent");
  });

  test.concurrent(
    "losing the pod leaves one job; supervise brings back a killed driver; deletion kills it",
    async () => {
      const space = await submitTo(servers, {
        ...files.jvm("hold-context", "/tmp/driver.pid"),
        supervise: true,
        restartPolicy: { onFailureRetryInterval: 1 },
      });
      const { externalId } = await space.reaches("RUNNING");
      await space.delete("pods", "app-driver");
      await eventually(() => expect(space.drivers()).toHaveLength(2));
      await space.logs(`"id":"${externalId}"`);
      expect(await jobsOf(space)).toMatchObject([{ id: externalId, state: "RUNNING" }]);

      await servers.kill("/tmp/driver.pid");
      const second = await space.shows({ applicationState: { state: "RUNNING" }, executionAttempts: 2 });
      await space.delete("sparkapplications", "app");
      await eventually(async () =>
        expect([...(await space.list("sparkapplications")), ...(await space.leftovers())]).toEqual([]),
      );
      const states = Object.fromEntries((await jobsOf(space)).map(({ id, state }) => [id, state]));
      expect(states).toEqual({ [externalId]: "FAILED", [second.externalId]: "KILLED" });
    },
  );
});

test("a job logs in with a keytab from a Secret, against a real KDC", async () => {
  const servers = await startYarn({ isSecure: true });
  const keytab = await servers.exec("base64", "-w0", "/tmp/etl.keytab");
  const kerberos = { principal: "etl@TEST", keytabSecret: { name: "etl", key: "etl.keytab" }, krb5ConfigMap: "hadoop" };
  const spec = merge(packedPython("etl"), {
    kerberos,
    sparkConf: Object.fromEntries(
      ["driver", "executor"].map((role) => [
        `spark.${role}.defaultJavaOptions`,
        "-Djava.security.krb5.conf=/conf/krb5.conf",
      ]),
    ),
  });
  const space = await submitTo(servers, spec, (each) =>
    each.create("secrets", { metadata: { name: "etl" }, data: { "etl.keytab": keytab } }),
  );
  await space.reaches("COMPLETED");
  expect(await servers.space.log("servers")).toMatch(/Auth successful for etl@TEST \(auth:KERBEROS\)/);
});
