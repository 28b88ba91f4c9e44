// Only its time limit frees a request that hangs, which takes too long for the quick suite.
import { afterAll, expect, test } from "vitest";
import { bind, markRunning, nthDriver } from "../../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../../support/namespace.ts";
import { killOperators, startOperator } from "../../support/operator.ts";
import { startProxy } from "../../support/proxy.ts";
import { unscheduled } from "../../support/specs.ts";

afterAll(() => killOperators().then(closeNamespaces));

test.concurrent.for([
  ["list", ({ url }) => /\/pods\?.*limit=/.test(url)],
  ["watch", ({ url, isWatch }) => isWatch && url.includes("/sparkapplications")],
  ["creation", ({ method, url }) => method === "POST" && url.includes("/configmaps")],
  ["write of status", ({ url }) => url.includes("/app/status")],
  ["patch that stops the driver", ({ method, body }) => method === "PATCH" && body.includes("activeDeadlineSeconds")],
] as const)("a leader outlasts one hung %s, and the job is started once and killed", async ([, isIt], context) => {
  const [proxy, space] = await Promise.all([startProxy(), Namespace.create()]);
  context.onTestFinished(() => proxy.close());
  proxy.fault = (call) => call === proxy.calls.find(isIt) && { hang: true };
  const flags = [`--namespaces=${space.name}`, "--leader-election", `--leader-election-lock-namespace=${space.name}`];
  const operator = await startOperator({ kubeconfig: proxy.kubeconfig, flags });

  await space.submit(unscheduled());
  const driver = await nthDriver(space, 1);
  await bind(driver, context.onTestFinished);
  await markRunning(driver);
  await space.reaches("RUNNING");
  await space.annotate({ "firesteel.dev/kill": "1" });
  await space.has("pods", "app-driver", { spec: { activeDeadlineSeconds: 1 } });
  expect(proxy.calls.some(isIt)).toBe(true);
  expect([space.drivers().length, operator.process.exitCode, operator.errors()]).toEqual([1, null, []]);
});
