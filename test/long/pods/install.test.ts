// Real helm and kubectl install the operator into pods, where it runs under its own RBAC.
import { cpSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { helm } from "../../support/helm.ts";
import { installChart, operatorErrors, removeInstall } from "../../support/install.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { client, eventually, kubectl, list, openGate, path, removeCrds } from "../../support/kube.ts";
import { closeNamespaces, manifest, Namespace, RESTRICTED } from "../../support/namespace.ts";
import { olderCrd } from "../../support/older-crd.ts";
import { realSpark, scripted, unscheduled, WAIT } from "../../support/specs.ts";

const CRD = "crd/sparkapplications.sparkoperator.k8s.io";
const GATED = "echo ready; until test -e /tmp/gate; do sleep 0.1; done";

let files, home;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());
beforeEach(async () => void (home = await Namespace.create(RESTRICTED)));
afterEach(() => removeInstall(home));

const install = (values) => installChart(home, values);

test("an upgrade brings a new field and leaves a real Spark job alone, and an uninstall keeps the applications", async () => {
  const olderChart = mkdtempSync(join(tmpdir(), "chart-"));
  cpSync("helm", olderChart, { recursive: true });
  writeFileSync(
    join(olderChart, "files/crds/sparkapplications.yaml"),
    JSON.stringify(olderCrd({ spec: ["totalExecutorCores"], status: [] })),
  );
  await removeCrds();
  await helm(["install", "firesteel", olderChart, "-n", home.name, "--wait"]);
  const space = await Namespace.create();
  const values = { spark: { serviceAccount: { extraNamespaces: [space.name] } } };
  await helm(["upgrade", "firesteel", olderChart, "-n", home.name, "--wait"], values);
  const before = await home.list("pods");
  expect(before).toHaveLength(2);

  const newer = manifest("newer", scripted("exit 0", { totalExecutorCores: 2 }));
  await expect(kubectl(["-n", space.name, "apply", "-f", "-"], newer)).rejects.toThrow("unknown field");
  const newcomer = await Namespace.create();
  await newcomer.submit(scripted("exit 0"));
  await newcomer.reaches("COMPLETED");

  await space.submit(
    realSpark("4.3.0", { ...files.python("report-twice"), driver: { serviceAccount: "firesteel-spark" } }),
  );
  await space.logs("at the gate");
  await helm(["upgrade", "firesteel", "helm", "-n", home.name, "--wait"], { ...values, controller: { workers: 8 } });
  await eventually(async () =>
    expect(
      (await home.list("pods")).filter((pod) => before.some((old) => old.metadata.uid === pod.metadata.uid)),
    ).toEqual([]),
  );
  await eventually(() => kubectl(["-n", space.name, "apply", "-f", "-"], newer));
  await openGate(space);
  await space.reaches("COMPLETED");
  await space.reaches("COMPLETED", "newer");
  expect([space.drivers().length, space.states()]).toEqual([1, ["SUBMITTED", "RUNNING", "COMPLETED"]]);
  expect(await operatorErrors(home)).toEqual([]);

  await space.submit(scripted(WAIT), "running");
  await space.reaches("RUNNING", "running");
  await helm(["uninstall", "firesteel", "-n", home.name, "--wait"]);
  expect((await space.list("sparkapplications")).map(({ metadata }) => metadata.name)).toEqual([
    "app",
    "newer",
    "running",
  ]);
  expect(space.drivers("running")[0].isLive).toBe(true);
});

test("with a list of namespaces, all that it does fits its rights there, and view and edit cover applications", async () => {
  const [space, other] = [await Namespace.create(), await Namespace.create()];
  await install({
    spark: { jobNamespaces: [space.name] },
    controller: { replicas: 1, defaultProperties: { "spark.kubernetes.driver.label.from": "chart" } },
  });
  await other.submit(unscheduled());
  await space.create("configmaps", { metadata: { name: "properties" }, data: { file: "" } });
  const claim = (setting, value) => [`spark.kubernetes.driver.volumes.persistentVolumeClaim.v.${setting}`, value];
  const sparkConf = Object.fromEntries([
    claim("mount.path", "/v"),
    claim("options.claimName", "OnDemand"),
    claim("options.storageClass", "none"),
    claim("options.sizeLimit", "1Gi"),
  ]);
  await space.submit(unscheduled({ sparkConf, startDeadlineSeconds: 2, timeToLiveSeconds: 1 }), "with-claim");
  await space.submit(
    scripted("echo out of paper; exit 1", {
      propertiesFile: { configMap: "properties", key: "file" },
      executor: { tolerations: [] },
      restartPolicy: { type: "OnFailure", onFailureRetries: 1, onFailureRetryInterval: 1 },
    }),
  );
  expect((await space.reaches("FAILED")).diagnosis.message).toContain("out of paper");
  expect(space.drivers().map((pod) => pod.metadata.labels.from)).toEqual(["chart", "chart"]);
  await eventually(async () =>
    expect([await space.get("sparkapplications", "with-claim"), await space.list("persistentvolumeclaims")]).toEqual([
      undefined,
      [],
    ]),
  );
  expect([await other.status(), await operatorErrors(home)]).toEqual([undefined, []]);

  const can = (who, verb, what) =>
    kubectl(["auth", "can-i", verb, ...what.split(" "), "-n", space.name, `--as=${who}`]).then(
      () => true,
      () => false,
    );
  for (const role of ["view", "edit"])
    await kubectl(["-n", space.name, "create", "rolebinding", role, `--clusterrole=${role}`, `--user=${role}`]);
  const questions = [
    ["view", "list", "sparkapp"],
    ["view", "create", "sparkapp"],
    ["edit", "create", "sparkapp"],
    ["edit", "update", "sparkapp --subresource=status"],
  ];
  await eventually(async () =>
    expect(await Promise.all(questions.map(([who, verb, what]) => can(who, verb, what)))).toEqual([
      true,
      false,
      true,
      false,
    ]),
  );
});

test("a selector takes on a newly labelled namespace, and lets it go, without a restart", async () => {
  const [listed, late] = [await Namespace.create(), await Namespace.create()];
  await install({
    spark: { jobNamespaces: [listed.name], jobNamespaceSelector: "spark=yes" },
    controller: { replicas: 1 },
  });
  const label = (spark) => client.patch(path("namespaces", undefined, late.name), { metadata: { labels: { spark } } });
  await late.submit(unscheduled());
  await listed.submit(unscheduled());
  await listed.reaches("SUBMITTED");
  expect(await late.status()).toBeUndefined();

  await label("yes");
  await late.shows({ executionAttempts: 1 });
  await label(null);
  const [{ metadata, status }] = await home.list("pods");
  await home.logs("namespace let go", metadata.name);
  await late.submit(unscheduled(), "ignored");
  await listed.submit(unscheduled(), "served");
  await listed.shows({ executionAttempts: 1 }, "served");
  expect([await late.status("ignored"), status.containerStatuses[0].restartCount]).toEqual([undefined, 0]);
});

test("kubectl apply -k deploy runs a job; applying it again changes nothing", async () => {
  const space = await Namespace.create();
  const versions = () =>
    kubectl(["get", "-k", "deploy", "--output=jsonpath={.items[*].metadata.generation} {.items[*].metadata.uid}"]);
  try {
    await kubectl(["apply", "-k", "deploy/kept"]);
    await kubectl(["apply", "-k", "deploy"]);
    await kubectl(["-n", "firesteel", "rollout", "status", "deployment/firesteel-controller"]);
    const pods = async () => (await list("pods", "firesteel")).map(({ metadata }) => metadata.uid);
    const firstPods = await pods();
    for (const [way, flags] of Object.entries({ client: [], server: ["--server-side", "--force-conflicts"] })) {
      // Changing the way rewrites kubectl's own annotation.
      await kubectl(["apply", "-k", "deploy", ...flags]);
      const first = await versions();
      for (const name of [0, 1, 2].map((round) => `${way}-${round}`)) {
        await kubectl(["apply", "-k", "deploy", ...flags]);
        await space.submit(name === "client-0" ? realSpark("4.3.0", files.jvm("report")) : scripted("exit 0"), name);
        await space.reaches("COMPLETED", name);
        expect([await versions(), await pods()]).toEqual([first, firstPods]);
      }
      expect(await kubectl(["diff", "-k", "deploy", ...flags])).toBe("");
    }
    const { metadata } = await space.get("sparkapplications", "client-0");
    expect([metadata.generation, metadata.finalizers, metadata.annotations]).toEqual([1, undefined, undefined]);
  } finally {
    await closeNamespaces();
    await kubectl(["delete", "-k", "deploy"]);
    await kubectl(["delete", "namespace", "firesteel"]);
  }
});

test("takes over from kubeflow/spark-operator: running drivers are adopted, and nothing is run again", async () => {
  await kubectl(["delete", CRD]);
  await kubectl(["create", "-f", "-"], olderCrd());
  await kubectl(["wait", "--for=condition=Established", CRD]);
  const space = await Namespace.create();
  const defaults = {
    mode: "cluster",
    restartPolicy: { type: "Never" },
    driver: { cores: 1 },
    executor: { cores: 1, memory: "1g", instances: 1 },
  };

  /** An application as the other operator leaves it: defaults in the spec, its own ids, and a driver of spark-submit's making. */
  async function inherited(name, state, { script, spec = {}, labels = {} }) {
    const app = await space.submit(scripted("exit 99", { ...defaults, ...spec }), name, { labels });
    const submissionID = crypto.randomUUID();
    const owner = {
      apiVersion: app.apiVersion,
      kind: app.kind,
      name,
      uid: app.metadata.uid,
      controller: true,
      blockOwnerDeletion: true,
    };
    const podLabels = {
      "spark-role": "driver",
      "sparkoperator.k8s.io/app-name": name,
      "sparkoperator.k8s.io/launched-by-spark-operator": "true",
      "sparkoperator.k8s.io/submission-id": submissionID,
    };
    const containers = [
      { name: "spark-kubernetes-driver", image: "firesteel.test/scripted:1", env: [{ name: "SCRIPT", value: script }] },
    ];
    if (script)
      await space.create("pods", {
        metadata: { name: `${name}-driver`, labels: podLabels, ownerReferences: [owner] },
        spec: { restartPolicy: "Never", containers },
      });
    const ended = ["COMPLETED", "FAILED"].includes(state) && { terminationTime: "2026-01-01T01:00:00Z" };
    const status = {
      applicationState: {
        state,
        ...(state === "FAILED" && { errorMessage: "driver container failed with ExitCode: 1" }),
      },
      driverInfo: { podName: `${name}-driver`, webUIServiceName: `${name}-ui-svc` },
      submissionID,
      sparkApplicationId: "spark-theirs",
      submissionAttempts: 1,
      executionAttempts: 1,
      lastSubmissionAttemptTime: "2026-01-01T00:00:00Z",
      ...ended,
    };
    if (state) await space.patchStatus("sparkapplications", name, status);
    return status;
  }
  const running = await inherited("running", "RUNNING", {
    script: GATED,
    spec: { sparkUIOptions: { servicePort: 80 } },
  });
  await inherited("unrecorded", undefined, { script: GATED });
  await inherited("ended-meanwhile", "RUNNING", { script: "exit 0" });
  const completed = await inherited("completed", "COMPLETED", { script: "exit 0" });
  const failed = await inherited("failed", "FAILED", {
    spec: { restartPolicy: { type: "OnFailure", onFailureRetries: 0 } },
  });
  await inherited("nightly-1767225600000000000", "RUNNING", {
    script: GATED,
    labels: { "sparkoperator.k8s.io/scheduled-app-name": "nightly" },
  });
  await install({ controller: { replicas: 1 } });

  await space.shows({ ...running, observedGeneration: 1 }, "running");
  // Only a running driver has a UI to point to.
  for (const [name, status] of Object.entries({ completed, failed })) {
    const driverInfo = { podName: `${name}-driver` };
    expect((await space.shows({ ...status, driverInfo, observedGeneration: 1 }, name)).driverInfo).toEqual(driverInfo);
  }
  await space.reaches("COMPLETED", "ended-meanwhile");
  for (const name of ["running", "unrecorded", "nightly-1767225600000000000"]) {
    await space.shows({ applicationState: { state: "RUNNING" }, observedGeneration: 1 }, name);
    await openGate(space, `${name}-driver`);
    await space.reaches("COMPLETED", name);
  }
  const apps = await space.list("sparkapplications");
  expect(Object.fromEntries(apps.map(({ metadata: { name } }) => [name, space.drivers(name).length]))).toEqual({
    completed: 1,
    "ended-meanwhile": 1,
    failed: 0,
    "nightly-1767225600000000000": 1,
    running: 1,
    unrecorded: 1,
  });
});
