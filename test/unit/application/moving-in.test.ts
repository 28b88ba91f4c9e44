// Taking over from kubeflow/spark-operator: what it ignored, and the drivers that relied on its webhook.
import { describe, expect, test } from "vitest";
import { findIgnored } from "../../../src/application/decide/ignored.ts";
import { decideSchedule } from "../../../src/schedule/decide/decide.ts";
import { attemptNames } from "../../../src/spark/model/names.ts";
import { merge, MINIMAL } from "../../support/specs.ts";
import { History } from "./history.ts";

const [NOW_MS, MINUTE_MS, DAY_MS] = [Date.UTC(2026, 0, 1), 60_000, 86_400_000];

describe("an object without a status", () => {
  const object = (namespace, ageMs, status?): any => ({
    metadata: { uid: namespace, namespace, creationTimestamp: new Date(NOW_MS - ageMs).toISOString() },
    status,
  });
  const completed = { applicationState: { state: "COMPLETED" } };
  const THEIRS = { applications: [object("served", DAY_MS, completed)] };

  test.for([
    ["in a namespace that it did not serve", "other", MINUTE_MS, THEIRS, true],
    ["that has waited for a day", "served", DAY_MS, THEIRS, true],
    ["made during the move", "served", MINUTE_MS, THEIRS, false],
    ["made during the move, in its default namespace", "default", MINUTE_MS, THEIRS, false],
    [
      "made during the move, in a chosen namespace",
      "other",
      MINUTE_MS,
      { ...THEIRS, hasChosenNamespaces: true },
      false,
    ],
    ["beside its schedule", "other", 0, { schedules: [object("served", 0, { scheduleState: "Scheduled" })] }, true],
    ["beside its Connect server", "other", 0, { connects: [object("served", 0, { state: "Ready" })] }, true],
    ["from before the CRDs were taken over", "other", DAY_MS, { takenOverMs: NOW_MS - MINUTE_MS }, true],
    ["from after that", "other", MINUTE_MS, { ...THEIRS, takenOverMs: NOW_MS - DAY_MS }, false],
    ["in a new cluster", "other", DAY_MS, {}, false],
    [
      "made while Firesteel was down",
      "other",
      DAY_MS,
      {
        applications: [object("served", DAY_MS, { ...completed, series: {} })],
        schedules: [object("served", DAY_MS, { scheduleState: "Scheduled", observedGeneration: 1 })],
      },
      false,
    ],
    [
      "beside a state that we never replace",
      "other",
      DAY_MS,
      { applications: [object("served", DAY_MS, { applicationState: { state: "NOVEL" } })] },
      false,
    ],
  ] as any[])("%s", ([, namespace, ageMs, found, isIgnored]) => {
    const cluster = { applications: [], schedules: [], connects: [], nowMs: NOW_MS, ...found };
    for (const kind of ["applications", "schedules", "connects"]) {
      const ignored = findIgnored({ ...cluster, [kind]: [...cluster[kind], object(namespace, ageMs)] });
      expect([...ignored], kind).toEqual(isIgnored ? [namespace] : []);
    }
  });
});

describe("an application that was ignored", () => {
  /** After a restart of the operator, which then no longer knows what was ignored. */
  function leftAlone(spec = {}) {
    const history = new History(spec);
    const { settings } = history;
    history.request("rerun");
    history.settings = { ...settings, ignored: new Set(["app-uid"]) };
    history.pass().settings = settings;
    history.nowMs += DAY_MS;
    return history.pass();
  }

  test.for([{}, { timeToLiveSeconds: 0 }, { master: "nonsense" }, { supervise: true }])("waits, with %j", (spec) => {
    const { state, started, app } = leftAlone(spec);
    expect([state, started, app.status.diagnosis.reason]).toEqual(["SUSPENDED", 0, "LeftAlone"]);
  });

  test.for([
    ["a rerun", (history) => history.request("rerun")],
    ["an edit", (history) => history.edit({ arguments: ["new"] })],
    ["a resumption", (history) => history.edit({ suspend: false })],
  ] as const)("runs once after %s", ([, ask]) => {
    const history = leftAlone();
    ask(history);
    history.comeToRest(0);
    expect([history.state, history.started, history.app.status.diagnosis]).toEqual(["COMPLETED", 1, undefined]);
  });

  test("never runs after a kill", () => {
    const history = leftAlone();
    history.request("kill");
    history.comeToRest(0);
    expect([history.state, history.started]).toEqual(["FAILED", 0]);
  });
});

describe.for([
  ["ignored", undefined, ["u"]],
  ["refused once, and never read again", { scheduleState: "FailedValidation", reason: "bad cron" }, []],
] as const)("a schedule that it %s", ([, status, ignored]) => {
  test.for([{ generation: 2 }, { annotations: { "firesteel.dev/rerun": "1" } }])("starts no run until %j", (ask) => {
    const metadata = { name: "often", namespace: "jobs", uid: "u", generation: 1 };
    const schedule: any = { metadata, spec: { schedule: "@hourly", template: MINIMAL }, status };
    const stepAfter = (days, more = {}) => {
      const settings = { defaultProperties: [], defaultTimeToLiveSeconds: undefined, ...more };
      for (;;) {
        const step = decideSchedule({ schedule, runs: [], isCurrent: true }, NOW_MS + days * DAY_MS, settings);
        if (step.kind !== "writeStatus") return step.kind;
        schedule.status = step.status;
      }
    };
    expect([stepAfter(0, { ignored: new Set(ignored) }), stepAfter(1), stepAfter(2)]).toEqual(["rest", "rest", "rest"]);
    expect(schedule.status.conditions).toMatchObject([{ type: "Ready", status: "False", reason: "LeftAlone" }]);
    Object.assign(metadata, ask);
    expect([stepAfter(3), stepAfter(4)]).toEqual(["rest", "start"]);
    expect(schedule.status).toMatchObject({ scheduleState: "Scheduled", conditions: [{ status: "True" }] });
  });
});

describe("an adopted driver", () => {
  const ENV = { executor: { env: [{ name: "A", value: "b" }] } };
  const mounting = (name) => ({
    volumes: [{ name, emptyDir: {} }],
    executor: { volumeMounts: [{ name, mountPath: "/a" }] },
  });
  const monitoring = { exposeDriverMetrics: true, prometheus: { jmxExporterJar: "/a.jar" } };

  function running(spec) {
    const history = new History(spec).pass();
    history.kubelet();
    return history.pass();
  }

  function released(history, sparkAppId) {
    history.pods = [
      merge(history.pods[0], { metadata: { finalizers: [], labels: { "spark-app-selector": sparkAppId } } }),
    ];
    return history.pass();
  }

  function adopted(spec) {
    const history = running(spec);
    const { applicationState, driverInfo, submissionID } = history.app.status;
    history.app = { ...history.app, status: { applicationState, driverInfo, submissionID } };
    return released(history, "spark-theirs");
  }

  test.for([
    [merge(ENV, mounting("data")), "spec.executor.env, spec.executor.volumeMounts"],
    [{ executor: { tolerations: [{ operator: "Exists" }] } }, "spec.executor.tolerations"],
    [{ executor: { nodeSelector: { pool: "a" } } }, "spec.executor.nodeSelector"],
    [{ executor: { gpu: { name: "a.test/gpu", quantity: 1 } } }, "spec.executor.gpu"],
    [{ executor: { terminationGracePeriodSeconds: 0 } }, "spec.executor.terminationGracePeriodSeconds"],
    [{ hadoopConfigMap: "hadoop" }, "spec.hadoopConfigMap"],
    [{ monitoring: { ...monitoring, exposeExecutorMetrics: true } }, "spec.monitoring"],
  ] as const)("with %j runs on, and status names what new executors lack", ([spec, fields]) => {
    const { state, started, app } = adopted(spec);
    expect([state, started, app.status.diagnosis.reason]).toEqual(["RUNNING", 1, "ExecutorsLackSettings"]);
    expect(app.status.diagnosis.message).toContain(`lacks ${fields}, which`);
  });

  test.for([
    {},
    { driver: ENV.executor, nodeSelector: { pool: "a" } },
    { executor: { env: [], hostNetwork: false, schedulerName: "", envVars: { A: "b" }, labels: { a: "b" } } },
    { executor: { template: { spec: { tolerations: [{ operator: "Exists" }] } } } },
    mounting("spark-local-dir-1"),
    { monitoring: { ...monitoring, exposeExecutorMetrics: false } },
  ])("with %j has no diagnosis", (spec) => expect(adopted(spec).app.status.diagnosis).toBeUndefined());

  test("that is short of executors has both in its diagnosis", () => {
    const history = adopted(ENV);
    const [{ metadata }] = history.pods;
    const waiting = { reason: "ErrImagePull", message: "not found" };
    const executor = {
      metadata: {
        ...metadata,
        name: "exec-1",
        uid: "exec-1",
        labels: { ...metadata.labels, "spark-role": "executor" },
      },
      spec: { nodeName: "node" },
      status: { phase: "Pending", containerStatuses: [{ name: "spark-kubernetes-executor", state: { waiting } }] },
    };
    history.pods = [...history.pods, executor];
    expect(history.pass().app.status.diagnosis.message).toMatch(/.\. Any executor .* lacks spec\.executor\.env/);
  });

  test("loses the diagnosis with a rerun", () => {
    const history = adopted(ENV);
    history.request("rerun");
    for (let round = 0; round < 3; round++) history.pass().kubelet();
    expect([history.pass().state, history.started, history.app.status.diagnosis]).toEqual(["RUNNING", 2, undefined]);
  });

  test("is not one of ours that an uninstall has released", () => {
    const history = running(ENV);
    const { sparkAppId } = attemptNames("app", history.app.status.submissionID);
    expect(released(history, sparkAppId).app.status.diagnosis).toBeUndefined();
  });
});
