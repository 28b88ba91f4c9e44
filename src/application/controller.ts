// Wires watches, caches and the queue to `reconcile`.
import type { Logger } from "pino";
import type { Application } from "../api/application.ts";
import { LABEL } from "../api/names.ts";
import type { KubeClient } from "../kube/client.ts";
import { messageOf } from "../kube/errors.ts";
import { EventRecorder } from "../kube/event-recorder.ts";
import { type KubeObject, pathOf, type Pod } from "../kube/objects.ts";
import { isDriver } from "../kube/pod-state.ts";
import { keyOf, Store } from "../runtime/store.ts";
import { Watcher, type WatcherOptions } from "../runtime/watcher.ts";
import { WorkQueue } from "../runtime/work-queue.ts";
import type { Metrics } from "../telemetry/metrics.ts";
import type { Settings } from "./facts.ts";
import { applicationPath, type Ports } from "./ports.ts";
import { reconcile } from "./reconcile.ts";
import { trimApplication, trimPod } from "./trim.ts";

const MAX_DEPARTED = 1000;

export interface ControllerOptions {
  client: KubeClient;
  log: Logger;
  metrics: Metrics;
  settings: Settings;
  workers: number;
  watchSeconds?: number;
}

function applicationKeyOf({ metadata }: Pod): string {
  return `${metadata.namespace}/${metadata.labels?.[LABEL.appName]}`;
}

export class ApplicationController {
  readonly #options: ControllerOptions;
  readonly #queue: WorkQueue;
  readonly #ports: Ports;
  readonly #watchers: Pick<Watcher<KubeObject>, "list" | "run" | "isHealthy">[];
  #isWorking = false;

  constructor(options: ControllerOptions) {
    const { client, log, metrics, settings } = options;
    this.#options = options;
    this.#queue = new WorkQueue({
      concurrency: options.workers,
      work: (key) => metrics.timePass(() => reconcile(key, this.#ports)),
      onError: (key, error) => log.error({ key, error: messageOf(error) }, "pass failed; it will be repeated"),
    });
    const recorder = new EventRecorder({
      client,
      isBusy: () => this.#queue.depth > 0,
      onDropped(error) {
        metrics.eventsDropped.inc();
        if (error) log.warn({ error: messageOf(error) }, "an event could not be written");
      },
    });
    const applications = new Store<Application>({ onChange: (app) => this.#queue.add(keyOf(app)) });
    const pods = new Store<Pod>({ groupOf: applicationKeyOf, onChange: (pod, kind) => this.#onPod(pod, kind) });
    this.#ports = { client, log, settings, recorder, applications, pods, departed: new Map() };
    const labelSelector = `${LABEL.launchedByOperator}=true,${LABEL.appName}`;
    this.#watchers = [
      this.#watcher({ store: applications, path: applicationPath(), trim: trimApplication }),
      this.#watcher({ store: pods, path: pathOf("v1", "pods"), labelSelector, trim: trimPod }),
    ];
    metrics.observe({ applications: () => applications.values(), queueDepth: () => this.#queue.depth });
  }

  get areWatchesHealthy(): boolean {
    return this.#watchers.every((watcher) => watcher.isHealthy);
  }

  get longestPassMs(): number {
    return this.#queue.longestPassMs;
  }

  /** Fills the caches, and keeps them current until the signal. A standby does this too, so that it is ready to lead. */
  async watch(signal: AbortSignal): Promise<void> {
    await Promise.all(this.#watchers.map((watcher) => watcher.list()));
    for (const watcher of this.#watchers) void watcher.run(signal);
  }

  startWorking(): void {
    this.#isWorking = true;
    this.#queue.start();
  }

  async stopWorking(): Promise<void> {
    await this.#queue.stop();
    await this.#ports.recorder.flush();
  }

  #watcher<T extends KubeObject>(
    what: Pick<WatcherOptions<T>, "store" | "path" | "labelSelector" | "trim">,
  ): Watcher<T> {
    const { client, log, watchSeconds } = this.#options;
    const onError = (error: unknown): void =>
      log.warn({ path: what.path, error: messageOf(error) }, "watch broke; reconnecting");
    return new Watcher({ ...what, client, watchSeconds, onError });
  }

  #onPod(pod: Pod, kind: "changed" | "deleted"): void {
    const key = applicationKeyOf(pod);
    const { departed } = this.#ports;
    // Spark deletes a failed executor at once, often before a pass has seen why it failed.
    if (kind === "deleted" && !isDriver(pod) && this.#isWorking)
      departed.set(key, [...(departed.get(key) ?? []).slice(-MAX_DEPARTED), pod]);
    this.#queue.add(key);
  }
}
