import { type Application, stateOf } from "../../api/application.ts";

/** What follows from a spec, worked out once. The cache keeps an unchanged spec the same object from version to version. */
export class PerSpec<T> {
  readonly #known = new WeakMap<object, T>();

  get(app: Application, workOut: () => T): T {
    const { spec } = app;
    if (typeof spec !== "object" || spec === null) return workOut();
    const value = this.#known.get(spec) ?? workOut();
    // Thousands that have finished may stay for long, and are seldom looked at.
    if (stateOf(app) === "COMPLETED" || stateOf(app) === "FAILED") this.#known.delete(spec);
    else this.#known.set(spec, value);
    return value;
  }
}
