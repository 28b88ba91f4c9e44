// Real Kueue, with its webhooks, beside the operator.
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { KUEUE, THEIR_MANIFESTS } from "../../../dev/cluster/go.ts";
import { readKeyPair } from "../../../dev/cluster/certificates.ts";
import { ADMIN_KUBECONFIG } from "../../../dev/node/layout.ts";
import { cli } from "../../support/cli.ts";
import { eventually, kubectl } from "../../support/kube.ts";
import { markExited, markRunning, nthDriver } from "../../support/kubelet.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { killProcesses, scratchDirectory, startProcess, writeFiles } from "../../support/spark-process.ts";

const COMPONENTS = `${THEIR_MANIFESTS.directory}/kueue/components`;

useOperator();
afterAll(async () => {
  await kubectl([
    "delete",
    "mutatingwebhookconfiguration,validatingwebhookconfiguration",
    "kueue",
    "--ignore-not-found",
  ]);
  await kubectl(["delete", "-f", `${COMPONENTS}/crd/bases`, "--ignore-not-found", "--wait=false"]);
  await killProcesses();
});

async function startKueue() {
  await kubectl(["apply", "--server-side", "-f", `${COMPONENTS}/crd/bases`]);
  await kubectl(["wait", "--for=condition=Established", "-f", `${COMPONENTS}/crd/bases`]);
  const { certificate, key } = readKeyPair("server");
  const directory = writeFiles(scratchDirectory(), { "tls.crt": certificate, "tls.key": key });
  const config = {
    apiVersion: "config.kueue.x-k8s.io/v1beta2",
    kind: "Configuration",
    // Kueue leaves the jobs of its own namespace alone.
    namespace: "kube-system",
    webhook: { port: 9443, certDir: directory },
    metrics: { bindAddress: "0" },
    leaderElection: { leaderElect: false },
    internalCertManagement: { enable: false },
    integrations: { frameworks: ["sparkoperator.k8s.io/sparkapplication"] },
    featureGates: { SparkApplicationIntegration: true, VisibilityOnDemand: false },
  };
  writeFiles(directory, { config: JSON.stringify(config) });
  // It insists on a certificate for its metrics too, at a fixed path. The mount is the process's own.
  const script =
    'mount -t tmpfs tmpfs /etc && mkdir -p /etc/kueue/metrics && ln -s "$1" /etc/kueue/metrics/certs && exec "$0" --config "$1/config"';
  await startProcess("4.3.0", ["sh", "-c", script, `${KUEUE.directory}/kueue`, directory], {
    KUBECONFIG: ADMIN_KUBECONFIG,
  }).prints("Serving webhook server");

  for (const document of parseAllDocuments(readFileSync(`${COMPONENTS}/webhook/manifests.yaml`, "utf8"))) {
    const { apiVersion, kind, webhooks } = document.toJS();
    const ours = webhooks
      .filter(({ name }) => /sparkapplication|workload|queue|flavor/.test(name))
      .map((hook) => ({
        ...hook,
        clientConfig: {
          url: `https://127.0.0.1:9443${hook.clientConfig.service.path}`,
          caBundle: btoa(readKeyPair("ca").certificate),
        },
      }));
    await kubectl(["apply", "-f", "-"], { apiVersion, kind, metadata: { name: "kueue" }, webhooks: ours });
  }
}

test("with quota for one job, two run one after the other, each once", async () => {
  const space = await Namespace.create();
  await startKueue();
  const create = (kind, spec) =>
    eventually(() =>
      kubectl(["-n", space.name, "apply", "-f", "-"], {
        apiVersion: "kueue.x-k8s.io/v1beta2",
        kind,
        metadata: { name: space.name },
        spec,
      }),
    );
  const resources = [
    { name: "cpu", nominalQuota: "2" },
    { name: "memory", nominalQuota: "9Gi" },
  ];
  await create("ResourceFlavor", { nodeLabels: { pool: "spark" } });
  await create("ClusterQueue", {
    namespaceSelector: {},
    resourceGroups: [{ coveredResources: ["cpu", "memory"], flavors: [{ name: space.name, resources }] }],
  });
  await create("LocalQueue", { clusterQueue: space.name });

  const submit = async (...more) => {
    const words = [
      "-n",
      space.name,
      "--deploy-mode=cluster",
      `--queue=${space.name}`,
      "--image=apache/spark:4.3.0",
      "-c",
      "spark.kubernetes.scheduler.name=nobody",
      "--no-wait",
    ];
    const { stdout, stderr } = await cli(["submit", ...words, ...more, "local:///job.py"]);
    expect(stderr).toBe("");
    return stdout.trim();
  };
  const first = await submit("--name=first");
  const driver = await markRunning(await nthDriver(space, 1, first));
  expect(driver.spec.nodeSelector).toEqual({ pool: "spark" });
  // A field that Kueue's types lack must survive its webhook and its edits.
  const second = await submit("--name=second", "--driver-class-path=/extra");
  await space.reaches("SUSPENDED", second);
  await eventually(async () =>
    expect(await kubectl(["-n", space.name, "get", "workloads", "-o", "json"])).toContain("insufficient unused quota"),
  );
  expect(space.drivers(second)).toEqual([]);

  await markExited(driver, 0);
  await markExited(await nthDriver(space, 1, second), 0);
  for (const name of [first, second]) {
    await space.reaches("COMPLETED", name);
    expect(space.drivers(name)).toHaveLength(1);
  }
  expect((await space.get("sparkapplications", second)).spec.driver.classPath).toBe("/extra");
});
