import type { Application } from "../api/application.ts";
import { LABEL } from "../api/names.ts";
import { pathOf, type Pod } from "../kube/objects.ts";
import { isDriver } from "../kube/pod-state.ts";
import { keyOf, Store } from "../runtime/store.ts";
import { Watcher, type WatchSettings } from "../runtime/watcher.ts";
import { applicationPath } from "./ports.ts";
import { trimApplication, trimPod } from "./trim.ts";

const MAX_DEPARTED = 1000;

export interface ScopeOptions extends WatchSettings {
  /** Undefined for all namespaces. */
  namespace: string | undefined;
  enqueue(key: string): void;
  /** False on a standby, where nothing would ever take departed executors in. */
  isWorking(): boolean;
}

function applicationKeyOf({ metadata }: Pod): string {
  return `${metadata.namespace}/${metadata.labels?.[LABEL.appName]}`;
}

/** The watches and caches of one namespace, or of all. */
export class Scope {
  readonly applications: Store<Application>;
  readonly pods: Store<Pod>;
  readonly departed = new Map<string, Pod[]>();
  readonly #options: ScopeOptions;
  readonly #watchers: [Watcher<Application>, Watcher<Pod>];
  readonly #stop = new AbortController();

  constructor(options: ScopeOptions) {
    const { namespace } = options;
    this.#options = options;
    this.applications = new Store({ onChange: (app) => options.enqueue(keyOf(app)) });
    this.pods = new Store({ groupOf: applicationKeyOf, onChange: (pod, kind) => this.#onPod(pod, kind) });
    const labelSelector = `${LABEL.launchedByOperator}=true,${LABEL.appName}`;
    this.#watchers = [
      new Watcher({ ...options, store: this.applications, path: applicationPath(namespace), trim: trimApplication }),
      new Watcher({
        ...options,
        store: this.pods,
        path: pathOf("v1", "pods", namespace),
        labelSelector,
        trim: trimPod,
      }),
    ];
  }

  /** Until both caches have been filled, a pass would take what it lacks for absent. */
  get isFilled(): boolean {
    return this.#watchers.every((watcher) => watcher.hasListed);
  }

  get isHealthy(): boolean {
    return this.#watchers.every((watcher) => watcher.isHealthy);
  }

  /** Fails if the API server refuses. `run` without it keeps trying instead. */
  async fill(): Promise<void> {
    await Promise.all(this.#watchers.map((watcher) => watcher.list()));
  }

  run(signal: AbortSignal): void {
    signal.addEventListener("abort", () => this.stop(), { signal: this.#stop.signal });
    for (const watcher of this.#watchers) void watcher.run(this.#stop.signal);
  }

  stop(): void {
    this.#stop.abort();
  }

  #onPod(pod: Pod, kind: "changed" | "deleted"): void {
    const key = applicationKeyOf(pod);
    // Spark deletes a failed executor at once, often before a pass has seen why it failed.
    if (kind === "deleted" && !isDriver(pod) && this.#options.isWorking()) {
      this.departed.set(key, [...(this.departed.get(key) ?? []).slice(-MAX_DEPARTED), pod]);
    }
    this.#options.enqueue(key);
  }
}
