import { describe, expect, test } from "vitest";
import { LABEL } from "../../../src/api/names.ts";
import { resolveJob } from "../../../src/job/resolve.ts";
import { parseProperties } from "../../../src/spark/conf/properties.ts";
import { DEFAULT_PLATFORM } from "../../../src/spark/model/platform.ts";
import { merge, MINIMAL } from "../../support/specs.ts";

const MEMORY = "spark.executor.memory";
const NAMES_A_FILE = { propertiesFile: { configMap: "conf", key: "job.conf" } };
const file = (source, text) => [{ source, lines: parseProperties(text, source) }];

function resolve(changes, { defaults = "", labels = {}, own = undefined as any, ...layers } = {}): any {
  const app = { metadata: { name: "app", namespace: "jobs", labels }, spec: merge(MINIMAL, changes) };
  const files = own === undefined ? undefined : file("job.conf", own);
  return resolveJob(app, { defaultProperties: file("defaults", defaults), files, ...layers });
}

test.for([
  [NAMES_A_FILE, "", 2048, "defaults, line 1"],
  [NAMES_A_FILE, `${MEMORY} 3g`, 3072, "job.conf, line 1"],
  [{ ...NAMES_A_FILE, sparkConf: { [MEMORY]: "4g" } }, `${MEMORY} 3g`, 4096, `spec.sparkConf["${MEMORY}"]`],
  [{ sparkConf: { [MEMORY]: "4g" }, executor: { memory: "5g" } }, "", 5120, "spec.executor.memory"],
] as const)("the highest layer gives a property, its origin and the size: %j", ([changes, own, value, origin]) => {
  const job = resolve(changes, { defaults: `${MEMORY} 2g`, own });
  const { conf } = job.submission.job;
  expect([conf.get(MEMORY), conf.originOf(MEMORY)]).toEqual([`${value}m`, origin]);
  expect(job.sizes("executor").memory).toBe(value);
});

test.for([
  [{}, { memory: 1024, memoryOverhead: 384, instances: 1 }],
  [{ executor: { memory: "10g", instances: 3 } }, { memory: 10_240, memoryOverhead: 1024, instances: 3 }],
  [{ dynamicAllocation: { enabled: true } }, { memory: 1024, memoryOverhead: 384 }],
  [NAMES_A_FILE, {}],
  [{ ...NAMES_A_FILE, executor: { memory: "2g" } }, { memory: 2048 }],
])("the sizes of %j, whose files are unread, are %j", ([changes, sizes]) => {
  const jvm = { type: "Scala", mainClass: "a.B", mainApplicationFile: "local:///a.jar" };
  expect(resolve({ ...jvm, ...changes }).sizes("executor")).toEqual(sizes);
});

test.for([
  [{}, "spark.executor.instances 4", [4, 4]],
  [NAMES_A_FILE, "spark.executor.instances 4", [0, 0]],
  [{ dynamicAllocation: { enabled: true, minExecutors: 1, initialExecutors: 3 } }, "", [3, 1]],
  [{ master: "local[2]", mode: "client" }, "", [0, 0]],
] as const)("the demand of %j under the defaults %j is %j", ([changes, defaults, counts]) => {
  const { initial, least } = resolve(changes, { defaults }).demand();
  expect([initial, least]).toEqual(counts);
});

test("a refused job still has its demand, as another operator may have started it", () => {
  const job = resolve({ executor: { instances: 2 }, driver: { javaOptions: "-Xmx1g" } });
  expect([job.ok, job.demand().least]).toEqual([false, 2]);
});

describe("the restart hash", () => {
  const hash = (changes, layers?) => resolve(changes, layers).restartHash();
  const platform = { ...DEFAULT_PLATFORM, defaultServiceAccount: "other" };

  test.for([
    ["a field", { executor: { memory: "2g" } }, {}],
    ["a default property", {}, { defaults: `${MEMORY} 2g` }],
    ["a setting of the platform", {}, { platform }],
  ])("changes with %s", ([, changes, layers]) => expect(hash(changes, layers)).not.toBe(hash({})));

  test("is the same for the same pods, whichever layer gives them", () =>
    expect(hash({ executor: { memory: "2g" }, timeToLiveSeconds: 1 })).toBe(hash({}, { defaults: `${MEMORY} 2g` })));

  test("is unknown until the files are read", () =>
    expect([hash(NAMES_A_FILE), hash(NAMES_A_FILE, { own: "" })]).toEqual([undefined, expect.any(String)]));
});

test.for([
  [{ executor: { instances: "many" } }, {}, "error", "spec.executor.instances"],
  [{ executor: { memory: "lots" } }, {}, "error", "spec.executor.memory"],
  [{ arguments: ["x".repeat(1_500_000)] }, {}, "error", "spec"],
  [{ driver: { memory: "256m" } }, {}, "warning", "spec.driver.memory"],
  [{ driver: { memory: "256m" } }, { [LABEL.scheduleName]: "nightly" }, "warning", "spec.template.driver.memory"],
])("a finding has its level and its field (%#)", ([changes, labels, level, path]) =>
  expect(resolve(changes, { labels })).toMatchObject({ ok: level === "warning", findings: [{ level, path }] }),
);

test("an image is demanded only when every layer is in sight", () => {
  const [whole, partial] = [false, true].map((isIncomplete) => resolve({ image: "" }, { isIncomplete } as any).ok);
  expect([whole, partial]).toEqual([false, true]);
});
