import { isDeepStrictEqual } from "node:util";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { isSameJson } from "../../../src/text/json.ts";

// Few choices, so that many pairs are alike.
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(null, 0, "0"),
    fc.array(tie("value"), { maxLength: 1 }),
    fc.dictionary(fc.constantFrom("a", "constructor"), fc.option(tie("value"), { nil: undefined, freq: 2 })),
  ),
}));

test("isSameJson agrees with a comparison after JSON", () => {
  const stored = (each) => JSON.parse(JSON.stringify(each));
  fc.assert(
    fc.property(value, value, (a, b) => {
      expect([isSameJson(a, b), isSameJson(a, stored(a))]).toEqual([isDeepStrictEqual(stored(a), stored(b)), true]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
