import { afterEach, beforeEach, expect, test } from "vitest";
import { THEIR_MANIFESTS } from "../../dev/cluster/go.ts";
import { API_SERVER_URL } from "../../dev/cluster/certificates.ts";
import { ADMIN_KUBECONFIG } from "../../dev/node/layout.ts";
import { serveJobFiles } from "../support/job-files.ts";
import { client, eventually, kubectl } from "../support/kube.ts";
import { markExited, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, diagnosed, Namespace } from "../support/namespace.ts";
import { asInstalled, killOperators, startOperator } from "../support/operator.ts";
import { killProcesses, startDriver } from "../support/spark-process.ts";
import { merge, MINIMAL } from "../support/specs.ts";

let space;
beforeEach(async () => {
  space = await Namespace.create();
  await startOperator(await asInstalled(space));
});
afterEach(async () => {
  await Promise.all([killOperators(), killProcesses()]);
  await closeNamespaces();
});

test("a scheduler without its CRD is named in status, and no pod is made", async () => {
  await space.submit({ ...MINIMAL, batchScheduler: "volcano" });
  await space.shows(
    diagnosed("SchedulerMissing", "The scheduler volcano needs PodGroups of scheduling.volcano.sh/v1beta1"),
  );
  expect(await space.list("pods")).toEqual([]);
});

test("a group asks for what the pods that Spark really makes ask for, and goes when the job ends", async ({
  onTestFinished,
}) => {
  const crd = ["-f", `${THEIR_MANIFESTS.directory}/scheduler-plugins/crd/bases/scheduling.x-k8s.io_podgroups.yaml`];
  await kubectl(["apply", ...crd]);
  const files = await serveJobFiles();
  onTestFinished(files.close);
  // A quota does the adding up, so none of our arithmetic is on that side.
  await space.create("resourcequotas", {
    metadata: { name: "sum" },
    spec: { hard: { "requests.cpu": "99", "requests.memory": "99Gi" } },
  });
  const sidecar = { name: "side", image: "side", resources: { limits: { cpu: "150m", memory: "100Mi" } } };
  await space.submit(
    merge(MINIMAL, {
      ...files.python("serve"),
      mainClass: undefined,
      mode: "client",
      batchScheduler: "coscheduler",
      sparkConf: {
        "spark.executor.pyspark.memory": "300m",
        "spark.memory.offHeap.enabled": "true",
        "spark.memory.offHeap.size": "200m",
      },
      driver: { memory: "600m", coreRequest: "250m", kubernetesMaster: API_SERVER_URL },
      executor: { instances: 2, cores: 2, memory: "1500m", sidecars: [sidecar] },
    }),
  );
  const driver = await nthDriver(space, 1);
  const spark = await startDriver(space, driver, { KUBECONFIG: ADMIN_KUBECONFIG });
  await eventually(async () => expect(await space.list("pods"), spark.output.slice(-3000)).toHaveLength(3));

  const groups = async () =>
    (await client.get<any>(`/apis/scheduling.x-k8s.io/v1alpha1/namespaces/${space.name}/podgroups`)).items;
  const [{ metadata, spec }] = await groups();
  await space.has("resourcequotas", "sum", {
    status: { used: { "requests.cpu": spec.minResources.cpu, "requests.memory": spec.minResources.memory } },
  });
  for (const pod of await space.list("pods"))
    expect(pod).toMatchObject({
      metadata: { labels: { "scheduling.x-k8s.io/pod-group": metadata.name } },
      spec: { schedulerName: "coscheduler" },
    });
  await spark.kill();
  await markExited(driver, 0);
  await space.reaches("COMPLETED");
  expect(await groups()).toEqual([]);
});
