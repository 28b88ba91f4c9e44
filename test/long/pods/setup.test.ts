// The life of an install by `firesteel install`, on real pods. The tests build on each other.
import { appendFileSync, cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../../package.json" with { type: "json" };
import { PROGRAM, PROJECT_DIR } from "../../../dev/paths.ts";
import { installed, restoreCluster } from "../../support/bare-cluster.ts";
import { cli, startCli } from "../../support/cli.ts";
import { installChart, removeInstall } from "../../support/install.ts";
import { eventually, get, installCrds, kubectl, list, openGate } from "../../support/kube.ts";
import { closeNamespaces, diagnosed, Namespace, RESTRICTED } from "../../support/namespace.ts";
import { scripted } from "../../support/specs.ts";

const GATED = "echo ready; until [ -e /tmp/gate ]; do sleep 0.2; done";

let home, space;
beforeAll(async () => void ([home, space] = await Promise.all([0, 1].map(() => Namespace.create(RESTRICTED)))));
afterAll(restoreCluster);

async function succeeds(args, options?) {
  const { status, stdout, stderr } = await cli(args, options);
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

const liveUids = async () =>
  (await home.list("pods")).filter(({ metadata }) => !metadata.deletionTimestamp).map(({ metadata }) => metadata.uid);
const programs = async () =>
  new Set(
    (await home.list("configmaps", "firesteel.dev/program")).map((it) => it.metadata.labels["firesteel.dev/program"]),
  );
const asRestricted = { podSecurityContext: { runAsUser: 185 } };
const job = (script) => scripted(script, { driver: asRestricted, executor: asRestricted });
const finalizers = async () =>
  [...(await list("pods")), ...(await list("sparkapplications"))].flatMap(({ metadata }) => metadata.finalizers ?? []);

function anotherBuild() {
  const root = mkdtempSync(join(tmpdir(), "build-"));
  cpSync(dirname(PROGRAM), join(root, "dist"), { recursive: true });
  cpSync(join(PROJECT_DIR, "package.json"), join(root, "package.json"));
  appendFileSync(join(root, "dist/firesteel.js"), "\n// another build\n");
  return join(root, "dist/firesteel.js");
}

describe("an install", () => {
  test("asks first, meets restricted Pod Security, and gives a job its account", async () => {
    const run = startCli(["install", "-n", home.name, "--job-namespace", space.name], { inTerminal: true });
    await run.prints("Install it? [y/N]");
    expect(await installed()).toEqual([]);
    run.child.stdin.write("y\n");
    const { status, stdout } = await run.ended;
    expect([status, stdout]).toEqual([0, expect.stringMatching(/2 of 2 replicas are ready.*Firesteel is ready/s)]);

    await space.submit(job(GATED));
    await space.reaches("RUNNING");
    expect(space.drivers()[0].spec.serviceAccountName).toBe("firesteel-spark");
    const findings = JSON.parse(await succeeds(["check", "-n", space.name, "-o", "json"]));
    expect(findings.map(({ verdict }) => verdict)).toEqual(Array(10).fill("ok"));
  });

  test("run again, it restarts nothing", async () => {
    const before = await liveUids();
    await succeeds(["install", "--yes"]);
    expect(await liveUids()).toEqual(before);
  });

  test("a changed program does not start, and the next install puts it back", async () => {
    const [{ metadata }] = await home.list("configmaps", "firesteel.dev/program");
    await home.patch("configmaps", metadata.name, { binaryData: { "000": "AAAA", more: "AAAA" } });
    await home.delete("pods", (await home.list("pods"))[0].metadata.name);
    await eventually(async () =>
      expect(JSON.stringify(await home.list("pods"))).toMatch(/"message":"The program's ConfigMaps have been changed/),
    );
    expect(await succeeds(["install", "--yes"])).toContain("2 of 2 replicas are ready");
  });

  test("another build replaces the operator and the old program, and no job", async () => {
    const [pods, old] = [await liveUids(), await programs()];
    await succeeds(["install", "--yes"], { program: anotherBuild() });
    expect((await liveUids()).filter((uid) => pods.includes(uid))).toEqual([]);
    expect([...(await programs())].map((digest) => old.has(digest))).toEqual([false]);
    expect([space.drivers().length, space.states()]).toEqual([1, ["SUBMITTED", "RUNNING"]]);
  });

  test("an image that cannot be pulled is named, and the old operator works on", async () => {
    const { status, stderr } = await cli(["install", "--yes", "--image=firesteel.test/absent:1", "--timeout=15"]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/error: .*image cannot be pulled.*absent:1/)]);
    await space.submit(job("true"), "meanwhile");
    await space.reaches("COMPLETED", "meanwhile");
  });

  test("an image without Node.js fails with its cause", async () => {
    const { status, stderr } = await cli(["install", "--yes", "--node-image=firesteel.test/scripted:1"]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/error: The operator does not start.*"node"/)]);
  });

  test("--image runs the built one, and needs no program in the cluster", async () => {
    await succeeds(["install", "--yes", `--image=firesteel:${manifest.version}`]);
    expect(await programs()).toEqual(new Set());
    await space.submit(job("true"), "built");
    await space.reaches("COMPLETED", "built");
    expect(space.drivers("built")[0].spec.serviceAccountName).toBe("firesteel-spark");
  });

  test("uninstall keeps applications, a running driver and its account, and leaves no finalizer", async () => {
    const restartPolicy = { type: "OnFailure", onFailureRetries: 3, onFailureRetryInterval: 1 };
    await space.submit({ ...job(GATED), restartPolicy }, "swept");
    await space.reaches("RUNNING", "swept");
    await space.submit({ ...job("true"), suspend: true }, "held", {
      finalizers: ["firesteel.dev/record-run", "firesteel.test/other"],
    });
    expect(await finalizers()).toContain("firesteel.dev/record-result");
    await succeeds(["uninstall", "--yes"]);
    expect(await finalizers()).toEqual(["firesteel.test/other"]);
    await space.patch("sparkapplications", "held", { metadata: { finalizers: null } });
    expect([await home.list("pods"), await home.list("leases")]).toEqual([[], []]);
    expect((await installed()).filter((name) => !name.startsWith("customresource"))).toEqual([
      "role.rbac.authorization.k8s.io/firesteel-spark",
      "rolebinding.rbac.authorization.k8s.io/firesteel-spark",
      "serviceaccount/firesteel-spark",
    ]);
    expect((await space.get("pods", "app-driver")).status.phase).toBe("Running");
  });

  test("a new install takes the kept jobs up as they were, and runs none a second time, though its pod has gone", async () => {
    await Promise.all([openGate(space), openGate(space, "swept-driver")]);
    await space.has("pods", "swept-driver", { status: { phase: "Succeeded" } });
    await space.delete("pods", "swept-driver");
    expect(await succeeds(["install", "--yes", "-n", home.name])).toContain(
      `in ${space.name}, for jobs that name none`,
    );
    await space.reaches("COMPLETED");
    expect(await space.reaches("FAILED", "swept")).toMatchObject(diagnosed("OutcomeUnknown", "not retried"));
    expect([space.drivers().length, space.drivers("swept").length]).toEqual([1, 1]);
  });

  test("--delete-applications leaves nothing", async () => {
    await space.submit(job(GATED), "last");
    await space.reaches("RUNNING", "last");
    await succeeds(["uninstall", "--yes", "--delete-applications"]);
    await eventually(async () => expect([await installed(), await space.leftovers()]).toEqual([[], []]));
    expect(await kubectl(["get", "crd", "-o", "name"])).not.toContain("sparkoperator");
    expect(await get("serviceaccounts", space.name, "spark")).toBeDefined();
  });
});

test("a Helm release takes over from an uninstall, with a job that is running", async () => {
  await installCrds();
  await closeNamespaces();
  const team = await Namespace.create(RESTRICTED);
  await succeeds(["install", "--yes", "-n", home.name, "--job-namespace", team.name]);
  await team.submit(job(GATED));
  await team.reaches("RUNNING");
  await succeeds(["uninstall", "--yes"]);

  await installChart(home, { spark: { serviceAccount: { default: true, extraNamespaces: [team.name] } } });
  onTestFinished(() => removeInstall(home));
  await openGate(team);
  await team.reaches("COMPLETED");
  expect(team.drivers().length).toBe(1);
  expect(await succeeds(["check", "-n", team.name])).toContain("Found no problem.");
  expect((await cli(["uninstall", "--yes"])).stderr).toContain("helm uninstall");
});
