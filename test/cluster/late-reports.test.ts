// A stop and the job's own end cross. The test is the kubelet, and sends no events.
import { describe, expect, test } from "vitest";
import { eventually } from "../support/kube.ts";
import { bind, markExited, markRunning, nthDriver, preempt, reportAndRemove, toldToStop } from "../support/kubelet.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { unscheduled } from "../support/specs.ts";

useOperator();

const RETRY = { restartPolicy: { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 1 } };

async function running(spec, onTestFinished) {
  const space = await Namespace.create();
  await space.submit(unscheduled(spec));
  const driver = await nthDriver(space, 1);
  await bind(driver, onTestFinished);
  await markRunning(driver);
  await space.shows({ attempts: [{ runningTime: expect.any(String) }] });
  return { space, driver };
}

const STOPS = {
  "a suspension": [{}, (space) => space.edit({ suspend: true })],
  "a kill": [{}, (space) => space.annotate({ "firesteel.dev/kill": "1" })],
  "a deadline": [{}, (space) => space.edit({ activeDeadlineSeconds: 1 })],
  "a preemption": [{ earlierMs: 1000 }, (_, driver) => preempt(driver)],
  "a deletion": [{ earlierMs: 1000 }, (space) => space.delete("pods", "app-driver")],
} as const;

describe.concurrent.for(Object.entries<any>(STOPS))("%s", ([name, [{ earlierMs = 0 }, stop]]) => {
  test("that comes after the job's end, and before its report, leaves it COMPLETED", async ({ onTestFinished }) => {
    const { space, driver } = await running(RETRY, onTestFinished);
    const endedMs = Date.now() - earlierMs;
    await stop(space, driver);
    await toldToStop(driver);
    await space.edit({ suspend: false });
    await reportAndRemove(driver, 0, endedMs);
    const { attempts, diagnosis } = await space.reaches("COMPLETED");
    expect([attempts, diagnosis]).toMatchObject([[{ outcome: "Succeeded", exitCode: 0 }], undefined]);
    await eventually(async () => expect((await space.get("pods", "app-driver"))?.metadata.finalizers).toBeUndefined());
    expect(space.drivers()).toHaveLength(1);
  });

  test("of a program that then exits 0 is no success", async ({ onTestFinished }) => {
    const { space, driver } = await running({}, onTestFinished);
    await stop(space, driver);
    await toldToStop(driver);
    await reportAndRemove(driver, 0);
    const isSuspension = name === "a suspension";
    await space.shows({ attempts: [{ exitCode: 0 }] });
    const { attempts } = await space.reaches(isSuspension ? "SUSPENDED" : "FAILED");
    expect(attempts[0].outcome).toBe({ "a suspension": "Suspended", "a kill": "Killed" }[name] ?? "Failed");
  });
});

test("of 24 jobs that are suspended as they end, none runs again", async () => {
  const space = await Namespace.create();
  const race = async (name) => {
    await space.submit(unscheduled(), name);
    const driver = await markRunning(await nthDriver(space, 1, name));
    await space.reaches("RUNNING", name);
    await Promise.all([space.edit({ suspend: true }, name), markExited(driver, 0)]);
    await space.edit({ suspend: false }, name);
    await space.reaches("COMPLETED", name);
    return space.drivers(name).length;
  };
  expect(await Promise.all(Array.from({ length: 24 }, (_, index) => race(`app-${index}`)))).toEqual(Array(24).fill(1));
});

test("a pod that is tidied away as soon as it has succeeded counts as a success", async ({ onTestFinished }) => {
  const { space, driver } = await running(RETRY, onTestFinished);
  await markExited(driver, 0);
  await space.delete("pods", "app-driver");
  await space.reaches("COMPLETED");
});
