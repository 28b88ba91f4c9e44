import fc from "fast-check";
import { expect, test } from "vitest";
import { planLeaving, reachOf } from "../../../src/setup/decide/leaving.ts";

const ALL = { selected: [] };
const listing = (...namespaces) => ({ namespaces, selected: [] });
const selecting = (...selected) => ({ namespaceSelector: "spark=yes", selected });

test.for([
  ["a restart", ALL, ALL, [], []],
  ["a removal", ALL, undefined, [{ except: [] }], [undefined]],
  ["a removal from a list", listing("a", "a"), undefined, [{ namespace: "a" }], ["a"]],
  ["a removal with a selector", selecting("a"), undefined, [{ namespace: "a" }], [undefined]],
  ["a shorter list", listing("a", "b"), listing("a"), [{ namespace: "b" }], ["b"]],
  ["a first list", ALL, listing("a"), [{ except: ["a"] }], [undefined]],
  ["a first selector", listing(""), selecting("a"), [{ except: ["a"] }], []],
  ["a list that gives way to all", listing("a"), ALL, [], ["a"]],
] as any[])("%s", ([, own, next, areas, grants]) => expect(planLeaving(own, next)).toEqual({ areas, grants }));

test("it lets go of exactly the namespaces that it serves and its successor does not", () => {
  const NAMES = ["a", "b", "c"];
  const some = fc.subarray(NAMES, { minLength: 1 });
  const reach = fc.oneof(
    fc.constant({ ...ALL, serves: NAMES }),
    some.map((names) => ({ ...listing(...names), serves: names })),
    fc.tuple(fc.subarray(NAMES), fc.subarray(NAMES)).map(([namespaces, names]) => ({
      ...selecting(...names),
      namespaces,
      serves: [...namespaces, ...names],
    })),
  );
  const holds = fc.property(reach, fc.option(reach, { nil: undefined }), (own, next) => {
    const { areas } = planLeaving(own, next);
    const isLeft = (name) =>
      areas.some(({ namespace = name, except = [] }) => namespace === name && !except.includes(name));
    expect(NAMES.filter(isLeft)).toEqual(
      NAMES.filter((name) => own.serves.includes(name) && !next?.serves.includes(name)),
    );
  });
  fc.assert(holds, { seed: 1, numRuns: 300 });
});

test("a Deployment's reach is read from its flags", () => {
  const args = ["operator", "--namespaces", "a, b", "--namespace-selector=c=d"];
  expect(reachOf({ spec: { template: { spec: { containers: [{ args }] } } } } as any)).toEqual({
    namespaces: ["a", "b"],
    namespaceSelector: "c=d",
  });
});
