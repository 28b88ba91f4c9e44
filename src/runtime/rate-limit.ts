/** A token bucket. Callers are served in the order in which they ask. */
export class RateLimit {
  readonly #intervalMs: number;
  readonly #burstMs: number;
  #paidUntilMs = -Infinity;

  constructor(perSecond: number, burst: number) {
    this.#intervalMs = 1000 / perSecond;
    this.#burstMs = burst * this.#intervalMs;
  }

  /** Takes a token, and returns how long to wait before using it. */
  reserve(nowMs: number): number {
    this.#paidUntilMs = Math.max(this.#paidUntilMs, nowMs) + this.#intervalMs;
    return Math.max(0, this.#paidUntilMs - this.#burstMs - nowMs);
  }
}
