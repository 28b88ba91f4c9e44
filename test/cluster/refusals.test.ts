// A quota, an admission policy or a webhook refuses one of the operator's writes.
import { beforeEach, expect, onTestFinished, test as always } from "vitest";
import { actOnPod } from "../../src/application/effects/removal.ts";
import { addPolicy, addWebhook, IS_OLD_SERVER } from "../support/admission.ts";
import { cli } from "../support/cli.ts";
import { renderChart } from "../support/helm.ts";
import { access, client, eventually, kubectl } from "../support/kube.ts";
import { bind, markExited, markRunning, nthDriver } from "../support/kubelet.ts";
import { diagnosed, Namespace, useOperator } from "../support/namespace.ts";
import { grant } from "../support/operator.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { unscheduled } from "../support/specs.ts";

const test = always.skipIf(IS_OLD_SERVER);
const REMOTE = { master: "spark://master.test:7077" };

useOperator();
let space;
beforeEach(async () => void (space = await Namespace.create()));

const whenStopped = (verdict) => () =>
  addWebhook(space, ["UPDATE"], "pods", ({ object }) => (object.spec.activeDeadlineSeconds ? verdict : undefined));
const forbidStopping = (words?) =>
  addPolicy(space, ["UPDATE"], "pods", "!has(object.spec.activeDeadlineSeconds)", words);

async function fillQuota() {
  const spec = { hard: { pods: "0" }, scopes: ["Terminating"] };
  await space.create("resourcequotas", { metadata: { name: "full" }, spec });
  await space.has("resourcequotas", "full", { status: { used: { pods: "0" } } });
}

async function runningDriver(changes?) {
  await space.submit(unscheduled(changes));
  const driver = await nthDriver(space, 1);
  await bind(driver);
  await markRunning(driver);
  await space.shows({ executionAttempts: 1 });
  return driver;
}

const kill = () => space.annotate({ "firesteel.dev/kill": "1" });

function isDeleted() {
  return eventually(async () => {
    const { deletionTimestamp } = (await space.get("pods", "app-driver")).metadata;
    expect(deletionTimestamp, JSON.stringify(await space.status())).toBeDefined();
  }, 30_000);
}

function hasEvent(reason, words, name = "app") {
  return eventually(async () =>
    expect(await space.events(name)).toContainEqual(
      expect.objectContaining({ reason, message: expect.stringContaining(words) }),
    ),
  );
}

test.for([
  ["a full quota", fillQuota, "exceeded quota"],
  ["a policy", () => forbidStopping("wrong uid or deadline"), "wrong uid or deadline"],
  ["a webhook", whenStopped({ status: { code: 409, message: "frozen" } }), "frozen"],
  ["a webhook that is down", whenStopped("down"), "failed calling webhook"],
  [
    "a webhook that undoes it",
    whenStopped({ patch: [{ op: "remove", path: "/spec/activeDeadlineSeconds" }] }),
    "dropped",
  ],
] as const)("a kill deletes the driver, and says that its log is lost, if %s keeps it from stopping", async (row) => {
  const [, impose, words] = row;
  const driver = await runningDriver();
  await impose();
  await kill();
  await isDeleted();
  await markExited(driver, 143);
  const { diagnosis } = await space.reaches("FAILED");
  expect(diagnosis).toMatchObject({ reason: "Killed", message: expect.stringMatching(`log is lost.*${words}`) });
  await hasEvent("DriverLogLost", words);
});

test("so does a deadline, and the next attempt follows", async () => {
  const restartPolicy = { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 1 };
  await fillQuota();
  const driver = await runningDriver({ activeDeadlineSeconds: 1, restartPolicy });
  await isDeleted();
  await markExited(driver, 143);
  await eventually(async () => expect((await space.get("pods", "app-driver")).metadata.finalizers).toBeUndefined());
  await space.delete("pods", "app-driver", { gracePeriodSeconds: 0 });
  const { attempts } = await space.shows({ executionAttempts: 2 });
  expect(attempts[0].diagnosis.reason).toBe("ActiveDeadlineExceeded");
  await hasEvent("DriverLogLost", "exceeded quota");
});

test.for([
  ["a suspension", {}, { suspend: true }],
  ["an edit", {}, { arguments: ["new"] }],
  ["a suspension of a remote job", REMOTE, { suspend: true }],
  ["an edit of a remote job", REMOTE, { arguments: ["new"] }],
] as const)("%s ends its pod under a full quota", async ([, spec, edit]) => {
  await fillQuota();
  await runningDriver(spec);
  await space.edit(edit);
  await isDeleted();
});

test("a proxy that cannot be stopped holds up no result, and goes with its pod after the grace period", async () => {
  await fillQuota();
  const sidecars = [{ name: "istio-proxy", image: "none" }];
  const driver = await runningDriver({ driver: { sidecars, terminationGracePeriodSeconds: 2 } });
  const status = (name, state) => ({ name, image: "none", imageID: "", ready: false, restartCount: 0, state });
  const containerStatuses = [
    status("spark-kubernetes-driver", { terminated: { exitCode: 0 } }),
    status("istio-proxy", { running: {} }),
  ];
  await space.patchStatus("pods", driver.metadata.name, { containerStatuses });
  await isDeleted();
  await space.reaches("COMPLETED");
  await hasEvent("DriverLogLost", "exceeded quota");
});

test("a driver that may be neither stopped nor deleted is named in status, without the job's secrets", async () => {
  await runningDriver({ sparkConf: { "spark.test.password": "correct-horse" } });
  await fillQuota();
  await addPolicy(space, ["DELETE"], "pods", "false", "pods with correct-horse stay");
  await kill();
  const status = await space.shows(diagnosed("CleanupRefused", "pods with"));
  expect(JSON.stringify(status)).not.toMatch(/correct-horse|log is lost/);
});

always.for(["delete", "abandon", "release", "expire"] as const)(
  "to %s a pod that a namesake has replaced leaves that one alone",
  async (verb) => {
    const spec = { schedulerName: "nobody", containers: [{ name: "main", image: "none" }] };
    const namesake = await space.create("pods", { metadata: { name: "same" }, spec });
    const pod = { ...namesake, metadata: { ...namesake.metadata, uid: "an-earlier-one" } };
    expect(await actOnPod(client, { verb, pod, afterSeconds: 1 })).toBeUndefined();
    expect(await space.get("pods", "same")).toEqual(namesake);
  },
);

test("a remote job whose finalizer is refused fails with the cause", async () => {
  await addPolicy(space, ["UPDATE"], "sparkapplications", "!has(object.metadata.finalizers)", "no finalizers");
  await space.submit(unscheduled(REMOTE));
  expect(await space.reaches("FAILED")).toMatchObject(diagnosed("SubmissionRefused", "no finalizers"));
});

test("a time to live that may not delete says so in an event", async () => {
  await addPolicy(space, ["DELETE"], "sparkapplications", "false", "kept for audit");
  await space.submit(unscheduled({ timeToLiveSeconds: 1 }));
  await markExited(await nthDriver(space, 1), 0);
  await hasEvent("CleanupRefused", "kept for audit");
});

test.for([
  ["released", "UPDATE", "Allow", 3],
  ["replaced", "DELETE", "Replace", 1],
] as const)("a schedule whose runs may not be %s says why, and goes on where it can", async (row) => {
  const [, operation, concurrencyPolicy, runs] = row;
  await addPolicy(space, [operation], "sparkapplications", "false", "hands off");
  await space.schedule({ schedule: "@every 1s", concurrencyPolicy, template: unscheduled() });
  onTestFinished(() => space.patch("scheduledsparkapplications", "often", { spec: { suspend: true } }));
  await space.has("scheduledsparkapplications", "often", { status: { reason: expect.stringContaining("hands off") } });
  await eventually(async () => expect((await space.list("sparkapplications")).length).toBeGreaterThanOrEqual(runs));
});

always("a user with the edit role may start a schedule's run, where owner references are guarded", async () => {
  const rules = (await renderChart({})).flatMap(({ kind, metadata, rules }) =>
    kind === "ClusterRole" && /-(view|edit)$/.test(metadata.name) ? rules : [],
  );
  await grant(space, "default", rules);
  const token = (await kubectl(["-n", space.name, "create", "token", "default"])).trim();
  const schedule = await space.schedule({ schedule: "@yearly", template: unscheduled() });
  const kubeconfig = writeKubeconfig({ server: access.server }, { token });
  const { stdout, stderr } = await cli(["run-now", "often", "-n", space.name], { kubeconfig });
  expect(stderr).toBe("");
  await space.has("sparkapplications", stdout.trim(), {
    metadata: { ownerReferences: [{ uid: schedule.metadata.uid }] },
    status: { executionAttempts: 1 },
  });
});
