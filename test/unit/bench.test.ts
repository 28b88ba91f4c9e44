import { describe, expect, test } from "vitest";
import { type Figures, toSamples } from "../../dev/bench/figures.ts";
import { plan } from "../../dev/bench/plan.ts";
import { report } from "../../dev/bench/report.ts";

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
});
