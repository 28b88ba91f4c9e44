// etcd goes back to a copy, and its revision with it, under an operator that keeps running.
import { afterEach, expect, test } from "vitest";
import { restoreEtcd, saveEtcd } from "../../../dev/cluster/control-plane.ts";
import { client, eventually, path } from "../../support/kube.ts";
import { markExited, markRunning, nthDriver } from "../../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../../support/namespace.ts";
import { killOperators, startOperator } from "../../support/operator.ts";
import { unscheduled } from "../../support/specs.ts";

const A_MINUTE = 60_000;

afterEach(() => killOperators().then(closeNamespaces));

async function revision() {
  return Number((await client.get<any>(path("namespaces"), { limit: 1 })).metadata.resourceVersion);
}

async function raiseRevision(space, target) {
  for (let at = await revision(); at <= target; at++)
    await client.patch(path("namespaces", undefined, space.name), { metadata: { annotations: { at: String(at) } } });
}

test.for([
  ["is behind the operator's", false, []],
  ["has overtaken the operator's", true, []],
  ["is behind that of a leader, whose Lease goes back too", false, ["--leader-election-lease-duration=120"]],
] as const)("the operator sees the cluster as it is again, while the revision %s", async ([, overtakes, lease]) => {
  const space = await Namespace.create();
  const electing = lease.flatMap((flag) => [
    flag,
    "--leader-election",
    `--leader-election-lock-namespace=${space.name}`,
  ]);
  const operator = await startOperator({ flags: ["--metrics-bind-address=127.0.0.1:18080", ...electing] });
  await space.submit(unscheduled());
  const driver = await nthDriver(space, 1);
  await markRunning(driver);
  await space.reaches("RUNNING");
  await saveEtcd();

  await raiseRevision(space, (await revision()) + 300);
  await markRunning(driver, { message: "of the lost future" });
  await space.annotate({ note: "of the lost future" });
  await space.submit(unscheduled({ suspend: true }), "lost");
  await space.reaches("SUSPENDED", "lost");
  const reached = await revision();

  if (overtakes) operator.process.kill("SIGSTOP");
  await restoreEtcd();
  await markExited(driver, 0);
  await space.submit(unscheduled(), "new");
  if (overtakes) await raiseRevision(space, reached);
  expect((await revision()) > reached).toBe(overtakes);
  operator.process.kill("SIGCONT");

  await eventually(async () => {
    expect(await space.status()).toMatchObject({ applicationState: { state: "COMPLETED" }, executionAttempts: 1 });
    expect(await space.status("new")).toMatchObject({ executionAttempts: 1 });
    const metrics = await (await fetch("http://127.0.0.1:18080/metrics")).text();
    expect(metrics).toContain('firesteel_applications{state="COMPLETED"}');
    expect(metrics).not.toMatch(/firesteel_applications\{state="SUSPENDED"\} [1-9]/);
  }, A_MINUTE);
  expect(operator.process.exitCode).toBeNull();
});
