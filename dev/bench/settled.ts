// An operator that holds 20,000 finished applications and their pods.
import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import type { Application } from "../../src/api/application.ts";
import { LABEL } from "../../src/api/names.ts";
import { APPLICATION } from "../../src/api/resources.ts";
import type { KubeClient } from "../../src/kube/client.ts";
import { listWhere } from "../../src/kube/list.ts";
import type { Pod } from "../../src/kube/model/objects.ts";
import { applicationPath, pathOf, podPath } from "../../src/kube/model/paths.ts";
import { writeStatus } from "../../src/kube/status.ts";
import { waitUntil } from "../processes.ts";
import { checkPodCount, createApplication, IN_FLIGHT, inParallel, timeSingles } from "./burst.ts";
import { type Figures, timeOf } from "./figures.ts";
import { Lives, report } from "./lives.ts";
import { createNamespace, REQUESTS, startOperator, startStandby, tell, untilQuiet, withOperator } from "./stage.ts";

const SETTLED = 20_000;
const ROUNDS = 3;
// Longer than a watch lasts.
const REST_MS = 65_000;

/** Copies of one application that the operator really took to its end, each with ids of its own. */
async function populate(client: KubeClient, namespace: string): Promise<void> {
  await withOperator(async (operator) => {
    const lives = await Lives.start(client, namespace);
    await lives.live("model");
    lives.stop();
    await untilQuiet(operator);
  });
  const model = await client.get<Application>(applicationPath(namespace, "model"));
  const modelPod = await client.get<Pod>(podPath({ namespace, name: "model-driver" }));
  const modelId = model.status?.submissionID ?? "";
  await inParallel(SETTLED - 1, IN_FLIGHT, async (index) => {
    const [app, id] = [await createApplication(client, namespace, `app-${index}`), randomUUID()];
    const copy = <T>(value: T): T =>
      JSON.parse(
        JSON.stringify(value)
          .replaceAll("model", app.metadata.name)
          .replaceAll(model.metadata.uid, app.metadata.uid)
          .replaceAll(modelId, id)
          .replaceAll(modelId.replaceAll("-", ""), id.replaceAll("-", "")),
      );
    const { name, labels, ownerReferences } = modelPod.metadata;
    const pod = await client.create<Pod>(
      pathOf("v1", "pods", namespace),
      copy({ metadata: { name, labels, ownerReferences }, spec: modelPod.spec }),
    );
    const status = JSON.parse(JSON.stringify(copy(model.status)).replaceAll(modelPod.metadata.uid, pod.metadata.uid));
    await Promise.all([report(client, pod, "Succeeded"), writeStatus(client, APPLICATION, app, status)]);
    if (index % (SETTLED / 10) === 0) tell(`${index} of ${SETTLED} applications are stored`);
  });
}

export async function measureSettled(client: KubeClient): Promise<Figures> {
  const namespace = await createNamespace(client);
  await populate(client, namespace);
  await checkPodCount(client, namespace, SETTLED);
  const paths = [applicationPath(namespace), pathOf("v1", "pods", namespace)];
  const versions = async (): Promise<string[]> => {
    const lists = await Promise.all(paths.map((path) => listWhere<Pod>(client, path)));
    return lists.flat().map(({ metadata }) => metadata.resourceVersion);
  };
  const before = new Set(await versions());
  const figures: Record<string, number[]> = {};
  const note = (name: string, value: number): void => {
    (figures[name] ??= []).push(value);
    tell(`${name} is ${Math.round(value)}`);
  };
  // An application that waits for its pod is looked into now and then, so the operator would not be at rest.
  const empty = async (name: string): Promise<void> => {
    await client.delete(applicationPath(name));
    await waitUntil("its pod to go", async () => (await listWhere(client, pathOf("v1", "pods", name))).length === 0);
  };
  const serveOne = async (namespaceOfOne: string): Promise<unknown> =>
    timeSingles(client, namespaceOfOne, 1, (name) => createApplication(client, namespaceOfOne, name));

  for (let round = 0; round < ROUNDS; round++) {
    const [first, second] = [await createNamespace(client), await createNamespace(client)];
    note(
      "listMs",
      await timeOf(() =>
        Promise.all([
          listWhere(client, applicationPath()),
          listWhere(client, pathOf("v1", "pods"), { labelSelector: LABEL.appName }),
        ]),
      ),
    );
    const leader = startOperator();
    note("restartMs", await timeOf(() => serveOne(first)));
    await empty(first);
    await untilQuiet(leader);
    note("settledPeakMegabytes", leader.megabytes("VmHWM"));
    const requests = await leader.metric(REQUESTS);
    const [standby] = await Promise.all([startStandby(), delay(REST_MS)]);
    note("restRequests", (await leader.metric(REQUESTS)) - requests);
    note("settledMegabytes", leader.megabytes());

    note("failoverMs", await timeOf(() => leader.stop().then(() => serveOne(second))));
    await empty(second);
    await untilQuiet(standby);
    await standby.stop();
  }
  note("settledWrites", before.size - (await versions()).filter((version) => before.has(version)).length);
  return figures;
}
