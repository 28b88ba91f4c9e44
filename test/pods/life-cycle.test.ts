// Real pods, whose drivers are shell scripts.
import { describe, expect, test } from "vitest";
import { client, eventually, kubectl, openGate, path } from "../support/kube.ts";
import { nthDriver } from "../support/kubelet.ts";
import { manifest, Namespace, useOperator } from "../support/namespace.ts";
import { merge, scripted, WAIT } from "../support/specs.ts";

const operator = useOperator();

async function running(spec) {
  const space = await Namespace.create();
  await space.submit(spec);
  await space.reaches("RUNNING");
  await space.logs("ready");
  return space;
}

/** Waits until the operator has answered the spec as it is now. */
async function observed(space) {
  const { metadata } = await space.get("sparkapplications", "app");
  return space.shows({ observedGeneration: metadata.generation });
}

// By itself: a busy kubelet is slow and warns of mounts, which rightly adds an event.
test("a run completes with the peer's names, status and events, and answers kubectl wait", async () => {
  const space = await running(scripted("echo ready; until test -e /tmp/gate; do sleep 0.1; done"));
  await openGate(space);
  await kubectl(["-n", space.name, "wait", "--for=condition=Complete", "--timeout=100s", "sparkapp/app"]);

  const status = await space.reaches("COMPLETED");
  expect(status).toMatchObject({
    submissionAttempts: 1,
    executionAttempts: 1,
    observedGeneration: 1,
    driverInfo: { podName: "app-driver" },
    sparkApplicationId: space.drivers()[0].metadata.labels["spark-app-selector"],
    terminationTime: expect.any(String),
    attempts: [{ number: 1, outcome: "Succeeded", exitCode: 0 }],
  });
  expect(status.conditions.map(({ type, status: truth }) => `${type}=${truth}`)).toEqual([
    "Ready=True",
    "Complete=True",
    "StartTimed=True",
  ]);
  await eventually(async () =>
    expect((await space.events()).map(({ reason }) => reason)).toEqual([
      "SparkApplicationSubmitted",
      "SparkDriverRunning",
      "SparkApplicationCompleted",
    ]),
  );
  await eventually(async () => expect((await space.get("pods", "app-driver")).metadata.finalizers).toBeUndefined());
  await space.expectConfigMapBeforeDriver();
});

describe.concurrent("a run", () => {
  test("leaves no Service behind when twenty finish, but keeps their pods", async () => {
    const space = await Namespace.create();
    const names = Array.from({ length: 20 }, (_, index) => `app-${index}`);
    await Promise.all(names.map((name, index) => space.submit(scripted(`exit ${index % 2}`), name)));
    for (const [index, name] of names.entries()) await space.reaches(index % 2 ? "FAILED" : "COMPLETED", name);
    await eventually(async () => expect(await space.list("services")).toEqual([]));
    expect(await space.list("pods")).toHaveLength(20);
  });

  test("runs under every name of up to 63 characters", async () => {
    const space = await Namespace.create();
    const names = ["n".repeat(57), `${"n".repeat(62)}a`, `${"n".repeat(62)}b`, "2024-load", "a.b"];
    await Promise.all(names.map((name) => space.submit(scripted("exit 0"), name)));
    for (const name of names)
      expect((await space.reaches("COMPLETED", name)).driverInfo.podName).toBe(`${name}-driver`);
  });

  test("ends when Spark's container does, lets an uploader finish, and then stops the proxy", async () => {
    const space = await Namespace.create();
    const container = (name, script) => ({
      name,
      image: "firesteel.test/scripted:1",
      env: [{ name: "SCRIPT", value: script }],
    });
    const mounts = { volumeMounts: [{ name: "shared", mountPath: "/shared" }] };
    const driver = {
      ...mounts,
      terminationGracePeriodSeconds: 1,
      initContainers: [{ ...container("prepare", "echo prepared > /shared/word"), ...mounts }],
      sidecars: [
        container("istio-proxy", WAIT),
        container("uploader", "until [ -e /tmp/go ]; do sleep 0.1; done; echo uploaded"),
      ],
    };
    await space.submit(scripted("cat /shared/word", { driver, volumes: [{ name: "shared", emptyDir: {} }] }));

    expect((await space.reaches("COMPLETED")).diagnosis).toMatchObject({ reason: "SidecarRunning" });
    await eventually(async () => expect((await space.get("pods", "app-driver")).metadata.finalizers).toBeUndefined());
    expect((await space.get("pods", "app-driver")).spec.activeDeadlineSeconds).toBeUndefined();

    // The container may end before the command has returned.
    await kubectl(["-n", space.name, "exec", "app-driver", "-c", "uploader", "--", "touch", "/tmp/go"]).catch(() => {});
    await eventually(() => expect(space.drivers()[0].isLive).toBe(false));
    expect(await space.log("app-driver", "uploader")).toBe("uploaded\n");
    await eventually(async () => expect((await space.status()).diagnosis).toBeUndefined());
    expect(await kubectl(["-n", space.name, "logs", "app-driver"])).toBe("prepared\n");
    await space.reaches("COMPLETED");
  });

  test.for([
    ["dies of the signal", WAIT, 143],
    ["traps it and exits 0", "trap 'exit 0' TERM; echo ready; sleep 3600 & wait", 0],
  ] as const)("is not COMPLETED when its pod is deleted and the program %s", async ([, script, exitCode]) => {
    const space = await running(scripted(script));
    await space.delete("pods", "app-driver");
    const { diagnosis, attempts } = await space.reaches("FAILED");
    expect(diagnosis).toMatchObject({
      reason: "DriverDeleted",
      message: expect.stringMatching(`was deleted.*code ${exitCode}`),
    });
    expect(attempts[0].exitCode).toBe(exitCode);
    await eventually(async () => expect(await space.get("pods", "app-driver")).toBeUndefined());
  });

  test("gets back the labels that someone takes off its driver", async () => {
    const space = await running(scripted(WAIT));
    await space.patch("pods", "app-driver", {
      metadata: { labels: { "sparkoperator.k8s.io/launched-by-spark-operator": null } },
    });
    await eventually(async () =>
      expect((await space.get("pods", "app-driver")).metadata.labels).toHaveProperty([
        "sparkoperator.k8s.io/launched-by-spark-operator",
      ]),
    );
    expect(space.states()).toEqual(["SUBMITTED", "RUNNING"]);
  });

  test.for(["Background", "Foreground"])("leaves nothing when it is deleted in the %s", async (propagationPolicy) => {
    const space = await running(scripted(WAIT));
    await space.delete("sparkapplications", "app", { propagationPolicy });
    await eventually(async () =>
      expect([...(await space.leftovers()), ...(await space.list("sparkapplications"))]).toEqual([]),
    );
  });

  test("waits for its deleted namesake's driver to go", async () => {
    const space = await running(scripted(`trap '' TERM; ${WAIT}`, { driver: { terminationGracePeriodSeconds: 3 } }));
    await space.delete("sparkapplications", "app");
    await space.submit(scripted("exit 0"));
    await space.reaches("COMPLETED");
    expect([space.drivers().length, space.overlaps.size]).toEqual([2, 0]);
  });
});

describe.concurrent("restarts", () => {
  test("OnFailure without a count does not retry, and says why", async () => {
    const space = await Namespace.create();
    await space.submit(scripted("exit 1", { restartPolicy: { type: "OnFailure", onSubmissionFailureRetries: 14 } }));
    expect((await space.reaches("FAILED")).diagnosis.message).toContain("restartPolicy.onFailureRetries is not set");
    expect(space.drivers()).toHaveLength(1);
  });

  test("supervise restarts a failed driver until it is killed", async () => {
    const space = await Namespace.create();
    await space.submit(scripted("exit 3", { supervise: true, restartPolicy: { onFailureRetryInterval: 1 } }));
    await nthDriver(space, 3);
    await space.annotate({ "firesteel.dev/kill": "1" });
    await space.reaches("FAILED");
    expect(space.overlaps.size).toBe(0);
  });

  test("Always waits for someone's finalizer on the last driver, and says so", async () => {
    const space = await running(scripted(WAIT, { restartPolicy: { type: "Always", onFailureRetryInterval: 1 } }));
    await client.patch(
      path("pods", space.name, "app-driver"),
      { metadata: { finalizers: ["example.test/hold"] } },
      "strategic-merge",
    );
    await space.delete("pods", "app-driver");
    await space.shows({
      applicationState: { state: "PENDING_RERUN" },
      diagnosis: { reason: "AwaitingCleanup", message: expect.stringContaining("example.test/hold") },
    });
    expect(space.drivers()).toHaveLength(1);
    await space.patch("pods", "app-driver", { metadata: { finalizers: null } });
    await space.shows({ applicationState: { state: "RUNNING" }, executionAttempts: 2 });
  });
});

describe.concurrent("edits", () => {
  test("three quick ones give one new driver, after the old one is gone, and spend no retry", async () => {
    const restartPolicy = { type: "OnFailure", onFailureRetries: 1 };
    const script = "trap '' TERM; echo ready; until test -e /tmp/gate; do sleep 0.1; done";
    const space = await running(scripted(script, { restartPolicy, driver: { terminationGracePeriodSeconds: 60 } }));
    for (const image of ["firesteel.test/absent:1", "firesteel.test/absent:2", "firesteel.test/scripted:1"]) {
      await space.edit({ image, arguments: [image] });
      await observed(space);
    }
    await space.reaches("PENDING_RERUN");
    expect(space.drivers()).toHaveLength(1);
    await openGate(space);

    const status = await space.reaches("RUNNING");
    expect(space.drivers().map((pod) => pod.spec.containers[0].args.at(-1))).toEqual([
      "local:///opt/app/main.jar",
      "firesteel.test/scripted:1",
    ]);
    expect([status.executionAttempts, status.series.failures, space.overlaps.size]).toEqual([1, undefined, 0]);
    expect(await space.list("configmaps", "sparkoperator.k8s.io/app-name")).toHaveLength(1);
    await eventually(async () =>
      expect(
        (await space.list("services")).map(({ metadata }) => [
          metadata.name,
          metadata.labels["sparkoperator.k8s.io/submission-id"],
        ]),
      ).toEqual([
        [expect.stringMatching(/-driver-svc$/), status.submissionID],
        ["app-ui-svc", status.submissionID],
      ]),
    );
  });

  test.for([
    ["RUNNING", WAIT],
    ["COMPLETED", "exit 0"],
  ])("that shape no pod leave a %s application alone", async ([state, script]) => {
    const space = await Namespace.create();
    await space.submit(scripted(script));
    await space.reaches(state);
    const before = space.states();
    await space.patch("sparkapplications", "app", {
      metadata: { labels: { team: "new" }, annotations: { note: "new" } },
    });
    for (const change of [
      { timeToLiveSeconds: 3600 },
      { activeDeadlineSeconds: 3600, startDeadlineSeconds: 3600, restartPolicy: { type: "OnFailure" } },
      { sparkUIOptions: { ingressAnnotations: { note: "new" } } },
    ]) {
      await space.edit(change);
      await observed(space);
    }
    await space.reaches(state);
    expect([space.states(), space.drivers().length]).toEqual([before, 1]);
  });

  test("a bad one leaves the run alone, and undoing it restarts nothing", async () => {
    const space = await running(scripted(WAIT));
    await space.edit({ driver: { javaOptions: "-Xmx4g" } });
    await space.shows({
      diagnosis: { reason: "EditRefused", message: expect.stringContaining("spec.driver.javaOptions") },
    });
    await space.edit({ driver: { javaOptions: null } });
    expect((await observed(space)).diagnosis).toBeUndefined();
    expect([space.states(), space.drivers().length]).toEqual([["SUBMITTED", "RUNNING"], 1]);
  });

  test("a bad manifest fails by field, disturbs no other, and runs once it is corrected", async () => {
    const space = await Namespace.create();
    await space.submit(scripted("exit 0", { deps: { packages: ["no-colons"] } }));
    await space.submit(scripted("exit 0"), "good");
    const { applicationState } = await space.reaches("FAILED");
    expect(applicationState.errorMessage).toBe(
      'spec.deps.packages: "no-colons" must have the form group:artifact:version; ' +
        "these are Maven's packages, and Python's go into the image, or as a packed environment into spec.deps.archives",
    );
    await eventually(async () => expect((await space.events()).map(({ reason }) => reason)).toContain("InvalidSpec"));
    await space.reaches("COMPLETED", "good");

    await space.edit({ deps: null });
    await space.reaches("COMPLETED");
    expect(space.drivers()).toHaveLength(1);
  });
});

describe.concurrent("requests", () => {
  test("suspend stops the run, and one write that edits and resumes starts exactly one", async () => {
    const space = await running(scripted(WAIT));
    await space.edit({ suspend: true });
    await space.reaches("SUSPENDED");
    await eventually(async () => expect(await space.leftovers()).toEqual([]));

    await space.edit({ suspend: false, driver: { labels: { admitted: "yes" } } });
    expect((await space.reaches("RUNNING")).executionAttempts).toBe(2);
    expect(space.states().slice(2)).toEqual(["SUSPENDING", "SUSPENDED", "RESUMING", "SUBMITTED", "RUNNING"]);
    expect(space.drivers().map((pod) => pod.metadata.labels.admitted)).toEqual([undefined, "yes"]);
  });

  test("an application that is created suspended never starts, even when edited", async () => {
    const space = await Namespace.create();
    await space.submit(scripted(WAIT, { suspend: true }));
    await space.reaches("SUSPENDED");
    await space.edit({ arguments: ["new"] });
    await observed(space);
    expect([space.states(), await space.leftovers()]).toEqual([["SUSPENDED"], []]);
  });

  test("kill keeps the object, its history and its log; rerun starts it afresh", async () => {
    const space = await running(scripted(WAIT, { restartPolicy: { type: "Always" } }));
    await space.annotate({ "firesteel.dev/kill": "1" });
    expect((await space.reaches("FAILED")).diagnosis.reason).toBe("Killed");
    expect(await space.log()).toBe("ready\n");

    await space.annotate({ "firesteel.dev/rerun": "1" });
    await space.shows({ applicationState: { state: "RUNNING" }, attempts: [{ outcome: "Killed" }, { number: 2 }] });
    expect(space.overlaps.size).toBe(0);
  });

  test("the time to live removes a finished application with all that it made", async () => {
    const space = await Namespace.create();
    await space.submit(scripted("exit 0", { timeToLiveSeconds: 1 }));
    await eventually(() => expect(space.states()).toContain("COMPLETED"));
    await eventually(async () =>
      expect([...(await space.leftovers()), ...(await space.list("sparkapplications"))]).toEqual([]),
    );
  });
});

describe("across a restart of the operator", () => {
  test("two retries give exactly three runs", async () => {
    const space = await Namespace.create();
    const restartPolicy = { type: "OnFailure", onFailureRetries: 2, onFailureRetryInterval: 5 };
    await space.submit(scripted("exit 1", { restartPolicy }));
    await space.shows({ diagnosis: { message: expect.stringContaining("The next attempt starts at") } });
    await operator.restart();

    const { attempts, diagnosis } = await space.reaches("FAILED");
    expect(space.drivers()).toHaveLength(3);
    expect(diagnosis.message).toContain("used up");
    expect(Date.parse(attempts[1].startTime) - Date.parse(attempts[0].endTime)).toBeGreaterThanOrEqual(5000);
  });

  test("applying again, or storing the peer's defaults, keeps the driver", async () => {
    const space = await Namespace.create();
    const spec = scripted(WAIT);
    const apply = (each, ...flags) => kubectl(["-n", space.name, "apply", ...flags, "-f", "-"], manifest("app", each));
    await apply(spec);
    await space.reaches("RUNNING");
    await apply(spec);
    await operator.restart();
    const defaults = { cores: 1, memory: "1g", instances: 1 };
    await apply(
      merge(spec, {
        mode: "cluster",
        restartPolicy: { type: "Never" },
        deps: {},
        driver: { cores: 1 },
        executor: defaults,
      }),
    );
    await observed(space);
    await apply(spec, "--server-side", "--force-conflicts");
    await observed(space);
    expect([space.states(), space.drivers().length]).toEqual([["SUBMITTED", "RUNNING"], 1]);
  });

  test("nothing that happened meanwhile is lost or misjudged", async () => {
    const space = await Namespace.create();
    const gated = "trap 'exit 0' TERM; echo ready; until test -e /tmp/gate; do sleep 0.1; done";
    const names = ["edited", "finished-then-deleted", "deleted-then-exited-0"];
    for (const name of names) await space.submit(scripted(gated), name);
    for (const name of names) await space.logs("ready", `${name}-driver`);
    await operator.current.kill();

    await space.edit({ arguments: ["new"] }, "edited");
    await openGate(space, "finished-then-deleted-driver");
    await space.delete("pods", "deleted-then-exited-0-driver");
    await eventually(() => expect(names.slice(1).map((name) => space.drivers(name)[0].isLive)).toEqual([false, false]));
    await space.delete("pods", "finished-then-deleted-driver");
    await eventually(() =>
      expect(space.drivers("deleted-then-exited-0")[0].metadata.deletionGracePeriodSeconds).toBe(0),
    );
    await operator.restart();

    await space.reaches("COMPLETED", "finished-then-deleted");
    expect((await space.reaches("FAILED", "deleted-then-exited-0")).diagnosis.reason).toBe("DriverDeleted");
    expect((await nthDriver(space, 2, "edited")).spec.containers[0].args.at(-1)).toBe("new");
    expect(names.map((name) => space.drivers(name).length)).toEqual([2, 1, 1]);
  });

  test("the time to live also removes a failed submission, and an inherited failure without an end time", async () => {
    const space = await Namespace.create();
    await space.submit(
      scripted("exit 0", { timeToLiveSeconds: 3, driver: { tolerations: [{ operator: "Nonsense" }] } }),
      "refused",
    );
    await space.reaches("FAILED", "refused");
    await operator.current.kill();
    await space.submit(scripted("exit 0", { timeToLiveSeconds: 3 }), "inherited");
    const status = { applicationState: { state: "FAILED" }, driverInfo: {} };
    await space.patchStatus("sparkapplications", "inherited", status);
    await operator.restart();

    await eventually(async () => expect(await space.list("sparkapplications")).toEqual([]));
    expect(space.drivers("inherited")).toEqual([]);
  });
});
