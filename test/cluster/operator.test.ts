// `firesteel operator` as a program: how it connects, what it serves, and what it says when it cannot start.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, onTestFinished, test } from "vitest";
import { access, eventually, kubectl } from "../support/kube.ts";
import { markExited, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { killOperators, Operator, startOperator, tokenFor } from "../support/operator.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { startProxy } from "../support/proxy.ts";
import { unscheduled } from "../support/specs.ts";

let space;
beforeEach(async () => void (space = await Namespace.create()));
afterEach(async () => {
  await killOperators();
  await closeNamespaces();
});

function scratchFile(name, text) {
  const file = join(mkdtempSync(join(tmpdir(), "operator-")), name);
  writeFileSync(file, text);
  return file;
}

async function failsWith(options, pattern) {
  const operator = new Operator(options);
  expect(await operator.exited).toBe(1);
  expect(operator.output.split("\n").filter((line) => line && !line.startsWith("{"))).toEqual([
    expect.stringMatching(pattern),
  ]);
}

test("says in one line why it cannot start", async () => {
  await failsWith({ kubeconfig: "/absent/config" }, /^error: Cannot read the kubeconfig \/absent\/config/);
  await failsWith({ flags: ["--context=absent"] }, /no usable context absent; it has: firesteel-local/);
  await failsWith(
    { kubeconfig: writeKubeconfig({ server: "https://127.0.0.1:1" }) },
    /^error: Cannot reach the API server at https:\/\/127.0.0.1:1: .*ECONNREFUSED/,
  );
  await failsWith(
    { kubeconfig: writeKubeconfig({ server: access.server }, { token: "wrong" }) },
    /does not accept our credentials/,
  );
  await failsWith(
    { flags: ["--metrics-bind-address=127.0.0.1:6443"] },
    /Cannot listen on port 6443.*--metrics-bind-address/,
  );

  // The API server's answer for a CRD that it lacks.
  const proxy = await startProxy();
  proxy.fault = ({ url }) => url.includes("sparkapplications") && { refuse: 404 };
  await failsWith({ kubeconfig: proxy.kubeconfig }, /CRDs are not all installed.*kubectl apply -f crds/);
  proxy.close();
});

test("says plainly that it may not use Leases", async () => {
  const kubeconfig = writeKubeconfig({ server: access.server }, { token: await tokenFor(space, "operator") });
  await failsWith(
    { kubeconfig, flags: ["--leader-election"] },
    /needs get, create and update on leases.coordination.k8s.io in namespace default/,
  );
});

test("starts, is ready and works although one of its namespaces is refused, but not if all namespaces are", async () => {
  const token = (await kubectl(["-n", space.name, "create", "token", "default"])).trim();
  await failsWith({ kubeconfig: writeKubeconfig({ server: access.server }, { token }) }, /refused us: .* cannot list/);

  const proxy = await startProxy();
  onTestFinished(() => proxy.close());
  proxy.fault = ({ url }) => url.includes("/namespaces/gone/") && { refuse: 403 };
  const flags = [`--namespaces=gone,${space.name}`, "--health-probe-bind-address=127.0.0.1:18081"];
  const operator = await startOperator({ kubeconfig: proxy.kubeconfig, flags });
  await space.submit(unscheduled());
  await space.shows({ executionAttempts: 1 });
  expect((await fetch("http://127.0.0.1:18081/readyz")).status).toBe(200);
  expect(operator.output).toMatch(/"level":"warn".*"namespace":"gone"/);
});

test("takes up a rotated token when the old one stops working", async () => {
  const oldToken = await tokenFor(space, "old");
  const tokenFile = scratchFile("token", oldToken);
  await startOperator({ kubeconfig: writeKubeconfig({ server: access.server }, { tokenFile }) });
  writeFileSync(tokenFile, await tokenFor(space, "new"));
  await space.delete("serviceaccounts", "old");
  const asOld = ["--kubeconfig", writeKubeconfig({ server: access.server }, { token: oldToken })];
  await eventually(() => expect(kubectl([...asOld, "get", "--raw", "/api"])).rejects.toThrow("logged in"));

  await space.submit(unscheduled());
  await space.shows({ executionAttempts: 1 });
});

test("serves health and metrics, and stops cleanly on SIGTERM", async () => {
  const operator = await startOperator({
    flags: ["--metrics-bind-address=127.0.0.1:18080", "--health-probe-bind-address=127.0.0.1:18081"],
  });
  await space.submit(unscheduled({ suspend: true }));
  await space.reaches("SUSPENDED");
  for (const route of ["healthz", "readyz"]) expect((await fetch(`http://127.0.0.1:18081/${route}`)).status).toBe(200);
  await eventually(async () =>
    expect(await (await fetch("http://127.0.0.1:18080/metrics")).text()).toContain(
      'firesteel_applications{state="SUSPENDED"} 1',
    ),
  );

  expect(await operator.kill("SIGTERM")).toBe(0);
  const lines = operator.output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({ namespace: space.name, application: "app", state: "SUSPENDED" }),
  );
  expect(lines.at(-1).msg).toBe("stopped");
});

test("applies its default properties and time to live", async () => {
  const defaults = scratchFile(
    "defaults.conf",
    "spark.kubernetes.container.image company/spark:1\nspark.driver.memory 2g\n",
  );
  await startOperator({ flags: [`--default-properties=${defaults}`, "--default-time-to-live-seconds=1"] });
  await space.submit(unscheduled({ image: undefined }));
  const driver = await nthDriver(space, 1);
  expect(driver.spec.containers[0]).toMatchObject({
    image: "company/spark:1",
    resources: { limits: { memory: "2432Mi" } },
  });
  await markExited(driver, 0);
  await eventually(async () => expect(await space.list("sparkapplications")).toEqual([]));
});

test("gives its default of fast start to a job that does not say", async () => {
  await startOperator({ flags: ["--default-fast-start"] });
  await space.submit(unscheduled());
  const driver = await nthDriver(space, 1);
  expect(driver.spec.containers[0].env).toContainEqual({ name: "FIRESTEEL_FAST_START", value: "all" });
});
