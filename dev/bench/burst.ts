// Times one burst: from the first create until every application has its driver pod and says so in status.
import { randomUUID } from "node:crypto";
import pRetry from "p-retry";
import type { Application } from "../../src/api/application.ts";
import { API_VERSION, KIND } from "../../src/api/names.ts";
import { resolveJob } from "../../src/job/resolve.ts";
import type { KubeClient } from "../../src/kube/client.ts";
import { hasStatus } from "../../src/kube/errors.ts";
import type { List } from "../../src/kube/model/objects.ts";
import { applicationPath, pathOf, pluralOf } from "../../src/kube/model/paths.ts";
import type { Manifest } from "../../src/spark/objects/objects.ts";
import { PlainError } from "../command.ts";
import { median, timeOf } from "./figures.ts";

export const IN_FLIGHT = 16;
const BURST_TIMEOUT_MS = 10 * 60_000;

export const SPEC = {
  type: "Scala",
  sparkVersion: "4.3.0",
  image: "apache/spark:4.3.0",
  mainClass: "com.example.Main",
  mainApplicationFile: "local:///opt/app/main.jar",
  sparkConf: { "spark.kubernetes.scheduler.name": "nobody" },
  driver: { cores: 1, memory: "512m" },
  executor: { instances: 1, cores: 1, memory: "512m" },
};

export async function inParallel(
  count: number,
  width: number,
  work: (index: number) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  const worker = async (): Promise<void> => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: width }, worker));
}

export function createApplication(
  client: KubeClient,
  namespace: string,
  name: string,
  more: object = {},
): Promise<Application> {
  return client.create(applicationPath(namespace), {
    apiVersion: API_VERSION,
    kind: KIND,
    metadata: { name },
    spec: { ...SPEC, ...more },
  });
}

/** An operator's writes with the same objects, but no watch, no cache, no events, and a minimal status. */
export async function submitBare(client: KubeClient, namespace: string, name: string): Promise<void> {
  const writeStatus = ({ metadata }: Application, more: object): Promise<Application> =>
    client.replace(`${applicationPath(namespace, name)}/status`, {
      apiVersion: API_VERSION,
      kind: KIND,
      metadata,
      status: {
        applicationState: { state: "SUBMITTED" },
        driverInfo: { podName: `${name}-driver` },
        submissionID: submissionId,
        ...more,
      },
    });
  const create = (manifest: Manifest): Promise<unknown> =>
    client.create(pathOf(manifest.apiVersion, pluralOf(manifest.kind), namespace), manifest);

  const submissionId = randomUUID();
  const app = await writeStatus(await createApplication(client, namespace, name), { submissionAttempts: 1 });
  const job = resolveJob(app, { defaultProperties: [] }, { submissionId, submitTimeMs: Date.now() });
  if (!job.ok) throw new PlainError(`The benchmark's spec is invalid: ${JSON.stringify(job.findings)}`);
  await Promise.all(job.submission.prerequisites.map(create));
  await create(job.submission.pod);
  await writeStatus(app, { submissionAttempts: 1, executionAttempts: 1 });
}

/** Follows a namespace's applications. `submitted(name)` resolves when status says that its driver pod exists. */
export async function followSubmissions(
  client: KubeClient,
  namespace: string,
  stop: AbortSignal,
): Promise<(name: string) => Promise<void>> {
  const path = applicationPath(namespace);
  const { resourceVersion } = (await client.get<List<unknown>>(path, { limit: 1 })).metadata;
  // A new control plane answers 429 until it has filled its cache of the kind.
  const watchFrom = (resourceVersion: string | undefined): Promise<AsyncIterable<string>> =>
    pRetry(
      () => client.lines({ method: "GET", path, query: { watch: true, resourceVersion } }, stop, BURST_TIMEOUT_MS),
      {
        retries: 5,
        shouldRetry: ({ error }) => hasStatus(error, 429),
      },
    );
  let lines = await watchFrom(resourceVersion);
  const done = new Set<string>();
  const waiting = new Map<string, () => void>();
  const ended = (async (): Promise<never> => {
    for (;;) {
      let last = "{}";
      for await (const line of lines) {
        last = line;
        if (!line.includes('"executionAttempts":1')) continue;
        const { name } = JSON.parse(line).object.metadata;
        done.add(name);
        waiting.get(name)?.();
      }
      // A busy API server may end a watch. An error has no version, and then the next starts from the present state.
      lines = await watchFrom(JSON.parse(last).object?.metadata?.resourceVersion);
    }
  })();
  ended.catch(() => {});
  return async (name) =>
    done.has(name) ? undefined : Promise.race([ended, new Promise<void>((resolve) => waiting.set(name, resolve))]);
}

export async function checkPodCount(client: KubeClient, namespace: string, count: number): Promise<void> {
  const page = await client.get<{ metadata: { remainingItemCount?: number }; items: unknown[] }>(
    pathOf("v1", "pods", namespace),
    { limit: 1 },
  );
  const found = page.items.length + (page.metadata.remainingItemCount ?? 0);
  if (found !== count) throw new PlainError(`Expected ${count} driver pods in ${namespace}, and found ${found}`);
}

/** Applications a minute. Both contenders are followed by the same watch, so both pay for it. */
export async function timeBurst(
  client: KubeClient,
  namespace: string,
  count: number,
  submit: (name: string) => Promise<unknown>,
): Promise<number> {
  const stop = new AbortController();
  const submitted = await followSubmissions(client, namespace, stop.signal);
  const startMs = performance.now();
  await inParallel(count, IN_FLIGHT, (index) => submit(`app-${index}`));
  for (let index = 0; index < count; index++) await submitted(`app-${index}`);
  const elapsedMs = performance.now() - startMs;
  stop.abort();
  await checkPodCount(client, namespace, count);
  return (count * 60_000) / elapsedMs;
}

/** The median time of one application at a time, in milliseconds. */
export async function timeSingles(
  client: KubeClient,
  namespace: string,
  count: number,
  submit: (name: string) => Promise<unknown>,
): Promise<number> {
  const stop = new AbortController();
  const submitted = await followSubmissions(client, namespace, stop.signal);
  const times: number[] = [];
  for (let index = 0; index < count; index++)
    times.push(await timeOf(() => Promise.all([submit(`one-${index}`), submitted(`one-${index}`)])));
  stop.abort();
  return median(times);
}
