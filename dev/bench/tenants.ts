// What one namespace's trouble, or many namespaces and schedules, cost the others.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { toSeconds } from "../../src/api/conditions.ts";
import { API_VERSION } from "../../src/api/names.ts";
import { SCHEDULE } from "../../src/api/resources.ts";
import type { KubeClient } from "../../src/kube/client.ts";
import { ConnectionError } from "../../src/kube/errors.ts";
import type { Pod } from "../../src/kube/model/objects.ts";
import { pathOf, podPath, resourcePath } from "../../src/kube/model/paths.ts";
import { PlainError } from "../command.ts";
import { NODE_IP } from "../node/layout.ts";
import { KUBECONFIG, STATE_DIR } from "../paths.ts";
import { waitUntil } from "../processes.ts";
import {
  checkPodCount,
  createApplication,
  followSubmissions,
  IN_FLIGHT,
  inParallel,
  SPEC,
  timeBurst,
  timeSingles,
} from "./burst.ts";
import type { Figures } from "./figures.ts";
import { addExecutor, report } from "./lives.ts";
import { createNamespace, REQUESTS, type RunningOperator, tell, untilQuiet, withOperator } from "./stage.ts";

const HANGING_JOBS = 40;
const HANGING_NAMESPACES = 10;
const SCHEDULES = 1000;
const WARM_UP = 100;
const NAMESPACES = 200;
const REST_SECONDS = 20;
const RBAC = "rbac.authorization.k8s.io";

async function createNamespaces(client: KubeClient, count: number): Promise<string[]> {
  const names: string[] = [];
  await inParallel(count, IN_FLIGHT, async () => names.push(await createNamespace(client)));
  return names;
}

/** For the pods of these namespaces: it takes each connection, and never answers. */
async function addHangingWebhook(client: KubeClient, namespaces: string[]): Promise<void> {
  const server = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, NODE_IP);
  await once(server, "listening");
  const webhook = {
    name: "hanging.firesteel.test",
    clientConfig: { url: `https://${NODE_IP}:${(server.address() as AddressInfo).port}` },
    rules: [{ apiGroups: [""], apiVersions: ["v1"], operations: ["CREATE"], resources: ["pods"] }],
    namespaceSelector: {
      matchExpressions: [{ key: "kubernetes.io/metadata.name", operator: "In", values: namespaces }],
    },
    admissionReviewVersions: ["v1"],
    sideEffects: "None",
  };
  const configuration = { metadata: { name: "hanging" }, webhooks: [webhook] };
  await client.create(pathOf("admissionregistration.k8s.io/v1", "mutatingwebhookconfigurations"), configuration);
  const body = { metadata: { name: "probe" }, spec: { containers: [{ name: "main", image: "none" }] } };
  const probe = {
    path: pathOf("v1", "pods", namespaces[0]),
    query: { dryRun: "All" },
    body,
    timeoutMs: 2000,
    retries: 0,
  };
  await waitUntil("the webhook to hang", () =>
    client.text({ method: "POST", ...probe }).then(
      () => false,
      (error: unknown) => error instanceof ConnectionError,
    ),
  );
}

/** The job comes just after the others' jobs, while none of their requests has been waiting for long. */
export function measureHanging(client: KubeClient): Promise<Figures> {
  return withOperator(async () => {
    const [healthy = "", ...hanging] = await createNamespaces(client, 1 + HANGING_NAMESPACES);
    await addHangingWebhook(client, hanging);
    const timeBeside = async (namespaces: string[], name: string): Promise<number> => {
      await inParallel(namespaces.length * HANGING_JOBS, IN_FLIGHT, (index) =>
        createApplication(client, namespaces[index % namespaces.length] ?? "", `app-${index}`),
      );
      const stop = new AbortController();
      const submitted = await followSubmissions(client, healthy, stop.signal);
      const startMs = performance.now();
      await Promise.all([createApplication(client, healthy, name), submitted(name)]);
      stop.abort();
      return performance.now() - startMs;
    };
    await timeSingles(client, healthy, 10, (name) => createApplication(client, healthy, name));
    const figures = {
      besideOneHangingMs: await timeBeside(hanging.slice(0, 1), "beside-one"),
      besideManyHangingMs: await timeBeside(hanging.slice(1), "beside-many"),
    };
    for (const namespace of hanging) await checkPodCount(client, namespace, 0);
    return figures;
  });
}

/** From their due time until each run has its driver. Forbid is the policy that has the most to check. */
async function timeSchedules(
  client: KubeClient,
  operator: RunningOperator,
  namespace: string,
  count: number,
): Promise<number> {
  const spec = { schedule: "@every 24h", concurrencyPolicy: "Forbid", template: SPEC };
  const kind = { apiVersion: API_VERSION, kind: SCHEDULE.kind };
  const startMs = Date.now();
  await inParallel(count, IN_FLIGHT, (index) =>
    client.create(resourcePath(SCHEDULE, namespace), { ...kind, metadata: { name: `every-${index}` }, spec }),
  );
  await untilQuiet(operator);
  // Moving them takes less time than making them did.
  const dueMs = Date.parse(toSeconds(2 * Date.now() - startMs + 3000));
  const status = { nextRun: toSeconds(dueMs) };
  await inParallel(count, IN_FLIGHT, (index) =>
    client.patch(`${resourcePath(SCHEDULE, namespace, `every-${index}`)}/status`, { status }),
  );
  const stop = new AbortController();
  const submitted = await followSubmissions(client, namespace, stop.signal);
  if (Date.now() >= dueMs) throw new PlainError("The schedules fell due before all of them had been set");
  for (let index = 0; index < count; index++) await submitted(`every-${index}-${dueMs / 1000}`);
  stop.abort();
  return Date.now() - dueMs;
}

/** The schedules fall due beside the plain applications, which every list of runs has to read. */
export function measureSchedules(client: KubeClient): Promise<Figures> {
  return withOperator(async (operator) => {
    const timeBoth = async (count: number): Promise<Figures> => {
      const namespace = await createNamespace(client);
      await untilQuiet(operator);
      const rate = await timeBurst(client, namespace, count, (name) => createApplication(client, namespace, name));
      await untilQuiet(operator);
      const scheduledMs = await timeSchedules(client, operator, namespace, count);
      await checkPodCount(client, namespace, 2 * count);
      return { unscheduledMs: (count * 60_000) / rate, scheduledMs };
    };
    await timeBoth(WARM_UP);
    return timeBoth(SCHEDULES);
  });
}

/** A kubeconfig of a user who has rights in these namespaces alone. */
async function confinedTo(client: KubeClient, namespaces: string[]): Promise<string> {
  const [metadata, rules] = [{ name: "confined" }, [{ apiGroups: ["*"], resources: ["*"], verbs: ["*"] }]];
  await client.create(pathOf(`${RBAC}/v1`, "clusterroles"), { metadata, rules });
  const binding = {
    metadata,
    roleRef: { apiGroup: RBAC, kind: "ClusterRole", ...metadata },
    subjects: [{ apiGroup: RBAC, kind: "User", ...metadata }],
  };
  for (const namespace of namespaces) await client.create(pathOf(`${RBAC}/v1`, "rolebindings", namespace), binding);
  const [config, file] = [JSON.parse(readFileSync(KUBECONFIG, "utf8")), join(STATE_DIR, "confined.kubeconfig")];
  config.users[0].user.as = metadata.name;
  writeFileSync(file, JSON.stringify(config), { mode: 0o600 });
  return file;
}

export async function measureNamespaces(client: KubeClient): Promise<Figures> {
  const namespaces = await createNamespaces(client, NAMESPACES);
  // So long ago that the operator no longer reads their logs.
  const startedMs = Date.now() - 3_600_000;
  await withOperator(async (operator) => {
    await inParallel(NAMESPACES, IN_FLIGHT, async (index) => {
      const namespace = namespaces[index] ?? "";
      await createApplication(client, namespace, "app");
      const path = podPath({ namespace, name: "app-driver" });
      await waitUntil("a driver", async () => (await client.find(path)) !== undefined);
      const driver = await client.get<Pod>(path);
      for (const pod of [await addExecutor(client, driver, 1), driver]) await report(client, pod, "Running", startedMs);
    });
    await untilQuiet(operator);
  });
  const atRest = (who: string, flags: string[]): Promise<Figures> =>
    withOperator(
      async (operator) => {
        tell(`the operator serves ${NAMESPACES} namespaces, with ${who} rights`);
        await delay(REST_SECONDS * 1000);
        const before = await operator.metric(REQUESTS);
        await delay(REST_SECONDS * 1000);
        if ((await operator.metric(/^firesteel_applications\{state="RUNNING"/)) !== NAMESPACES)
          throw new PlainError("The operator does not see a running job in each namespace");
        return {
          [`${who}RequestsASecond`]: ((await operator.metric(REQUESTS)) - before) / REST_SECONDS,
          [`${who}Handles`]: await operator.metric(/^process_open_fds /),
          [`${who}Megabytes`]: operator.megabytes(),
        };
      },
      [`--namespaces=${namespaces.join()}`, ...flags],
    );
  const confined = `--kubeconfig=${await confinedTo(client, [...namespaces, "default"])}`;
  return { ...(await atRest("cluster", [])), ...(await atRest("role", [confined])) };
}
