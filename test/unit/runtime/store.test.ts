import { expect, test } from "vitest";
import { Store } from "../../../src/runtime/store.ts";

const object = (name, version, more = {}) => ({
  metadata: { namespace: "a", name, uid: name, resourceVersion: String(version), ...more },
});

function storeOf() {
  const changes: string[] = [];
  const store = new Store<any>({
    groupOf: ({ metadata }) => metadata.group ?? "g",
    onChange: ({ metadata }, kind) => changes.push(`${kind} ${metadata.name}`),
  });
  return { store, changes, version: (name) => store.get(`a/${name}`)?.metadata.resourceVersion };
}

test("a late watch does not undo our own write", () => {
  const { store, changes, version } = storeOf();
  store.remember(object("x", 100));
  store.onEvent("changed", object("x", 98));
  store.onEvent("deleted", object("x", 99));
  expect([version("x"), changes]).toEqual(["100", []]);
});

test("a late answer does not bring back what the watch saw deleted", () => {
  const { store, version } = storeOf();
  store.onEvent("changed", object("x", 5));
  store.onEvent("deleted", object("x", 6));
  store.remember(object("x", 5));
  expect([version("x"), store.group("g")]).toEqual([undefined, []]);
});

test("a new list reports only differences, and keeps what was written after it", () => {
  const { store, changes, version } = storeOf();
  store.replace([object("same", 1), object("gone", 2), object("reborn", 3)], "3");
  store.expectList();
  store.remember(object("later", 20));
  changes.length = 0;
  store.replace([object("same", 1), object("reborn", 9, { uid: "new" })], "10");
  expect([changes, version("later")]).toEqual([["deleted gone", "deleted reborn", "changed reborn"], "20"]);
});

test("an object that changes its group leaves the old one", () => {
  const { store, changes } = storeOf();
  store.onEvent("changed", object("x", 1));
  store.onEvent("changed", object("x", 2, { group: "h" }));
  expect([store.group("g").length, store.group("h").length, changes]).toEqual([
    0,
    1,
    ["changed x", "deleted x", "changed x"],
  ]);
});

test("a list from a restored etcd replaces everything, though its versions are older", () => {
  const { store, version } = storeOf();
  store.replace([object("x", 900), object("y", 901)], "901");
  store.replace([object("x", 100)], "120");
  expect([version("x"), version("y")]).toEqual(["100", undefined]);
});

test.for([
  ["is behind ours", "120"],
  ["is behind only what we wrote", "905"],
  ["has overtaken ours", "2000"],
])("nothing of a lost future outlasts a list whose version %s", ([, listVersion]) => {
  const { store, changes } = storeOf();
  store.replace([object("same", 50), object("twin", 110), object("older", 900), object("lost", 901)], "901");
  store.remember(object("written", 910));
  changes.length = 0;
  const restored = [object("same", 50), object("twin", 110, { labels: { a: "b" } }), object("older", 100)];
  store.expectList();
  store.replace(restored, listVersion);
  expect([[...store.values()], store.group("g")]).toEqual([restored, restored]);
  expect(changes).toEqual(["deleted lost", "deleted written", "changed twin", "changed older"]);
});
