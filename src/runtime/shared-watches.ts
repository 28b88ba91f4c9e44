import type { KubeObject } from "../kube/model/objects.ts";
import { SharedWatch } from "./shared-watch.ts";
import type { Feed, WatcherOptions, WatchSettings } from "./watcher.ts";

/** One for each path and selector, made when the first namespace joins it. */
export class SharedWatches {
  readonly #settings: WatchSettings & { signal: AbortSignal };
  readonly #watches = new Map<string, unknown>();

  constructor(settings: WatchSettings, signal: AbortSignal) {
    this.#settings = { ...settings, signal };
  }

  join<T extends KubeObject>(path: string, namespace: string, options: WatcherOptions<T>): Feed {
    const { labelSelector } = options;
    const key = `${path} ${labelSelector}`;
    if (!this.#watches.has(key)) this.#watches.set(key, new SharedWatch<T>({ ...this.#settings, path, labelSelector }));
    return (this.#watches.get(key) as SharedWatch<T>).join(namespace, options);
  }
}
