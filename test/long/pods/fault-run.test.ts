import { afterEach, expect, test } from "vitest";
import { seededRandom } from "../../support/fault-run.ts";
import { eventually } from "../../support/kube.ts";
import { nthDriver } from "../../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../../support/namespace.ts";
import { killOperators, Operator, startOperator } from "../../support/operator.ts";
import { startProxy } from "../../support/proxy.ts";
import { scripted, WAIT } from "../../support/specs.ts";

afterEach(() => killOperators().then(closeNamespaces));

test("a real driver that is deleted 50 times, as its operator is killed, never has a twin", async () => {
  const [space, proxy, random] = [await Namespace.create(), await startProxy(), seededRandom(10)];
  await space.submit(scripted(WAIT, { restartPolicy: { type: "Always", onFailureRetryInterval: 1 } }));
  for (let round = 1; round <= 50; round++) {
    proxy.fault = () => undefined;
    const doomed = await new Operator({ kubeconfig: proxy.kubeconfig }).logged("working");
    const { metadata } = await nthDriver(space, round);
    if (random() < 0.7) await space.shows({ applicationState: { state: "RUNNING" }, executionAttempts: round });

    let writesLeft = 1 + Math.floor(random() * 8);
    proxy.fault = ({ method, url }) =>
      method !== "GET" && !url.includes("/events") && --writesLeft <= 0 && { afterwards: () => doomed.kill() };
    await space.delete("pods", metadata.name, random() < 0.3 ? { gracePeriodSeconds: 0 } : {});
    // Left alone, the wait would double to five minutes. Taking it back is the test's one liberty.
    await eventually(async () => {
      await forgiveFailures(space);
      expect(doomed.process.signalCode).toBe("SIGKILL");
    });
  }
  await startOperator();
  await space.shows({ applicationState: { state: "RUNNING" }, executionAttempts: 51 });
  proxy.close();
  expect([space.drivers().length, space.overlaps.size]).toEqual([51, 0]);
});

async function forgiveFailures(space) {
  const { status } = await space.get("sparkapplications", "app");
  if (status.series.consecutiveFailures > 1)
    await space.patchStatus("sparkapplications", "app", { series: { consecutiveFailures: 1 } });
}
