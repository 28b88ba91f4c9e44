// A real standalone master and worker, and what Mesos shares with them.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startCli } from "../../support/cli.ts";
import { reportIn, reportOf, serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { startDispatcher, startStandalone } from "../../support/servers.ts";
import { merge, realSpark } from "../../support/specs.ts";

const operator = useOperator();
let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

const EXECUTORS = { executor: { coreRequest: undefined, instances: 1 } };

async function start(version, spec) {
  const space = await Namespace.create(RESTRICTED);
  await space.submit(merge(realSpark(version, spec), EXECUTORS));
  return space;
}

async function isGone(space) {
  await eventually(async () =>
    expect([...(await space.list("sparkapplications")), ...(await space.leftovers())]).toEqual([]),
  );
}

describe.for(["4.3.0", "3.5.10"])("standalone on Spark %s", (version) => {
  let servers;
  beforeAll(async () => void (servers = await startStandalone(version)));
  afterAll(() => servers.space.close());

  // The first master is down.
  const run = (spec, port = 7077) =>
    start(version, { master: `spark://${servers.host}:1,${servers.host}:${port}`, ...spec });
  const stateOf = async (id) => {
    const { activedrivers, completeddrivers } = await servers.get(8080, "/json/");
    return [...activedrivers, ...completeddrivers].find((driver) => driver.id === id)?.state;
  };
  const processesOf = async (space) =>
    (await servers.exec("pgrep", "-f", `DriverWrapper.*${space.name}`).catch(() => "")).split("\n").filter(Boolean);
  const waiting = async (more = {}, port?) => {
    const space = await Namespace.create();
    const master = `spark://${servers.host}:${port ?? 7077}`;
    await space.submit(merge(realSpark(version, { master, ...files.jvm("wait", space.name), ...more }), EXECUTORS));
    const { externalId } = await space.reaches("RUNNING");
    await eventually(async () => expect(await processesOf(space)).toHaveLength(1));
    return { space, externalId };
  };

  test.concurrent("client mode runs Python in the pod, with executors on the worker", async () => {
    const space = await run({ mode: "client", ...files.python("report"), totalExecutorCores: 1 });
    await space.reaches("COMPLETED");
    expect(await reportOf(space)).toMatchObject({
      driver: { host: "app-driver" },
      executor: { host: "servers" },
      conf: { "spark.cores.max": "1", "spark.driver.port": "7078" },
    });
  });

  test.concurrent.for([7077, 6066])("cluster mode through port %i ends with the job's true result", async (port) => {
    const [good, bad] = [await run(files.jvm("report", "a $(b)"), port), await run(files.jvm("throw"), port)];
    const { externalId } = await good.reaches("COMPLETED");
    expect(await servers.exec("cat", `/tmp/work/${externalId}/stdout`)).toContain('"a $(b)"');
    const failed = await bad.reaches("FAILED");
    expect([failed.diagnosis.reason, await stateOf(failed.externalId)]).toEqual(["RemoteJobFailed", "FAILED"]);
    await eventually(async () =>
      expect((await good.get("sparkapplications", "app")).metadata.finalizers).toBeUndefined(),
    );
  });

  test.concurrent("the master brings back a supervised driver; deletion in the foreground kills it", async () => {
    const { space, externalId } = await waiting({ supervise: true });
    const [first] = await processesOf(space);
    await servers.exec("kill", "-9", first);
    await eventually(async () => expect((await processesOf(space)).filter((id) => id !== first)).toHaveLength(1));
    expect(await space.status()).toMatchObject({
      externalId,
      executionAttempts: 1,
      applicationState: { state: "RUNNING" },
    });

    await space.delete("sparkapplications", "app", { propagationPolicy: "Foreground" });
    await isGone(space);
    expect([await stateOf(externalId), await processesOf(space)]).toEqual(["KILLED", []]);
  });

  test("jars and files from the user's disk reach the driver and its executor", async ({ onTestFinished }) => {
    const space = await Namespace.create(RESTRICTED);
    const words = [
      ...["submit", "-n", space.name, "--name=app", `--master=spark://${servers.host}:7077`, "--deploy-mode=cluster"],
      ...[`--image=apache/spark:${version}`, "--total-executor-cores=1"],
      ...["--driver-memory=512m", "--executor-memory=512m", "--class=fixture.Job"],
      ...["--jars=library.jar", "--files=data.txt", "job.jar", "read-files", "data.txt"],
    ];
    const { status, stderr } = await startCli(words, { cwd: files.root, onTestFinished }).ended;
    expect(status, stderr).toBe(0);
    const [{ metadata }] = await space.list("sparkapplications");
    const { externalId } = await space.reaches("COMPLETED", metadata.name);
    const output = (name) => servers.exec("cat", `/tmp/work/${externalId}/${name}`);
    const seen = { jars: ["library"], texts: ["from a file"] };
    expect(reportIn(await output("stdout"))).toMatchObject({ driver: seen, executor: seen });

    const [key] = /files-[\da-f]{32}/.exec(await output("stderr"))!;
    const objects = await Promise.all(
      ["sparkapplications", "pods", "configmaps", "events"].map((kind) => space.list(kind)),
    );
    expect(JSON.stringify(objects) + (await space.log(`${metadata.name}-driver`))).not.toContain(key);
  });

  test.for([7077, 6066])(
    "through port %i, a lost pod and operator leave one remote driver, which an edit replaces",
    async (port) => {
      const { space, externalId } = await waiting({}, port);
      await operator.current.kill();
      await space.delete("pods", "app-driver");
      await operator.restart();
      await eventually(() => expect(space.drivers()).toHaveLength(2));
      await space.logs(`"id":"${externalId}"`);
      expect([(await processesOf(space)).length, await space.log()]).toEqual([
        1,
        expect.not.stringContaining("spark-submit:"),
      ]);

      // With the pod gone too, and a spec that no longer names this master.
      await operator.current.kill();
      await space.delete("pods", "app-driver");
      await space.edit({ master: "local", arguments: ["throw"] });
      await operator.restart();
      expect((await space.reaches("FAILED")).attempts).toMatchObject([
        { outcome: "Superseded", remote: { id: externalId } },
        { outcome: "Failed" },
      ]);
      expect([await stateOf(externalId), await processesOf(space)]).toEqual(["KILLED", []]);
    },
  );
});

test("a master that goes away is named in status, and the job can be abandoned", async () => {
  const servers = await startStandalone("4.3.0");
  const space = await start("4.3.0", { master: `spark://${servers.host}:7077`, ...files.jvm("wait") });
  const { submissionID } = await space.reaches("RUNNING");
  await servers.kill("/tmp/master.pid");
  await space.shows({ diagnosis: { reason: "ManagerUnreachable" } });

  await space.edit({ suspend: true });
  const way = `firesteel.dev/abandon-remote-job=${submissionID}`;
  await space.shows({
    applicationState: { state: "SUSPENDING" },
    diagnosis: { reason: "RemoteJobNotStopped", remedy: expect.stringContaining(way) },
  });
  await space.annotate(Object.fromEntries([way.split("=")]));
  await space.reaches("SUSPENDED");
  await eventually(async () => expect(await space.leftovers()).toEqual([]));
});

test.concurrent("the Mesos dispatcher queues a supervised Python job, and a kill takes it off the queue", async () => {
  const servers = await startDispatcher();
  const space = await start("3.5.10", {
    master: `mesos://${servers.host}:7077`,
    ...files.python("report"),
    supervise: true,
  });
  const { externalId } = await space.shows({
    applicationState: { state: "SUBMITTED" },
    diagnosis: { reason: "RemoteJobQueued" },
  });
  const stateOf = async () => (await servers.get(7077, `/v1/submissions/status/${externalId}`)).driverState;
  expect(await stateOf()).toBe("QUEUED");
  await space.annotate({ "firesteel.dev/kill": "1" });
  await space.reaches("FAILED");
  expect(await stateOf()).toBe("NOT_FOUND");
});

test.concurrent("a pod that is lost while it submits over REST gives an unknown outcome, and no retry", async () => {
  const servers = await startDispatcher();
  const space = await start("3.5.10", {
    master: `mesos://${servers.host}:7077`,
    ...files.jvm("wait"),
    restartPolicy: { type: "Always" },
  });
  await space.logs('"phase":"Submitting"');
  await space.delete("pods", "app-driver", { gracePeriodSeconds: 1 });
  const { diagnosis, attempts } = await space.reaches("FAILED");
  expect([diagnosis.reason, attempts.length]).toEqual(["RemoteOutcomeUnknown", 1]);
});
