// An edit restarts a job exactly when it changes its pods. New defaults and a new release are no edit.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hashSpec, unhashedValuesOf, withUnhashedValues } from "../../../src/job/spec-hash.ts";
import { parseProperties } from "../../../src/spark/conf/properties.ts";
import { merge, MINIMAL } from "../../support/specs.ts";
import { History } from "./history.ts";

const LARGE = "spark.executor.memory 8g\nspark.executor.instances 10";
const DYNAMIC = "spark.dynamicAllocation.enabled true";
const SMALL = { executor: { memory: "1g", instances: 1 } };
const KUBEFLOWS_DEFAULTS = merge(SMALL, { driver: { cores: 1, memory: "1g" }, executor: { cores: 1 } });
const EMPTIES = {
  arguments: [],
  sparkConf: {},
  imagePullSecrets: [],
  deps: { jars: [], packages: [] },
  dynamicAllocation: { enabled: false },
  driver: { javaOptions: "", schedulerName: "", affinity: {}, hostNetwork: false, tolerations: [] },
  executor: { labels: {}, dnsConfig: {}, lifecycle: {}, env: [], template: {} },
};
const WITH_FILE = { propertiesFile: { configMap: "conf", key: "job.conf" } };

const toFiles = (text) => (text ? [{ source: "a file", lines: parseProperties(text, "") }] : []);

class Job extends History {
  file = "";

  static running(spec, defaults = "") {
    const job = new Job(merge(MINIMAL, spec)).restartOperator(defaults).pass();
    job.kubelet();
    return job.pass();
  }

  protected take(step, facts) {
    return step.kind === "readFiles" ? { ...facts, files: toFiles(this.file) } : super.take(step, facts);
  }

  restartOperator(defaults) {
    this.settings = { ...this.settings, defaultProperties: toFiles(defaults) };
    return this;
  }

  withSeries(changes) {
    this.app = merge(this.app, { status: { series: changes } });
    return this;
  }

  /** As releases stored it that knew only the spec's hash. */
  asOfEarlierRelease() {
    return this.withSeries({ unhashedValues: undefined, podsHash: undefined });
  }

  /** Whether that spec, in place of the present one, ends the first attempt. */
  restartsFor(spec) {
    this.app = { ...this.app, spec: {} };
    this.edit(merge(MINIMAL, spec));
    this.pass();
    expect(this.app.status.diagnosis?.reason).not.toBe("EditRefused");
    return this.app.status.attempts[0].outcome === "Superseded";
  }
}

describe("an edit, and its undoing,", () => {
  const affinity = { nodeAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [] } };
  const inTemplate = { driver: { template: { spec: { affinity } } } };
  const options = { sparkConf: { "spark.driver.extraJavaOptions": "-Da=b" } };
  const expectBothWays = ([defaults, before, after]: any[], restarts) => {
    expect(Job.running(before, defaults).restartsFor(after)).toBe(restarts);
    expect(Job.running(after, defaults).restartsFor(before)).toBe(restarts);
  };

  test.for([
    [LARGE, {}, SMALL],
    [LARGE, {}, { executor: { instances: 1 } }],
    ["spark.driver.cores 4", {}, { driver: { cores: 1 } }],
    [DYNAMIC, {}, { dynamicAllocation: { enabled: false } }],
    [DYNAMIC, {}, { executor: { instances: 1 } }],
    [DYNAMIC, { dynamicAllocation: { maxExecutors: 2 } }, { dynamicAllocation: { maxExecutors: 3 } }],
    ["spark.jars local:///a.jar", {}, { deps: { jars: [] } }],
    ["spark.executor.extraJavaOptions -Da=b", {}, { executor: { javaOptions: "" } }],
    ["", options, { ...options, driver: { javaOptions: "" } }],
    ["", inTemplate, merge(inTemplate, { driver: { affinity: {} } })],
    ["", {}, { driver: { securityContext: {} } }],
    ["", {}, { driver: { annotations: { restarted: "1" } } }],
    ["", {}, { executor: { tolerations: [{ operator: "Exists" }] } }],
    ["", {}, { sparkConf: { "spark.sql.shuffle.partitions": "7" } }],
    ["", { arguments: ["a", "b"] }, { arguments: ["b", "a"] }],
  ])("restart a job: with the defaults %j, from %j to %j", (row) => expectBothWays(row, true));

  test.for([
    ["", {}, KUBEFLOWS_DEFAULTS],
    ["", {}, EMPTIES],
    ["spark.executor.memory 1024m\nspark.sql.ansi.enabled true", {}, SMALL],
    [LARGE, {}, { executor: { memory: "8g", instances: 10 } }],
    [LARGE, SMALL, { ...SMALL, timeToLiveSeconds: 60, fastStart: true }],
    ["", { driver: { memory: "2g" } }, { driver: { memory: "2048m" }, timeToLiveSeconds: 60 }],
    ["", { sparkConf: { "spark.executor.memory": "2g" } }, { executor: { memory: "2g" } }],
    ["", {}, { imagePullPolicy: "IfNotPresent" }],
    ["", {}, { volumes: [{ name: "unmounted", emptyDir: {} }] }],
    ["", {}, { dynamicAllocation: { maxExecutors: 3 } }],
  ])("restart nothing: with the defaults %j, from %j to %j", (row) => expectBothWays(row, false));
});

test("an edit that changes nothing does not hide the next one, which gives one new run", () => {
  const job = Job.running({ driver: { memory: "2g" } }, LARGE);
  expect(job.restartsFor({ driver: { memory: "2048m" } })).toBe(false);
  expect(job.restartOperator(`${LARGE}\nspark.a b`).restartsFor({ driver: { memory: "2048m" } })).toBe(false);
  expect(job.restartsFor({ driver: { memory: "2048m" }, ...SMALL })).toBe(true);
  job.comeToRest(0);
  expect([job.state, job.started]).toEqual(["COMPLETED", 2]);
});

test("a retry is judged by its own pods, which have the defaults of its time", () => {
  const job = Job.running({ supervise: true }).restartOperator(LARGE);
  job.kubelet(1);
  job.pass().nowMs += 60_000;
  job.pass().edit({ executor: { memory: "8g" } });
  expect(job.pass().app.status.attempts.map(({ outcome }) => outcome)).toEqual(["Failed", undefined]);
  job.edit({ executor: { memory: "1g" } });
  expect(job.pass().app.status.attempts[1].outcome).toBe("Superseded");
});

test("after the defaults have changed, stating the old value restarts nothing, and stating the new one does", () => {
  const changed = () => Job.running({}, LARGE).restartOperator(LARGE.replace("8g", "4g"));
  expect(changed().restartsFor({ executor: { memory: "8g" } })).toBe(false);
  expect(changed().restartsFor({ executor: { memory: "4g" } })).toBe(true);
  expect(Job.running({}).restartOperator(LARGE).restartsFor(SMALL)).toBe(false);
});

test.for([
  ["", false],
  ["spark.jars local:///a.jar", true],
] as const)("an empty list over the properties file %j restarts the job: %s", ([file, restarts]) => {
  const job = Object.assign(Job.running(WITH_FILE), { file });
  expect(job.restartsFor({ ...WITH_FILE, deps: { jars: [] } })).toBe(restarts);
});

test("a size that may outrank a properties file restarts the job", () =>
  expect(Job.running(WITH_FILE).restartsFor({ ...WITH_FILE, ...SMALL })).toBe(true));

test("a release that builds other pods restarts nothing for an edit that has no effect of its own", () => {
  const job = Job.running({}).withSeries({ podsHash: "of other pods" });
  expect(job.restartsFor({ ...merge(KUBEFLOWS_DEFAULTS, EMPTIES), timeToLiveSeconds: 60 })).toBe(false);
});

test("a job of an earlier release is judged like any other, once the operator has seen it", () => {
  const upgraded = (spec) => Job.running(spec, LARGE).asOfEarlierRelease().pass();
  expect([upgraded({}).restartsFor(SMALL), upgraded(SMALL).restartsFor({})]).toEqual([true, true]);
});

test("without defaults, an upgrade writes no status", () => {
  const job = Job.running(SMALL).asOfEarlierRelease();
  const { app } = job;
  expect(job.pass().app).toBe(app);
});

const SPECS = fc
  .subarray([SMALL, KUBEFLOWS_DEFAULTS, EMPTIES, WITH_FILE, { dynamicAllocation: { maxExecutors: 20 } }])
  .map((parts) => parts.reduce(merge, {}));
const DEFAULTS = fc
  .subarray([LARGE, DYNAMIC, "spark.jars local:///a.jar", "spark.driver.extraJavaOptions -Da=b"])
  .map((lines) => lines.join("\n"));

test("no upgrade and no change of defaults restarts a job, whenever its time to live is edited", () => {
  const property = fc.property(SPECS, DEFAULTS, DEFAULTS, fc.boolean(), fc.boolean(), (spec, old, next, ...flags) => {
    const [isUpgrade, isSeenFirst] = flags;
    const job = Job.running(spec, old).restartOperator(next);
    if (isUpgrade) job.asOfEarlierRelease();
    if (isSeenFirst) job.pass();
    expect(job.restartsFor({ ...spec, timeToLiveSeconds: 60 })).toBe(false);
    expect([job.state, job.started]).toEqual(["RUNNING", 1]);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("a spec's hash and its unhashed values lead back to it from any spec of that hash", () => {
  const property = fc.property(SPECS, SPECS, (...changes) => {
    const [before, after] = changes.map((change) => merge(MINIMAL, change));
    fc.pre(hashSpec(before) === hashSpec(after));
    expect(withUnhashedValues(after, unhashedValuesOf(before))).toEqual({ ...before, type: undefined });
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
