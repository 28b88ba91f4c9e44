import { afterEach, beforeEach, expect, test } from "vitest";
import { NODE_IP } from "../../dev/node/layout.ts";
import { addPolicy, IS_OLD_SERVER } from "../support/admission.ts";
import { eventually, kubectl } from "../support/kube.ts";
import { addExecutor, bind, markExited, markServing, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, diagnosed, Namespace } from "../support/namespace.ts";
import { asInstalled, killOperators, startOperator } from "../support/operator.ts";
import { merge } from "../support/specs.ts";

const template = {
  spec: { schedulerName: "nobody", containers: [{ name: "spark-kubernetes-driver", image: "own:1" }] },
};
const SPEC = {
  sparkVersion: "4.3.0",
  image: "spark:4.3.0",
  server: { cores: 2, memory: "512m", template },
  executor: { instances: 1 },
};

let space;
beforeEach(async () => void (space = await Namespace.create()));
afterEach(async () => {
  await killOperators();
  await closeNamespaces();
});

const shows = (status) => space.has("sparkconnects", "sql", { status });
const nthServer = (number) => nthDriver(space, number, "sql-server");
const edit = (spec) => space.patch("sparkconnects", "sql", { spec });

test("a server has real resources and a Service, and comes back after a failure, a deletion and an edit", async () => {
  const operator = await startOperator(await asInstalled(space));
  await space.connect(SPEC);
  const first = await nthServer(1);
  expect(first.spec.containers[0]).toMatchObject({
    image: "own:1",
    resources: { requests: { cpu: "2", memory: "896Mi" } },
    readinessProbe: { tcpSocket: { port: 15002 } },
  });
  await shows({ state: "NotReady", server: { podName: "sql-server", serviceName: "sql-server" } });
  await markServing(first);
  await addExecutor(space, first, 1);
  await shows({ state: "Ready", server: { podIp: NODE_IP }, executors: { pending: 1 } });
  await kubectl(["-n", space.name, "wait", "--for=condition=ServerPodReady", "sparkconn/sql"]);
  await bind(first);
  const endpoints = await space.has("endpoints", "sql-server", { subsets: [{ addresses: [{ ip: NODE_IP }] }] });
  expect(endpoints.subsets[0].ports.map(({ port }) => port).sort((a, b) => a - b)).toEqual([4040, 7078, 7079, 15002]);

  await markExited(first, 137, "OOMKilled");
  await shows({ state: "NotReady", ...diagnosed("DriverOOMKilled") });
  await nthServer(2);
  await space.delete("pods", "sql-server");
  await markServing(await nthServer(3));

  await edit({ server: { memory: "1k" } });
  await shows({ state: "Ready", ...diagnosed("EditRefused", "spec.server.memory") });
  await edit({ server: { memory: "2g" } });
  expect((await nthServer(4)).spec.containers[0].resources.limits.memory).toBe("2432Mi");
  await markServing(await nthServer(4));
  await shows({ state: "Ready", observedGeneration: 3 });

  await edit({ server: { service: { metadata: { name: "front" } } } });
  await shows({ state: "Ready", observedGeneration: 4, server: { serviceName: "front" } });
  expect([space.drivers("sql-server").length, [...space.overlaps], await space.get("services", "sql-server")]).toEqual([
    4,
    [],
    undefined,
  ]);
  await space.delete("sparkconnects", "sql");
  await eventually(async () => expect(await space.leftovers()).toEqual([]));
  expect(operator.errors()).toEqual([]);
});

test("a spec that cannot run, and an application in the way, are told in status", async () => {
  await startOperator(await asInstalled(space));
  const theirs = await space.submit(
    { type: "Scala", mainApplicationFile: "local:///a.jar", image: "a", suspend: true },
    "sql-server",
  );
  await space.connect(merge(SPEC, { image: undefined }));
  await shows({ state: "Failed", ...diagnosed("InvalidSpec", "spec.image: is required") });
  await edit({ image: "spark:4.3.0" });
  await shows({ state: "NotReady", ...diagnosed("SubmissionRefused", "belongs to someone else") });
  expect((await space.get("sparkapplications", "sql-server")).spec).toEqual(theirs.spec);
  await expect(space.connect(SPEC, "n".repeat(57))).rejects.toThrow("at most 56 characters");
});

test("the pod and the Service of kubeflow/spark-operator are taken over", async () => {
  const {
    apiVersion,
    kind,
    metadata: { name, uid },
  } = await space.connect(SPEC);
  const metadata = { name: "sql-server", ownerReferences: [{ apiVersion, kind, name, uid, controller: true }] };
  await space.create("pods", { metadata, spec: template.spec });
  const { spec } = await space.create("services", {
    metadata,
    spec: { selector: { "spark-role": "connect-server" }, ports: [{ name: "spark-connect-server", port: 15002 }] },
  });
  await startOperator(await asInstalled(space));
  await markServing(await nthServer(1));
  await shows({ state: "Ready" });
  await space.has("services", "sql-server", {
    spec: { clusterIP: spec.clusterIP, selector: { "spark-role": "driver" } },
  });
});

test.skipIf(IS_OLD_SERVER)("a policy that keeps that operator's pod from being deleted shows in status", async () => {
  const { apiVersion, kind, metadata } = await space.connect(SPEC);
  const ownerReferences = [{ apiVersion, kind, name: metadata.name, uid: metadata.uid }];
  await space.create("pods", { metadata: { name: "sql-server", ownerReferences }, spec: template.spec });
  await addPolicy(
    space,
    ["DELETE"],
    "pods",
    "!request.userInfo.username.startsWith('system:serviceaccount:')",
    "keep it",
  );
  await startOperator(await asInstalled(space));
  await shows({ state: "NotReady", ...diagnosed("SubmissionRefused", "keep it") });
});

test("a load balancer has only the ports that were asked for, also one that kubeflow/spark-operator made", async () => {
  const service = { spec: { type: "LoadBalancer", ports: [{ port: 15002 }] } };
  const { apiVersion, kind, metadata } = await space.connect(merge(SPEC, { server: { service } }));
  const { spec: theirs } = await space.create("services", {
    metadata: { name: "sql-server", ownerReferences: [{ apiVersion, kind, name: "sql", uid: metadata.uid }] },
    spec: {
      type: "LoadBalancer",
      loadBalancerSourceRanges: ["192.0.2.0/24"],
      ports: [7078, 7079, 4040, 15002].map((port) => ({ name: `p${port}`, port })),
    },
  });
  const operator = await startOperator(await asInstalled(space));
  await markServing(await nthServer(1));
  await shows({ state: "Ready", server: { serviceName: "sql-server" } });
  const hasPorts = (name, ports, type = "LoadBalancer") => space.has("services", name, { spec: { type, ports } });
  await hasPorts("sql-server", [{ port: 15002, nodePort: theirs.ports[3].nodePort }]);

  await edit({ server: { service: { spec: { ports: [{ port: 443 }] } } } });
  await hasPorts("sql-server", [{ port: 443, targetPort: 15002 }]);
  await shows({ state: "Ready", observedGeneration: 2, server: { serviceName: "sql-server-internal" } });
  const usual = [7078, 7079, 4040, 15002].map((port) => ({ port }));
  await hasPorts("sql-server-internal", usual, "ClusterIP");

  await edit({ server: { service: null } });
  await hasPorts("sql-server", usual, "ClusterIP");
  await eventually(async () => expect(await space.get("services", "sql-server-internal")).toBeUndefined());
  expect([space.drivers("sql-server").length, operator.errors()]).toEqual([1, []]);
});
