// Whole lives of applications, with the statuses that a kubelet would write and the executor that Spark would add.
import { EventEmitter, once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import type { Application } from "../../src/api/application.ts";
import { toSeconds } from "../../src/api/conditions.ts";
import { LABEL, SPARK_CONTAINER } from "../../src/api/names.ts";
import type { KubeClient } from "../../src/kube/client.ts";
import type { Pod } from "../../src/kube/model/objects.ts";
import { applicationPath, pathOf, podPath } from "../../src/kube/model/paths.ts";
import { sparkContainerName } from "../../src/kube/model/pod-state.ts";
import { Store } from "../../src/runtime/store.ts";
import { Watcher } from "../../src/runtime/watcher.ts";
import { createApplication, IN_FLIGHT, inParallel } from "./burst.ts";
import { type Figures, median } from "./figures.ts";
import { createNamespace, untilQuiet, withOperator, WRITES } from "./stage.ts";

const LIVES = 500;
const SOAK_MINUTES = 30;
const SOAK_LIVES_A_SECOND = 3;

export function report(client: KubeClient, pod: Pod, phase: "Running" | "Succeeded"): Promise<Pod> {
  const now = toSeconds(Date.now());
  const state =
    phase === "Running"
      ? { running: { startedAt: now } }
      : { terminated: { exitCode: 0, reason: "Completed", startedAt: now, finishedAt: now } };
  const conditions = ["Initialized", "Ready", "ContainersReady", "PodScheduled"].map((type) => ({
    type,
    status: "True",
    lastTransitionTime: now,
  }));
  const containerStatuses = [
    {
      name: sparkContainerName(pod),
      image: "apache/spark:4.3.0",
      imageID: "",
      ready: phase === "Running",
      restartCount: 0,
      state,
    },
  ];
  return client.patch(`${podPath(pod.metadata)}/status`, {
    status: { phase, startTime: now, conditions, containerStatuses },
  });
}

function addExecutor(client: KubeClient, { metadata: { name, namespace, uid, labels } }: Pod): Promise<Pod> {
  return client.create(pathOf("v1", "pods", namespace), {
    metadata: {
      name: `${name}-exec-1`,
      labels: { ...labels, [LABEL.role]: "executor" },
      ownerReferences: [{ apiVersion: "v1", kind: "Pod", name, uid }],
    },
    spec: {
      schedulerName: "nobody",
      restartPolicy: "Never",
      containers: [{ name: SPARK_CONTAINER.executor, image: "apache/spark:4.3.0" }],
    },
  });
}

/** Returns the function that takes one application to COMPLETED, waiting for the operator at each stage. */
export async function startLives(client: KubeClient, namespace: string): Promise<(name: string) => Promise<void>> {
  const changes = new EventEmitter().setMaxListeners(0);
  const store = new Store<Application>({ onChange: ({ metadata }) => changes.emit(metadata.name) });
  const watcher = new Watcher({
    client,
    store,
    path: applicationPath(namespace),
    watchSeconds: 600,
    trim: (app) => app,
    onError: (_, error) => console.error(error),
  });
  await watcher.list();
  void watcher.run(new AbortController().signal);
  return async (name) => {
    const until = async (holds: (status: Application["status"]) => unknown): Promise<void> => {
      while (!holds(store.get(`${namespace}/${name}`)?.status)) await once(changes, name);
    };
    await createApplication(client, namespace, name);
    await until((status) => status?.executionAttempts);
    const driver = await report(client, await client.get(podPath({ namespace, name: `${name}-driver` })), "Running");
    await until((status) => status?.driverInfo.webUIServiceName);
    const executor = await addExecutor(client, driver);
    await until((status) => status?.executorState);
    await report(client, executor, "Running");
    await until((status) => status?.executorState?.[executor.metadata.name] === "RUNNING");
    await client.delete(podPath(executor.metadata));
    await report(client, driver, "Succeeded");
    await until((status) => status?.applicationState.state === "COMPLETED");
  };
}

export function measureLives(client: KubeClient): Promise<Figures> {
  return withOperator(async (operator) => {
    const namespace = await createNamespace(client);
    const live = await startLives(client, namespace);
    const batch = async (prefix: string): Promise<void> => {
      await inParallel(LIVES, IN_FLIGHT, (index) =>
        live(`${prefix}-${index}`).then(() => client.delete(applicationPath(namespace, `${prefix}-${index}`))),
      );
      await untilQuiet(operator);
    };
    await batch("warm");
    const [cpuBefore, writesBefore] = [operator.cpuSeconds(), await operator.metric(WRITES)];
    await batch("app");
    const [lifeCpuMs, lifeWrites] = [
      ((operator.cpuSeconds() - cpuBefore) * 1000) / LIVES,
      ((await operator.metric(WRITES)) - writesBefore) / LIVES,
    ];

    await live("kept");
    const kept = [
      applicationPath(namespace, "kept"),
      podPath({ namespace, name: "kept-driver" }),
      `${pathOf("v1", "configmaps", namespace)}?labelSelector=${LABEL.appName}=kept`,
    ];
    const texts = await Promise.all(kept.map((path) => client.text({ method: "GET", path })));
    return { lifeCpuMs, lifeWrites, keptKilobytes: texts.join("").length / 1000 };
  });
}

/** Compares the second sixth of the time with the last, as the first is the warm-up. */
export function soak(client: KubeClient): Promise<Figures> {
  return withOperator(async (operator) => {
    const namespace = await createNamespace(client);
    const live = await startLives(client, namespace);
    const gauges = {
      Megabytes: async () => operator.megabytes(),
      Handles: () => operator.metric(/^process_open_fds/),
      Timers: () => operator.metric(/^nodejs_active_resources\{type="Timeout"/),
    };
    const readings = Object.entries(gauges).map(([name, read]) => ({ name, read, values: [] as number[] }));
    const [startMs, lives] = [Date.now(), [] as Promise<unknown>[]];
    for (let second = 0; second < SOAK_MINUTES * 60; second++) {
      for (let count = 0; count < SOAK_LIVES_A_SECOND; count++) {
        const name = `app-${lives.length}`;
        lives.push(
          live(name)
            .then(() => client.patch(applicationPath(namespace, name), { spec: { timeToLiveSeconds: 60 } }))
            .then(() => {}),
        );
      }
      for (const { read, values } of second % 10 === 0 ? readings : []) values.push(await read());
      await delay(Math.max(0, startMs + (second + 1) * 1000 - Date.now()));
    }
    await Promise.all(lives);
    const sixth = (values: number[], index: number): number =>
      median(values.slice((index * values.length) / 6, ((index + 1) * values.length) / 6));
    return Object.fromEntries(
      readings.flatMap(({ name, values }) => [
        [`early${name}`, sixth(values, 1)],
        [`late${name}`, sixth(values, 5)],
      ]),
    );
  });
}
