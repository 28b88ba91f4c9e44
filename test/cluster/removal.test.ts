// Real Helm installs and removes the chart. A process with the Deployment's flags and account stands for each pod.
import { afterEach, beforeEach, expect, test } from "vitest";
import { cli } from "../support/cli.ts";
import { helm } from "../support/helm.ts";
import { jobRightsIn, removeKeptRights, rightsLeft } from "../support/install.ts";
import { access, client, eventually, get, kubectl, path } from "../support/kube.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { killOperators, Operator } from "../support/operator.ts";
import { unscheduled } from "../support/specs.ts";

const HELD = ["firesteel.dev/record-result"];

let home, a, b;
beforeEach(async () => {
  // Other files leave the chart's objects in their namespaces.
  await removeKeptRights();
  [home, a, b] = await Promise.all([0, 1, 2].map(() => Namespace.create()));
});
afterEach(async () => {
  await killOperators();
  await helm(["uninstall", "firesteel", "-n", home.name, "--ignore-not-found"]);
  await Promise.all([removeKeptRights(), closeNamespaces()]);
});

const install = (spark) =>
  helm(["upgrade", "--install", "firesteel", "helm", "-n", home.name], {
    crds: { install: false },
    controller: { replicas: 0 },
    spark,
  });
const uninstall = () => helm(["uninstall", "firesteel", "-n", home.name]);

async function startReplica(until = "working") {
  const deployment = await client.get<any>(`/apis/apps/v1/namespaces/${home.name}/deployments/firesteel-controller`);
  const [, ...flags] = deployment.spec.template.spec.containers[0].args;
  const token = (await kubectl(["-n", home.name, "create", "token", "firesteel-controller"])).trim();
  const kubeconfig = writeKubeconfig({ server: access.server }, { token }, home.name);
  return new Operator({ kubeconfig, flags: [...flags, "--metrics-bind-address=0"] }).logged(until);
}

async function startJobs(...spaces) {
  for (const space of spaces) await space.submit(unscheduled());
  await Promise.all(spaces.map((space) => nthDriver(space, 1)));
}

const finalizersIn = (...spaces) =>
  Promise.all(spaces.map(async (space) => (await space.get("pods", "app-driver")).metadata.finalizers));
const leaves = (rights) => eventually(async () => expect(await rightsLeft()).toEqual(rights), 20_000);

test.for(["all", "listed"])(
  "helm uninstall leaves applications, drivers and their account, and nothing that hangs (%s namespaces)",
  async (which) => {
    const listed = which === "listed";
    await install(listed ? { jobNamespaces: [a.name] } : { serviceAccount: { extraNamespaces: [a.name] } });
    const replicas = [await startReplica(), await startReplica("watching")];
    await startJobs(a);
    await a.submit(unscheduled({ master: "spark://master.test:7077" }), "remote");
    await nthDriver(a, 1, "remote");

    await uninstall();
    expect(await Promise.all(replicas.map((replica) => replica.kill("SIGTERM")))).toEqual([0, 0]);
    const objects = [...(await a.list("sparkapplications")), ...(await a.list("pods"))];
    expect(objects.map(({ metadata }) => [metadata.name, metadata.finalizers, metadata.deletionTimestamp])).toEqual(
      ["app", "remote", "app-driver", "remote-driver"].map((name) => [name, undefined, undefined]),
    );
    expect(objects[0].metadata.annotations).toEqual({
      "firesteel.dev/released-attempt": objects[0].status.submissionID,
    });
    expect(replicas[0].output).toContain(`${a.name}/remote (no id yet) may still run`);
    await leaves(listed ? jobRightsIn(a.name) : jobRightsIn(a.name, "default"));

    if (!listed) return;
    await a.remove();
    await eventually(async () => expect(await get("namespaces", undefined, a.name)).toBeUndefined(), 40_000);
  },
);

test("a restart releases nothing; a standby does, if it is removed while nobody leads", async () => {
  await install({});
  const first = await startReplica();
  await startJobs(a);
  const rights = await rightsLeft();
  expect(await first.kill("SIGTERM")).toBe(0);
  expect([await finalizersIn(a), await rightsLeft()]).toEqual([[HELD], rights]);

  const [leader, standby] = [await startReplica(), await startReplica("watching")];
  await leader.kill();
  await uninstall();
  await standby.kill("SIGTERM");
  expect([await finalizersIn(a), standby.output.includes('"msg":"working"')]).toEqual([[undefined], false]);
  await leaves(jobRightsIn("default"));
});

test("so does a standby that loses the right to the Lease before it is told to stop", async () => {
  await install({});
  const [leader, standby] = [await startReplica(), await startReplica("watching")];
  await startJobs(a);
  await leader.kill();
  await uninstall();
  await eventually(() => expect(standby.output).toContain("Cannot use the Lease"), 20_000);
  expect(await finalizersIn(a)).toEqual([undefined]);
});

test("a namespace that is taken off the list is released, and keeps the jobs' account alone", async () => {
  await install({ jobNamespaces: [a.name, b.name] });
  const replica = await startReplica();
  await startJobs(a, b);
  await install({ jobNamespaces: [a.name] });
  await replica.kill("SIGTERM");
  expect(await finalizersIn(a, b)).toEqual([HELD, undefined]);
  await eventually(async () =>
    expect((await rightsLeft()).filter((title) => title.includes(b.name))).toEqual(jobRightsIn(b.name)),
  );
  expect(await rightsLeft()).toContain(`RoleBinding ${a.name}/firesteel-controller-release`);
});

test("so is one that loses the selector's label, and a removal leaves it to whoever serves it next", async () => {
  const label = ({ name }, spark) =>
    client.patch(path("namespaces", undefined, name), { metadata: { labels: { spark } } });
  await Promise.all([
    label(a, home.name),
    label(b, home.name),
    install({ jobNamespaceSelector: `spark=${home.name}` }),
  ]);
  const replica = await startReplica();
  await startJobs(a, b);
  await label(b, null);
  await eventually(async () => expect(await finalizersIn(a, b)).toEqual([HELD, undefined]), 20_000);

  await b.patch("pods", "app-driver", { metadata: { finalizers: HELD } });
  await uninstall();
  await replica.kill("SIGTERM");
  expect(await finalizersIn(a, b)).toEqual([undefined, HELD]);
});

test("firesteel uninstall cleans up after an operator that was not running when it was removed", async () => {
  await install({});
  const replica = await startReplica();
  await startJobs(a);
  await replica.kill();
  await uninstall();
  expect(await finalizersIn(a)).toEqual([HELD]);
  expect((await cli(["uninstall", "--yes"])).status).toBe(0);
  expect([await finalizersIn(a), await rightsLeft()]).toEqual([[undefined], jobRightsIn("default")]);
});
