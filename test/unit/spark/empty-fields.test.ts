// A field that is false, zero or empty outranks the operator's defaults and the properties files.
import { expect, test } from "vitest";
import { resolveJob } from "../../../src/job/resolve.ts";
import { parseProperties } from "../../../src/spark/conf/properties.ts";
import { merge, MINIMAL } from "../../support/specs.ts";

const [K8S, DYNAMIC] = ["spark.kubernetes", "spark.dynamicAllocation"];
const IS_ON = `${DYNAMIC}.enabled true`;

function build(changes, defaults = "") {
  const defaultProperties = [{ source: "defaults", lines: parseProperties(defaults, "") }];
  const app = {
    metadata: { name: "app", namespace: "jobs" },
    spec: merge({ ...MINIMAL, mainApplicationFile: "spark-internal" }, changes),
  };
  const job = resolveJob(app, { defaultProperties });
  if (!job.ok) throw new Error(JSON.stringify(job.findings));
  return { conf: job.submission.job.conf, warned: job.findings.map(({ path }) => path) };
}

test.for([
  [{ dynamicAllocation: { enabled: false } }, `${DYNAMIC}.enabled`, "true", "false"],
  [{ dynamicAllocation: { enabled: true, minExecutors: 0 } }, `${DYNAMIC}.minExecutors`, "2", "0"],
  [{ executor: { deleteOnTermination: false } }, `${K8S}.executor.deleteOnTermination`, "true", "false"],
  [{ executor: { memoryOverhead: 0 } }, "spark.executor.memoryOverhead", "2048m", "0m"],
  [{ imagePullSecrets: [] }, `${K8S}.container.image.pullSecrets`, "login", undefined],
  [{ deps: { jars: [] } }, "spark.jars", "local:///a.jar", undefined],
  [{ deps: { files: [] } }, "spark.files", "local:///a.txt", undefined],
  [{ deps: { pyFiles: [] } }, "spark.submit.pyFiles", "local:///a.py", undefined],
  [{ deps: { archives: [] } }, "spark.archives", "local:///a.zip", undefined],
  [{ deps: { packages: [] } }, "spark.jars.packages", "a:b:1", undefined],
  [{ deps: { excludePackages: [] } }, "spark.jars.excludes", "a:b", undefined],
  [{ deps: { repositories: [] } }, "spark.jars.repositories", "https://maven.test", undefined],
  [{ driver: { javaOptions: "" } }, "spark.driver.extraJavaOptions", "-Da=b", undefined],
  [{ executor: { javaOptions: "" } }, "spark.executor.extraJavaOptions", "-Da=b", undefined],
  [{ driver: { classPath: "" } }, "spark.driver.extraClassPath", "/a", undefined],
  [{ driver: { libraryPath: "" } }, "spark.driver.extraLibraryPath", "/a", undefined],
  [{ hadoopConf: { "fs.s3a.endpoint": "" } }, "spark.hadoop.fs.s3a.endpoint", "s3.test", undefined],
] as const)("%j wins over the default of %s", ([changes, key, byDefault, expected]) => {
  const valueWith = (spec) => build(spec, `${key} ${byDefault}`).conf.get(key);
  expect([valueWith({}), valueWith(changes)]).toEqual([byDefault, expected]);
});

const INSTANCES = "spark.executor.instances";
const dynamic = (bounds) => ({ dynamicAllocation: { enabled: true, ...bounds } });

test.for([
  [{ memoryOverheadFactor: "0" }, "spark.executor.memoryOverheadFactor", "0.5", undefined],
  [{ nodeSelector: { pool: "a" } }, `${K8S}.driver.node.selector.pool`, "b", undefined],
  [{ nodeSelector: { zone: "a" } }, `${K8S}.driver.node.selector.pool`, "b", "b"],
  [{ driver: { envVars: { X: "" } } }, `${K8S}.driver.secretKeyRef.X`, "s:k", undefined],
  [{ executor: { env: [{ name: "X", value: "" }] } }, `${K8S}.executor.secretKeyRef.X`, "s:k", undefined],
  [{ driver: { env: [{ name: "X", value: "$(X):a" }] } }, `${K8S}.driver.secretKeyRef.X`, "s:k", "s:k"],
  [{ executor: { envSecretKeyRefs: { X: { name: "s", key: "k" } } } }, "spark.executorEnv.X", "a", undefined],
  [{ totalExecutorCores: 4, executor: { cores: 2 } }, INSTANCES, "10", "2"],
  [{ totalExecutorCores: 4, sparkConf: { [INSTANCES]: "3" } }, INSTANCES, "10", "3"],
  [{ dynamicAllocation: { enabled: false } }, INSTANCES, "0", "1"],
  [{ dynamicAllocation: { enabled: false } }, INSTANCES, "10", "10"],
  [dynamic({ initialExecutors: 0 }), INSTANCES, "10", undefined],
  [dynamic({ maxExecutors: 2 }), INSTANCES, "10", undefined],
  [dynamic({ maxExecutors: 10 }), INSTANCES, "10", "10"],
  [dynamic({ maxExecutors: 2 }), `${DYNAMIC}.minExecutors`, "5", undefined],
  [dynamic({ maxExecutors: 2 }), `${DYNAMIC}.initialExecutors`, "5", undefined],
] as const)("%j is not undone by the default of another property, %s %s", ([changes, key, byDefault, expected]) =>
  expect(build(changes, `${key} ${byDefault}`).conf.get(key)).toBe(expected),
);

test("a job that turns dynamic allocation off gets its fixed executor", () =>
  expect(build({ dynamicAllocation: { enabled: false } }, IS_ON).conf.get("spark.executor.instances")).toBe("1"));

test("bounds count where a default turns dynamic allocation on, and draw a warning elsewhere", () => {
  const dynamicAllocation = { minExecutors: 0, maxExecutors: 3, shuffleTrackingEnabled: false };
  const { conf, warned } = build(
    { dynamicAllocation, sparkConf: { "spark.decommission.enabled": "true" } },
    `${IS_ON}\n${DYNAMIC}.minExecutors 5\n${DYNAMIC}.maxExecutors 50`,
  );
  expect(Object.fromEntries(conf.under(`${DYNAMIC}.`))).toEqual({
    enabled: "true",
    minExecutors: "0",
    maxExecutors: "3",
    "shuffleTracking.enabled": "false",
  });
  expect(warned).not.toContain("spec.dynamicAllocation");
  expect(build({ dynamicAllocation }).warned).toEqual(["spec.dynamicAllocation"]);
});

test.for([
  [{ dynamicAllocation: { enabled: false } }, `${DYNAMIC}.enabled`, "true", "true"],
  [{ deps: { jars: [] } }, "spark.jars", "local:///a.jar", "local:///a.jar"],
  [{ driver: { javaOptions: "" } }, "spark.driver.extraJavaOptions", "-Da=b", undefined],
] as const)("%j and sparkConf's %s mean what they do to kubeflow/spark-operator", ([changes, key, value, expected]) =>
  expect(build({ ...changes, sparkConf: { [key]: value } }).conf.get(key)).toBe(expected),
);

test.for([
  [
    { dynamicAllocation: { enabled: false }, sparkConf: { [`${DYNAMIC}.enabled`]: "true" } },
    "dynamicAllocation.enabled",
  ],
  [{ driver: { hostNetwork: false, template: { spec: { hostNetwork: true } } } }, "driver.hostNetwork"],
] as const)("a manifest that contradicts itself, as %j does, draws a warning", ([changes, path]) =>
  expect(build(changes).warned).toContain(`spec.${path}`),
);

test("an empty name, as Flyte sends, leaves the default in force", () => {
  const key = `${K8S}.driver.scheduler.name`;
  expect(build({ driver: { schedulerName: "" } }, `${key} packing`).conf.get(key)).toBe("packing");
});
