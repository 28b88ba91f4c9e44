// The last release's own chart and program, replaced by today's while they have work of every kind.
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { RELEASE, RELEASE_COMMIT } from "../../../dev/release.ts";
import { cli } from "../../support/cli.ts";
import { sumThroughConnect } from "../../support/connect-client.ts";
import { helm } from "../../support/helm.ts";
import { operatorErrors, removeInstall } from "../../support/install.ts";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { eventually, openGate, removeCrds } from "../../support/kube.ts";
import { Namespace, RESTRICTED } from "../../support/namespace.ts";
import { startOperator } from "../../support/operator.ts";
import { realSpark, scripted, SMALL_CONNECT_SERVER } from "../../support/specs.ts";

const PERIOD_SECONDS = 10;
const RELEASED_PROGRAM = join(RELEASE.directory, "dist/firesteel.js");

let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

/** The status of every resource, and the identity of all that they made. */
async function snapshot(space) {
  const seen = {};
  for (const plural of ["sparkapplications", "scheduledsparkapplications", "sparkconnects"])
    for (const { metadata, status } of await space.list(plural))
      seen[`${plural}/${metadata.name}`] = [metadata.uid, status];
  for (const plural of ["pods", "services", "configmaps", "secrets"])
    for (const { metadata, data } of await space.list(plural))
      seen[`${plural}/${metadata.name}`] = [metadata.uid, metadata.deletionTimestamp, data];
  return seen;
}

test(`an upgrade from release ${RELEASE_COMMIT} restarts nothing, reruns nothing and loses no status`, async ({
  onTestFinished,
}) => {
  const home = await Namespace.create(RESTRICTED);
  onTestFinished(() => removeInstall(home));
  const operatorImages = async () => (await home.list("pods")).map(({ spec }) => spec.containers[0].image);
  await removeCrds();
  const release = ["firesteel", "-n", home.name, "--wait"];
  await helm(["install", ...release, join(RELEASE.directory, "helm")], { image: { tag: RELEASE_COMMIT } });
  expect(await operatorImages()).toEqual([`firesteel:${RELEASE_COMMIT}`, `firesteel:${RELEASE_COMMIT}`]);

  const [space, ticking] = [await Namespace.create(), await Namespace.create()];
  await space.submit(realSpark("4.3.0", files.python("report-twice")), "running");
  await space.submit(scripted("exit 0"), "finished");
  const restartPolicy = { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 3600 };
  await space.submit(scripted("exit 1", { restartPolicy }), "retrying");
  await space.schedule({ schedule: "@yearly", template: scripted("exit 0") }, "yearly");
  const quickly = { ...restartPolicy, onFailureRetryInterval: 1 };
  await space.submit(scripted('echo "in $SPARK_APPLICATION_ID"; exit 3', { restartPolicy: quickly }), "logged");
  const hungry = realSpark("4.3.0", {
    ...files.jvm("fill-executor-heap"),
    sparkConf: { "spark.task.maxFailures": "1" },
  });
  await space.schedule({ schedule: "@yearly", sizing: { mode: "Apply", maxMemory: "2g" }, template: hungry }, "sized");
  const runNow = async (program?) => (await cli(["run-now", "sized", "-n", space.name], { program })).stdout.trim();
  const firstRun = await runNow(RELEASED_PROGRAM);
  await space.connect(SMALL_CONNECT_SERVER);
  await space.logs("at the gate", "running-driver");
  await space.shows({ driverInfo: { webUIServiceName: "sql-server-ui-svc" } }, "sql-server");
  await space.has("sparkconnects", "sql", { status: { state: "Ready", executors: { running: 1 } } });
  await space.reaches("COMPLETED", "finished");
  await space.reaches("FAILING", "retrying");
  await space.reaches("FAILED", "logged");
  await space.reaches("FAILED", firstRun);
  const { status: sized } = await space.has("scheduledsparkapplications", "sized", {
    status: {
      recentRuns: [{ name: firstRun, ranOutOf: ["memory"] }],
      sizing: { memory: expect.not.stringMatching(/^512m$/) },
    },
  });
  // Of each failed attempt: two of "logged", and one each of "retrying" and the sized run.
  await eventually(async () => expect(await space.list("secrets")).toHaveLength(4));
  await space.has("scheduledsparkapplications", "yearly", { status: { nextRun: expect.any(String) } });

  const template = scripted("exit 0");
  await ticking.schedule({ schedule: `@every ${PERIOD_SECONDS}s`, successfulRunHistoryLimit: 100, template });
  const runs = async () => (await ticking.list("sparkapplications")).map(({ metadata }) => metadata.name);
  await ticking.has("scheduledsparkapplications", "often", { status: { pastSuccessfulRunNames: expect.any(Array) } });
  const before = await snapshot(space);

  // In two steps, as the changelog says.
  await helm(["upgrade", ...release, "helm", "--reset-values", "--set=crds.defaultStatus=false"]);
  await eventually(async () => expect(await operatorImages()).toEqual(["firesteel:0.1.0", "firesteel:0.1.0"]));
  await helm(["upgrade", ...release, "helm", "--reset-then-reuse-values", "--set=crds.defaultStatus=true"]);
  // Two more runs show that the new leader has been at work for a while.
  const { length: runsSoFar } = await runs();
  await eventually(async () => expect((await runs()).length).toBeGreaterThanOrEqual(runsSoFar + 2));
  expect(await snapshot(space)).toEqual(before);

  await ticking.patch("scheduledsparkapplications", "often", { spec: { suspend: true } });
  await ticking.has("scheduledsparkapplications", "often", { status: { observedGeneration: 2 } });
  const names = await runs();
  const dueTimes = names.map((name) => Number(name.slice(-10)));
  expect(dueTimes).toEqual(dueTimes.map((_, index) => dueTimes[0] + index * PERIOD_SECONDS));
  for (const name of names) await ticking.reaches("COMPLETED", name);
  expect(names.map((name) => ticking.drivers(name).length)).toEqual(names.map(() => 1));

  // An edit that shapes no pod makes today's code compare the spec with the hash that the release stored.
  for (const name of ["running", "finished"]) {
    await space.edit({ timeToLiveSeconds: 3600 }, name);
    await space.shows({ observedGeneration: 2 }, name);
  }
  await openGate(space, "running-driver");
  await space.reaches("COMPLETED", "running");
  const { first, executor } = await reportOf(space, "running");
  expect(executor.host).toBe(first.host);

  expect((await cli(["logs", "logged", "--attempt=1", "-n", space.name])).stdout).toBe(
    `in ${space.drivers("logged")[0].metadata.labels["spark-app-selector"]}\n`,
  );
  const secondRun = await runNow();
  await space.reaches("FAILED", secondRun);
  const { data } = await space.attemptConfigMap(`sparkoperator.k8s.io/app-name=${secondRun}`);
  expect([sized.sizing.memory, /^spark.executor.memory=(.*)/m.exec(data["spark.properties"])?.[1]]).toEqual([
    "1g",
    "1024m",
  ]);
  await space.has("scheduledsparkapplications", "sized", {
    status: { recentRuns: [sized.recentRuns[0], { name: secondRun }] },
  });

  await space.edit({ restartPolicy: { onFailureRetryInterval: 1 } }, "retrying");
  expect((await space.reaches("FAILED", "retrying")).attempts).toMatchObject([{ exitCode: 1 }, { exitCode: 1 }]);
  expect(await sumThroughConnect((await space.get("services", "sql-server")).spec.clusterIP)).toBe(5050);
  expect(["running", "finished", "retrying", "sql-server"].map((name) => space.drivers(name).length)).toEqual([
    1, 1, 2, 1,
  ]);
  expect(await operatorErrors(home)).toEqual([]);
});

test("the release, under today's crds/, runs a job with a default status once", async () => {
  const operator = await startOperator({ program: RELEASED_PROGRAM });
  const space = await Namespace.create();
  await space.submit(scripted("exit 0"), "app", { annotations: { "firesteel.dev/rerun": "from the start" } });
  await space.reaches("COMPLETED");
  await operator.kill();
  expect([space.drivers().length, operator.errors()]).toEqual([1, []]);
});
