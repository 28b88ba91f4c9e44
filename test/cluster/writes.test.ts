// What a life costs the API server, and that nothing is lost by the writes that are put off.
import { afterEach, beforeEach, expect, test } from "vitest";
import { cli } from "../support/cli.ts";
import { eventually } from "../support/kube.ts";
import { addExecutor, markExited, markRunning, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { killOperators, startOperator } from "../support/operator.ts";
import { startProxy } from "../support/proxy.ts";
import { unscheduled } from "../support/specs.ts";

let proxy, space, operator;
beforeEach(async () => {
  [proxy, space] = await Promise.all([startProxy(), Namespace.create()]);
  operator = await startOperator({ kubeconfig: proxy.kubeconfig, flags: [`--namespaces=${space.name}`] });
});
afterEach(async () => {
  await killOperators();
  proxy.close();
  await closeNamespaces();
});

/** Each stage waits for the operator, so that no two are seen together by chance. */
async function runWithExecutor(changes = {}) {
  await space.submit(unscheduled(changes));
  await space.shows({ executionAttempts: 1 });
  const driver = await markRunning(await nthDriver(space, 1));
  expect((await space.reaches("RUNNING")).driverInfo.webUIServiceName).toBe("app-ui-svc");
  const executor = await addExecutor(space, driver, 1);
  await space.shows({ executorState: { [executor.metadata.name]: "PENDING" } });
  await markRunning(executor);
  await space.shows({ executorState: { [executor.metadata.name]: "RUNNING" } });
  return { driver, executor: executor.metadata.name };
}

/** Once the operator has seen it go. */
async function removeExecutor(name) {
  const before = proxy.answeredBytes;
  await space.delete("pods", name);
  await eventually(() => expect(proxy.answeredBytes).toBeGreaterThan(before));
}

const phasesShown = async () =>
  (await cli(["status", "app", "-n", space.name])).stdout.match(/^[a-z ]+?(?= +\d+\.\d\ds +\d+\.\d\ds +the )/gm);
const PHASES = ["submission", "pod start", "driver start", "executor start"];

test.for([
  ["4.1.0", 16, {}],
  ["4.3.0", 17, { "POST networkpolicies": 1 }],
])("on Spark %s a life takes %i writes, and leaves its phases in status", async ([sparkVersion, , sparksOwn]: any) => {
  const { driver, executor } = await runWithExecutor({ sparkVersion });
  expect(await phasesShown()).toEqual(PHASES);
  await removeExecutor(executor);
  await markExited(driver, 0);
  expect((await space.reaches("COMPLETED")).executorState).toEqual({ [executor]: "COMPLETED" });
  expect(await phasesShown()).toEqual(PHASES);
  await eventually(async () => expect(await space.list("services")).toEqual([]));
  await operator.kill("SIGTERM");

  const counts = {};
  for (const { method, url } of proxy.calls.filter((call) => call.method !== "GET")) {
    const what = `${method} ${/namespaces\/[^/]+\/(\w+)/.exec(url)?.[1]}`;
    counts[what] = (counts[what] ?? 0) + 1;
  }
  expect(counts).toEqual({
    "PATCH sparkapplications": 6,
    "POST events": 3,
    "POST configmaps": 1,
    "POST services": 1,
    "POST pods": 1,
    "PATCH services": 1,
    "DELETE services": 2,
    "PATCH pods": 1,
    ...sparksOwn,
  });
  expect((await space.events()).map(({ reason }) => reason)).toEqual([
    "SparkApplicationSubmitted",
    "SparkDriverRunning",
    "SparkApplicationCompleted",
  ]);
  expect((await space.get("pods", "app-driver")).metadata.finalizers).toBeUndefined();
});

test("an executor that goes while its driver runs on is recorded by itself", async () => {
  const { executor } = await runWithExecutor();
  await removeExecutor(executor);
  await space.shows({ applicationState: { state: "RUNNING" }, executorState: { [executor]: "COMPLETED" } });
});

test("an operator that is stopped writes what it had put off", async () => {
  const { executor } = await runWithExecutor();
  await removeExecutor(executor);
  // Its watch of pods is in order, so by this pod's pass it has had the executor's.
  await space.submit(unscheduled(), "later");
  await markRunning(await nthDriver(space, 1, "later"));
  await space.reaches("RUNNING", "later");
  await operator.kill("SIGTERM");
  expect((await space.status()).executorState).toEqual({ [executor]: "COMPLETED" });
});

test("a Service that never comes does not keep a job from RUNNING", async () => {
  proxy.fault = ({ url }) => url.includes("app-ui-svc") && { hang: true };
  await space.submit(unscheduled());
  await space.shows({ executionAttempts: 1 });
  await markRunning(await nthDriver(space, 1));
  expect((await space.reaches("RUNNING")).driverInfo).toEqual({ podName: "app-driver" });
});
