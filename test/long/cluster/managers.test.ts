// The program that follows a remote job, against each manager's real servers.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { sparkHome } from "../../../dev/cluster/spark-layers.ts";
import { HADOOP_SERVERS } from "../../../dev/cluster/maven.ts";
import { succeeds } from "../../../dev/processes.ts";
import { attempt, getJson, startMaster, startWorker } from "../../support/follower.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { fixture, OPENS, yarnFiles } from "../../support/servers.ts";
import { HOST, killProcesses, scratchDirectory } from "../../support/spark-process.ts";
import { startProcess, writeFiles } from "../../support/spark-process.ts";
import { merge } from "../../support/specs.ts";

let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterEach(killProcesses);
afterAll(() => files.close());

test.for(["4.3.0", "3.5.10"])(
  "a standalone master of Spark %s gives true verdicts, and its job outlives a follower",
  async (version) => {
    const master = await startMaster(version);
    await startWorker(version);

    // Nothing listens on port 1: a master that is down must not keep the job from the other.
    for (const address of [`spark://${HOST}:1,${HOST}:7077`, `spark://${HOST}:6066`]) {
      const run = (task) => attempt(version, { master: address, totalExecutorCores: 1, ...files.jvm(task) })().result();
      expect([await run("report"), await run("throw")], address).toMatchObject([
        { result: "Succeeded" },
        { result: "Failed" },
      ]);
    }

    const done = attempt(version, { master: `spark://${HOST}:7077`, totalExecutorCores: 1, ...files.jvm("report") });
    const { id: doneId } = await done().result();
    expect(await done("stop", doneId).result()).toMatchObject({ result: "Succeeded" });

    const follow = attempt(version, { master: `spark://${HOST}:7077`, ...files.jvm("wait") });
    const lost = follow();
    const { id } = await lost.reports('"phase":"Running"');
    await lost.kill();
    const attached = follow("attach");
    expect(await attached.reports('"phase":"Running"')).toMatchObject({ id });
    expect((await getJson(8080, "/json/")).activedrivers).toMatchObject([{ id }]);
    expect(await follow("stop").result()).toMatchObject({ result: "Stopped" });
    expect((await getJson(8080, "/json/")).activedrivers).toEqual([]);

    const orphan = attempt(version, { master: `spark://${HOST}:7077`, ...files.jvm("wait") })();
    await orphan.reports('"phase":"Running"');
    await master.kill();
    expect(await orphan.reports('"trouble"')).not.toHaveProperty("result");
  },
);

test("the Mesos dispatcher queues a supervised Python job, and a stop takes it off the queue", async () => {
  const dispatcher = join(writeFiles(scratchDirectory(), fixture("Dispatcher.java")), "Dispatcher.java");
  await startProcess("3.5.10", ["java", "-cp", `${sparkHome("3.5.10")}/jars/*`, dispatcher]).prints("servers are up");
  const follow = attempt("3.5.10", { master: `mesos://${HOST}:7077`, supervise: true, ...files.python("report") });
  const { id } = await follow().reports('"phase":"Queued"');
  const stateOf = async () => (await getJson(7077, `/v1/submissions/status/${id}`)).driverState;
  expect(await stateOf()).toBe("QUEUED");
  expect(await follow("attach").result()).toMatchObject({ result: "Unknown" });
  expect(await follow("stop", id).result()).toMatchObject({ result: "Stopped" });
  expect(await stateOf()).toBe("NOT_FOUND");
});

async function startYarn({ isSecure = false } = {}) {
  const [conf, scratch] = [scratchDirectory(), scratchDirectory()];
  const hadoop = yarnFiles("localhost", isSecure, scratch);
  const classPath = [writeFiles(conf, hadoop), `${sparkHome("4.3.0")}/jars/*`, `${HADOOP_SERVERS.directory}/*`].join(
    ":",
  );
  const krb5 = `-Djava.security.krb5.conf=${conf}/krb5.conf`;
  const argv = [
    "java",
    ...OPENS.split(" "),
    krb5,
    "-Xmx1g",
    "-Dlog4j2.level=INFO",
    "-cp",
    classPath,
    `${conf}/Yarn.java`,
  ];
  const servers = await startProcess("4.3.0", [...argv, ...(isSecure ? ["localhost", scratch] : [])]).prints(
    "servers are up",
  );
  const sparkConf = {
    "spark.yarn.jars": `local:${sparkHome("4.3.0")}/jars/*`,
    "spark.yarn.stagingDir": `file://${scratch}`,
  };
  const base = { master: "yarn", queue: "nightly", hadoopConfigMap: "hadoop", sparkConf, executor: { instances: 1 } };
  const attemptOnYarn = (changes, volumes = {}) =>
    attempt("4.3.0", merge(base, changes), { "hadoop-configmap-volume": hadoop, ...volumes });
  return { servers, scratch, krb5, attemptOnYarn };
}

test("YARN's verdicts are reported, and a job is found again and stopped after its follower is lost", async () => {
  const { attemptOnYarn, scratch } = await startYarn();
  expect(await attemptOnYarn(files.jvm("throw"))().result()).toMatchObject({
    result: "Failed",
    message: expect.stringMatching(/the load failed.*no rows for 2024/s),
  });
  expect(await attemptOnYarn({ ...files.jvm("throw"), queue: "absent" })().result()).toMatchObject({
    result: expect.stringMatching(/Refused|Failed/),
    message: expect.stringContaining("unknown queue: absent"),
  });

  const pidFile = join(scratch, "driver.pid");
  const follow = attemptOnYarn(files.jvm("hold-context", pidFile));
  const lost = follow();
  const { id } = await lost.reports('"phase":"Running"');
  await lost.kill();
  expect(await follow("attach").reports('"phase":"Running"')).toMatchObject({ id });
  const running = async () => (await getJson(8088, "/ws/v1/cluster/apps?states=RUNNING,ACCEPTED")).apps.app ?? [];
  expect(await running()).toMatchObject([{ id, queue: "root.nightly" }]);
  const hasDriver = () => succeeds(["pgrep", "--full", `ApplicationMaster.*${pidFile}`]);
  expect(await hasDriver()).toBe(true);
  expect(await follow("stop").result()).toMatchObject({ result: "Stopped" });
  expect(await running()).toEqual([]);
  await eventually(async () => expect(await hasDriver()).toBe(false));
});

test("a job on YARN logs in with a keytab, against a real KDC", async () => {
  const { servers, attemptOnYarn, scratch, krb5 } = await startYarn({ isSecure: true });
  const spec = {
    ...files.jvm("report"),
    kerberos: { principal: "etl@TEST", keytabSecret: { name: "etl", key: "etl.keytab" } },
    sparkConf: { "spark.driver.defaultJavaOptions": krb5, "spark.executor.defaultJavaOptions": krb5 },
    driver: { env: [{ name: "JAVA_TOOL_OPTIONS", value: krb5 }] },
  };
  const keytab = { "etl.keytab": readFileSync(join(scratch, "etl.keytab")) };
  expect(await attemptOnYarn(spec, { "kerberos-keytab": keytab })().result()).toMatchObject({ result: "Succeeded" });
  expect(servers.output).toContain("Auth successful for etl@TEST (auth:KERBEROS)");
});
