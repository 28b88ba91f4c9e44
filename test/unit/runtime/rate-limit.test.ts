import { expect, test } from "vitest";
import { RateLimit } from "../../../src/runtime/rate-limit.ts";

test("lets a burst through, spaces out the rest, and saves up no more than one burst", () => {
  const limit = new RateLimit(10, 3);
  for (const nowMs of [0, 60_000]) expect([1, 2, 3, 4, 5].map(() => limit.reserve(nowMs))).toEqual([0, 0, 0, 100, 200]);
});
