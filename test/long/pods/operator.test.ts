// An operator that dies, or lacks a right, beside a driver that really runs.
import { afterEach, beforeEach, expect, test } from "vitest";
import { access, eventually, openGate } from "../../support/kube.ts";
import { closeNamespaces, Namespace, stateOf } from "../../support/namespace.ts";
import { killOperators, Operator, startOperator, tokenFor } from "../../support/operator.ts";
import { writeKubeconfig } from "../../support/kubeconfig-file.ts";
import { startProxy } from "../../support/proxy.ts";
import { scripted } from "../../support/specs.ts";

let proxy, space;
beforeEach(async () => void ([proxy, space] = await Promise.all([startProxy(), Namespace.create()])));
afterEach(async () => {
  await killOperators();
  proxy.close();
  await closeNamespaces();
});

const behindProxy = () => startOperator({ kubeconfig: proxy.kubeconfig });
const isWrite = ({ method, url }) => method !== "GET" && !url.includes("/events");

test("a job runs once, whichever of its writes the operator dies after", async () => {
  let operator;
  // Each operator lives for exactly one write that gets through, and never hears its answer.
  proxy.fault = (call) => {
    const isRepeat =
      proxy.calls.filter(({ method, url, body }) => method === call.method && url === call.url && body === call.body)
        .length > 1;
    const dying = operator;
    return isWrite(call) && !isRepeat && { afterwards: () => dying.kill() };
  };
  // Or it could end before any operator has seen it run, and the writes for that state would be left out.
  await space.submit(scripted("until [ -e /tmp/gate ]; do sleep 0.1; done"));
  const hasRun = space.shows({ applicationState: { state: "RUNNING" } }).then(() => openGate(space));
  let deaths = 0;
  const isOver = async () =>
    stateOf(await space.get("sparkapplications", "app")) === "COMPLETED" &&
    (await space.get("pods", "app-driver")).metadata.finalizers === undefined &&
    (await space.get("services", "app-ui-svc")) === undefined;
  while (!(await isOver())) {
    operator = new Operator({ kubeconfig: proxy.kubeconfig });
    await operator.exited;
    expect(++deaths).toBeLessThan(20);
  }

  await hasRun;
  expect((await space.reaches("COMPLETED")).submissionAttempts).toBe(1);
  expect(deaths).toBeGreaterThanOrEqual(7);
  expect(space.drivers()).toHaveLength(1);
  expect(await space.list("services")).toEqual([]);
  await space.expectConfigMapBeforeDriver();
});

test("a driver that ran and was deleted before the operator knew of it is not run again", async () => {
  const operator = await behindProxy();
  proxy.fault = ({ method, url }) =>
    method === "POST" && url.includes("/pods") && { afterwards: () => operator.kill() };
  await space.submit(scripted("exit 0"));
  await eventually(() => expect(space.drivers()[0]?.status.phase).toBe("Succeeded"));
  await space.delete("pods", "app-driver", { gracePeriodSeconds: 0 });
  await startOperator();
  await space.reaches("COMPLETED");
  expect(space.drivers()).toHaveLength(1);
});

test("does not quote a job that has Secrets which the operator may not read", async () => {
  await startOperator({
    kubeconfig: writeKubeconfig({ server: access.server }, { token: await tokenFor(space, "operator") }),
  });
  await space.create("secrets", { metadata: { name: "login" }, stringData: { word: "correct-horse" } });
  const script = `echo 'Exception in thread "main" java.io.IOException: refused' $WORD; exit 1`;
  await space.submit(scripted(script, { driver: { envSecretKeyRefs: { WORD: { name: "login", key: "word" } } } }));

  const status = await space.reaches("FAILED");
  expect(status.diagnosis.message).toMatch(/java.io.IOException \(its text is left out/);
  expect(JSON.stringify(status)).not.toContain("correct-horse");
});
