import { expect, test } from "vitest";
import { History } from "./history.ts";

const TINY = { executor: { memory: "100m" } };

function running(spec = {}) {
  const history = new History({ supervise: true, ...spec }).pass();
  history.kubelet();
  return history.pass();
}

function edited(history, changes) {
  history.edit(changes);
  return history.pass();
}

test.for([
  [TINY, "spec.executor.memory"],
  [{ driver: { memory: "100m" } }, "spec.driver.memory"],
  [{ sparkConf: { "spark.task.cpus": "4" } }, "spark.task.cpus"],
  [{ sparkConf: { "spark.memory.offHeap.enabled": "true" } }, "spark.memory.offHeap"],
])("%j is refused while a driver runs, and starts nothing after it", ([changes, field]) => {
  const history = edited(running(), changes);
  const refused = { reason: "EditRefused", message: expect.stringContaining(field as string) };
  expect([history.state, history.app.status.diagnosis]).toMatchObject(["RUNNING", refused]);
  history.comeToRest(1);
  expect([history.runs.map(({ truth }) => truth), history.app.status.diagnosis]).toMatchObject([["failed"], refused]);
});

test("a rerun insists on it, as the remedy says", () => {
  const history = edited(running(), TINY);
  expect(history.app.status.diagnosis.remedy).toContain("firesteel.dev/rerun");
  history.request("rerun");
  history.comeToRest(0);
  expect([history.state, history.runs.length]).toEqual(["COMPLETED", 2]);
});

test("a warning that the running driver has outlived holds up no edit", () => {
  expect(edited(running(TINY), { image: "spark:next" }).app.status.attempts[0].outcome).toBe("Superseded");
});

test("with no driver to lose, the edit is taken", () => {
  const history = running();
  history.comeToRest(0);
  edited(history, TINY).comeToRest(0);
  expect(history.started).toBe(2);
});
