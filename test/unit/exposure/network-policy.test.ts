// Who reaches a server, by the objects that `render` prints.
import { expect, test } from "vitest";
import { checkManifest } from "../../../src/cli/render/check-manifest.ts";
import { everyObject } from "../../../src/cli/render/every-object.ts";
import { isolates, serverPolicy, whyUnreachable } from "../../../src/exposure/decide/network-policy.ts";
import { serverOf } from "../../../src/exposure/decide/server.ts";
import { describeProblem } from "../../../src/input/problem.ts";
import { DEFAULT_PLATFORM } from "../../../src/spark/model/platform.ts";
import { peerIn, reached } from "../../support/reach.ts";
import { merge, MINIMAL } from "../../support/specs.ts";

const PORTS = [4040, 7078, 7079, 8090, 10_000, 10_001, 15_002, 15_003];
const [NEIGHBOUR, STRANGER, CLIENT] = ["jobs", "other", "bi"].map((namespace) => ({ namespace }));
const OUTSIDER = { address: "192.0.2.7" };
const networkPolicy = { from: [peerIn("bi")] };

const wrap = (version, kind, spec) => ({
  apiVersion: `sparkoperator.k8s.io/${version}`,
  kind,
  metadata: { name: "sql", namespace: "jobs", uid: "u" },
  spec,
});
const connect = (changes = {}) =>
  wrap("v1alpha1", "SparkConnect", merge({ sparkVersion: "4.3.0", image: "a", server: {}, executor: {} }, changes));
const job = (changes = {}) => wrap("v1beta2", "SparkApplication", merge(MINIMAL, changes));
const running = (mainClass, changes) =>
  job({ mode: "client", mainApplicationFile: "spark-internal", mainClass, ...changes });
const thrift = (changes = {}) => running("org.apache.spark.sql.hive.thriftserver.HiveThriftServer2", changes);
const connectJob = (changes = {}) => running("org.apache.spark.sql.connect.service.SparkConnectServer", changes);
const withService = (spec, changes = {}) => connect({ server: { service: { spec } }, ...changes });

function rendered(manifest, platform = {}) {
  const surroundings = { namespace: "jobs", defaultProperties: [], findConfigMap: () => undefined };
  const { findings, built } = checkManifest(manifest, {
    ...surroundings,
    platform: { ...DEFAULT_PLATFORM, ...platform },
  });
  if (!built) throw new Error(findings.map(describeProblem).join("\n"));
  const objects = JSON.parse(JSON.stringify(everyObject(built)));
  const all = (wanted) => objects.filter(({ kind }) => kind === wanted);
  const [pod] = all("Pod");
  return { all, pod, reach: (source) => reached(all("NetworkPolicy"), pod, source, PORTS) };
}

const PROXIED = {
  sparkConf: { "spark.connect.grpc.binding.port": "15003" },
  server: {
    template: { spec: { containers: [{ name: "main" }, { name: "proxy", ports: [{ containerPort: 15_002 }] }] } },
  },
};
const PLUGIN = { "spark.plugins": "a.B,org.apache.spark.sql.connect.SparkConnectPlugin" };
const SERVERS: [string, (changes?) => any, object, number[]][] = [
  ["a SparkConnect", connect, {}, [15_002]],
  ["one on Spark 3.5", connect, { sparkVersion: "3.5.10" }, [15_002]],
  ["one on another port", connect, { sparkConf: PROXIED.sparkConf }, [15_003]],
  ["one behind a proxy", connect, PROXIED, [15_002]],
  ["Connect as an application", connectJob, {}, [15_002]],
  ["a job with Connect's plugin", job, { sparkConf: PLUGIN }, [15_002]],
  ["one with it as a default", job, { sparkConf: { "spark.plugins.defaultList": PLUGIN["spark.plugins"] } }, [15_002]],
  ["a Thrift server", thrift, {}, [10_000]],
  ["one with no executors", thrift, { master: "local[2]" }, [10_000]],
  ["one over HTTP", thrift, { arguments: ["--hiveconf", "hive.server2.transport.mode=http"] }, [10_001]],
  ["one with a port in a property", thrift, { sparkConf: { "spark.hive.server2.thrift.port": "10001" } }, [10_001]],
  ["one with a port in a variable", thrift, { driver: { envVars: { HIVE_SERVER2_THRIFT_PORT: "10001" } } }, [10_001]],
];

test.for(SERVERS)("%s admits its own namespace and nobody else", ([, make, changes]) => {
  const { reach } = rendered(make(changes));
  expect([NEIGHBOUR, STRANGER, OUTSIDER].map(reach)).toEqual([PORTS, [], []]);
});

test.for(SERVERS)(
  "%s admits the manifest's and the operator's peers to the clients' port",
  ([, make, changes, ports]) => {
    const named = [
      rendered(make({ ...changes, networkPolicy })),
      rendered(make(changes), { serverPeers: [peerIn("bi")] }),
    ];
    for (const { reach } of named) expect([CLIENT, STRANGER].map(reach)).toEqual([ports, []]);
  },
);

test("an empty list of peers admits nobody, and a list of ports replaces the default", () => {
  expect(rendered(connect({ networkPolicy: { from: [] } }), { serverPeers: [] }).reach(STRANGER)).toEqual([]);
  expect(rendered(connect({ networkPolicy: { ...networkPolicy, ports: [4040] } })).reach(CLIENT)).toEqual([4040]);
});

test("a job that names Connect's plugin in a Java option is a server", () => {
  const { reach } = rendered(job({ driver: { javaOptions: `-Dspark.plugins=${PLUGIN["spark.plugins"]}` } }));
  expect([NEIGHBOUR, STRANGER].map(reach)).toEqual([PORTS, []]);
});

test.for<[object, number]>([
  [{ port: 443, targetPort: "grpc" }, 15_003],
  [{ port: 443, targetPort: "spark-connect" }, 15_002],
  [{ port: 4040 }, 4040],
])("named peers are the only ones also where the published port %j leads to a name", ([asked, port]) => {
  const server = {
    service: { spec: { type: "LoadBalancer", ports: [asked] } },
    template: { spec: { containers: [{ name: "main", ports: [{ name: "grpc", containerPort: 15_003 }] }] } },
  };
  const { reach } = rendered(connect({ server, networkPolicy: { ...networkPolicy, ports: [port] } }));
  expect([CLIENT, OUTSIDER].map(reach)).toEqual([[port], []]);
});

test("a job gets a policy only by asking, and not when its driver is elsewhere", () => {
  expect(rendered(job()).reach(STRANGER)).toEqual(PORTS);
  expect([CLIENT, STRANGER].map(rendered(job({ networkPolicy })).reach)).toEqual([[10_000, 15_002], []]);
  expect(rendered(job({ master: "spark://a:7077", sparkConf: PLUGIN })).all("NetworkPolicy")).toEqual([]);
});

const PORT_10000 = { servicePort: 10_000, servicePortName: "jdbc" };
const EXPORTER = { exposeDriverMetrics: true, exposeExecutorMetrics: false, prometheus: { jmxExporterJar: "/a.jar" } };
const ROUTED = { ingressUrlFormat: "{{$appName}}.example.test" };
const LOCAL = { type: "LoadBalancer", externalTrafficPolicy: "Local" };

test.for<[string, any, object, number[], number[]]>([
  ["a load balancer", withService({ type: "LoadBalancer" }), {}, [], [15_002]],
  ["a load balancer and named peers", withService({ type: "LoadBalancer" }, { networkPolicy }), {}, [], []],
  [
    "a load balancer for its range",
    withService({ ...LOCAL, loadBalancerSourceRanges: ["192.0.2.0/24"] }),
    {},
    [],
    [15_002],
  ],
  ["a load balancer for another", withService({ ...LOCAL, loadBalancerSourceRanges: ["10.0.0.0/8"] }), {}, [], []],
  ["a node port", thrift({ driverIngressOptions: [{ ...PORT_10000, serviceType: "NodePort" }] }), {}, [], [10_000]],
  ["a Service in the cluster", thrift({ driverIngressOptions: [PORT_10000] }), {}, [], []],
  ["a route to its UI", connect(), ROUTED, [4040], [4040]],
  [
    "a route to its clients' port",
    thrift({ driverIngressOptions: [{ ...PORT_10000, ingressURLFormat: "a.test" }] }),
    {},
    [],
    [],
  ],
  ["an exporter", thrift({ monitoring: EXPORTER }), {}, [8090], []],
  ["standalone's executors", thrift({ master: "spark://a:7077" }), {}, [7078, 7079], [7078, 7079]],
])("with %s, other namespaces and the outside reach only what that needs", ([, manifest, platform, inside, outside]) =>
  expect([STRANGER, OUTSIDER].map(rendered(manifest, platform).reach)).toEqual([inside, outside]),
);

test("a route to the clients' port says that its controller must be named", () => {
  const driverIngressOptions = [{ ...PORT_10000, ingressURLFormat: "a.test" }];
  const why = (changes) => whyUnreachable(serverOf(thrift(changes), DEFAULT_PLATFORM)!, DEFAULT_PLATFORM);
  expect([why({ driverIngressOptions }), why({ driverIngressOptions, networkPolicy }), why({})]).toEqual([
    expect.stringContaining("spec.networkPolicy.from"),
    undefined,
    undefined,
  ]);
});

test("under a default-deny policy, ours admits the named peers and the server's own executors, and no one else", () => {
  const manifest = thrift({
    networkPolicy,
    monitoring: EXPORTER,
    sparkUIOptions: { serviceType: "LoadBalancer" },
  });
  const platform = { ...DEFAULT_PLATFORM, ...ROUTED };
  const policies = [
    { spec: { podSelector: {}, policyTypes: ["Ingress"] } },
    serverPolicy(manifest, serverOf(manifest, platform)!, platform, true),
  ];
  const executorOf = (name) => ({
    ...NEIGHBOUR,
    labels: { "sparkoperator.k8s.io/app-name": name, "spark-role": "executor" },
  });
  const sources = [CLIENT, executorOf("sql"), executorOf("another"), NEIGHBOUR, STRANGER, OUTSIDER];
  const { pod } = rendered(manifest);
  expect(sources.map((source) => reached(policies, pod, source, PORTS))).toEqual([
    [10_000],
    [7078, 7079],
    [],
    [],
    [],
    [],
  ]);
});

const where = (operator, key, values?) => ({ podSelector: { matchExpressions: [{ key, operator, values }] } });
test.for<[object, boolean]>([
  [{ podSelector: {}, policyTypes: ["Ingress"] }, true],
  [{ podSelector: {}, policyTypes: ["Egress"] }, false],
  [{ podSelector: { matchLabels: { team: "a" } } }, true],
  [{ podSelector: { matchLabels: { team: "a", tier: "b" } } }, false],
  [where("In", "team", ["a", "b"]), true],
  [where("In", "tier", ["a"]), false],
  [where("NotIn", "team", ["a"]), false],
  [where("NotIn", "tier", ["a"]), true],
  [where("Exists", "team"), true],
  [where("Exists", "constructor"), false],
  [where("DoesNotExist", "team"), false],
  [where("DoesNotExist", "tier"), true],
])("%j isolates a pod of team a: %s", ([spec, expected]) =>
  expect(isolates({ spec } as any, { team: "a" })).toBe(expected),
);

test.for([
  [{ namespaceSelector: { team: "bi" } }, "from[0].namespaceSelector.team"],
  [{ namespaceSelector: {}, podSelecter: {} }, "from[0].podSelecter"],
  [{}, "needs a namespaceSelector"],
  [{ podSelector: {}, ipBlock: { cidr: "10.0.0.0/8" } }, "or else an ipBlock"],
] as any[])("the peer %j is refused, and not read as a wider one", ([peer, message]) => {
  for (const make of [connect, thrift])
    expect(() => rendered(make({ networkPolicy: { from: [peer] } }))).toThrow(message);
});

const USUAL = ["7078>driver-rpc-port", "7079>blockmanager", "4040>spark-ui", "15002>15002"];
test.for<[object, Record<string, string[]>]>([
  [{}, { "sql-server": USUAL }],
  [{ ports: [{ port: 15_002 }] }, { "sql-server": USUAL }],
  [{ type: "LoadBalancer" }, { "sql-server": ["15002>15002"] }],
  [{ externalIPs: ["192.0.2.1"] }, { "sql-server": ["15002>15002"] }],
  [{ type: "LoadBalancer", ports: [{ port: 15_002 }] }, { "sql-server": ["15002>15002"] }],
  [{ type: "NodePort", ports: [{ port: 15_002 }, { port: 4040 }] }, { "sql-server": ["15002>15002", "4040>spark-ui"] }],
  [
    { type: "NodePort", ports: [{ name: "web-ui", port: 80 }] },
    { "sql-server-internal": USUAL, "sql-server": ["80>spark-ui"] },
  ],
  [
    { type: "LoadBalancer", ports: [{ port: 443 }] },
    { "sql-server-internal": USUAL, "sql-server": ["443>15002"] },
  ],
  [
    { type: "NodePort", ports: [{ port: 80, targetPort: 4040 }] },
    { "sql-server-internal": USUAL, "sql-server": ["80>4040"] },
  ],
])("the Service %j has the ports %j", ([spec, expected]) => {
  const services = rendered(withService(spec))
    .all("Service")
    .filter(({ metadata }) => metadata.ownerReferences[0].kind === "SparkConnect");
  const portsOf = ({ ports }) => ports.map(({ port, targetPort }) => `${port}>${targetPort}`);
  expect(Object.fromEntries(services.map((each) => [each.metadata.name, portsOf(each.spec)]))).toEqual(expected);
  expect(services.slice(0, -1).filter((each) => each.spec.type)).toEqual([]);
});

test("a published port keeps its name and node port, and follows the server to another port", () => {
  const ports = [{ name: "grpc", port: 15_002, targetPort: 15_002, nodePort: 30_002 }];
  const [service] = rendered(withService({ type: "NodePort", ports }, { sparkConf: PROXIED.sparkConf })).all("Service");
  expect(service.spec.ports).toEqual([{ ...ports[0], targetPort: 15_003, appProtocol: "grpc" }]);
});
