import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { WorkQueue } from "../../../src/runtime/work-queue.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function queueOf(work, concurrency = 1) {
  const passes: string[] = [];
  const queue = new WorkQueue({
    concurrency,
    onError() {},
    work: async (key) => (passes.push(key), work(key, passes.length)),
  });
  return { queue, passes };
}

test("changes during a pass merge into one more, never a second at once", async () => {
  const { queue, passes } = queueOf(() => new Promise((resolve) => setTimeout(resolve, 10)), 8);
  queue.start();
  queue.add("a/x");
  await vi.advanceTimersByTimeAsync(5);
  for (let count = 0; count < 3; count++) queue.add("a/x");
  await vi.advanceTimersByTimeAsync(4);
  expect(passes).toHaveLength(1);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(passes).toHaveLength(2);
});

test("namespaces take turns", async () => {
  const { queue, passes } = queueOf(() => undefined);
  for (const key of ["a/1", "a/2", "a/2", "a/3", "b/1"]) queue.add(key);
  expect(queue.depth).toBe(4);
  queue.start();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(passes).toEqual(["a/1", "b/1", "a/2", "a/3"]);
});

function addMany(queue, namespace, count) {
  for (let index = 0; index < count; index++) queue.add(`${namespace}/${index}`);
}

const hangingUnlessWell = (key) => new Promise((resolve) => key.startsWith("well/") && setTimeout(resolve, 20));

test.for([1, 5, 60])("%i namespaces whose passes hang hold up no other", async (count) => {
  const { queue, passes } = queueOf(hangingUnlessWell, 32);
  queue.start();
  for (let index = 0; index < count; index++) addMany(queue, `hung-${index}`, 40);
  addMany(queue, "well", 10);
  await vi.advanceTimersByTimeAsync(1500);
  expect([passes.filter((key) => key.startsWith("well/")).length, queue.isBusy]).toEqual([10, false]);
});

test.for([
  [1, 32],
  [1000, 32 + 128],
])("%i namespaces whose passes hang get %i workers", async ([count, limit]) => {
  const { queue, passes } = queueOf(hangingUnlessWell, 32);
  for (let index = 0; index < count; index++) addMany(queue, `hung-${index}`, 40);
  queue.start();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(passes).toHaveLength(limit);
});

test.for([1, 200])("a burst of quick passes in %i namespaces uses all the workers, and no more", async (count) => {
  let [running, most] = [0, 0];
  const { queue, passes } = queueOf(async () => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 20));
    running--;
  }, 32);
  for (let index = 0; index < count; index++) addMany(queue, `n${index}`, 1000 / count);
  queue.start();
  expect(queue.isBusy).toBe(true);
  await vi.advanceTimersByTimeAsync(1000);
  expect([passes.length, most]).toEqual([1000, 32]);
});

test("a failing key backs off, and goes on until it succeeds", async () => {
  const times: number[] = [];
  const { queue } = queueOf((_, count) => {
    times.push(Date.now());
    if (count < 15) throw new Error("not yet");
  });
  queue.start();
  queue.add("a/x");
  await vi.advanceTimersByTimeAsync(600_000);
  const waits = times.slice(1).map((time, index) => time - times[index]);
  expect([times.length, waits[0] <= 125, waits.at(-1) >= 22_500, Math.max(...waits) <= 37_500]).toEqual([
    15,
    true,
    true,
    true,
  ]);
});

test("a wake-up a year away does not overflow the timer, and a later pass replaces it", async () => {
  const { queue, passes } = queueOf((_, count) => (count === 1 ? Date.now() + 365 * 86_400_000 : undefined));
  queue.start();
  queue.add("a/x");
  await vi.advanceTimersByTimeAsync(60_000);
  expect(passes).toHaveLength(1);
  queue.add("a/x");
  await vi.advanceTimersByTimeAsync(0);
  expect([passes.length, vi.getTimerCount()]).toEqual([2, 0]);
});

test("a long run of passes with nothing to do leaves turns for timers and sockets", async () => {
  vi.useRealTimers();
  const { queue, passes } = queueOf(() => undefined, 32);
  for (let index = 0; index < 1000; index++) queue.add(`a/${index}`);
  queue.start();
  await new Promise(setImmediate);
  expect(passes.length).toBeLessThanOrEqual(32);
  await vi.waitFor(() => expect(passes).toHaveLength(1000), { timeout: 30_000 });
});
