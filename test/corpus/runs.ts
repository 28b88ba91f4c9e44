// Every scenario, once for each Spark and log layout that it names.
import { expect } from "vitest";

/**
 * A file of scenarios/ exports them by name. Each has:
 * - its program, as `python`, `java` or `scala` (see programs.ts), and `spec`: changes to the spec, or a function that
 *   prepares the namespace and returns them
 * - or, where Spark does not matter, the `script` of a driver that is only a shell
 * - `executors`, unless a local master will do; `on`, the versions of Spark; `layouts`, of layouts.ts
 * - `afterwards`, for what is done to the job once it is submitted, and `goesOn` if it is judged without failing
 * - `written` if the local node cannot cause it, so that the pod's status is written as a kubelet would
 * - `alone` if it adds an admission policy or a webhook, and `quotesEarlier` if it repeats the job's first diagnosis
 * - `operatorFlags`, a function, if it needs an operator with history; it is then `alone` too
 * - `wasIgnored` if the operator is to find it on taking over; `stopOperator` and `restartOperator` are in the context
 * - `needsInfo` if only Spark's records of that level show it
 * - the right `reason`, `message` and `remedy`, and `withheld`: what the message says even if the job has a Secret
 */
const FILES = (import.meta as any).glob("./scenarios/*.ts", { eager: true, import: "default" });

export const RUNS = Object.values<object>(FILES)
  .flatMap((scenarios) => Object.entries<any>(scenarios))
  .flatMap(([title, scenario]) => {
    const { on: versions = ["4.3.0"], layouts = [] } = scenario;
    // Only Spark 4 has a JSON layout.
    const inLayouts = layouts.map((layout) => ({ layout, version: layout === "json" ? "4.3.0" : versions.at(-1) }));
    return [...versions.map((version) => ({ version })), ...inLayouts].map(({ version, layout }) => ({
      title,
      name: [title, version, layout].filter(Boolean).join("_"),
      scenario,
      version,
      layout,
    }));
  });

export function expectRight(diagnosis, { reason, message, remedy }) {
  expect(diagnosis).toEqual({ reason, message: expect.stringMatching(message), remedy: expect.stringMatching(remedy) });
}
