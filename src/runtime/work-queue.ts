import { backoffMs } from "../time/backoff.ts";
import { jittered } from "./jitter.ts";

const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 30_000;
// setTimeout overflows beyond 24 days. A pass that comes early just asks again.
const MAX_TIMER_MS = 24 * 60 * 60 * 1000;
// A pass that takes longer is waiting for something, such as a webhook, and leaves the API server to others.
const STALLED_MS = 250;
// Requests that hang hold seats of our priority level in the API server, which by default has about 245.
const SPARE_WORKERS = 128;

interface Tenant {
  waiting: Set<string>;
  active: number;
}

export interface WorkQueueOptions {
  concurrency: number;
  /** How many more passes may run while others are stalled. */
  spare?: number;
  /** One pass over a key. It may return when, in epoch milliseconds, to come again. */
  work(key: string): Promise<number | undefined>;
  onError(key: string, error: unknown): void;
}

/**
 * A queue of "namespace/name" keys. One key is never in two passes at once, and changes that arrive meanwhile
 * merge into one more pass. Namespaces take turns, so that a flood in one does not starve another. While
 * stalled passes hold the workers, a namespace that lacks its equal share of them gets spare ones.
 */
export class WorkQueue {
  readonly #options: WorkQueueOptions;
  readonly #tenants = new Map<string, Tenant>();
  readonly #active = new Map<string, { startMs: number; done: Promise<void>; isStale: boolean }>();
  readonly #timers = new Map<string, NodeJS.Timeout>();
  readonly #failures = new Map<string, number>();
  #stallTimer: NodeJS.Timeout | undefined;
  #depth = 0;
  #isRunning = false;

  constructor(options: WorkQueueOptions) {
    this.#options = options;
  }

  get depth(): number {
    return this.#depth;
  }

  /** Keys are waiting, and not only behind passes that have stalled. */
  get isBusy(): boolean {
    return this.#depth > 0 && this.#promptStarts().length > 0;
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
    const tenant = this.#tenants.get(namespace) ?? { waiting: new Set(), active: 0 };
    if (!tenant.waiting.has(key)) this.#depth++;
    tenant.waiting.add(key);
    this.#tenants.set(namespace, tenant);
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
    clearTimeout(this.#stallTimer);
    await Promise.all([...this.#active.values()].map(({ done }) => done));
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#timers.clear();
  }

  /** When the passes that have not stalled began, oldest first. */
  #promptStarts(): number[] {
    const sinceMs = performance.now() - STALLED_MS;
    return [...this.#active.values()].map(({ startMs }) => startMs).filter((startMs) => startMs > sinceMs);
  }

  /** Whose turn it is, if a pass may start now. */
  #next(): [string, Tenant] | undefined {
    const { concurrency, spare = SPARE_WORKERS } = this.#options;
    if (this.#depth === 0 || this.#active.size >= concurrency + spare) return undefined;
    const isFull = this.#active.size >= concurrency;
    const share = isFull ? concurrency / this.#tenants.size : Infinity;
    for (const [namespace, tenant] of this.#tenants) {
      if (tenant.waiting.size === 0 || tenant.active >= share) continue;
      const startMs = isFull ? this.#promptStarts().at(-concurrency) : undefined;
      if (startMs === undefined) return [namespace, tenant];
      this.#stallTimer ??= setTimeout(() => this.#onStall(), startMs + STALLED_MS - performance.now());
      break;
    }
    return undefined;
  }

  #onStall(): void {
    this.#stallTimer = undefined;
    this.#fill();
  }

  #fill(): void {
    for (let next; this.#isRunning && (next = this.#next());) {
      const [namespace, tenant] = next;
      const [key = ""] = tenant.waiting;
      tenant.waiting.delete(key);
      tenant.active++;
      this.#depth--;
      this.#tenants.delete(namespace);
      this.#tenants.set(namespace, tenant);
      // Deferred, so that the key counts as active before its pass can add it again. By a whole turn, or the
      // thousands of idle passes after a start would hold up every answer, probe and renewal of the Lease.
      const done = new Promise((resolve) => setImmediate(resolve)).then(() => this.#pass(key, namespace, tenant));
      this.#active.set(key, { startMs: performance.now(), done, isStale: false });
    }
  }

  async #pass(key: string, namespace: string, tenant: Tenant): Promise<void> {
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
    if (--tenant.active === 0 && tenant.waiting.size === 0) this.#tenants.delete(namespace);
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
