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
// So that a network that keeps cutting watches does not keep us listing.
const RELIST_EVERY_MS = 20_000;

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

export type Sink<T extends KubeObject> = Pick<Store<T>, "version" | "expectList" | "replace" | "advance" | "onEvent">;

export interface WatcherOptions<T extends KubeObject> extends WatchSettings {
  store: Sink<T>;
  path: string;
  labelSelector?: string;
  fieldSelector?: string;
  /** Drops what is not worth keeping in memory. */
  trim(object: T): T;
  /** The server has taken a watch. */
  onOpen?(): void;
}

/** What keeps a store current. */
export type Feed = Pick<Watcher<KubeObject>, "hasListed" | "isHealthy" | "refusal" | "list" | "run">;

/**
 * Keeps a store current: it lists, then watches. It lists again when the server has lost its place, and after a watch
 * that did not end on time. etcd may then have been restored, and the server would take our version without a word.
 */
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
    this.#isHealthy = true;
  }

  async #list(): Promise<void> {
    const { client, store, path, labelSelector, fieldSelector } = this.#options;
    const objects: T[] = [];
    let version = "";
    store.expectList();
    for await (const { metadata, items } of client.pages<T>(path, { labelSelector, fieldSelector })) {
      for (const item of items) objects.push(this.#options.trim(item));
      version = metadata.resourceVersion;
    }
    store.replace(objects, version);
    this.#hasListed = true;
  }

  /** Until the signal. It outlasts every failure. */
  async run(signal: AbortSignal): Promise<void> {
    const { watchSeconds } = this.#options;
    let failures = 0;
    let listAtMs = this.#hasListed ? Infinity : 0;
    let relistedMs = -Infinity;
    while (!signal.aborted) {
      const startMs = performance.now();
      let isUnbroken = false;
      try {
        if (listAtMs <= startMs) {
          const isFirst = !this.#hasListed;
          await this.#list();
          [listAtMs, relistedMs] = [Infinity, isFirst ? relistedMs : performance.now()];
        }
        isUnbroken = await this.#watch(signal, Math.min(watchSeconds, Math.ceil((listAtMs - startMs) / 1000)));
      } catch (error) {
        // 410: our version is too old. "Too large": it is from a future that a restored etcd has lost.
        if (hasStatus(error, 410) || (hasStatus(error, 504) && error.message.includes("Too large resource version")))
          listAtMs = 0;
        if (signal.aborted) return;
        if (!hasStatus(error, 410)) this.#fail(error);
      }
      if (!isUnbroken) listAtMs = Math.min(listAtMs, relistedMs + RELIST_EVERY_MS);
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

  /** Whether it ended when it was meant to. */
  async #watch(signal: AbortSignal, watchSeconds: number): Promise<boolean> {
    const { client, store, path, labelSelector, fieldSelector } = this.#options;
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
    const endMs = performance.now() + watchSeconds * 1000;
    for await (const line of lines) {
      const event: WatchEvent<T> = parseUnmanaged(line);
      if (event.type === "ERROR") throw new ApiError(event.object.code, event.object.message);
      if (event.type === "BOOKMARK") store.advance(event.object.metadata.resourceVersion);
      else store.onEvent(event.type === "DELETED" ? "deleted" : "changed", this.#options.trim(event.object));
    }
    const lateMs = performance.now() - endMs;
    return lateMs > -Math.min(1000, watchSeconds * 500) && lateMs < SILENCE_MARGIN_MS;
  }
}
