import { expect, test } from "vitest";
import { explainDisruption } from "../../../src/diagnosis/disruption.ts";
import { explainNeverRan } from "../../../src/diagnosis/pod-failure.ts";
import { refusalRemedy } from "../../../src/diagnosis/submission.ts";
import { explainWait } from "../../../src/diagnosis/waiting.ts";

function podOf(role, status): any {
  return { metadata: { name: "p", labels: { "spark-role": role } }, spec: {}, status };
}

const waiting = (role, reason, message) =>
  podOf(role, { containerStatuses: [{ name: "c", state: { waiting: { reason, message } } }] });

const SPEC = {
  image: "jobs:1",
  arguments: ["login"],
  volumes: [{ name: "login", configMap: { name: "login" } }],
  driver: { envFrom: [{ secretRef: { name: "login" } }], sidecars: [{ name: "proxy", image: "mesh/proxy:2" }] },
  executor: { secrets: [{ name: "login", path: "/login" }] },
};

test.for([
  [
    "driver",
    "CreateContainerConfigError",
    'secret "login" not found',
    "correct spec.driver.envFrom[0].secretRef.name.",
  ],
  ["executor", "CreateContainerConfigError", 'secret "login" not found', "correct spec.executor.secrets[0].name."],
  ["driver", "CreateContainerConfigError", 'secret "other" not found', "spec.driver.envSecretKeyRefs, spec.driver.env"],
  [
    "driver",
    "CreateContainerConfigError",
    "couldn't find key a in ConfigMap n/login",
    "spec.volumes[0].configMap.name.",
  ],
  ["executor", "ErrImagePull", 'failed to pull image "docker.io/library/jobs:1"', "tag in spec.image, and"],
  ["driver", "ErrImagePull", 'failed to pull image "docker.io/mesh/proxy:2"', "in spec.driver.sidecars[0].image,"],
])("the %s's %s, %s, names its field", ([role, reason, message, remedy]) => {
  expect(explainWait(waiting(role, reason, message), [], 0, SPEC)?.remedy).toContain(remedy);
});

test.for([
  ["2 Insufficient nvidia.com/gpu", "Lower spec.executor.gpu.quantity; or add nodes."],
  [
    "1 node(s) had untolerated taint {a: b}, 2 Insufficient memory",
    "Lower spec.executor.memory or spec.executor.memoryOverhead; add that taint to spec.executor.tolerations; or add nodes.",
  ],
  ["3 Too many pods", "Lower spec.executor.coreRequest or spec.executor.memory;"],
])("an executor that fits no node, for %s", ([message, remedy]) => {
  const pod = podOf("executor", { conditions: [{ type: "PodScheduled", status: "False", message }] });
  expect(explainWait(pod, [], 0)?.remedy).toContain(remedy);
});

test("of several resources over a quota, the remedy has the limit of the one that it names", () => {
  const words =
    "exceeded quota: team, requested: limits.cpu=2,requests.memory=3Gi, used: limits.cpu=0,requests.memory=0, limited: limits.cpu=1,requests.memory=2Gi";
  expect(refusalRemedy(words, { role: "executor" })).toMatch(/spec\.executor\.memory .* quota's 2Gi,/);
});

test("a drained executor is not sent to the driver's disruption budget", () => {
  const conditions = [{ type: "DisruptionTarget", status: "True", reason: "EvictionByEvictionAPI" }];
  expect(explainDisruption(podOf("executor", { conditions }))?.remedy).toContain("spark.decommission.enabled");
});

test("an upload container that was killed has not waited in vain", () => {
  const initContainerStatuses = [{ name: "upload", state: { terminated: { exitCode: 137 } } }];
  expect(explainNeverRan(podOf("driver", { initContainerStatuses }))?.reason).toBe("InitContainerFailed");
});
