import { describe, expect, test } from "vitest";
import { hashSpec } from "../../../src/job/spec-hash.ts";
import { DEFAULT_PLATFORM } from "../../../src/spark/model/platform.ts";
import { MINIMAL } from "../../support/specs.ts";
import { submit } from "../../support/submit.ts";

const ON = { ...DEFAULT_PLATFORM, defaultFastStart: true };
const OWN_HOOK = { name: "BASH_ENV", value: "/etc/profile" };

describe("fast start", () => {
  test.for([
    ["is off by default", {}, undefined, undefined],
    ["is for driver and executors", { fastStart: true }, undefined, "all"],
    ["follows the operator's default", {}, ON, "all"],
    ["can be refused against that default", { fastStart: false }, ON, undefined],
    ["is for the driver alone under a local master", { master: "local[2]" }, ON, "driver"],
    ["leaves executors of another image alone", { executor: { image: "gpu:1" } }, ON, "driver"],
    ["leaves the executors' own BASH_ENV alone", { executor: { env: [OWN_HOOK] } }, ON, "driver"],
    [
      "leaves their template's alone",
      { executor: { template: { spec: { containers: [{ name: "main", env: [OWN_HOOK] }] } } } },
      ON,
      "driver",
    ],
    ["is not for a pod that only follows a job", { master: "spark://master:7077" }, ON, undefined],
  ] as any[])("%s", ([, spec, platform, value]) => {
    const { env } = submit(spec, { platform }).driver;
    expect(env.find(({ name }) => name === "FIRESTEEL_FAST_START")?.value).toBe(value);
  });

  test("changes no property, and nothing of the executors' template", () => {
    expect(submit({ fastStart: true }).prerequisites).toEqual(submit().prerequisites);
  });

  test("turning it on restarts nothing", () =>
    expect(hashSpec({ ...MINIMAL, fastStart: true })).toBe(hashSpec(MINIMAL)));
});

describe("quicker defaults", () => {
  const BATCH = "spark.kubernetes.allocation.batch";
  const PUBLISH = "spark.kubernetes.driver.service.publishNotReadyAddresses";

  test.for([
    ["3.5.10", 5, {}, undefined],
    ["3.5.10", 6, {}, "6"],
    ["3.5.10", 20, {}, "20"],
    ["3.5.10", 21, {}, undefined],
    ["4.0.1", 10, {}, undefined],
    ["4.1.0", 11, {}, "11"],
    ["4.2.0", 20, {}, undefined],
    ["", 12, {}, undefined],
    ["3.5.10", 12, { [`${BATCH}.size`]: "2" }, "2"],
    ["3.5.10", 12, { [`${BATCH}.delay`]: "5s" }, undefined],
    ["3.5.10", 12, { "spark.dynamicAllocation.enabled": "true" }, undefined],
  ] as any[])(
    "Spark %j with %i executors and %j has the batch size %s",
    ([sparkVersion, instances, sparkConf, size]) => {
      expect(submit({ sparkVersion, executor: { instances }, sparkConf }).conf[`${BATCH}.size`]).toBe(size);
    },
  );

  test.for([
    [{}, "true"],
    [{ sparkVersion: "4.2.0" }, undefined],
    [{ sparkConf: { [PUBLISH]: "false" } }, "false"],
    [{ master: "local" }, undefined],
  ] as any[])("with %j, the driver is told %s of its Service", ([spec, value]) => {
    expect(submit(spec).conf[PUBLISH]).toBe(value);
  });

  test("an operator's default property wins", () => {
    const files = { defaults: `${BATCH}.size 3` };
    expect(submit({ sparkVersion: "3.5.10", executor: { instances: 9 } }, { files }).conf[`${BATCH}.size`]).toBe("3");
  });

  test("nothing that decides a job's partitions is set", () => {
    const keys = Object.keys(submit({ fastStart: true, sparkVersion: "3.5.10", executor: { instances: 9 } }).conf);
    expect(keys.filter((key) => /scheduler\.(min|max)Registered|parallelism|partitions/i.test(key))).toEqual([]);
  });
});
