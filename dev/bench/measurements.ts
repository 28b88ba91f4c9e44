// Each measurement runs beside a control plane that has been started for it alone.
import type { KubeClient } from "../../src/kube/client.ts";
import { sparkSubmit } from "../spark-submit.ts";
import { checkPodCount, createApplication, inParallel, SPEC, submitBare, timeBurst } from "./burst.ts";
import { createNamespace, withOperator } from "./stage.ts";

export const BURST = 1000;
const WARM_UP = 100;
const SUBMITS_PER_WORKER = 3;

export type Figures = Record<string, number>;

async function warmBurst(
  client: KubeClient,
  submit: (namespace: string, name: string) => Promise<unknown>,
): Promise<number> {
  const [warmUp, namespace] = [await createNamespace(client), await createNamespace(client)];
  await timeBurst(client, warmUp, WARM_UP, (name) => submit(warmUp, name));
  return timeBurst(client, namespace, BURST, (name) => submit(namespace, name));
}

async function sparkSubmitRate(client: KubeClient, width: number): Promise<number> {
  const [namespace, count] = [await createNamespace(client), width * SUBMITS_PER_WORKER];
  const args = [
    "--driver-memory",
    "512m",
    "--executor-memory",
    "512m",
    "--class",
    SPEC.mainClass,
    SPEC.mainApplicationFile,
  ];
  const startMs = performance.now();
  await inParallel(count, width, () => sparkSubmit("4.3.0", namespace, args));
  const elapsedMs = performance.now() - startMs;
  await checkPodCount(client, namespace, count);
  return (count * 60_000) / elapsedMs;
}

export const MEASUREMENTS: Record<string, (client: KubeClient) => Promise<Figures>> = {
  bare: async (client) => ({ bare: await warmBurst(client, (namespace, name) => submitBare(client, namespace, name)) }),
  firesteel: (client) =>
    withOperator(async () => ({
      firesteel: await warmBurst(client, (namespace, name) => createApplication(client, namespace, name)),
    })),
  async "spark-submit"(client) {
    const rates: number[] = [];
    for (const width of [1, 2, 4]) rates.push(await sparkSubmitRate(client, width));
    return { sparkSubmit: Math.max(...rates) };
  },
};
