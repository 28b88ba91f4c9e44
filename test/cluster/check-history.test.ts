// What `firesteel check` says of history, on the chart's own objects.
import { afterAll, expect, test } from "vitest";
import { gatherHistory } from "../../src/setup/effects/gather-history.ts";
import { applyForTest } from "../support/deployments.ts";
import { renderChart } from "../support/helm.ts";
import { client, kubectl } from "../support/kube.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";

afterAll(closeNamespaces);

async function check(history, namespace) {
  const objects = await renderChart({ history: history && { ...history, server: { namespace } } });
  const operator = objects.find(({ kind }) => kind === "Deployment");
  return { objects, findings: await gatherHistory(client, operator, namespace) };
}

test("has no line while history is off", async () => expect((await check(undefined, "default")).findings).toEqual([]));

test("finds what a namespace lacks, and then a server that cannot write", async () => {
  const space = await Namespace.create();
  const line = async (history: object = { claim: "logs" }) => (await check(history, space.name)).findings[0];
  const finding = (level, text) => ({ path: "History", level, message: expect.stringContaining(text) });
  expect(await line()).toMatchObject(finding("error", "lacks the claim logs"));
  expect(await line({ url: "s3a://logs", secret: "keys" })).toMatchObject(finding("error", "lacks the Secret keys"));
  expect(await line({ existingServer: "https://history.test" })).toMatchObject(finding("unknown", "cannot be seen"));

  const spec = { accessModes: ["ReadWriteMany"], resources: { requests: { storage: "1Gi" } } };
  const storageClassName = `late-${space.name}`;
  await applyForTest([
    {
      apiVersion: "storage.k8s.io/v1",
      kind: "StorageClass",
      metadata: { name: storageClassName },
      provisioner: "none.test/none",
      volumeBindingMode: "WaitForFirstConsumer",
    },
  ]);
  await space.create("persistentvolumeclaims", { metadata: { name: "logs" }, spec: { ...spec, storageClassName } });
  expect(await line()).toMatchObject(finding("warning", "has no pod"));

  const { objects } = await check({ claim: "logs" }, space.name);
  const service = objects.find(({ kind, metadata }) => kind === "Service" && metadata.name === "firesteel-history");
  await kubectl(["create", "-f", "-"], service);
  await space.create("pods", {
    metadata: { name: "server", labels: service.spec.selector },
    spec: { schedulerName: "none", containers: [{ name: "history-server", image: "spark" }] },
  });
  const setStatus = (status) =>
    kubectl(["-n", space.name, "patch", "pod", "server", "--subresource=status", "-p", JSON.stringify({ status })]);
  expect(await line()).toMatchObject(finding("warning", "is not ready"));

  const message = "INFO\nThe history server cannot write to its claim: the volume is full. Cure: Enlarge it.\nINFO\n";
  const container = { name: "history-server", image: "spark", imageID: "", ready: false, restartCount: 1 };
  await setStatus({ containerStatuses: [{ ...container, lastState: { terminated: { exitCode: 1, message } } }] });
  expect(await line()).toMatchObject({ ...finding("error", "the volume is full"), remedy: "Enlarge it." });

  await setStatus({ conditions: [{ type: "Ready", status: "True" }] });
  expect(await line()).toMatchObject(finding("ok", "is ready"));
});
