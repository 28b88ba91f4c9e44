// A Connect server's pod is its template's and its image's, as under kubeflow/spark-operator.
import { expect, test } from "vitest";
import { connectSpecSchema } from "../../../src/api/connect-schema.ts";
import { serverApplication } from "../../../src/connect/decide/objects.ts";
import { serverServices } from "../../../src/connect/decide/services.ts";
import { inServerWords } from "../../../src/connect/decide/words.ts";
import { valueAt } from "../../../src/text/json.ts";
import { merge, MINIMAL } from "../../support/specs.ts";
import { submit } from "../../support/submit.ts";

const K = "spark.kubernetes";
const BASE = { sparkVersion: "4.3.0", image: "apache/spark:4.3.0", server: {}, executor: {} };

function server(changes = {}, files = {}) {
  const app = serverApplication({ metadata: { name: "sql" } } as any, connectSpecSchema.parse(merge(BASE, changes)));
  const unset = Object.fromEntries(Object.keys(MINIMAL).map((field) => [field, undefined]));
  try {
    const built = submit({ ...unset, ...JSON.parse(JSON.stringify(app.spec)) }, { labels: app.metadata.labels, files });
    return { ...built, warnings: built.warnings.map(inServerWords) };
  } catch (error) {
    throw new Error(inServerWords(error.message), { cause: error });
  }
}

const withContainer = (container, volumes?) => ({
  server: { template: { spec: { containers: [container], volumes } } },
});
const withConfAt = (mountPath, env?) =>
  withContainer({ volumeMounts: [{ name: "conf", mountPath }], env }, [{ name: "conf", configMap: { name: "mine" } }]);
const mountsAt = ({ volumeMounts }, path) => volumeMounts.filter(({ mountPath }) => mountPath.startsWith(path));
const valuesOf = ({ env }, variable) => env.filter(({ name }) => name === variable).map(({ value }) => value);

test("the image's conf directory is left as it is, and its spark-defaults.conf is read", () => {
  const { driver, conf } = server();
  expect([mountsAt(driver, "/opt/spark/conf"), valuesOf(driver, "SPARK_CONF_DIR")]).toEqual([[], []]);
  expect(driver.args.slice(1, 4)).toEqual([
    "--properties-file",
    `${mountsAt(driver, "/opt/firesteel")[0].mountPath}/spark.properties`,
    "--load-spark-defaults",
  ]);
  // What the manifest does not say, that file may.
  expect([conf["spark.executor.memory"], conf["spark.executor.cores"]]).toEqual([undefined, undefined]);
});

test("Spark 3.5, which reads one file or the other, gets the properties as options", () => {
  const { driver, conf } = server({ sparkVersion: "3.5.10", sparkConf: { "spark.a": "$(HOME) b" } });
  expect(driver.args).not.toContain("--properties-file");
  expect(driver.args.filter((word) => word === "--conf")).toHaveLength(Object.keys(conf).length);
  expect(driver.args).toContain("spark.a=$$(HOME) b");
});

test("the template may mount the conf directory, or name another", () => {
  expect(mountsAt(server(withConfAt("/opt/spark/conf")).driver, "/opt/spark/conf")).toEqual([
    { name: "conf", mountPath: "/opt/spark/conf" },
  ]);
  const { driver } = server(withConfAt("/etc/mine", [{ name: "SPARK_CONF_DIR", value: "/etc/mine" }]));
  expect(valuesOf(driver, "SPARK_CONF_DIR")).toEqual(["/etc/mine"]);
});

test("the template keeps its pull policy, variables, ports, scratch space and resources", () => {
  const container = {
    imagePullPolicy: "Always",
    env: [{ name: "SPARK_LOCAL_DIRS", value: "/data/a" }],
    ports: [{ name: "spark-ui", containerPort: 4040 }],
    volumeMounts: [{ name: "data", mountPath: "/data" }],
    resources: { limits: { cpu: "500m" } },
  };
  const { driver, warnings } = server({
    ...withContainer(container, [{ name: "data", emptyDir: {} }]),
    sparkConf: { "spark.local.dir": "/data" },
  });
  expect([driver.imagePullPolicy, valuesOf(driver, "SPARK_LOCAL_DIRS"), warnings]).toEqual(["Always", ["/data/a"], []]);
  expect(driver.ports.filter(({ name }) => name === "spark-ui")).toEqual(container.ports);
  expect(mountsAt(driver, "/data")).toEqual(container.volumeMounts);
  expect(driver.resources).toEqual({ requests: { memory: "1408Mi" }, limits: { memory: "1408Mi", cpu: "500m" } });
});

test.for(["driver", "executor"])("the advice on the %s's low CPU limit works when it is followed", (role) => {
  const sparkConf = { [`${K}.${role}.limit.cores`]: "500m" };
  expect(() => server({ sparkConf })).toThrow(`; lower spec.sparkConf["${K}.${role}.request.cores"]`);
  expect(server({ sparkConf: { ...sparkConf, [`${K}.${role}.request.cores`]: "500m" } }).warnings).toEqual([]);
});

test.for([
  { sparkConf: { "spark.master": "local" } },
  { sparkConf: { "spark.submit.deployMode": "cluster" } },
  { sparkConf: { [`${K}.driver.master`]: "https://a.test" } },
  { sparkConf: { [`${K}.driver.podTemplateFile`]: "/a" } },
  { sparkConf: { [`${K}.kerberos.krb5.path`]: "/a" } },
  { sparkConf: { [`${K}.authenticate.oauthToken`]: "a" } },
  { sparkConf: { "spark.kerberos.principal": "a" } },
  { sparkConf: { "spark.remote": "sc://a" } },
  { sparkConf: { "spark.driver.extraJavaOptions": "-Xmx1g" } },
  { executor: { template: { spec: { containers: [{ args: ["a"] }] } } } },
  { executor: { template: { spec: { containers: [{ imagePullPolicy: "Always" }] } } } },
  { executor: { template: { spec: { containers: [{ resources: { requests: { cpu: 1 } } }] } } } },
  withContainer({ volumeMounts: [{ name: "absent", mountPath: "/a" }] }),
])("what is said of %j names only fields that a SparkConnect has", (changes) => {
  let said;
  try {
    said = server(changes).warnings.join();
  } catch (error) {
    said = error.message;
  }
  const role = { cores: 1, memory: 1, template: 1, instances: 1 };
  const fields = { spec: { sparkConf: 1, image: 1, server: role, executor: role } };
  const named = said.match(/spec(\.\w+)+/g);
  expect(
    named.filter((path) => valueAt(fields, path) === undefined),
    said,
  ).toEqual([]);
});

const KEY = { name: "KEY", valueFrom: { secretKeyRef: { name: "s3", key: "key" } } };

test.for(["4.3.0", "3.5.10"])("on Spark %s, properties get the values of the template's variables", (sparkVersion) => {
  const sparkConf = {
    "spark.a": "$(KEY)",
    "spark.b": "x-${KEY}-$KEY$",
    "spark.driver.host": "${POD_IP}",
    "spark.c": "${env:KEY}",
  };
  const { driver, warnings } = server({ sparkVersion, sparkConf, ...withContainer({ env: [KEY] }) });
  expect([driver.args, warnings]).toEqual([
    expect.arrayContaining([
      "spark.a=$(KEY)",
      "spark.b=x-$(KEY)-$(KEY)$$",
      "spark.driver.host=$(SPARK_DRIVER_BIND_ADDRESS)",
    ]),
    [],
  ]);
  expect(driver.args.includes("spark.c=${env:KEY}")).toBe(sparkVersion === "3.5.10");
});

test.for([
  ["spark.a", "$HOME/a", "keeps its $ as text"],
  ["spark.a", "$kafka_word", "keeps its $ as text"],
  ["spark.a", "${KEY:-none}", "keeps its $ as text"],
  ["spark.a", "$(hostname)", "keeps its $ as text"],
  ["spark.driver.extraJavaOptions", '"-Da=1 -Db=2"', "keeps its quotes"],
  ["spark.a", "a=1\\&b=2", "keeps its quotes and backslashes"],
  [`${K}.node.selector.pool`, "spot", "shapes the server's pod"],
  [`${K}.driver.secrets.old`, "/old", "shapes the server's pod"],
  ["spark.driver.host", "elsewhere", "is where the executors will look"],
])("%s=%s draws a warning", ([key, value, message]) =>
  expect(server({ sparkConf: { [key]: value }, ...withContainer({ env: [KEY] }) }).warnings).toEqual([
    expect.stringContaining(message),
  ]),
);

test("a version that says nothing gets the options that every Spark takes", () =>
  expect(server({ sparkVersion: "latest" }).driver.args).not.toContain("--load-spark-defaults"));

const PORT = { "spark.connect.grpc.binding.port": "15003" };
test.for([
  [PORT, [], 15_003, 15_003, 0],
  [PORT, [{ name: "proxy", ports: [{ containerPort: 15_002 }] }], 15_002, 15_003, 0],
  [{ ...PORT, "spark.connect.grpc.binding.address": "127.0.0.1" }, [{ name: "proxy" }], 15_002, 7078, 0],
  [PORT, [{ name: "unknown" }], 15_003, 15_003, 1],
])("with %j and sidecars %j, clients reach port %i", ([sparkConf, sidecars, port, probed, warningCount]) => {
  const changes = { sparkConf, server: { template: { spec: { containers: [{ name: "main" }].concat(sidecars) } } } };
  const { ports } = serverServices({ metadata: { name: "sql" } } as any, merge(BASE, changes))[0].spec;
  const { driver, warnings } = server(changes);
  expect([ports.at(-1).targetPort, driver.startupProbe.tcpSocket.port, warnings.length]).toEqual([
    port,
    probed,
    warningCount,
  ]);
});

test("no executors to start with wins over the operator's default", () => {
  const changes = { executor: { instances: 0 }, dynamicAllocation: { enabled: true } };
  expect(server(changes, { defaults: "spark.executor.instances 10" }).conf["spark.executor.instances"]).toBe("0");
});
