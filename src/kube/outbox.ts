import { Turns } from "./turns.ts";

// A request that takes longer goes on, but no other namespace waits for it.
const TURN_MS = 100;
// What a namespace may have waiting, however full others have made the outbox.
const RESERVED = 100;

/** Sends in the background, one request at a time. Namespaces take turns, and each keeps its order. */
export class Outbox {
  readonly #lanes = new Map<string, { waiting: Set<() => Promise<void>>; done: Promise<void> }>();
  readonly #turns = new Turns(1);
  readonly #pause: () => Promise<void> | undefined;
  #size = 0;

  /** `pause` comes before each request. */
  constructor(pause: () => Promise<void> | undefined) {
    this.#pause = pause;
  }

  hasRoom(namespace: string, capacity: number): boolean {
    return this.#size < capacity || (this.#lanes.get(namespace)?.waiting.size ?? 0) < RESERVED;
  }

  /** `send` must not throw. */
  add(namespace: string, send: () => Promise<void>): void {
    this.#size++;
    const lane = this.#lanes.get(namespace);
    if (lane) return void lane.waiting.add(send);
    const waiting = new Set([send]);
    this.#lanes.set(namespace, { waiting, done: this.#drain(namespace, waiting) });
  }

  async flush(): Promise<void> {
    await Promise.all([...this.#lanes.values()].map(({ done }) => done));
  }

  async #drain(namespace: string, waiting: Set<() => Promise<void>>): Promise<void> {
    for (const send of waiting) {
      const endTurn = await this.#turns.take(namespace);
      await this.#pause();
      waiting.delete(send);
      this.#size--;
      const timer = setTimeout(endTurn, TURN_MS);
      await send();
      clearTimeout(timer);
      endTurn();
    }
    this.#lanes.delete(namespace);
  }
}
