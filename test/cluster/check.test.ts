// `firesteel check` on a sound set-up, and on that set-up broken in one way at a time.
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { run } from "../../dev/processes.ts";
import { cli } from "../support/cli.ts";
import { applyForTest, kubeflowDeployment, makeReady, webhookConfiguration } from "../support/deployments.ts";
import { helm } from "../support/helm.ts";
import { access, eventually, installCrds, kubectl } from "../support/kube.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { closeNamespaces, Namespace, RESTRICTED } from "../support/namespace.ts";
import { olderCrd } from "../support/older-crd.ts";
import { killOperators, startOperator } from "../support/operator.ts";
import { unscheduled } from "../support/specs.ts";

let home, space;
beforeEach(async () => void ([home, space] = await Promise.all([0, 1].map(() => Namespace.create(RESTRICTED)))));
afterEach(() => killOperators().then(closeNamespaces));

const objectsIn = (text) =>
  parseAllDocuments(text)
    .flatMap((document) => document.toJS() ?? [])
    .filter(({ kind }) => !["CustomResourceDefinition", "Namespace"].includes(kind));

async function install(...flags) {
  const { stdout } = await cli([
    "install",
    "--offline",
    "--image=firesteel:1",
    "-n",
    home.name,
    "--job-namespace",
    space.name,
    ...flags,
  ]);
  await applyForTest(objectsIn(stdout));
  await makeReady(home);
}

async function installChart(values) {
  const objects = objectsIn(await helm(["template", "firesteel", "helm", "-n", home.name], values));
  const annotations = { "meta.helm.sh/release-name": "firesteel", "meta.helm.sh/release-namespace": home.name };
  await applyForTest(objects.map((object) => ({ ...object, metadata: { ...object.metadata, annotations } })));
  await makeReady(home);
}

/** Waits until these lines alone are not ok, as the API server's caches take a moment. Returns the last cure. */
function finds(expected, flags: string[] = [], options?) {
  return eventually(async () => {
    const { status, stdout, stderr } = await cli(["check", "-n", space.name, "-o", "json", ...flags], options);
    expect(stderr).toBe("");
    const findings = JSON.parse(stdout).filter(({ verdict }) => verdict !== "ok");
    const lines = findings.map(({ verdict, subject, says, cure = "" }) => `${verdict} ${subject}: ${says} => ${cure}`);
    expect(lines).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
    expect(status).toBe(lines.some((line) => line.startsWith("problem")) ? 1 : 0);
    return findings.findLast(({ cure }) => cure)?.cure;
  }, 30_000);
}

const follow = (cure) => run(["bash", "-c", cure.replace(/^Run: /, "")]);
const inSpace = (...args) => kubectl(["-n", space.name, ...args]);
const inHome = (...args) => kubectl(["-n", home.name, ...args]);
const quota = (hard) => space.create("resourcequotas", { metadata: { name: "team" }, spec: { hard } });
const limitRange = (limits) =>
  space.create("limitranges", { metadata: { name: "sizes" }, spec: { limits: [{ type: "Container", ...limits }] } });

describe("with an install", () => {
  beforeEach(() => install());

  test("a sound set-up passes, a line for each point, beside rules that a job meets", async () => {
    await quota({ "requests.cpu": "2", "limits.memory": "8Gi", pods: "2" });
    await limitRange({ max: { memory: "4Gi" } });
    await applyForTest([webhookConfiguration("kueue", "msparkapplication.kb.io"), kubeflowDeployment(home.name, 0)]);
    await finds([]);
    const { stdout } = await cli(["check", "-n", space.name]);
    expect(stdout.match(/^ok +\S+( \S+)?/gm)?.map((line) => line.replace(/^ok +/, ""))).toEqual([
      ...["Kubernetes", "CRDs", "Operator", "Version", "Other operators"],
      ...["Job account", "Limit ranges", "Pod Security", "Quotas", "Network"],
    ]);
    expect(stdout).toMatch(/within sizes.*level restricted.*fits team.*Found no problem\.\n$/s);
    expect([await space.list("pods"), await space.list("sparkapplications")]).toEqual([[], []]);
  });

  test("a CRD is missing", async () => {
    await kubectl(["delete", "-f", "crds/sparkconnects.yaml"]);
    await finds([/^problem CRDs: the cluster does not know SparkConnect => Run: firesteel install$/]).finally(
      installCrds,
    );
  });

  test.for([
    [{}, /^problem CRDs: they are another operator's, and lack SparkApplication\.spec\./],
    [
      { spec: ["supervise"], status: [] },
      /^problem CRDs: .* older Firesteel, and lack SparkApplication.spec.supervise =>/,
    ],
  ])("a CRD lacks fields: %j", async ([without, line]) => {
    onTestFinished(installCrds);
    await kubectl(["apply", "-f", "-"], olderCrd(without));
    await finds([line]);
  });

  test("the operator is scaled down, and then not ready", async () => {
    await inHome("scale", "deployment", "firesteel-controller", "--replicas=0");
    await eventually(async () => expect(await home.list("pods")).toEqual([]));
    await follow(await finds([/^problem Operator: .* is scaled to 0 => Run: kubectl/]));
    await finds([/^problem Operator: .* has no replica that is ready/]);
  });

  test("the operator has lost its rights", async () => {
    await kubectl(["delete", "clusterrolebinding", "firesteel-controller"]);
    await finds([
      /^problem Operator: .* may not watch sparkapplications, watch\/create pods in .* => Run: firesteel install/,
    ]);
  });

  test.for([
    ["0.0.9", /^warning Version: the operator is 0.0.9, .* => Run: firesteel install$/],
    ["99.0.0", /^warning Version: .* => Install version 99.0.0 of this command/],
  ])("the operator is of version %s", async ([version, line]) => {
    await inHome("label", "--overwrite", "deployment", "firesteel-controller", `app.kubernetes.io/version=${version}`);
    await finds([line]);
  });

  test("kubeflow/spark-operator has left a webhook, and the cure removes it", async () => {
    await applyForTest([webhookConfiguration("spark-operator-webhook", "mutate--v1-pod.sparkoperator.k8s.io")]);
    await follow(await finds([/^problem Other operators: .* has left webhooks/]));
    await finds([]);
  });

  test("kubeflow/spark-operator runs, and the cure stops it", async () => {
    await applyForTest([kubeflowDeployment(home.name)]);
    await follow(await finds([/^problem Other operators: kubeflow\/spark-operator runs as/]));
    await finds([]);
  });

  test("the namespace has no job account", async () => {
    await inSpace("delete", "serviceaccount", "firesteel-spark");
    await finds([
      RegExp(
        `^problem Job account: .* no account firesteel-spark => Run: firesteel install --job-namespace ${space.name}$`,
      ),
    ]);
  });

  test("an account may not start executors, and the cure lets it", async () => {
    await inSpace("create", "serviceaccount", "etl");
    const flags = ["--service-account=etl"];
    await follow(
      await finds([/^problem Job account: the account etl may not manage pods, so drivers get no executors/], flags),
    );
    await finds([], flags);
  });

  test("a named account does not exist, and the cure makes it", async () => {
    const flags = ["--service-account=etl"];
    await follow(await finds([/^problem Job account: .* has no account etl/], flags));
    await finds([], flags);
  });

  test("a quota that other pods have filled is a warning", async () => {
    await kubectl(["label", "namespace", space.name, "pod-security.kubernetes.io/enforce-"]);
    await space.create("pods", {
      metadata: { name: "other" },
      spec: {
        schedulerName: "nobody",
        containers: [{ name: "main", image: "none", resources: { requests: { cpu: "4" } } }],
      },
    });
    await quota({ cpu: "4" });
    await finds([/^warning Quotas: .* need 2000m of cpu, and the quota team has 0m left/]);
  });

  test("an upgrade is stuck while the old replicas work", async () => {
    const spec = { template: { spec: { hostPID: true } } };
    await inHome("patch", "deployment", "firesteel-controller", "-p", JSON.stringify({ spec }));
    await finds([/^warning Operator: .* not with its latest pods, as its pod is refused: .*PodSecurity/]);
  });

  test("kubeflow/spark-operator serves another namespace", async () => {
    const other = kubeflowDeployment(home.name);
    Object.assign(other.spec.template.spec.containers[0], { args: ["controller", "start", "--namespaces=default"] });
    await applyForTest([other]);
    await finds([/^warning Other operators: .* for other namespaces/]);
  });

  test("an account may not clean up", async () => {
    const patch = [{ op: "remove", path: "/rules/0/verbs/7" }];
    await inSpace("patch", "role", "firesteel-spark", "--type=json", "-p", JSON.stringify(patch));
    await finds([/^warning Job account: .* firesteel-spark may not deletecollection pods/]);
  });

  test.for([
    [{ "limits.cpu": "8" }, /^problem Quotas: .* must specify limits.cpu .* => Set spec.driver.coreLimit/],
    [
      { "requests.memory": "1Gi" },
      /^problem Quotas: a default job's driver is refused: exceeded quota: team.* => Lower/,
    ],
    [{ cpu: "1500m" }, /^problem Quotas: a driver and one executor need 2000m of cpu, and the quota team allows 1500m/],
    [{ pods: "1" }, /^problem Quotas: a driver and one executor need 2 of pods/],
    [{ "count/sparkapplications.sparkoperator.k8s.io": "0" }, /^problem Quotas: .* need 1 of count\/sparkapp/],
  ])("a quota of %j", async ([hard, line]) => {
    await quota(hard);
    await finds([line]);
  });

  test.for([
    [{ max: { memory: "1Gi" } }, /maximum memory usage per Container is 1Gi/],
    [{ default: { cpu: "500m" } }, /must be less than or equal to cpu limit/],
  ])("a limit range of %j", async ([limits, cause]) => {
    await limitRange(limits);
    await finds([
      RegExp(`^problem Limit ranges: .*${cause.source}.* => Change the LimitRange`),
      /^unknown Pod Security/,
    ]);
  });

  test("Pod Security refuses an image whose user is not known", async () => {
    await finds(
      [/^problem Pod Security: .* violates PodSecurity "restricted.* => .*securityContext/],
      ["--image=team/etl:1"],
    );
  });
});

test("no operator is installed", () =>
  finds([/^problem Operator: none is installed => Run: firesteel install$/, /^unknown Version/]));

test("an operator outside the cluster is found by its answer, and the probe leaves nothing", async () => {
  await startOperator();
  await finds([/^unknown Version/, /^unknown Defaults/]);
  expect([await space.list("sparkapplications"), space.drivers("firesteel-check"), await space.list("pods")]).toEqual([
    [],
    [],
    [],
  ]);
});

test("where the operator's settings cannot be seen, a job that waits for the history's claim tells", async () => {
  const volume = "spark.kubernetes.driver.volumes.persistentVolumeClaim.firesteel-event-logs";
  const conf = { [`${volume}.options.claimName`]: "logs", [`${volume}.mount.path`]: "/logs" };
  const flags = ["--history-server=http://127.0.0.1:9", "--event-log-dir=file:///logs"];
  await startOperator({ flags: [...flags, `--event-log-conf=${JSON.stringify(conf)}`] });
  await space.submit(unscheduled());
  await space.shows({ executionAttempts: 1 });
  const message = '0/1 nodes are available: persistentvolumeclaim "logs" not found.';
  const conditions = [{ type: "PodScheduled", status: "False", reason: "Unschedulable", message }];
  await space.patchStatus("pods", "app-driver", { conditions });
  await finds([/^unknown Version/, /^problem Defaults: the job app waits: .*logs/]);
});

describe("with a chart whose settings every job gets", () => {
  const K = "spark.kubernetes";
  const chart = (values) =>
    installChart({ spark: { jobNamespaces: [space.name], serviceAccount: { default: true } }, ...values });
  const withDefaults = (defaultProperties) => chart({ controller: { defaultProperties } });
  const claim = (name, more = {}) =>
    space.create("persistentvolumeclaims", {
      metadata: { name },
      spec: { accessModes: ["ReadWriteMany"], resources: { requests: { storage: "1Gi" } }, ...more },
    });

  test("the history's claim is missing in the namespace", async () => {
    await chart({ history: { claim: "logs", server: { namespace: home.name } } });
    await finds([/^problem History: .* lacks the claim logs, so its jobs wait for it => Create it there/]);
  });

  test("the history's Secret lacks a key", async () => {
    await chart({ history: { url: "s3a://logs", secret: "keys", server: { namespace: home.name } } });
    await inSpace("create", "secret", "generic", "keys", "--from-literal=AWS_ACCESS_KEY_ID=a");
    await finds([/^problem History: the Secret keys lacks the key AWS_SECRET_ACCESS_KEY/]);
  });

  test("each thing that the default properties name is asked for in turn", async () => {
    const data = `${K}.executor.volumes.persistentVolumeClaim.data`;
    const scratch = `${K}.executor.volumes.persistentVolumeClaim.spark-local-dir-1`;
    await withDefaults({
      [`${K}.hadoop.configMapName`]: "hadoop",
      [`${K}.executor.secretKeyRef.LOGIN`]: "db:user",
      [`${K}.container.image.pullSecrets`]: "registry",
      ...{ [`${data}.mount.path`]: "/data", [`${data}.options.claimName`]: "data" },
      ...{ [`${scratch}.mount.path`]: "/scratch", [`${scratch}.options.claimName`]: "OnDemand" },
      ...{ [`${scratch}.options.storageClass`]: "fast", [`${scratch}.options.sizeLimit`]: "1Gi" },
    });
    await finds([/^problem Defaults: .* lacks the ConfigMap hadoop/]);
    await inSpace("create", "configmap", "hadoop");
    await finds([/^problem Defaults: .* lacks the Secret db/]);
    await inSpace("create", "secret", "generic", "db", "--from-literal=user=a");
    await finds([/^problem Defaults: .* lacks the claim data/]);
    await claim("data", { storageClassName: "absent" });
    await finds([/^warning Defaults: .* lacks the Secret registry, so a private image/]);
    await inSpace("create", "secret", "generic", "registry");
    await finds([/^warning Defaults: the claim data is not bound/]);
  });

  test("Pod Security refuses the executors' default volume", async () => {
    const disk = `${K}.executor.volumes.hostPath.disk`;
    await withDefaults({ [`${disk}.mount.path`]: "/disk", [`${disk}.options.path`]: "/mnt" });
    await finds([/^problem Pod Security: a default job's executor is refused: .*hostPath/]);
  });

  test("the default scheduler is not installed", async () => {
    await chart({ controller: { batchScheduler: { default: "volcano" } } });
    await finds([/^problem Scheduler: jobs go to volcano by default, and wait/]);
  });
});

test("a Helm release serves other namespaces", async () => {
  await installChart({ spark: { jobNamespaces: [home.name] } });
  await finds([
    RegExp(`^problem Operator: .* does not serve ${space.name} => In the Helm release .* to spark.jobNamespaces`),
    /^warning Job account: spark may do what a driver does, but a job gets it only by naming it/,
  ]);
});

test("a Helm release serves a namespace once it has the selector's label", async () => {
  const serviceAccount = { default: true, extraNamespaces: [space.name] };
  await installChart({ spark: { jobNamespaceSelector: "spark in (yes)", serviceAccount } });
  await finds([/^problem Operator: .* => Give the namespace labels that match spark in \(yes\)/]);
  await kubectl(["label", "namespace", space.name, "spark=yes"]);
  await finds([]);
});

test.for([
  ["edit", [/^unknown Version/, /^unknown Other operators: you may not list/, /^unknown Defaults/]],
  [
    "view",
    [
      /^unknown Operator/,
      /^unknown Version/,
      /^unknown Other/,
      /^unknown Job account/,
      /^unknown Defaults/,
      /^unknown Pod Security/,
    ],
  ],
] as any[])("a user with `%s` in the namespace alone is told what could not be judged", async ([role, lines]) => {
  await install();
  await startOperator();
  await inSpace("create", "serviceaccount", "user");
  await inSpace("create", "rolebinding", "user", `--clusterrole=${role}`, `--serviceaccount=${space.name}:user`);
  const token = (await inSpace("create", "token", "user")).trim();
  await finds(lines, [], { kubeconfig: writeKubeconfig({ server: access.server }, { token }) });
});

test("a namespace that does not exist is an error", async () =>
  expect(await cli(["check", "-n", "absent"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no namespace absent"),
  }));
