import { expect, test } from "vitest";
import { DEFAULT_PLATFORM } from "../../../src/spark/model/platform.ts";
import { merge } from "../../support/specs.ts";
import { submit } from "../../support/submit.ts";

const SMALL = { driver: { memory: "512m" }, executor: { memory: "512m", instances: 2 } };
const groupOf = ({ prerequisites }) => prerequisites.find(({ kind }) => kind === "PodGroup");
const asks = (cpu, memory, more = {}) => ({
  name: `c-${cpu}`,
  image: "i",
  resources: { requests: { cpu, memory } },
  ...more,
});

test.for([
  ["three small pods", {}, { cpu: "3000m", memory: "2688Mi" }],
  [
    "Python's overhead and coreRequest",
    { type: "Python", mainApplicationFile: "local:///a.py", driver: { memory: "2g", coreRequest: "250m" } },
    { cpu: "2250m", memory: "4659Mi" },
  ],
  [
    "a count from sparkConf",
    { executor: { instances: undefined }, sparkConf: { "spark.executor.instances": "4" } },
    { cpu: "5000m", memory: "4480Mi" },
  ],
  [
    "the executors that dynamic allocation starts with",
    { dynamicAllocation: { enabled: true, minExecutors: 3 } },
    { cpu: "4000m", memory: "3584Mi" },
  ],
  [
    "sidecars and GPUs",
    { executor: { sidecars: [asks("100m", "64Mi")], gpu: { name: "a.test/gpu", quantity: 1 } } },
    { cpu: "3200m", memory: "2816Mi", "a.test/gpu": "2" },
  ],
  [
    "init containers",
    { driver: { initContainers: [asks("0.5", "1Mi", { restartPolicy: "Always" }), asks("2", "1Mi")] } },
    { cpu: "4500m", memory: "2689Mi" },
  ],
  ["a local master", { master: "local" }, { cpu: "1000m", memory: "896Mi" }],
  ["a size that is given", { batchSchedulerOptions: { resources: { cpu: 9 } } }, { cpu: 9 }],
])("a group's size counts %s", ([, changes, expected]) => {
  expect(groupOf(submit(merge({ ...SMALL, batchScheduler: "volcano" }, changes))).spec.minResources).toEqual(expected);
});

test.for([
  ["volcano", "scheduling.volcano.sh/v1beta1", "annotations", "scheduling.k8s.io/group-name"],
  ["cosched", "scheduling.x-k8s.io/v1alpha1", "labels", "scheduling.x-k8s.io/pod-group"],
])("as the operator's default, %s gets both roles and their group", ([name, apiVersion, place, key]) => {
  const made = submit(
    { batchSchedulerOptions: { priorityClassName: "high" } },
    { platform: { ...DEFAULT_PLATFORM, defaultBatchScheduler: name } },
  );
  const member = { metadata: { [place]: { [key]: groupOf(made).metadata.name } }, spec: { priorityClassName: "high" } };
  expect([
    groupOf(made).apiVersion,
    made.pod.spec.schedulerName,
    made.conf["spark.kubernetes.executor.scheduler.name"],
  ]).toEqual([apiVersion, name, name]);
  expect([made.pod, made.template]).toMatchObject([member, member]);
});

test("YuniKorn gets task groups and the queue", () => {
  const made = submit({ ...SMALL, batchScheduler: "yunikorn", queue: "root.etl", nodeSelector: { pool: "a" } });
  const each = { minResource: { cpu: "1000m", memory: "896Mi" }, nodeSelector: { pool: "a" } };
  expect(JSON.parse(made.pod.metadata.annotations["yunikorn.apache.org/task-groups"])).toEqual([
    { name: "spark-driver", minMember: 1, ...each },
    { name: "spark-executor", minMember: 2, ...each },
  ]);
  expect(made.template.metadata).toMatchObject({
    labels: { queue: "root.etl" },
    annotations: { "yunikorn.apache.org/task-group-name": "spark-executor" },
  });
  expect(groupOf(made)).toBeUndefined();
});

test("a Volcano group or a scheduler of the user's own is left alone", () => {
  const made = submit({
    batchScheduler: "volcano",
    driver: { annotations: { "scheduling.k8s.io/group-name": "mine" } },
  });
  expect([groupOf(made), made.template.metadata.annotations]).toEqual([
    undefined,
    { "scheduling.k8s.io/group-name": "mine" },
  ]);
  const own = submit(
    { driver: { schedulerName: "mine" } },
    { platform: { ...DEFAULT_PLATFORM, defaultBatchScheduler: "volcano" } },
  );
  expect([groupOf(own), own.pod.spec.schedulerName]).toEqual([undefined, "mine"]);
});

test.for([
  [{ queue: "etl" }, {}, "spec.queue: has an effect only under YARN, volcano and yunikorn"],
  [{ batchScheduler: "volcano" }, { platform: { enableBatchScheduler: false } }, "has batch schedulers turned off"],
  [
    { driver: { memory: "1g" } },
    { labels: { "kueue.x-k8s.io/queue-name": "q" } },
    "lacks driver.coreRequest, executor.coreRequest, executor.memory, executor.instances",
  ],
])("warns of %j", ([changes, options, warning]) =>
  expect(submit(changes, options).warnings).toEqual([expect.stringContaining(warning as string)]),
);

test("refuses a scheduler that the operator does not list", () => {
  expect(() =>
    submit({ batchScheduler: "vulcano" }, { platform: { ...DEFAULT_PLATFORM, kubeSchedulerNames: ["a"] } }),
  ).toThrow("must be one of volcano, yunikorn, a");
});
