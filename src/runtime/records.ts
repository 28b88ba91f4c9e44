/** What the operator remembers of each object between passes, by its key. A record lasts as long as it has a value. */
export class Records<T extends object> {
  readonly #records = new Map<string, Partial<T>>();

  get(key: string): Partial<T> {
    return this.#records.get(key) ?? {};
  }

  /** Leaves the other values alone, as passes of other queues may be changing them. */
  update(key: string, changes: Partial<T>): undefined {
    const record = Object.assign({}, this.#records.get(key), changes);
    if (Object.values(record).every((value) => value === undefined)) this.#records.delete(key);
    else this.#records.set(key, record);
  }

  keysWith(name: keyof T): string[] {
    return [...this.#records].flatMap(([key, record]) => (record[name] === undefined ? [] : key));
  }
}
