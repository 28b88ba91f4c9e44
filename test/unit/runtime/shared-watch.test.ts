// The races between a namespace's own list and the watch that it joins. The test answers each request.
import { EventEmitter, on } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { ApiError } from "../../../src/kube/errors.ts";
import { SharedWatch } from "../../../src/runtime/shared-watch.ts";
import { Store } from "../../../src/runtime/store.ts";

function object(key, version) {
  const [namespace, name] = key.split("/");
  return { metadata: { namespace, name, uid: key, resourceVersion: String(version) } };
}

function stage() {
  const [lists, watched, events, stop] = [new Map(), [] as string[], new EventEmitter(), new AbortController()];
  onTestFinished(() => stop.abort());
  const client: any = {
    async *pages(path) {
      yield await new Promise((resolve, reject) => lists.set(path, { resolve, reject }));
    },
    async *lines({ path }, signal) {
      watched.push(path);
      for await (const [line] of on(events, path, { signal })) yield line;
    },
  };
  const settings = { client, watchSeconds: 60, onError() {} };
  const shared = new SharedWatch<any>({ ...settings, path: "all", signal: stop.signal });
  const asked = async (path) => {
    await vi.waitFor(() => expect(lists.has(path)).toBe(true));
    const request = lists.get(path);
    lists.delete(path);
    return request;
  };
  return {
    watched,
    asked,
    join: (namespace) => {
      const store = new Store<any>({ onChange() {} });
      const feed = shared.join(namespace, { ...settings, store, path: namespace, trim: (each) => each });
      void feed.run(stop.signal);
      const holds = (names) =>
        vi.waitFor(() =>
          expect([feed.hasListed, [...store.values()].map(({ metadata }) => metadata.name)]).toEqual([true, names]),
        );
      return { feed, holds };
    },
    answer: async (path, version, items) =>
      (await asked(path)).resolve({ metadata: { resourceVersion: String(version) }, items }),
    emit: async (type, subject) => {
      await vi.waitFor(() => expect(events.listenerCount("all")).toBe(1));
      events.emit("all", JSON.stringify({ type, object: subject }));
      await new Promise(setImmediate);
    },
  };
}

test("one that joins late misses nothing that happens during its list, and sees nothing from before it", async () => {
  const { join, answer, emit, watched } = stage();
  const early = join("a");
  await answer("all", 10, [object("a/one", 5), object("b/kept", 6)]);
  await early.holds(["one"]);

  const late = join("b");
  await emit("ADDED", object("b/gone-before", 11));
  await emit("DELETED", object("b/gone-after", 21));
  await emit("ADDED", object("b/new", 22));
  expect(late.feed.hasListed).toBe(false);
  await answer("b", 20, [object("b/kept", 6), object("b/gone-after", 12)]);
  await late.holds(["kept", "new"]);
  expect(watched).toEqual(["all"]);
});

test("one whose list overlaps a new list of all lists again", async () => {
  const { join, answer, emit } = stage();
  const early = join("a");
  await answer("all", 10, []);
  await early.holds([]);
  const late = join("b");
  await emit("ERROR", { code: 410, message: "too old" });
  await answer("all", 30, [object("a/one", 25), object("b/between", 26)]);
  await early.holds(["one"]);
  await answer("b", 20, []);
  await answer("b", 31, [object("b/between", 26)]);
  await late.holds(["between"]);
});

test("where all namespaces are forbidden, each watches for itself", async () => {
  const { join, answer, asked, watched } = stage();
  const members = [join("a"), join("b")];
  (await asked("all")).reject(new ApiError(403, "forbidden"));
  for (const name of ["a", "b"]) await answer(name, 10, [object(`${name}/one`, 5)]);
  for (const { holds } of members) await holds(["one"]);
  await vi.waitFor(() => expect(watched).toEqual(["a", "b"]));
});
