// The operator dies, or its connection to the real API server goes wrong, at chosen moments.
import { once } from "node:events";
import { createServer } from "node:net";
import { afterEach, beforeEach, expect, test } from "vitest";
import { restartApiServer } from "../../dev/cluster/control-plane.ts";
import { loadAccess } from "../../src/kube/access.ts";
import { KubeClient } from "../../src/kube/client.ts";
import { eventually, get, kubectl, list } from "../support/kube.ts";
import { markExited, markRunning, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { asInstalled, killOperators, Operator, startOperator } from "../support/operator.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { startProxy } from "../support/proxy.ts";
import { unscheduled } from "../support/specs.ts";

let proxy, space;
beforeEach(async () => void ([proxy, space] = await Promise.all([startProxy(), Namespace.create()])));
afterEach(async () => {
  await killOperators();
  proxy.close();
  await closeNamespaces();
});

const behindProxy = (...flags) => startOperator({ kubeconfig: proxy.kubeconfig, flags });
const isWrite = ({ method, url }) => method !== "GET" && !url.includes("/events");
const names = (count) => Array.from({ length: count }, (_, index) => `app-${index}`);

async function allSubmitted(count) {
  await eventually(async () => {
    const apps = await space.list("sparkapplications");
    expect(apps.filter(({ status }) => status?.executionAttempts === 1)).toHaveLength(count);
  });
}

test("each write may fail once, in any way, and the attempt still completes", async () => {
  await behindProxy();
  for (const [index, fault] of [{ refuse: 500 }, { refuse: 429 }, { cut: "before" }, { cut: "after" }].entries()) {
    const seen = new Set();
    proxy.fault = (call) => isWrite(call) && !seen.has(call.url + call.body) && seen.add(call.url + call.body) && fault;
    await space.submit(unscheduled(), `app-${index}`);
    await markExited(await nthDriver(space, 1, `app-${index}`), 0);
    await space.reaches("COMPLETED", `app-${index}`);
    expect([space.drivers(`app-${index}`).length, space.states(`app-${index}`)]).toEqual([
      1,
      ["SUBMITTED", "COMPLETED"],
    ]);
  }
});

test("under a priority level that turns most requests away, every application is submitted once", async ({
  onTestFinished,
}) => {
  const [apiVersion, metadata] = ["flowcontrol.apiserver.k8s.io/v1", { name: space.name }];
  const limited = { nominalConcurrencyShares: 1, borrowingLimitPercent: 0, limitResponse: { type: "Reject" } };
  const subjects = [{ kind: "ServiceAccount", serviceAccount: { namespace: space.name, name: "installed" } }];
  const rules = [
    { subjects, resourceRules: [{ verbs: ["*"], apiGroups: ["*"], resources: ["*"], namespaces: ["*"] }] },
  ];
  const items = [
    { apiVersion, kind: "PriorityLevelConfiguration", metadata, spec: { type: "Limited", limited } },
    {
      apiVersion,
      kind: "FlowSchema",
      metadata,
      spec: { matchingPrecedence: 100, priorityLevelConfiguration: metadata, rules },
    },
  ];
  await kubectl(["create", "-f", "-"], { apiVersion: "v1", kind: "List", items });
  onTestFinished(() => kubectl(["delete", "flowschema,prioritylevelconfiguration", space.name]));
  await kubectl(["wait", "--for=condition=Dangling=false", `flowschema/${space.name}`]);
  await Promise.all(names(60).map((name) => space.submit(unscheduled(), name)));
  await startOperator(await asInstalled(space, ["--metrics-bind-address=127.0.0.1:18080"]));

  await allSubmitted(60);
  await eventually(() =>
    expect(names(60).map((name) => [space.drivers(name).length, space.states(name)])).toEqual(
      names(60).map(() => [1, ["SUBMITTED"]]),
    ),
  );
  expect(await (await fetch("http://127.0.0.1:18080/metrics")).text()).toContain('code="429"');
});

test("an API server that keeps failing is named in status, and fails no submission", async () => {
  await behindProxy();
  proxy.fault = ({ method, url }) => method === "POST" && url.includes("/pods") && { refuse: 500 };
  await space.submit(unscheduled());
  await space.shows({ applicationState: { state: "SUBMITTED" }, diagnosis: { reason: "ApiUnavailable" } });
  proxy.fault = () => undefined;
  await allSubmitted(1);
  expect(space.states()).toEqual(["SUBMITTED"]);
});

test("fifty applications get one driver each, though the operator is killed midway and they are annotated", async () => {
  const operator = await behindProxy();
  proxy.fault = () => proxy.writes().length === 120 && { afterwards: () => operator.kill() };
  await Promise.all(
    names(50).map((name) => space.submit(unscheduled(), name).then(() => space.annotate({ note: "meanwhile" }, name))),
  );
  await operator.exited;
  await startOperator();
  await allSubmitted(50);
  for (const name of names(50)) await space.reaches("SUBMITTED", name);
  expect(names(50).filter((name) => space.drivers(name).length !== 1 || space.states(name).length !== 1)).toEqual([]);
});

test("a pod that the watch has yet to report is not taken for missing", async () => {
  proxy.fault = ({ isWatch, url }) => isWatch && url.includes("/pods") && { lagMs: 30_000 };
  await behindProxy();
  // Created by another operator, so that this one's cache has nothing but the watch to learn from.
  proxy.fault = (call) => (isWrite(call) ? { refuse: 503 } : undefined);
  const other = await startOperator();
  await space.submit(unscheduled());
  await allSubmitted(1);
  await other.kill();
  proxy.fault = () => undefined;

  await space.edit({ timeToLiveSeconds: 3600 });
  await space.shows({ observedGeneration: 2 });
  expect([space.states(), space.drivers().length]).toEqual([["SUBMITTED"], 1]);
});

test("one application's hanging request holds up none of 500 others", async () => {
  await behindProxy();
  const isStuck = ({ method, body }) =>
    method === "POST" && body.includes('"name":"stuck-driver"') && body.includes('"kind":"Pod"');
  proxy.fault = (call) => isStuck(call) && { hang: true };
  await space.submit(unscheduled(), "stuck");
  await eventually(() => expect(proxy.calls.some(isStuck)).toBe(true));

  const queue = names(500).values();
  await Promise.all(
    names(8).map(async () => {
      for (const name of queue) await space.submit(unscheduled(), name);
    }),
  );
  await allSubmitted(500);
  expect(space.drivers("stuck")).toEqual([]);
  // Only the request's time limit can free it.
  proxy.fault = () => undefined;
  await allSubmitted(501);
});

test("watches survive 410, 429, 500, resets and silence, and readiness follows them", async () => {
  const operator = await behindProxy("--watch-timeout=1", "--health-probe-bind-address=127.0.0.1:18081");
  const probe = async (route) => (await fetch(`http://127.0.0.1:18081/${route}`)).status;
  for (const status of [410, 429, 500]) {
    const [name, before] = [`app-${status}`, proxy.calls.length];
    proxy.fault = ({ isWatch }) => isWatch && { refuse: status };
    proxy.cutWatches();
    await eventually(() =>
      expect(proxy.calls.slice(before).filter(({ isWatch }) => isWatch).length).toBeGreaterThan(3),
    );
    if (status !== 410) expect([await probe("readyz"), await probe("healthz")]).toEqual([503, 200]);
    await space.submit(unscheduled(), name);
    proxy.fault = () => undefined;
    await markRunning(await nthDriver(space, 1, name));
    await space.reaches("RUNNING", name);
    await eventually(async () => expect(await probe("readyz")).toBe(200));
  }
  proxy.muteWatches();
  await space.submit(unscheduled(), "app-silence");
  await markRunning(await nthDriver(space, 1, "app-silence"));
  await space.reaches("RUNNING", "app-silence");
  expect(operator.errors()).toEqual([]);
});

test("a restart of the API server loses nothing", async () => {
  await startOperator();
  await space.submit(unscheduled());
  const driver = await nthDriver(space, 1);
  await restartApiServer();
  await markExited(driver, 0);
  await space.submit(unscheduled(), "later");
  await space.shows({ applicationState: { state: "COMPLETED" }, executionAttempts: 1 });
  await space.shows({ executionAttempts: 1 }, "later");
});

test("at rest, and after a restart, it writes nothing", async () => {
  const first = await startOperator();
  await space.submit(unscheduled());
  await markExited(await nthDriver(space, 1), 0);
  await space.reaches("COMPLETED");
  await first.kill("SIGTERM");
  await behindProxy("--workers=1");
  // One worker takes its keys in order, so when this one is served, the older one has had its pass.
  await space.submit(unscheduled({ suspend: true }), "later");
  await space.reaches("SUSPENDED", "later");
  expect(proxy.writes().map(({ url }) => /[^/]+\/status/.exec(url)?.[0] ?? url)).toEqual(["later/status"]);
});

function electing(seconds) {
  return [
    "--leader-election",
    `--leader-election-lock-namespace=${space.name}`,
    `--leader-election-lease-duration=${seconds}`,
  ];
}

test("a leader whose requests take 12 s gives way, and only the holder writes", async () => {
  const leader = await behindProxy(...electing(6));
  const standbyProxy = await startProxy();
  const standby = await new Operator({ kubeconfig: standbyProxy.kubeconfig, flags: electing(6) }).logged("watching");
  await space.submit(unscheduled(), "first");
  await allSubmitted(1);
  expect(standbyProxy.writes()).toEqual([]);

  proxy.fault = () => ({ delayMs: 12_000 });
  await standby.logged("working");
  expect(await leader.exited).toBe(1);
  expect(leader.output).toContain("Lost the Lease");
  await space.submit(unscheduled(), "second");
  await allSubmitted(2);
  expect(proxy.writes().filter(({ url, body }) => (url + body).includes("second"))).toEqual([]);
  await standby.kill();
  standbyProxy.close();
});

test.for(["GET", "PUT"])("a leader keeps the Lease when one %s of it hangs", async (verb) => {
  const leader = await behindProxy(...electing(6));
  const calls = (method) => proxy.calls.filter((call) => call.method === method && call.url.includes("/leases"));
  const hung = calls(verb).length;
  proxy.fault = (call) => call === calls(verb)[hung] && { hang: true };
  await eventually(() => expect(calls("PUT").length > hung + 3 || leader.process.exitCode !== null).toBe(true));
  expect(leader.output).not.toContain("Lost the Lease");
  await space.submit(unscheduled(), "app-0");
  await allSubmitted(1);
});

test("a request's time limit also covers a handshake that hangs", async ({ onTestFinished }) => {
  const silent = createServer((socket) => socket.resume()).listen(0, "127.0.0.1");
  await once(silent, "listening");
  const kubeconfig = writeKubeconfig({ server: `https://127.0.0.1:${(silent.address() as any).port}` });
  const own = new KubeClient(loadAccess({ kubeconfig }, {}));
  onTestFinished(() => own.close().then(() => void silent.close()));
  await expect(own.json({ method: "GET", path: "/api", timeoutMs: 100, retries: 0 })).rejects.toThrow(
    "no answer within 0.1 s",
  );
});

test("a leader that was frozen past its lease writes nothing when it wakes", async () => {
  const leader = await behindProxy(...electing(3));
  leader.process.kill("SIGSTOP");
  const next = await startOperator({ flags: electing(3) });
  await next.kill();
  await space.submit(unscheduled());
  leader.process.kill("SIGCONT");
  expect(await leader.exited).toBe(1);
  expect(proxy.writes()).toEqual([]);
});

test("SIGTERM hands the Lease over without waiting for it to run out", async () => {
  const leader = await startOperator({ flags: electing(3600) });
  expect(await leader.kill("SIGTERM")).toBe(0);
  expect((await get("leases", space.name, "firesteel")).spec.holderIdentity).toBe("");
  await startOperator({ flags: electing(3600) });
  expect((await list("leases", space.name))[0].spec.leaseTransitions).toBe(1);
});
