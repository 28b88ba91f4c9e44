// A name under spark.kubernetes. that Spark does not have.
import { expect, test } from "vitest";
import table from "../../../src/spark/options/kubernetes-properties.json" with { type: "json" };
import { ofApplication, ofCommand, ofServer } from "../../support/advice.ts";
import { submit } from "../../support/submit.ts";

const K = "spark.kubernetes";
const LACKS = "has no effect: Spark has no such property";
const conf = (...keys) => ({ sparkConf: Object.fromEntries(keys.map((key) => [key, "1"])) });
const lacking = (...changes) => ofApplication(...changes).filter((line) => /has no (such )?property/.test(line));
const OWN_IMAGE = { image: "team/spark:1" };

test.for([
  [`${K}.executor.request.memory`, "spec.executor.memory"],
  [`${K}.driver.limit.memory`, "spec.driver.memory"],
  [`${K}.executor.memoryOverhead`, "spec.executor.memoryOverhead"],
  [`${K}.executor.request.cpu`, "spec.executor.coreRequest"],
  [`${K}.driver.limits.cores`, "spec.driver.coreLimit"],
  [`${K}.executor.instances`, "spec.executor.instances"],
  [`${K}.authenticate.serviceAccountName`, "spec.driver.serviceAccount"],
  [`${K}.executor.serviceAccount`, "spec.executor.serviceAccount"],
  [`${K}.driver.docker.image`, "spec.driver.image"],
  [`${K}.container.imagePullPolicy`, "spec.imagePullPolicy"],
  [`${K}.executor.tolerations.key`, "spec.executor.tolerations"],
  [`${K}.executorEnv.TZ`, "spark.executorEnv.TZ"],
  [`${K}.driver.env.TZ`, `${K}.driverEnv.TZ`],
  [`${K}.alocation.batch.size`, `${K}.allocation.batch.size`],
  [`${K}.executor.deleteontermination`, "spec.executor.deleteOnTermination"],
  [`${K}.driver.labels.team`, `${K}.driver.label.team`],
  [`${K}.nodeSelector.pool`, `${K}.node.selector.pool`],
  [`${K}.executor.nodeSelector.example.com/pool`, `${K}.executor.node.selector.example.com/pool`],
  ["spark.executor.request.cores", "spec.executor.coreRequest"],
  ["spark.kubernets.allocation.batch.size", `${K}.allocation.batch.size`],
  ["spark.k8s.local.dirs.tmpfs", `${K}.local.dirs.tmpfs`],
])("%s draws a warning that names %s, with any image", ([key, meant]) => {
  const line = `warning: spec.sparkConf["${key}"]: ${LACKS}; use ${meant}`;
  expect([ofApplication(conf(key)), ofApplication(conf(key), OWN_IMAGE)]).toEqual([[line], [line]]);
});

test("a volume's misspelt setting is named", () => {
  const stem = `${K}.executor.volumes.emptyDir.work`;
  expect(ofApplication({ sparkConf: { [`${stem}.mount.path`]: "/w", [`${stem}.options.sizelimit`]: "1Gi" } })).toEqual([
    `warning: spec.sparkConf["${stem}.options.sizelimit"]: ${LACKS}; use ${stem}.options.sizeLimit`,
  ]);
});

test("a name that is like none draws the warning alone", () => {
  expect(ofApplication(conf(`${K}.executor.turbo`), OWN_IMAGE)).toEqual([expect.stringMatching(`${LACKS}$`)]);
  expect(ofApplication(conf(`${K}.acme.queue`))).toEqual([expect.stringMatching(`${LACKS}$`)]);
});

test("it speaks to a command line, a server and a file in their own words", () => {
  const key = `${K}.driver.request.memory`;
  expect(ofCommand(["--deploy-mode=cluster", "-c", `${key}=6g`, "local:///job.py"])).toEqual([
    `warning: --conf ${key}: ${LACKS}; use --driver-memory`,
  ]);
  expect(ofServer(conf(key))).toEqual([expect.stringMatching(/; use spec\.server\.memory$/)]);
  expect(submit({}, { files: { "job.conf": `${key} 6g` } }).warnings).toEqual([
    `job.conf, line 1: has no effect: Spark has no property "${key}"; use spec.driver.memory`,
  ]);
});

test("a property that came with Spark 4 is named on a job of 3.5, unless Firesteel honours it", () => {
  const [old, key] = [{ sparkVersion: "3.5.10" }, `${K}.executor.podDeletionCost`];
  expect(ofApplication(old, conf(key))).toEqual([expect.stringContaining("Spark 3.5 has no such property")]);
  expect(ofApplication(conf(key))).toEqual([]);
  expect(lacking(old, { sparkConf: { [`${K}.driver.service.publishNotReadyAddresses`]: "true" } })).toEqual([]);
});

test("no name that Spark has draws it", () => {
  const names = [...table.ofSpark3, ...table.addedInSpark4].filter((name) => !name.startsWith("authenticate"));
  const keys = names.map((name) => `${K}.${name}${name.endsWith(".") ? "x" : ""}`);
  expect(keys.length).toBeGreaterThan(100);
  expect(keys.flatMap((key) => lacking(conf(key)))).toEqual([]);
});

test.for<any>([
  ["a login", conf(`${K}.authenticate.driver.mounted.caCertFile`, `${K}.authenticate.clientKeyFile`)],
  ["Amazon's names", conf(`${K}.driver.podTemplateValidation.enabled`, `${K}.executor.pod.allowlistFile`)],
  ["another build's own subject", { ...OWN_IMAGE, ...conf(`${K}.acme.queue`) }],
  ["a name for a feature step", conf(`${K}.executor.pod.featureSteps`, `${K}.executor.turbo`)],
  ["a name for a plugin", conf("spark.plugins", `${K}.executor.turbo`)],
  ["a newer Spark's name", { sparkVersion: "4.4.0", ...conf(`${K}.executor.turbo`) }],
  ["a name that another property refers to", { sparkConf: { [`${K}.team`]: "a", "spark.a": `\${${K}.team}` } }],
  ["names of other subjects", conf("spark.kubeflow.run", "spark.k8s.team", "spark.my.request.cores")],
])("nor does %s", ([, changes]) => {
  expect(ofApplication(changes).filter((line) => /^error|has no such/.test(line))).toEqual([]);
});
