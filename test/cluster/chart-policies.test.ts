// The chart's NetworkPolicies. Nothing here enforces them, so the API server says which real pods they select.
import { afterAll, expect, test } from "vitest";
import { renderChart } from "../support/helm.ts";
import { eventually, kubectl } from "../support/kube.ts";
import { closeNamespaces, Namespace, useOperator } from "../support/namespace.ts";
import { reached } from "../support/reach.ts";
import { SMALL_CONNECT_SERVER, unscheduled } from "../support/specs.ts";

useOperator();
afterAll(closeNamespaces);

const PEER = { namespaceSelector: { matchLabels: { team: "clients" } } };
const policiesOf = async (values) => (await renderChart(values)).filter(({ kind }) => kind === "NetworkPolicy");

test("there are none by default", async () => expect(await policiesOf({})).toEqual([]));

test.for([
  [[], undefined],
  [[PEER], [{ from: [PEER], ports: [{ port: 9000 }] }]],
] as any[])("the operator's admits %j, to the metrics alone", async ([from, ingress]) => {
  const values = { networkPolicy: { operator: { create: true, from } }, prometheus: { metrics: { port: 9000 } } };
  const objects = await renderChart(values);
  const [policy, deployment] = ["NetworkPolicy", "Deployment"].map((wanted) =>
    objects.find(({ kind }) => kind === wanted),
  );
  expect(policy.spec).toEqual({ podSelector: deployment.spec.selector, policyTypes: ["Ingress"], ingress });
});

test("by default only the operator reaches the history server", async () => {
  const objects = await renderChart({ history: { claim: "logs" } });
  const [server, operator] = ["StatefulSet", "Deployment"].map((wanted) => {
    const { metadata, spec } = objects.find(({ kind }) => kind === wanted);
    return { namespace: metadata.namespace, labels: spec.template.metadata.labels };
  });
  const policies = objects.filter(({ kind }) => kind === "NetworkPolicy");
  const sources = [operator, { ...operator, namespace: "other" }, { ...operator, labels: {} }];
  expect(
    sources.map((source) => reached(policies, { metadata: server, spec: { containers: [] } }, source, [18_080])),
  ).toEqual([[18_080], [], []]);
});

test("jobs and Connect servers each have their own, which admits their own pods and their peers", async () => {
  const space = await Namespace.create();
  await space.submit(unscheduled());
  await space.connect({ ...SMALL_CONNECT_SERVER, server: { template: { spec: { schedulerName: "nobody" } } } });
  const drivers = await eventually(async () => {
    const pods = await space.list("pods");
    expect(pods).toHaveLength(2);
    return pods;
  });
  // With the labels that each driver is told to give its executors.
  const spec = { schedulerName: "nobody", containers: [{ name: "main", image: "none" }] };
  for (const { metadata } of drivers) {
    const app = metadata.labels["sparkoperator.k8s.io/app-name"];
    const { data } = await space.attemptConfigMap(`sparkoperator.k8s.io/app-name=${app}`);
    const lines = Object.values(data)
      .join("\n")
      .matchAll(/^spark\.kubernetes\.executor\.label\.(.+?)=(.*)$/gm);
    const labels = Object.fromEntries(Array.from(lines, ([, name, value]) => [name, value]));
    await space.create("pods", { metadata: { name: `${app}-exec-1`, labels }, spec });
  }
  await space.create("pods", { metadata: { name: "stranger", labels: { "spark-role": "driver" } }, spec });

  const policies = await policiesOf({
    spark: { jobNamespaces: [space.name] },
    networkPolicy: { drivers: { create: true }, connect: { create: true, from: [PEER] } },
  });
  await kubectl(["apply", "-f", "-"], { apiVersion: "v1", kind: "List", items: policies });
  const selected = async ({ matchExpressions }) => {
    const write = ({ key, operator, values }) =>
      ({ In: `${key} in (${values})`, Exists: key, DoesNotExist: `!${key}` })[operator];
    return (await space.list("pods", matchExpressions.map(write).join(","))).map(({ metadata }) => metadata.name);
  };
  const found = {};
  for (const { metadata, spec: policy } of policies) {
    const [
      {
        from: [own],
      },
      ...peers
    ] = policy.ingress;
    found[metadata.name] = {
      guards: await selected(policy.podSelector),
      admits: await selected(own.podSelector),
      peers,
    };
  }
  const job = ["app-driver", "app-exec-1"];
  const server = ["sql-server", "sql-server-exec-1"];
  expect(found).toEqual({
    "firesteel-drivers": { guards: job, admits: job, peers: [] },
    "firesteel-connect": { guards: server, admits: server, peers: [{ from: [PEER], ports: [{ port: 15_002 }] }] },
  });
});

test("those of jobs and servers outlast the release, as their pods do", async () => {
  const on = { create: true };
  const policies = await policiesOf({ networkPolicy: { operator: on, drivers: on, connect: on } });
  const kept = policies.map(({ metadata }) => [metadata.name, metadata.annotations?.["helm.sh/resource-policy"]]);
  expect(Object.fromEntries(kept)).toEqual({
    "firesteel-controller": undefined,
    "firesteel-drivers": "keep",
    "firesteel-connect": "keep",
  });
});
