// A namespace that comes back from a backup, under an operator with the chart's rights.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { eventually } from "../support/kube.ts";
import { addExecutor, markExited, markRunning, markServing, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, diagnosed, Namespace } from "../support/namespace.ts";
import { asInstalled, startOperator } from "../support/operator.ts";
import { backUp, lose, loseAndRestore, nextSecond, restore, restoreStatus } from "../support/restore.ts";
import { unscheduled } from "../support/specs.ts";

let space, operator;
beforeAll(async () => {
  space = await Namespace.create();
  operator = await startOperator(await asInstalled(space));
});
afterAll(async () => {
  await operator.kill();
  await closeNamespaces();
  expect(operator.errors()).toEqual([]);
});

const WAITS = { applicationState: { state: "SUSPENDED" }, ...diagnosed("Restored", "only after a rerun") };

async function running(name, spec = {}) {
  await space.submit(unscheduled(spec), name);
  const driver = await markRunning(await nthDriver(space, 1, name));
  await space.reaches("RUNNING", name);
  return driver;
}

async function expectNoLeftovers(name) {
  await space.delete("sparkapplications", name);
  await eventually(async () => expect(await backUp(space, name)).toEqual([]));
}

describe.concurrent.for([
  ["without status", false, "bare"],
  ["with status", true, "whole"],
] as const)("%s", ([, withStatus, kind]) => {
  test("finished jobs do not run again", async () => {
    const check = async (name, exitCode) => {
      const state = exitCode === 0 ? "COMPLETED" : "FAILED";
      const driver = await running(name);
      // Its status then has a later generation than the restored object.
      await space.edit({ failureRetries: 1 }, name);
      await markExited(driver, exitCode);
      await space.reaches(state, name);
      await loseAndRestore(space, name, { withStatus });
      await space.shows({ observedGeneration: 1, ...(withStatus ? { applicationState: { state } } : WAITS) }, name);
      await expectNoLeftovers(name);
      expect(space.drivers(name)).toHaveLength(1);
    };
    await Promise.all([0, 0, 0, 1, 1].map((code, index) => check(`done-${kind}-${index}`, code)));
  });

  test("a restored driver is adopted, and its old executors go", async () => {
    const name = `live-${kind}`;
    const { metadata } = await addExecutor(space, await running(name, { activeDeadlineSeconds: 600 }), 1);
    await loseAndRestore(space, name, { withStatus });
    const driver = await nthDriver(space, 2, name);
    await space.shows({ applicationState: { state: "SUBMITTED" }, attempts: [{ podUID: driver.metadata.uid }] }, name);
    await eventually(async () => expect(await space.get("pods", metadata.name)).toBeUndefined());
    await space.has("pods", `${name}-driver`, { metadata: { finalizers: ["firesteel.dev/record-result"] } });
    await markRunning(driver);
    await space.shows({ driverInfo: { webUIServiceName: `${name}-ui-svc` } }, name);
    await markExited(driver, 0);
    await space.reaches("COMPLETED", name);
    await expectNoLeftovers(name);
    expect(space.drivers(name)).toHaveLength(2);
  });

  test("a job that was running, and has no driver, waits for a rerun", async () => {
    const name = `lost-${kind}`;
    await running(name, { supervise: true });
    await loseAndRestore(space, name, { withStatus, without: ["pods"] });
    await space.shows({ ...WAITS, ...(withStatus && diagnosed("Restored", "while attempt 1 ran")) }, name);
    await space.edit({ timeToLiveSeconds: 600 }, name);
    await space.shows({ ...WAITS, observedGeneration: 2 }, name);
    expect(space.drivers(name)).toHaveLength(1);
    await space.annotate({ "firesteel.dev/rerun": "1" }, name);
    await markExited(await nthDriver(space, 2, name), 0);
    await space.reaches("COMPLETED", name);
  });

  test("a job that always restarts goes on by itself", async () => {
    const name = `stream-${kind}`;
    await running(name, { restartPolicy: { type: "Always", onFailureRetryInterval: 1 } });
    await loseAndRestore(space, name, { withStatus, without: ["pods"] });
    await nthDriver(space, 2, name);
  });

  test("a Connect server takes its objects back", async () => {
    const name = `sql-${kind}`;
    await markServing(await serve(name));
    await space.has("sparkconnects", name, { status: { state: "Ready" } });
    await loseAndRestore(space, name, { withStatus });
    await markServing(await nthDriver(space, 2, `${name}-server`));
    await expectTakenBack(name, 2);
  });
});

async function serve(name) {
  const server = { template: { spec: { schedulerName: "nobody", containers: [{ name: "spark-kubernetes-driver" }] } } };
  await space.connect({ sparkVersion: "4.3.0", image: "spark:4.3.0", server, executor: {} }, name);
  return nthDriver(space, 1, `${name}-server`);
}

async function expectTakenBack(name, pods) {
  const { metadata } = await space.get("sparkconnects", name);
  for (const plural of ["services", "sparkapplications"])
    await space.has(plural, `${name}-server`, { metadata: { ownerReferences: [{ uid: metadata.uid }] } });
  const podUID = space.drivers(`${name}-server`).at(-1).metadata.uid;
  await space.shows({ applicationState: { state: "RUNNING" }, attempts: [{ podUID }] }, `${name}-server`);
  await space.has("sparkconnects", name, { status: { state: "Ready", observedGeneration: 1 } });
  await space.delete("sparkconnects", name);
  await eventually(async () => expect(await backUp(space, name)).toEqual([]));
  expect(space.drivers(`${name}-server`)).toHaveLength(pods);
}

test.concurrent("a Connect server that was orphaned is taken back, and keeps running", async () => {
  await markServing(await serve("orphaned"));
  const { spec } = await space.has("sparkconnects", "orphaned", { status: { state: "Ready" } });
  await space.delete("sparkconnects", "orphaned", { propagationPolicy: "Orphan" });
  await eventually(() => space.connect(spec, "orphaned"));
  await expectTakenBack("orphaned", 1);
});

test.concurrent("status and a driver that come late are both taken up", async () => {
  await running("late");
  const backup = await backUp(space, "late");
  await lose(space, backup);
  await nextSecond();
  await restore(space, backup, { without: ["pods"] });
  await space.shows(diagnosed("Restored", "without its status"), "late");
  await restoreStatus(space, backup.at(-1));
  await space.shows(diagnosed("Restored", "while attempt 1 ran"), "late");
  await restore(space, backup);
  await markExited(await nthDriver(space, 2, "late"), 0);
  await space.reaches("COMPLETED", "late");
});
