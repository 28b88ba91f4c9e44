import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Outbox } from "../../../src/kube/outbox.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function outboxOf(names: string[]) {
  const [outbox, sent] = [new Outbox(() => undefined), [] as string[]];
  const send = (name) =>
    new Promise<void>((resolve) => (sent.push(name), name.startsWith("hung") || setTimeout(resolve, 10)));
  for (const name of names) outbox.add(name.split("/")[0], () => send(name));
  return { outbox, sent };
}

test("namespaces take turns, one request at a time", async () => {
  const { outbox, sent } = outboxOf(["a/1", "a/2", "a/3", "b/1"]);
  await vi.advanceTimersByTimeAsync(5);
  expect(sent).toEqual(["a/1"]);
  await Promise.all([outbox.flush(), vi.advanceTimersByTimeAsync(50)]);
  expect(sent).toEqual(["a/1", "b/1", "a/2", "a/3"]);
});

test("a namespace whose request hangs takes neither the turns nor the room of another", async () => {
  const { outbox, sent } = outboxOf([...Array.from({ length: 500 }, (_, index) => `hung/${index}`), "b/1", "b/2"]);
  await vi.advanceTimersByTimeAsync(500);
  expect(sent).toEqual(["hung/0", "b/1", "b/2"]);
  expect([outbox.hasRoom("hung", 400), outbox.hasRoom("hung", 600), outbox.hasRoom("b", 400)]).toEqual([
    false,
    true,
    true,
  ]);
});
