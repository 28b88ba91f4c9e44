import { describe, expect, test } from "vitest";
import { type Figures, toSamples } from "../../dev/bench/figures.ts";
import { earlyAndLate } from "../../dev/bench/flatness.ts";
import { plan } from "../../dev/bench/plan.ts";
import { report } from "../../dev/bench/report.ts";
import { sumOf } from "../../dev/bench/stage.ts";

describe("the order of measurements", () => {
  const catalogue = {
    measurements: { a: { isRepeated: true }, b: { isRepeated: true }, long: { isRepeated: false } },
    parts: { pair: ["a", "b"], large: ["a", "long"] },
  };

  test.each([
    ["a part's take turns", ["pair"], [], "a b a b"],
    ["one can be asked for alone", ["b"], [], "b b"],
    ["a long one is taken once", ["large"], [], "a long a"],
    ["two parts share one", ["pair", "large"], [], "a b a b long"],
    ["a run that was cut short goes on", ["pair", "large"], ["a", "b", "a"], "b long"],
  ])("%s", (_, names, taken, order) => {
    expect(plan(catalogue, names, 2, taken).join(" ")).toBe(order);
  });

  test("an unknown name, or no number of rounds, is refused", () => {
    expect(() => plan(catalogue, ["constructor"], 1, [])).toThrow("no constructor; it has pair, large, a, b, long");
    expect(() => plan(catalogue, ["a"], Number.NaN, [])).toThrow("--rounds takes a whole number");
  });
});

describe("the report", () => {
  const reportOf = (...all: Figures[]) =>
    report(toSamples(all.map((figures) => ({ measurement: "any", seconds: 1, figures }))));

  test("sets the one large burst against the median of the small ones", () => {
    const small = [50, 90, 80].map((firesteel1000) => ({ bare1000: 100, firesteel1000 }));
    expect(reportOf(...small, { bare10000: 200 }, { firesteel10000: 120 })).toMatch(/burst of 1,000 +75 +\(75\)/);
  });

  const STEADY = { Megabytes: 100, Heap: 30, Handles: 40, Timers: 50 };
  const soakOf = (who, gauge, valueAt: (second: number) => number, timersLeft = 0) => {
    const readings = Array.from({ length: 1200 }, (_, second) => ({
      Leader: STEADY,
      Standby: STEADY,
      [who]: { ...STEADY, [gauge]: valueAt(second) },
    }));
    return reportOf({ soakLives: 3600, timersLeft, ...earlyAndLate(readings) });
  };

  test.each([
    ["a warm-up", "Leader", "Megabytes", (second) => Math.min(80 + second, 200), "was flat"],
    ["garbage that is collected", "Leader", "Heap", (second) => 30 + ((second % 100) * second) / 1000, "was flat"],
    ["a leak under garbage", "Leader", "Heap", (second) => 30 + (second % 50) + second / 100, "NOT flat: leader's old"],
    ["a socket a minute", "Standby", "Handles", (second) => 40 + second / 60, "NOT flat: standby's open files"],
    ["a timer for each life", "Leader", "Timers", (second) => 1 + 3 * second, "NOT flat: leader's timers"],
  ])("judges a soak with %s", (_, who, gauge, valueAt, verdict) => {
    expect(soakOf(who, gauge, valueAt)).toContain(verdict);
  });

  test("a soak that leaves a timer is not flat", () => {
    expect(soakOf("Leader", "Timers", () => 50, 1)).toContain("NOT flat: timers left at the end");
  });

  test("a gauge that is absent or zero gives no verdict", () => {
    expect(() => soakOf("Leader", "Handles", () => 0)).toThrow("read 0 as the leader's open files");
    expect(sumOf('a{b="1"} 2\na{b="2"} 3\nc 4\n', /^a/)).toBe(5);
    expect(() => sumOf("c 4\n", /^a/)).toThrow("no metric that matches /^a/");
  });
});
