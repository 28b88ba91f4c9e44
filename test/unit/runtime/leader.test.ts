import { expect, test } from "vitest";
import { standbyPauseMs } from "../../../src/runtime/leader.ts";

test.each([
  ["a quarter of a leader's, by default", 2000, 15_000, 500],
  ["a second at most, however long the lease", 480_000, 3_600_000, 1000],
  ["over when the lease is, and not before", 2000, 120.2, 121],
  ["whole after the lease's end, so that a claim that fails is not repeated at once", 2000, -1, 500],
])("a standby's pause is %s", (_, retryMs, expiresInMs, pauseMs) => {
  expect(standbyPauseMs(retryMs, expiresInMs)).toBe(pauseMs);
});

test.each([3, 15, 61, 3600])("a lease of %d s is claimed within a second of its end", (seconds) => {
  const [leaseMs, retryMs, requestMs] = [seconds * 1000, (seconds * 2000) / 15, 7];
  // The worst case: the leader renewed just after a look, at 0, and died.
  const seenMs = standbyPauseMs(retryMs, leaseMs) + requestMs;
  let nowMs = seenMs;
  while (nowMs < seenMs + leaseMs) nowMs += standbyPauseMs(retryMs, seenMs + leaseMs - nowMs) + requestMs;
  expect(nowMs).toBeLessThanOrEqual(leaseMs + 1000 + 2 * requestMs);
});
