// The NetworkPolicies of Connect and Thrift servers. Nothing here enforces them, so the tests read what is stored.
import { afterEach, beforeEach, expect, test } from "vitest";
import { renderChart } from "../support/helm.ts";
import { access, eventually } from "../support/kube.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { markServing, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, diagnosed, Namespace } from "../support/namespace.ts";
import { asInstalled, killOperators, startOperator, tokenFor } from "../support/operator.ts";
import { peerIn, reached } from "../support/reach.ts";
import { merge, SMALL_CONNECT_SERVER, unscheduled } from "../support/specs.ts";

const PORTS = [4040, 7078, 7079, 10_000, 15_002];
const CONNECT = merge(SMALL_CONNECT_SERVER, {
  server: { template: { metadata: { labels: { team: "a" } }, spec: { schedulerName: "nobody" } } },
});
const THRIFT = unscheduled({
  mode: "client",
  mainApplicationFile: "spark-internal",
  mainClass: "org.apache.spark.sql.hive.thriftserver.HiveThriftServer2",
});

let space;
beforeEach(async () => void (space = await Namespace.create()));
afterEach(async () => {
  await killOperators();
  await closeNamespaces();
});

/** Waits until a pod of each namespace reaches just these ports. `own` is the server's. */
function admits(pod, expected) {
  return eventually(async () => {
    const policies = await space.list("networkpolicies");
    const reach = (name) => [name, reached(policies, pod, { namespace: name === "own" ? space.name : name }, PORTS)];
    expect(Object.fromEntries(Object.keys(expected).map(reach))).toEqual(expected);
  });
}

test("a Connect server admits its namespace and the chart's and its own peers, through edits that restart nothing", async () => {
  const chart = await renderChart({ networkPolicy: { connect: { from: [peerIn("everywhere")] } } });
  const { args } = chart.find(({ kind }) => kind === "Deployment").spec.template.spec.containers[0];
  const flags = args.filter((word) => word.startsWith("--server-peers="));
  const operator = await startOperator(await asInstalled(space, flags));
  await space.connect(CONNECT);
  const pod = await nthDriver(space, 1, "sql-server");
  const { metadata } = await space.get("networkpolicies", "sql-server-clients");
  expect(Number(metadata.resourceVersion)).toBeLessThan(pod.firstVersion);
  await markServing(pod);
  await admits(pod, { own: PORTS, everywhere: [15_002], bi: [], other: [] });

  const name = (from) => space.patch("sparkconnects", "sql", { spec: { networkPolicy: { from } } });
  await name([peerIn("bi")]);
  await admits(pod, { own: PORTS, everywhere: [15_002], bi: [15_002], other: [] });
  await name([{ namespaceSelector: { team: "other" } }]);
  await space.has("sparkconnects", "sql", { status: diagnosed("EditRefused", "namespaceSelector.team") });
  await admits(pod, { bi: [15_002], other: [] });
  await name([]);
  await admits(pod, { own: PORTS, bi: [] });

  await space.delete("networkpolicies", "sql-server-clients");
  await admits(pod, { own: PORTS, other: [] });
  expect([space.drivers("sql-server").length, operator.errors()]).toEqual([1, []]);
  await space.delete("sparkconnects", "sql");
  await eventually(async () => expect(await space.list("networkpolicies")).toEqual([]));
});

test("what another policy has closed stays closed, for as long as that policy selects the server", async () => {
  const deny = (podSelector) => ({ metadata: { name: "deny" }, spec: { podSelector, policyTypes: ["Ingress"] } });
  await space.create("networkpolicies", deny({}));
  await startOperator(await asInstalled(space, ["--ingress-url-format={{$appName}}.example.test"]));
  await space.connect({ ...CONNECT, networkPolicy: { from: [peerIn("bi")] } });
  const pod = await nthDriver(space, 1, "sql-server");
  const [closed, open] = [
    { own: [], bi: [15_002], other: [] },
    { own: PORTS, bi: [4040, 15_002], other: [4040] },
  ];
  await admits(pod, closed);
  await space.patch("networkpolicies", "deny", deny({ matchLabels: { team: "b" } }));
  await admits(pod, open);
  await space.patch("networkpolicies", "deny", deny({ matchLabels: { team: "a" } }));
  await admits(pod, closed);
  await space.delete("networkpolicies", "deny");
  await admits(pod, open);
});

test("a Thrift server that runs without a policy gets one with no restart, and loses it once it is no server", async () => {
  const options = await asInstalled(space);
  const earlier = await startOperator(options);
  await space.submit(THRIFT);
  const pod = await nthDriver(space, 1);
  await markServing(pod);
  await space.reaches("RUNNING");
  await earlier.kill();
  await space.delete("networkpolicies", "app-clients");
  await startOperator(options);
  await admits(pod, { own: PORTS, bi: [] });

  await space.edit({ networkPolicy: { from: [peerIn("bi")] } });
  await admits(pod, { own: PORTS, bi: [10_000], other: [] });
  await space.shows({ observedGeneration: 2, applicationState: { state: "RUNNING" } });
  expect(space.drivers()).toHaveLength(1);

  await space.edit({ networkPolicy: null, mainClass: "a.Batch", mainApplicationFile: "local:///a.jar" });
  await nthDriver(space, 2);
  await eventually(async () => expect(await space.get("networkpolicies", "app-clients")).toBeUndefined());
});

test("Connect's plugin is found in a properties file too", async () => {
  await startOperator(await asInstalled(space));
  const data = { conf: "spark.plugins org.apache.spark.sql.connect.SparkConnectPlugin" };
  await space.create("configmaps", { metadata: { name: "own" }, data });
  await space.submit(unscheduled({ propertiesFile: { configMap: "own", key: "conf" } }));
  const pod = await nthDriver(space, 1);
  await markServing(pod);
  await space.has("services", "app-ui-svc");
  await admits(pod, { own: PORTS, other: [] });
});

test("a server whose policy is refused gets no pod, and says why", async () => {
  const without = (rule) => ({ ...rule, resources: rule.resources.filter((each) => each !== "networkpolicies") });
  const token = await tokenFor(space, "narrow", {}, (rules) =>
    rules.map(without).filter((rule) => rule.resources.length),
  );
  const kubeconfig = writeKubeconfig({ server: access.server }, { token });
  await startOperator({ kubeconfig, flags: [`--namespaces=${space.name}`] });
  await space.connect(CONNECT);
  await space.has("sparkconnects", "sql", {
    status: diagnosed("OperatorForbidden", "NetworkPolicy sql-server-clients"),
  });
  expect(await space.list("pods")).toEqual([]);
});
