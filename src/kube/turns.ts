/** Lets only so many go on at once. Namespaces alternate, and within one they go in the order in which they ask. */
export class Turns {
  readonly #waiting = new Map<string, (() => void)[]>();
  #free: number;

  constructor(count: number) {
    this.#free = count;
  }

  /** Resolves to the function that ends the turn. Only its first call counts. */
  async take(namespace = ""): Promise<() => void> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((go) => this.#waiting.set(namespace, [...(this.#waiting.get(namespace) ?? []), go]));
    let hasEnded = false;
    return () => {
      if (!hasEnded) this.#passOn();
      hasEnded = true;
    };
  }

  #passOn(): void {
    const [first] = this.#waiting;
    if (first === undefined) {
      this.#free++;
      return;
    }
    const [namespace, [next, ...others]] = first;
    this.#waiting.delete(namespace);
    if (others.length > 0) this.#waiting.set(namespace, others);
    next?.();
  }
}
