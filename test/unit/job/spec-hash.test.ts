import { expect, test } from "vitest";
import { hashSpec } from "../../../src/job/spec-hash.ts";
import { merge, MINIMAL } from "../../support/specs.ts";

const restarts = (before, after) => hashSpec(merge(MINIMAL, before)) !== hashSpec(merge(MINIMAL, after));

test("is the same in every release, because status stores it", () => {
  expect(
    hashSpec(merge(MINIMAL, { image: "spark:4.3.0", sparkConf: { b: "1", a: "2" }, driver: { memory: "2g" } })),
  ).toBe("1a6112221043a51332436685f3430821");
});

test.for([
  [{ timeToLiveSeconds: 1, suspend: true, supervise: true, activeDeadlineSeconds: 1, startDeadlineSeconds: 1 }],
  [{ restartPolicy: { type: "Always" }, sparkUIOptions: { servicePort: 80 } }],
  [
    {
      mode: "cluster",
      master: "k8s",
      driver: { cores: 1, memory: "1g" },
      executor: { cores: 1, memory: "1g", instances: 1 },
    },
  ],
  [
    {
      deps: { jars: [] },
      arguments: [],
      sparkConf: {},
      dynamicAllocation: { enabled: false },
      driver: { schedulerName: "", labels: {} },
    },
  ],
])("%j restarts nothing", ([change]) => expect(restarts({}, change)).toBe(false));

test.for([
  [{}, { image: "spark:3.5.10" }],
  [{ arguments: ["a", "b"] }, { arguments: ["b", "a"] }],
  [{}, { arguments: [""] }],
  [{}, { sparkConf: { "spark.x": "" } }],
  [{}, { driver: { securityContext: {} } }],
  [{}, { executor: { deleteOnTermination: false } }],
  [{}, { driver: { terminationGracePeriodSeconds: 0 } }],
  [
    { sparkConf: { "spark.driver.memory": "4g" } },
    { sparkConf: { "spark.driver.memory": "4g" }, driver: { memory: "1g" } },
  ],
  [{ totalExecutorCores: 8 }, { totalExecutorCores: 8, executor: { instances: 1 } }],
])("from %j to %j restarts the job", ([before, after]) => expect(restarts(before, after)).toBe(true));
