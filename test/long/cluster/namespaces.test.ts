// Served namespaces come and go, and with them the Role that the chart gives the operator in each.
import { readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, test } from "vitest";
import { run } from "../../../dev/processes.ts";
import { IS_OLD_SERVER } from "../../support/admission.ts";
import { renderChart } from "../../support/helm.ts";
import { access, eventually, get, kubectl } from "../../support/kube.ts";
import { bind, markExited, markRunning, nthDriver } from "../../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../../support/namespace.ts";
import { killOperators, startOperator } from "../../support/operator.ts";
import { writeKubeconfig } from "../../support/kubeconfig-file.ts";
import { unscheduled } from "../../support/specs.ts";

const ENDPOINTS = ["--metrics-bind-address=127.0.0.1:18080", "--health-probe-bind-address=127.0.0.1:18081"];

let home, other, kubeconfig;
beforeEach(async () => {
  [home, other] = await Promise.all([Namespace.create(), Namespace.create()]);
  const token = (await kubectl(["-n", home.name, "create", "token", "default"])).trim();
  kubeconfig = writeKubeconfig({ server: access.server }, { token });
  await Promise.all([giveRole(home), giveRole(other)]);
});
afterEach(() => killOperators().then(closeNamespaces));

async function giveRole({ name }) {
  const items = (await renderChart({ spark: { jobNamespaces: [name] } })).filter(
    ({ kind, metadata }) => kind.startsWith("Role") && metadata.name === "firesteel-controller",
  );
  items[1].subjects = [{ kind: "ServiceAccount", namespace: home.name, name: "default" }];
  await kubectl(["create", "-f", "-"], { apiVersion: "v1", kind: "List", items });
}

function takeRole({ name }) {
  return kubectl(["-n", name, "delete", "--ignore-not-found", "role,rolebinding", "firesteel-controller"]);
}

function serve(...names) {
  return startOperator({ kubeconfig, flags: [`--namespaces=${names.join()}`, "--watch-timeout=1", ...ENDPOINTS] });
}

const readiness = async () => (await fetch("http://127.0.0.1:18081/readyz")).status;
const metrics = async () => (await fetch("http://127.0.0.1:18080/metrics")).text();
const isGone = ({ name }) => eventually(async () => expect(await get("namespaces", undefined, name)).toBeUndefined());

function reports({ name }, served) {
  return eventually(async () =>
    expect(await metrics()).toContain(`firesteel_namespace_served{job_namespace="${name}"} ${served}`),
  );
}

/** Until it has made no request but watches for two of the periods in which it would ask for a namespace. */
async function untilAtRest() {
  let [seen, sinceMs] = ["", 0];
  await eventually(async () => {
    const counts = String((await metrics()).match(/^firesteel_api_request_duration_seconds_count.*/gm));
    if (counts !== seen) [seen, sinceMs] = [counts, Date.now()];
    expect(Date.now() - sinceMs).toBeGreaterThan(4500);
  }, 30_000);
}

async function runsJobsIn(space, name = "app") {
  await space.submit(unscheduled(), name);
  await markExited(await nthDriver(space, 1, name), 0);
  await space.reaches("COMPLETED", name);
}

async function runningDriver(space) {
  await space.submit(unscheduled());
  const driver = await nthDriver(space, 1);
  await bind(driver);
  await markRunning(driver);
  await space.reaches("RUNNING");
  return driver;
}

test("a namespace that does not exist yet holds up no other, and is served once it does", async () => {
  const late = { name: `${other.name}-late` };
  const operator = await serve(home.name, late.name);
  await runsJobsIn(home);
  await Promise.all([reports(home, 1), reports(late, 0)]);
  expect(await readiness()).toBe(200);

  const made = await Namespace.create({}, late.name);
  await giveRole(made);
  await runsJobsIn(made);
  await reports(late, 1);
  const warnings = operator.output.split("\n").filter((line) => /"level":"(warn|error)"/.test(line));
  expect(warnings).toEqual([expect.stringMatching(`"namespace":"${late.name}".*forbidden.*is not served`)]);
});

test("a namespace that is deleted leaves the operator ready, also after a restart, and may be made again", async () => {
  const first = await serve(home.name, other.name);
  await runsJobsIn(other);
  await other.remove();
  await isGone(other);
  await eventually(() => expect(first.output).toContain("forbidden"));
  expect(await readiness()).toBe(200);
  await first.kill();

  await serve(home.name, other.name);
  await runsJobsIn(home);
  const again = await Namespace.create({}, other.name);
  await giveRole(again);
  await runsJobsIn(again);
});

test("without its Role a namespace's jobs leave the metrics, and with it back all that happened is taken up", async () => {
  await serve(home.name, other.name);
  const driver = await runningDriver(other);
  await takeRole(other);
  await reports(other, 0);
  expect(await metrics()).not.toContain('firesteel_applications{state="RUNNING"} 1');
  await markExited(driver, 0);
  await other.submit(unscheduled(), "meanwhile");
  await runsJobsIn(home);

  await giveRole(other);
  await other.reaches("COMPLETED");
  await other.shows({ executionAttempts: 1 }, "meanwhile");
  expect(other.drivers()).toHaveLength(1);
});

test("an operator that can serve none of its namespaces keeps trying, and is not ready", async () => {
  await takeRole(other);
  await serve(other.name);
  expect(await readiness()).toBe(503);
  await giveRole(other);
  await eventually(async () => expect(await readiness()).toBe(200));
});

test("the deletion of a namespace ends although the Role goes before a running driver", async () => {
  await serve(home.name, other.name);
  const driver = await runningDriver(other);
  // By now a watch, and no question, tells of the deletion.
  if (!IS_OLD_SERVER) await untilAtRest();
  await other.remove();
  await other.has("pods", "app-driver", { metadata: { deletionTimestamp: expect.any(String) } });
  // Before 1.33 Kubernetes does this by itself.
  await takeRole(other);
  await markExited(driver, 143);
  await other.delete("pods", "app-driver", { gracePeriodSeconds: 0 });
  await isGone(other);
});

test("the manual's commands end a deletion that no operator saw", async () => {
  const operator = await serve(other.name);
  await other.submit(unscheduled());
  await other.submit(unscheduled({ master: "spark://master.test:7077" }), "remote");
  await Promise.all([nthDriver(other, 1), nthDriver(other, 1, "remote")]);
  await operator.kill();
  await other.remove();
  await other.has("pods", "app-driver", { metadata: { deletionTimestamp: expect.any(String) } });
  await takeRole(other);

  const manual = readFileSync("docs/reference/life-cycle.md", "utf8").split("### The finalizer")[1].split("\n## ")[0];
  for (const [, commands] of manual.matchAll(/```sh\n(.*?)```/gs))
    await run(["bash", "-eo", "pipefail", "-c", commands.replaceAll("NAMESPACE", other.name)]);
  await isGone(other);
});
