import { expect, test } from "vitest";
import { Turns } from "../../../src/kube/turns.ts";

test("a namespace does not wait behind all that another has asked for", async () => {
  const [turns, order] = [new Turns(1), [] as string[]];
  const go = async (name) => {
    const end = await turns.take(name[0]);
    order.push(name);
    end();
  };
  await Promise.all(["a1", "a2", "a3", "a4", "b1"].map(go));
  expect(order).toEqual(["a1", "a2", "b1", "a3", "a4"]);
});
