import { afterAll, expect, test } from "vitest";
import { SCRIPTED_IMAGE } from "../../../dev/cluster/images.ts";
import { gatherHistory } from "../../../src/setup/effects/gather-history.ts";
import { renderChart } from "../../support/helm.ts";
import { giveClaim } from "../../support/history-stores.ts";
import { client, eventually, kubectl } from "../../support/kube.ts";
import { closeNamespaces, Namespace } from "../../support/namespace.ts";

afterAll(closeNamespaces);

test("on a volume that ignores fsGroup the history server fails, and the cure that check gives mends it", async () => {
  const space = await Namespace.create();
  await giveClaim(space);
  const objects = await renderChart({ history: { claim: "event-logs", server: { namespace: space.name } } });
  const items = objects.filter(({ metadata }) => metadata.name === "firesteel-history");
  delete items.find(({ kind }) => kind === "StatefulSet").spec.template.spec.securityContext.fsGroup;
  await kubectl(["create", "-f", "-"], { apiVersion: "v1", kind: "List", items });
  const operator = objects.find(({ kind }) => kind === "Deployment");
  const finds = (expected) =>
    eventually(async () => {
      const [finding] = await gatherHistory(client, operator, space.name);
      expect(finding).toMatchObject(expected);
      return finding;
    });

  const { remedy } = await finds({
    level: "error",
    message: expect.stringMatching(/cannot write to its claim: it runs as 185:185, .* belongs to 0:0/),
  });
  const container = { name: "main", image: SCRIPTED_IMAGE.name, workingDir: "/volume" };
  const command = ["sh", "-c", remedy.replace(/.*run: /, "")];
  await space.create("pods", {
    metadata: { name: "cure" },
    spec: {
      restartPolicy: "Never",
      securityContext: { runAsUser: 0 },
      containers: [{ ...container, command, volumeMounts: [{ name: "logs", mountPath: "/volume" }] }],
      volumes: [{ name: "logs", persistentVolumeClaim: { claimName: "event-logs" } }],
    },
  });
  await space.has("pods", "cure", { status: { phase: "Succeeded" } });
  await finds({ level: "ok" });
});
