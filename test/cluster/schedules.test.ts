import { afterEach, beforeEach, expect, test } from "vitest";
import { cli } from "../support/cli.ts";
import { eventually, kubectl, path, watch } from "../support/kube.ts";
import { markExited, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, manifest, Namespace } from "../support/namespace.ts";
import { asInstalled, killOperators, startOperator } from "../support/operator.ts";
import { startProxy } from "../support/proxy.ts";
import { unscheduled } from "../support/specs.ts";

const PLURAL = "scheduledsparkapplications";

let space;
beforeEach(async () => void (space = await Namespace.create()));
afterEach(async () => {
  await killOperators();
  await closeNamespaces();
});

const shows = (status) => space.has(PLURAL, "often", { status });
const edit = (spec) => space.patch(PLURAL, "often", { spec });
const messages = async (reason) =>
  (await space.events("often")).filter((event) => event.reason === reason).map(({ message }) => message);

test("a bad time zone is refused with its reason, and its correction counts at once", async () => {
  await startOperator(await asInstalled(space));
  await space.schedule({ schedule: "0 3 1 1 *", timeZone: "Europe/Nowhere", template: unscheduled() });
  await shows({
    scheduleState: "FailedValidation",
    reason: expect.stringContaining('spec.timeZone: "Europe/Nowhere" is not a time zone'),
  });
  await edit({ timeZone: "Europe/Paris" });
  const { status } = await shows({ scheduleState: "Scheduled", nextRun: expect.stringContaining("-01-01T02:00:00Z") });
  expect(status).not.toHaveProperty("reason");
  await kubectl(["-n", space.name, "wait", "--for=condition=Ready", "scheduledsparkapp/often"]);
  await edit({ schedule: "@every 1s" });
  await shows({ lastRunName: expect.stringMatching(/^often-\d{10}$/) });
});

test("runs that are started by hand count in the history, and go with their schedule", async () => {
  await startOperator(await asInstalled(space));
  await space.schedule({ schedule: "@yearly", successfulRunHistoryLimit: 1, template: unscheduled() });
  for (let count = 0; count < 3; count++) {
    const { stdout, stderr } = await cli(["run-now", "often", "-n", space.name]);
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^often-now-\w+\n$/), ""]);
    await markExited(await nthDriver(space, 1, stdout.trim()), 0);
    await eventually(() => expect(space.states(stdout.trim())).toContain("COMPLETED"));
  }
  await eventually(async () => {
    const names = (await space.list("sparkapplications")).map(({ metadata }) => metadata.name);
    expect([names.length, (await space.get(PLURAL, "often")).status.pastSuccessfulRunNames]).toEqual([1, names]);
  });
  await space.delete(PLURAL, "often");
  await eventually(async () => expect(await space.list("sparkapplications")).toEqual([]));
});

test("Forbid reports each run that it skips, and so does a refusal", async () => {
  await startOperator(await asInstalled(space));
  await space.schedule({ schedule: "@every 1s", concurrencyPolicy: "Forbid", template: unscheduled() });
  await eventually(async () =>
    expect(
      (await messages("RunSkipped")).filter((text) => text.includes("has not ended, and concurrencyPolicy is Forbid"))
        .length,
    ).toBeGreaterThan(1),
  );
  expect(await space.list("sparkapplications")).toHaveLength(1);

  await space.create("resourcequotas", {
    metadata: { name: "none" },
    spec: { hard: { "count/sparkapplications.sparkoperator.k8s.io": "0" } },
  });
  await space.has("resourcequotas", "none", { status: { hard: expect.anything() } });
  await edit({ concurrencyPolicy: "Allow" });
  await eventually(async () => expect(await messages("RunRefused")).toContainEqual(expect.stringContaining("quota")));
});

test("every run starts, although the template names the driver's pod", async () => {
  await startOperator(await asInstalled(space));
  await space.schedule({ schedule: "@every 1s", template: unscheduled({ driver: { podName: "main" } }) });
  await eventually(async () => {
    const names = (await space.list("pods")).map(({ metadata }) => metadata.name);
    expect(names.slice(0, 2)).toEqual(Array(2).fill(expect.stringMatching(/^main-\d{10}$/)));
  }, 20_000);
});

test("schedules that are due together share one list, and start one run each", async ({ onTestFinished }) => {
  const proxy = await startProxy();
  onTestFinished(() => proxy.close());
  const nextRun = new Date().toISOString().replace(/\.\d+/, "");
  const names = Array.from({ length: 30 }, (_, index) => `s${index}`);
  for (const [index, name] of names.entries()) {
    const concurrencyPolicy = ["Allow", "Forbid", "Replace"][index % 3];
    await space.schedule({ schedule: "@every 24h", concurrencyPolicy, template: unscheduled() }, name);
    await space.patchStatus(PLURAL, name, { scheduleState: "Scheduled", nextRun });
  }
  await startOperator({ kubeconfig: proxy.kubeconfig, flags: [`--namespaces=${space.name}`] });
  await eventually(async () => {
    const runs = await space.list("sparkapplications");
    expect(runs.map(({ metadata, status }) => [metadata.finalizers, status.executionAttempts])).toEqual(
      names.map(() => [undefined, 1]),
    );
  });
  const lists = proxy.calls.filter(
    ({ method, url, isWatch }) => method === "GET" && !isWatch && /\/sparkapplications\?/.test(url),
  );
  // The cache's own, the shared one, and one more if the machine is slow.
  expect(lists.length).toBeLessThanOrEqual(3);
});

test.for(["Forbid", "Replace"])(
  "%s heeds a run that the watch has yet to report",
  async (concurrencyPolicy, context) => {
    const proxy = await startProxy();
    context.onTestFinished(() => proxy.close());
    proxy.fault = ({ isWatch, url }) => isWatch && url.includes("/sparkapplications") && { lagMs: 50_000 };
    await startOperator({ kubeconfig: proxy.kubeconfig, flags: [`--namespaces=${space.name}`] });
    const labels = { "sparkoperator.k8s.io/scheduled-app-name": "often" };
    await space.submit(unscheduled(), "unseen", { labels });
    await space.schedule({ schedule: "@every 1s", concurrencyPolicy, template: unscheduled() });
    if (concurrencyPolicy === "Replace")
      await eventually(async () =>
        expect(await messages("RunReplaced")).toContain("Deleted unseen, to start the next run"),
      );
    else {
      await eventually(async () =>
        expect(await messages("RunSkipped")).toContainEqual(expect.stringContaining("unseen")),
      );
      expect(await space.list("sparkapplications")).toHaveLength(1);
    }
  },
);

test("a restored schedule repeats no due time, and takes its runs back", async () => {
  const labels = { "velero.io/restore-name": "r" };
  const dueAt = (hoursAgo) => Math.floor(Date.now() / 1000) - hoursAgo * 3600 - 60;
  const [older, newer, lost] = [2, 1, 0].map(dueAt);
  const template = unscheduled({ suspend: true });
  await startOperator(await asInstalled(space));
  const restoreRun = (due) =>
    space.submit(template, `often-${due}`, {
      labels: { ...labels, "sparkoperator.k8s.io/scheduled-app-name": "often" },
    });
  await restoreRun(newer);
  const { metadata } = await space.create(PLURAL, {
    ...manifest("often", { schedule: "@every 1h", template }, { labels }),
    kind: "ScheduledSparkApplication",
  });
  await shows({ scheduleState: "Scheduled" });
  await space.patchStatus(PLURAL, "often", { nextRun: new Date(lost * 1000).toISOString().replace(".000", "") });
  await restoreRun(older);

  await eventually(async () => {
    expect(await messages("RunSkipped")).toEqual([expect.stringContaining("before the schedule was restored")]);
    const runs = (await space.list("sparkapplications")).map((run) => run.metadata);
    expect(runs).toMatchObject(
      [older, newer].map((due) => ({ name: `often-${due}`, ownerReferences: [{ uid: metadata.uid }] })),
    );
  }, 30_000);
  await space.delete(PLURAL, "often");
  await eventually(async () => expect(await space.list("sparkapplications")).toEqual([]));
});

test.for(["Allow", "Forbid", "Replace"])(
  "under %s, an operator that dies at each step of a start doubles and loses no run",
  async (concurrencyPolicy) => {
    const proxy = await startProxy();
    const [created, live, mostLive] = [new Map(), new Set(), { count: 0 }];
    const runs = await watch(path("sparkapplications", space.name), (type, { metadata, status }) => {
      created.set(metadata.uid, metadata.name);
      if (type === "DELETED" || status?.applicationState.state === "COMPLETED") live.delete(metadata.uid);
      else live.add(metadata.uid);
      mostLive.count = Math.max(mostLive.count, live.size);
    });
    const passed = new Set<number>();
    const schedules = await watch(
      path(PLURAL, space.name),
      (_, { status }) => status?.nextRun && passed.add(Date.parse(status.nextRun) / 1000),
    );
    // A run that ends is deleted at once, so only the schedule's own memory keeps it from starting again.
    await space.schedule({
      schedule: "@every 4s",
      concurrencyPolicy,
      successfulRunHistoryLimit: 0,
      template: unscheduled({ timeToLiveSeconds: 0 }),
    });

    const start = () => startOperator({ kubeconfig: proxy.kubeconfig, flags: [`--namespaces=${space.name}`] });
    for (const fatal of [
      /^POST .*sparkapplications\?/,
      /^PATCH .*scheduled.*lastRunName/,
      /^PATCH .*sparkapplications.*finalizers/,
      /^POST .*sparkapplications\?/,
    ]) {
      const operator = await start();
      proxy.fault = ({ method, url, body }) =>
        fatal.test(`${method} ${url} ${body}`) && { afterwards: () => operator.kill() };
      await eventually(async () => {
        const pending = (await space.list("pods")).filter(({ status }) => status.phase === "Pending");
        if (concurrencyPolicy === "Forbid") for (const pod of pending) await markExited(pod, 0);
        expect(operator.process.signalCode).toBe("SIGKILL");
      });
      proxy.fault = () => undefined;
    }
    await start();
    await edit({ suspend: true });
    const { status } = await shows({ observedGeneration: 2 });

    await eventually(async () => {
      const due = Array.from(
        { length: (Date.parse(status.nextRun) / 1000 - Math.min(...passed)) / 4 },
        (_, index) => Math.min(...passed) + 4 * index,
      );
      const skipped = (await messages("RunSkipped")).map((message) => Date.parse(/\S+Z/.exec(message)![0]) / 1000);
      const started = [...created.values()].map((name) => Number(name.slice(-10)));
      expect([...started, ...skipped].sort((a, b) => a - b)).toEqual(due);
      expect(started.length).toBeGreaterThan(1);
    }, 20_000);
    expect(mostLive.count).toBe(concurrencyPolicy === "Allow" ? created.size : 1);
    for (const each of [runs, schedules]) {
      each.check();
      each.stop();
    }
    proxy.close();
  },
);
