import { expect, test } from "vitest";
import { reconcile } from "../../../src/application/effects/reconcile.ts";
import { Records } from "../../../src/runtime/records.ts";

test("an update leaves a record's other values alone", () => {
  const records = new Records<any>();
  records.update("a", { first: 1, second: 0 });
  records.update("b", { first: 2 });
  records.update("a", { first: undefined });
  expect([records.get("a"), records.keysWith("first"), records.keysWith("second")]).toEqual([
    { second: 0 },
    ["b"],
    ["a"],
  ]);
});

test("a record goes with its last value", () => {
  const records = new Records<any>();
  records.update("a", { first: 1 });
  records.update("a", { first: undefined });
  expect(records.get("a")).toStrictEqual({});
});

test("the pass after an application's deletion leaves no record of it", async () => {
  const records = new Records<any>();
  const refused = { words: "no", untilMs: 0 };
  records.update("a/b", { arrivedMs: 1, specFacts: {}, departed: [{}], scans: {}, debouncedSinceMs: 1, refused });
  await reconcile("a/b", { records, applications: new Map(), pods: { group: () => [] } } as any);
  expect(records.get("a/b")).toStrictEqual({});
});
