import { setTimeout as delay } from "node:timers/promises";
import type { KubeClient } from "../kube/client.ts";
import { ApiError, hasStatus } from "../kube/errors.ts";
import { parseUnmanaged } from "../kube/model/managed-fields.ts";
import type { KubeObject } from "../kube/model/objects.ts";
import { backoffMs } from "../time/backoff.ts";
import { jittered } from "./jitter.ts";
import type { Store } from "./store.ts";

const SILENCE_MARGIN_MS = 10_000;
const SHORTEST_SOUND_WATCH_MS = 1000;

type WatchEvent<T> =
  | { type: "ADDED" | "MODIFIED" | "DELETED" | "BOOKMARK"; object: T }
  | { type: "ERROR"; object: { code: number; message: string } };

export interface WatchSettings {
  client: KubeClient;
  /** The server ends each watch after this long, so a connection that stays silent any longer is dead. */
  watchSeconds: number;
  /** `isNews`: it was healthy until now. */
  onError(path: string, error: unknown, isNews: boolean): void;
}

export interface WatcherOptions<T extends KubeObject> extends WatchSettings {
  store: Store<T>;
  path: string;
  labelSelector?: string;
  fieldSelector?: string;
  /** Drops what is not worth keeping in memory. */
  trim(object: T): T;
  /** The server has taken a watch. */
  onOpen?(): void;
}

/** Keeps a store current: it lists once, then watches, and lists again only when the server has lost its place. */
export class Watcher<T extends KubeObject> {
  readonly #options: WatcherOptions<T>;
  #isHealthy = false;
  #hasListed = false;
  #refusal: ApiError | undefined;

  constructor(options: WatcherOptions<T>) {
    this.#options = options;
  }

  /** False from a failure until the server takes a watch again. */
  get isHealthy(): boolean {
    return this.#isHealthy;
  }

  get hasListed(): boolean {
    return this.#hasListed;
  }

  /** From a 403 until the server takes a watch again. */
  get refusal(): ApiError | undefined {
    return this.#refusal;
  }

  async list(): Promise<void> {
    await this.#list().catch((error: unknown) => {
      if (hasStatus(error, 403)) this.#refusal = error;
      throw error;
    });
  }

  async #list(): Promise<void> {
    const { client, store, path, labelSelector, fieldSelector } = this.#options;
    const objects: T[] = [];
    let version = "";
    for await (const { metadata, items } of client.pages<T>(path, { labelSelector, fieldSelector })) {
      for (const item of items) objects.push(this.#options.trim(item));
      version = metadata.resourceVersion;
    }
    store.replace(objects, version);
    this.#hasListed = true;
    this.#isHealthy = true;
  }

  /** Until the signal. It outlasts every failure. */
  async run(signal: AbortSignal): Promise<void> {
    let failures = 0;
    let mustList = !this.#hasListed;
    while (!signal.aborted) {
      const startMs = performance.now();
      try {
        if (mustList) await this.#list();
        mustList = false;
        await this.#watch(signal);
      } catch (error) {
        // 410: our version is too old. "Too large": it is from a future that a restored etcd has lost.
        mustList ||=
          hasStatus(error, 410) || (hasStatus(error, 504) && error.message.includes("Too large resource version"));
        if (signal.aborted) return;
        if (!hasStatus(error, 410)) this.#fail(error);
      }
      failures = performance.now() - startMs < SHORTEST_SOUND_WATCH_MS ? failures + 1 : 0;
      if (failures > 0) await delay(jittered(backoffMs(failures, 100, 5000)), undefined, { signal }).catch(() => {});
    }
  }

  #fail(error: unknown): void {
    const isNews = this.#isHealthy;
    this.#isHealthy = false;
    if (hasStatus(error, 403)) this.#refusal = error;
    this.#options.onError(this.#options.path, error, isNews);
  }

  async #watch(signal: AbortSignal): Promise<void> {
    const { client, store, path, labelSelector, fieldSelector, watchSeconds } = this.#options;
    const query = {
      watch: true,
      allowWatchBookmarks: true,
      labelSelector,
      fieldSelector,
      resourceVersion: store.version,
      timeoutSeconds: watchSeconds,
    };
    const silenceMs = watchSeconds * 1000 + Math.min(SILENCE_MARGIN_MS, watchSeconds * 1000);
    const lines = await client.lines({ method: "GET", path, query }, signal, silenceMs);
    this.#isHealthy = true;
    this.#refusal = undefined;
    this.#options.onOpen?.();
    for await (const line of lines) {
      const event: WatchEvent<T> = parseUnmanaged(line);
      if (event.type === "ERROR") throw new ApiError(event.object.code, event.object.message);
      if (event.type === "BOOKMARK") store.advance(event.object.metadata.resourceVersion);
      else store.onEvent(event.type === "DELETED" ? "deleted" : "changed", this.#options.trim(event.object));
    }
  }
}
