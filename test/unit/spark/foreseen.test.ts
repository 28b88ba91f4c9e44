// The warnings of what Spark will refuse. That it does is shown in test/long/cluster/foreseen.test.ts, on the same cases.
import { describe, expect, test } from "vitest";
import { resolveJob } from "../../../src/job/resolve.ts";
import { RULES } from "../../../src/spark/foreseen/foresee.ts";
import { CASES as CONFORMANCE } from "../../conformance/cases.ts";
import { CASES, followAdvice } from "../../support/foreseen-cases.ts";
import { merge, MINIMAL } from "../../support/specs.ts";
import { submit } from "../../support/submit.ts";

const conf = (properties, more = {}) => ({
  sparkConf: Object.fromEntries(Object.entries(properties).map(([key, value]) => [`spark.${key}`, String(value)])),
  ...more,
});
const rulesOf = (spec, options?) => submit(spec, options).foreseen.map(({ rule }) => rule);

test("each rule has a case", () => {
  const ids = Object.values(RULES).flatMap((rules) => rules.map(({ id }) => id));
  expect([...new Set(CASES.map(({ rule }) => rule))].sort()).toEqual(ids.sort());
});

describe.for(["4.3.0", "3.5.10"])("for Spark %s", (sparkVersion) => {
  test.for(CASES)("$rule: $warns", ({ rule, spec: given, warns, only = sparkVersion, mended }) => {
    const spec = { ...given, sparkVersion };
    if (only !== sparkVersion) return expect(rulesOf(spec)).toEqual([]);
    const [warning] = submit(spec).warnings;
    expect([rulesOf(spec), warning]).toEqual([[rule], expect.stringContaining(warns)]);

    const followed = [...followAdvice(spec, warning), ...(mended ? [merge(spec, mended)] : [])];
    expect(followed).not.toEqual([]);
    expect(followed.flatMap((each) => rulesOf(each))).toEqual([]);
  });
});

const SERVICE = { "shuffle.service.enabled": true };
const YARN = { master: "yarn", hadoopConfigMap: "hadoop" };
const sidecar = { name: "shuffle", image: "a", ports: [{ containerPort: 7337 }] };

test.for<any>([
  { driver: { memory: "450m" }, executor: { memory: "450m" } },
  { driver: { memory: "500m", javaOptions: "-XX:+UseSerialGC" } },
  conf({ "testing.reservedMemory": 0 }, { driver: { memory: "256m" } }),
  conf(SERVICE, YARN),
  conf(SERVICE, { master: "local" }),
  conf(SERVICE, { executor: { hostNetwork: true } }),
  conf(SERVICE, { executor: { sidecars: [sidecar] } }),
  conf({ ...SERVICE, "dynamicAllocation.enabled": true, "dynamicAllocation.shuffleTracking.enabled": false }, YARN),
  conf({ "dynamicAllocation.executorAllocationRatio": 2, "dynamicAllocation.cachedExecutorIdleTimeout": "soon" }),
  conf({ "task.cpus": 4 }, { master: "local[*]" }),
  conf({ "task.cpus": 4 }, { master: "spark://master:7077" }),
  conf({ "task.cpus": 4 }, { executor: { cores: 4 } }),
  conf({ "task.maxFailures": 1 }),
  conf({ "ui.enabled": false, "ui.port": 80 }),
  conf({ "network.timeout": "30s", "network.timeoutInterval": "30s" }),
  conf({ "network.timeout": 800, "executor.heartbeatInterval": 60_000 }),
  conf({ "scheduler.mode": "fair", "io.compression.codec": "com.example.Codec", speculation: " TRUE " }),
  conf({ "kubernetes.allocation.batch.size": 0 }, { master: "local" }),
  conf({ "executor.resource.gpu.amount": 1 }, YARN),
  { driver: { javaOptions: "-XX:+UseG1GC -XX:-UseG1GC -XX:+UseZGC -XX:+UseZGC -XX:+UseConcMarkSweepGC" } },
  { driver: { javaOptions: `--add-opens java.base/java.lang=ALL-UNNAMED -Da="b c" -Dd='e f' -Dg=h\\ i @options` } },
  { executor: { javaOptions: "-Xms8g" } },
])("Spark takes %j", (spec) => {
  expect(rulesOf(spec)).toEqual([]);
});

test.for(Object.entries(CONFORMANCE))("the conformance case %s is sound", ([, { spec }]) => {
  expect(rulesOf(spec)).toEqual([]);
});

test.for<any>([
  conf({ speculation: "${env:SPECULATE}" }),
  conf({ "task.cpus": "${spark.executor.cores}" }),
  conf({ "network.timeout": "${env:TIMEOUT}", "executor.heartbeatInterval": "200s" }),
  conf({ "network.crypto.enabled": true }, { driver: { javaOptions: "-Dspark.authenticate=true" } }),
  conf(
    { "memory.offHeap.enabled": true },
    { sparkConfFrom: [{ name: "spark.memory.offHeap.size", secretKeyRef: { name: "a", key: "b" } }] },
  ),
  { executor: { javaOptions: "-XX:+UseG1GC ${env:MORE} -XX:+UseZGC" } },
])("a value that the manifest does not tell draws nothing: %j", (spec) => {
  expect(rulesOf(spec)).toEqual([]);
});

test("an unread file may supply what is missing, but cannot mend what outranks it", () => {
  const spec = conf({ "task.cpus": 2, speculation: "yes" }, { propertiesFile: { configMap: "a", key: "b" } });
  expect(rulesOf(spec, { hasUnreadFiles: true })).toEqual(["typed"]);
  expect(rulesOf(spec)).toEqual(["task-cpus", "typed"]);
});

test.for([
  ["3.5.10", false],
  ["4.0.1", true],
  ["4.3.0", true],
  ["", false],
])("a property that 4.0 removed, under %j", ([sparkVersion, isFaulted]) => {
  const spec = conf({ "sql.legacy.parquet.int96RebaseModeInRead": "LEGACY" }, { sparkVersion });
  expect(rulesOf(spec)).toEqual(isFaulted ? ["typed"] : []);
});

test("a line of a file is named with its key", () => {
  expect(submit({}, { files: { "job.conf": "spark.speculation on" } }).warnings).toEqual([
    'job.conf, line 1: spark.speculation: "on" is neither true nor false, so the driver will stop as it starts; set spark.speculation to true, or remove spark.speculation',
  ]);
});

test("a secret is not quoted", () => {
  const { warnings } = submit({ driver: { javaOptions: "-Ddb.password=open sesame" } });
  expect([warnings.length, /open|sesame/.test(warnings[0])]).toEqual([1, false]);
});

test("it comes before the other warnings, of which only so many are shown", () => {
  const sparkConf = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`no.spark.${index}`, ""]));
  expect(submit({ sparkConf, driver: { memory: "256m" } }).warnings[0]).toContain("450 MiB");
});

test("the operator finds it when it accepts a spec, which is where status has its warnings from", () => {
  const app = { metadata: { name: "app", namespace: "jobs" }, spec: merge(MINIMAL, conf(SERVICE)) };
  const { findings } = resolveJob(app, { defaultProperties: [] });
  expect(findings).toMatchObject([{ level: "warning", rule: "shuffle-service" }]);
});
