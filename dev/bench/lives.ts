// Whole lives of applications, with the statuses that a kubelet would write and the executor that Spark would add.
import { EventEmitter, once } from "node:events";
import type { Application } from "../../src/api/application.ts";
import { toSeconds } from "../../src/api/conditions.ts";
import { LABEL, SPARK_CONTAINER } from "../../src/api/names.ts";
import type { KubeClient } from "../../src/kube/client.ts";
import type { Pod } from "../../src/kube/model/objects.ts";
import { applicationPath, pathOf, podPath } from "../../src/kube/model/paths.ts";
import { sparkContainerName } from "../../src/kube/model/pod-state.ts";
import type { Store } from "../../src/runtime/store.ts";
import { PlainError } from "../command.ts";
import { createApplication, IN_FLIGHT, inParallel } from "./burst.ts";
import type { Figures } from "./figures.ts";
import { createNamespace, follow, untilQuiet, withOperator, WRITES } from "./stage.ts";

const LIVES = 500;
const STAGE_TIMEOUT_MS = 60_000;

export function report(
  client: KubeClient,
  pod: Pod,
  phase: "Running" | "Succeeded" | "Failed",
  atMs = Date.now(),
): Promise<Pod> {
  const now = toSeconds(atMs);
  const exit = phase === "Failed" ? { exitCode: 1, reason: "Error" } : { exitCode: 0, reason: "Completed" };
  const state =
    phase === "Running"
      ? { running: { startedAt: now } }
      : { terminated: { ...exit, startedAt: now, finishedAt: now } };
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

export function addExecutor(
  client: KubeClient,
  { metadata: { name, namespace, uid, labels } }: Pod,
  attempt: number,
): Promise<Pod> {
  return client.create(pathOf("v1", "pods", namespace), {
    metadata: {
      name: `${name}-${attempt}-exec-1`,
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

/** The stages of a life in one namespace. Each waits until the operator has taken it in. */
export class Lives {
  readonly client: KubeClient;
  readonly namespace: string;
  readonly #changes = new EventEmitter().setMaxListeners(0);
  readonly #stop = new AbortController();
  #store: Store<Application> | undefined;

  private constructor(client: KubeClient, namespace: string) {
    this.client = client;
    this.namespace = namespace;
  }

  static async start(client: KubeClient, namespace: string): Promise<Lives> {
    const lives = new Lives(client, namespace);
    const onChange = ({ metadata }: Application): unknown => lives.#changes.emit(metadata.name);
    lives.#store = await follow(client, applicationPath(namespace), onChange, lives.#stop.signal);
    return lives;
  }

  stop(): void {
    this.#stop.abort();
  }

  async until(name: string, holds: (status: Application["status"]) => unknown): Promise<void> {
    const status = (): Application["status"] => this.#store?.get(`${this.namespace}/${name}`)?.status;
    const signal = AbortSignal.timeout(STAGE_TIMEOUT_MS);
    while (!holds(status())) {
      await once(this.#changes, name, { signal }).catch(() => {
        const last = JSON.stringify(status());
        throw new PlainError(`${name} did not get to its next stage in ${STAGE_TIMEOUT_MS / 1000} s: ${last}`);
      });
    }
  }

  reaches(name: string, state: string): Promise<void> {
    return this.until(name, (status) => status?.applicationState?.state === state);
  }

  /** Until an attempt's driver and its executor run. */
  async run(name: string, attempt = 1): Promise<{ driver: Pod; executor: Pod }> {
    const { client, namespace } = this;
    await this.until(name, (status) => status?.executionAttempts === attempt);
    const driver = await report(client, await client.get(podPath({ namespace, name: `${name}-driver` })), "Running");
    await this.until(name, (status) => status?.driverInfo.webUIServiceName);
    const executor = await addExecutor(client, driver, attempt);
    await this.until(name, (status) => status?.executorState?.[executor.metadata.name]);
    await report(client, executor, "Running");
    await this.until(name, (status) => status?.executorState?.[executor.metadata.name] === "RUNNING");
    return { driver, executor };
  }

  async succeed(name: string, attempt = 1): Promise<void> {
    const { driver, executor } = await this.run(name, attempt);
    await this.client.delete(podPath(executor.metadata));
    await report(this.client, driver, "Succeeded");
    await this.reaches(name, "COMPLETED");
  }

  /** From its creation to COMPLETED. */
  async live(name: string): Promise<void> {
    await createApplication(this.client, this.namespace, name);
    await this.succeed(name);
  }
}

export function measureLives(client: KubeClient): Promise<Figures> {
  return withOperator(async (operator) => {
    const namespace = await createNamespace(client);
    const lives = await Lives.start(client, namespace);
    const batch = async (prefix: string): Promise<void> => {
      await inParallel(LIVES, IN_FLIGHT, (index) =>
        lives.live(`${prefix}-${index}`).then(() => client.delete(applicationPath(namespace, `${prefix}-${index}`))),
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

    await lives.live("kept");
    const kept = [
      applicationPath(namespace, "kept"),
      podPath({ namespace, name: "kept-driver" }),
      `${pathOf("v1", "configmaps", namespace)}?labelSelector=${LABEL.appName}=kept`,
    ];
    const texts = await Promise.all(kept.map((path) => client.text({ method: "GET", path })));
    return { lifeCpuMs, lifeWrites, keptKilobytes: texts.join("").length / 1000 };
  });
}
