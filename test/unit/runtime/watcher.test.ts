// When a watcher lists again, on a clock that the test turns.
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { Store } from "../../../src/runtime/store.ts";
import { Watcher } from "../../../src/runtime/watcher.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** The seconds at which it lists in three minutes. `fate` says after how many the nth watch ends, and if with an error. */
async function listsOf(fate: (nth: number) => [seconds: number, isCut?: boolean] | undefined) {
  const [lists, startMs, stop] = [[] as number[], Date.now(), new AbortController()];
  let watches = 0;
  const client: any = {
    async *pages() {
      lists.push((Date.now() - startMs) / 1000);
      yield { metadata: { resourceVersion: "1" }, items: [] };
    },
    async *lines({ query }) {
      const [seconds, isCut] = fate(watches++) ?? [query.timeoutSeconds];
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
      if (isCut) throw new Error("other side closed");
      yield* [];
    },
  };
  const store = new Store<any>({ onChange() {} });
  onTestFinished(() => stop.abort());
  void new Watcher({ client, store, path: "/", watchSeconds: 60, trim: (it) => it, onError() {} }).run(stop.signal);
  await vi.advanceTimersByTimeAsync(179_000);
  return lists;
}

test.for([
  ["ends on time", [undefined], [0]],
  ["is cut", [[5, true]], [0, 5]],
  ["is ended early by a server that shuts down", [[5]], [0, 5]],
  ["ends while the process is frozen", [[100]], [0, 100]],
  [
    "is cut three times in a row",
    [
      [5, true],
      [2, true],
      [2, true],
    ],
    [0, 5, 25],
  ],
] as [string, any[], number[]][])("lists after a watch that %s", async ([, fates, seconds]) => {
  expect(await listsOf((nth) => fates[nth])).toEqual(seconds);
});
