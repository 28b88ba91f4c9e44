import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { QUANTITIES, resize } from "../../../src/schedule/decide/resize.ts";

const ASKED = { memory: 4096, memoryOverhead: 1024, instances: 10 };
const BOUNDS = {
  memory: { min: 512, max: 16_384 },
  memoryOverhead: { min: 384, max: 4096 },
  instances: { min: 1, max: 20 },
};
const run = (peaks?, had = {}, ranOutOf: any[] = []) => ({ name: "run", had: { ...ASKED, ...had }, ranOutOf, peaks });
const ask = (runs, changes: any = {}) =>
  resize({
    asked: ASKED,
    bounds: BOUNDS,
    runs,
    isApplied: true,
    hasNews: true,
    ...changes,
    current: { ...ASKED, ...changes.current },
  });
const at = (memory) => ({ current: { memory } });

test.for([
  ["with no run, nothing changes", [], {}, {}],
  ["a run without figures changes nothing", [run(), run({})], {}, {}],
  ["a heap shrinks by at most 30%", [run({ memoryMiB: 800 })], {}, { memory: 2880 }],
  [
    "but not twice for one size's proof",
    [run({ memoryMiB: 800 }), run({ memoryMiB: 800 })],
    at(2880),
    { memory: 2880 },
  ],
  [
    "and stops a quarter above the highest peak",
    [run({ memoryMiB: 1600 }), run({ memoryMiB: 800 }, { memory: 2400 })],
    at(2400),
    { memory: 2048 },
  ],
  ["a step of under a tenth is not taken", [run({ memoryMiB: 3000 })], {}, {}],
  ["nor is one that its bound makes so small", [run({ memoryMiB: 100 }, { memory: 540 })], at(540), { memory: 540 }],
  ["a spill keeps the heap", [run({ memoryMiB: 800, hasSpilled: true }), run({ memoryMiB: 800 })], {}, {}],
  ["a peak within the margin grows it", [run({ memoryMiB: 4000 })], {}, { memory: 5056 }],
  ["advice goes all the way", [run({ memoryMiB: 800 })], { isApplied: false }, { memory: 1024 }],
  ["advice that comes to be applied goes by steps", [run({ memoryMiB: 800 })], at(1024), { memory: 2880 }],
  ["running out doubles it", [run(undefined, {}, ["memory"])], {}, { memory: 8192, memoryOverhead: 2048 }],
  [
    "or returns to the template's, if that is more",
    [run(undefined, { memory: 1024 }, ["memory"])],
    at(1024),
    { memory: 4096 },
  ],
  [
    "an older run's late figures do not undo that",
    [run({ memoryMiB: 500 }), run(undefined, { memory: 1024 }, ["memory"])],
    {},
    {},
  ],
  [
    "it never returns to where it ran out",
    [run(undefined, { memory: 2048 }, ["memory"]), run({ memoryMiB: 500 }, { memory: 2880 })],
    at(2880),
    { memory: 2560 },
  ],
  [
    "a kill for memory grows the overhead alone",
    [run(undefined, {}, ["memoryOverhead"])],
    {},
    { memoryOverhead: 2048 },
  ],
  [
    "and returns a heap that had shrunk",
    [run(undefined, { memory: 1024 }, ["memoryOverhead"])],
    at(1024),
    { memoryOverhead: 2048 },
  ],
  [
    "a heap that runs out returns the overhead too",
    [run(undefined, { memory: 1024, memoryOverhead: 384 }, ["memory"])],
    { current: { memory: 1024, memoryOverhead: 384 } },
    {},
  ],
  [
    "another failure of executors returns to the template, and no further",
    [run(undefined, { memory: 1024 }, ["unknown"])],
    at(1024),
    {},
  ],
  [
    "a heap keeps room for Python that the overhead may not hold",
    [run({ memoryMiB: 500, memoryOverheadMiB: 6000 })],
    {},
    { memoryOverhead: 4096 },
  ],
  ["an overhead shrinks by its own peak", [run({ memoryOverheadMiB: 100 })], {}, { memoryOverhead: 768 }],
  ["idle executors go", [run({ busyExecutors: 1.2, usableExecutors: 50 })], {}, { instances: 7 }],
  ["half-busy ones stay", [run({ busyExecutors: 6, usableExecutors: 50 })], {}, {}],
  [
    "busy ones with tasks waiting get company",
    [run({ busyExecutors: 9.5, usableExecutors: 50 })],
    {},
    { instances: 13 },
  ],
  ["busy ones without do not", [run({ busyExecutors: 10, usableExecutors: 10 })], {}, {}],
] as any[])("%s", ([, runs, changes, expected]) => expect(ask(runs, changes).sizes).toEqual({ ...ASKED, ...expected }));

test("each change says why", () => {
  const bounds = { ...BOUNDS, memoryOverhead: { min: 384, max: 1536 } };
  expect(ask([run({ memoryMiB: 800, memoryOverheadMiB: 1300, busyExecutors: 1 })], { bounds }).changes).toEqual([
    "executor.memory from 4g to 2880m: the highest need of 1 run is 800m, with 1300m beside the heap",
    "executor.memoryOverhead from 1g to 1536m: the highest need of 1 run is 1300m, and that is its bound",
    "executor.instances from 10 to 7: at most 1 were busy on average, in 1 run",
  ]);
});

describe("for any runs", () => {
  const OPTIONS = { seed: 19, numRuns: 2000 };
  const [mebibytes, count] = [fc.integer({ min: 64, max: 40_000 }), fc.integer({ min: 1, max: 60 })];
  const sizes = fc.record({ memory: mebibytes, memoryOverhead: mebibytes, instances: count });
  const range = (size) =>
    fc.tuple<number[]>(size, size).map((ends) => ({ min: Math.min(...ends), max: Math.max(...ends) }));
  const peaks = fc.record(
    {
      memoryMiB: mebibytes,
      memoryOverheadMiB: mebibytes,
      busyExecutors: count.map((each) => each / 3),
      usableExecutors: count,
      hasSpilled: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  const ranOutOf = fc.oneof(
    { weight: 5, arbitrary: fc.constant([]) },
    fc.subarray(["memory", "memoryOverhead", "unknown"]),
  );
  const question: fc.Arbitrary<any> = fc.record({
    current: sizes,
    asked: sizes,
    bounds: fc.record({ memory: range(mebibytes), memoryOverhead: range(mebibytes), instances: range(count) }),
    runs: fc.array(
      fc.record({ name: fc.constant("run"), had: sizes, ranOutOf, peaks: fc.option(peaks, { nil: undefined }) }),
      { maxLength: 5 },
    ),
    isApplied: fc.boolean(),
    hasNews: fc.boolean(),
  });
  const holds = (check, quantities: readonly string[] = QUANTITIES) =>
    fc.assert(
      fc.property(question, fc.constantFrom(...quantities), (asked, quantity) => {
        // What the upper bound leaves of a demand.
        const atLeast = (size) =>
          expect(resize(asked).sizes[quantity]).toBeGreaterThanOrEqual(Math.min(size, asked.bounds[quantity].max));
        check({ ...asked, asked, quantity, size: resize(asked).sizes[quantity], atLeast });
      }),
      OPTIONS,
    );
  const MEMORY = ["memory", "memoryOverhead"];

  test("a size is whole, and never leaves its bounds", () =>
    holds(({ size, bounds, quantity }) =>
      expect([size % 1, size >= bounds[quantity].min, size <= bounds[quantity].max]).toEqual([0, true, true]),
    ));

  test("memory keeps a margin above every peak", () =>
    holds(
      ({ runs, quantity, atLeast }) =>
        atLeast(1.25 * Math.max(0, ...runs.map((each) => each.peaks?.[`${quantity}MiB`] ?? 0))),
      MEMORY,
    ));

  test("so does the pod as a whole, unless its heap is at its bound", () =>
    holds(({ asked, runs, bounds }) => {
      const { memory = 0, memoryOverhead = 0 } = resize(asked).sizes;
      const pods = runs.flatMap(({ peaks: each }) =>
        each?.memoryMiB ? each.memoryMiB + (each.memoryOverheadMiB ?? 0) : [],
      );
      expect(memory + memoryOverhead).toBeGreaterThanOrEqual(
        memory === bounds.memory.max ? 0 : 1.25 * Math.max(0, ...pods),
      );
    }));

  test("what is applied shrinks by at most 30%, or one executor", () =>
    holds(({ isApplied, current, quantity, atLeast }) =>
      atLeast(isApplied ? Math.min(0.7 * current[quantity], current[quantity] - 1) : 0),
    ));

  test("it doubles at once after the last run ran out", () =>
    holds(
      ({ runs, quantity, atLeast }) =>
        atLeast(runs.at(-1)?.ranOutOf.includes(quantity) ? 2 * runs.at(-1).had[quantity] : 0),
      MEMORY,
    ));

  test("nothing shrinks without news, or without figures", () =>
    holds(({ hasNews, runs, current, quantity, atLeast }) =>
      atLeast(hasNews && runs.some((each) => each.peaks) ? 0 : current[quantity]),
    ));

  test("its own answer stands until there is news, and only a change has a reason", () =>
    holds(({ asked, current }) => {
      const { sizes: answer, changes } = resize(asked);
      expect(resize({ ...asked, current: answer, hasNews: false })).toEqual({ sizes: answer, changes: [] });
      expect(changes.filter((change) => /: \S/.test(change))).toHaveLength(
        QUANTITIES.filter((each) => answer[each] !== current[each]).length,
      );
    }));

  test("a steady job comes to rest near its need, without ever running out", () =>
    fc.assert(
      fc.property(fc.integer({ min: 450, max: 3000 }), fc.integer({ min: 4096, max: 16_384 }), (memoryMiB, memory) => {
        const [asked, runs] = [{ memory }, [] as any[]];
        let current: any = asked;
        for (let turn = 0; turn < 14; turn++) {
          expect(current.memory).toBeGreaterThan(memoryMiB);
          runs.push({ name: "run", had: current, ranOutOf: [], peaks: { memoryMiB } });
          current = resize({ current, asked, bounds: BOUNDS, runs, isApplied: true, hasNews: true }).sizes;
        }
        expect(current.memory).toBeLessThan((1.25 * memoryMiB + 64) / 0.9);
      }),
      { ...OPTIONS, numRuns: 200 },
    ));
});
