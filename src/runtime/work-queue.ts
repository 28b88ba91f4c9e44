import { backoffMs } from "../time/backoff.ts";
import { jittered } from "./jitter.ts";

const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 30_000;
// setTimeout overflows beyond 24 days. A pass that comes early just asks again.
const MAX_TIMER_MS = 24 * 60 * 60 * 1000;

export interface WorkQueueOptions {
  concurrency: number;
  /** One pass over a key. It may return when, in epoch milliseconds, to come again. */
  work(key: string): Promise<number | undefined>;
  onError(key: string, error: unknown): void;
}

/**
 * A queue of "namespace/name" keys. One key is never in two passes at once, and changes that arrive meanwhile
 * merge into one more pass. Namespaces take turns, so that a flood in one does not starve another.
 */
export class WorkQueue {
  readonly #options: WorkQueueOptions;
  readonly #waiting = new Map<string, Set<string>>();
  readonly #active = new Map<string, { startMs: number; done: Promise<void>; isStale: boolean }>();
  readonly #timers = new Map<string, NodeJS.Timeout>();
  readonly #failures = new Map<string, number>();
  #depth = 0;
  #isRunning = false;

  constructor(options: WorkQueueOptions) {
    this.#options = options;
  }

  get depth(): number {
    return this.#depth;
  }

  get longestPassMs(): number {
    const oldest = this.#active.values().next().value;
    return oldest ? performance.now() - oldest.startMs : 0;
  }

  add(key: string): void {
    const active = this.#active.get(key);
    if (active) {
      active.isStale = true;
      return;
    }
    const namespace = key.slice(0, key.indexOf("/"));
    const keys = this.#waiting.get(namespace) ?? new Set();
    if (!keys.has(key)) this.#depth++;
    this.#waiting.set(namespace, keys.add(key));
    this.#fill();
  }

  /** Keys collect until this is called. */
  start(): void {
    this.#isRunning = true;
    this.#fill();
  }

  /** Starts no more passes, and waits for those under way. */
  async stop(): Promise<void> {
    this.#isRunning = false;
    await Promise.all([...this.#active.values()].map(({ done }) => done));
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#timers.clear();
  }

  #take(): string | undefined {
    for (const [namespace, keys] of this.#waiting) {
      for (const key of keys) {
        keys.delete(key);
        this.#depth--;
        this.#waiting.delete(namespace);
        if (keys.size > 0) this.#waiting.set(namespace, keys);
        return key;
      }
    }
    return undefined;
  }

  #fill(): void {
    while (this.#isRunning && this.#active.size < this.#options.concurrency) {
      const key = this.#take();
      if (key === undefined) return;
      // Deferred, so that the key counts as active before its pass can add it again. By a whole turn, or the
      // thousands of idle passes after a start would hold up every answer, probe and renewal of the Lease.
      const done = new Promise((resolve) => setImmediate(resolve)).then(() => this.#pass(key));
      this.#active.set(key, { startMs: performance.now(), done, isStale: false });
    }
  }

  async #pass(key: string): Promise<void> {
    clearTimeout(this.#timers.get(key));
    this.#timers.delete(key);
    try {
      const wakeAtMs = await this.#options.work(key);
      this.#failures.delete(key);
      if (wakeAtMs !== undefined) this.#addAfter(key, wakeAtMs - Date.now());
    } catch (error) {
      const failures = (this.#failures.get(key) ?? 0) + 1;
      this.#failures.set(key, failures);
      this.#addAfter(key, jittered(backoffMs(failures, FIRST_RETRY_MS, MAX_RETRY_MS)));
      this.#options.onError(key, error);
    }
    const isStale = this.#active.get(key)?.isStale;
    this.#active.delete(key);
    if (isStale) this.add(key);
    this.#fill();
  }

  #addAfter(key: string, delayMs: number): void {
    this.#timers.set(
      key,
      setTimeout(() => this.add(key), Math.min(Math.max(delayMs, 1), MAX_TIMER_MS)),
    );
  }
}
