/** For one request. AbortSignal.timeout would cost far more, and keep its timer long after the answer. */
export class TimeLimit {
  readonly #timer: NodeJS.Timeout;
  readonly #listeners: ((reason: Error) => void)[] = [];
  #reason: Error | undefined;

  constructor(ms: number) {
    this.#timer = setTimeout(() => {
      this.#reason = new Error(`no answer within ${ms / 1000} s`);
      for (const listener of this.#listeners) listener(this.#reason);
    }, ms);
  }

  /** At once, if it has expired. */
  onExpiry(listener: (reason: Error) => void): void {
    if (this.#reason) listener(this.#reason);
    else this.#listeners.push(listener);
  }

  clear(): void {
    clearTimeout(this.#timer);
  }
}
