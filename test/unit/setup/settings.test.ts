import { describe, expect, test } from "vitest";
import { checkVersion } from "../../../src/setup/decide/check-cluster.ts";
import { isDeployment, objectsOf, withoutForeign } from "../../../src/setup/decide/objects.ts";
import { isRunningKubeflow, servesByName } from "../../../src/setup/decide/operators.ts";
import { readRecord } from "../../../src/setup/decide/record.ts";
import { planRemoval, whyNotUninstall } from "../../../src/setup/decide/removal.ts";
import { chooseSettings, whyNotInstall } from "../../../src/setup/decide/settings.ts";
import { merge } from "../../support/specs.ts";

const PROGRAM = { digest: "abc", packed: new Uint8Array(400_000) };

const asking = (choices = {}) => ({ version: "1.2.0", ownNamespace: "team", ...choices });

/** The cluster after an install with these choices. */
function after(choices, before = {}, changes = {}, { keepsOperator = true, keepsRecord = true } = {}) {
  const settings = chooseSettings(asking(choices), before);
  const { crds, operator } = objectsOf(settings, settings.carriesProgram ? PROGRAM : undefined);
  const labels = { "app.kubernetes.io/version": settings.version };
  const deployment = keepsOperator
    ? merge(merge(operator.find(isDeployment), { metadata: { labels } }), changes)
    : undefined;
  const written = crds.map(({ metadata }) => metadata.annotations?.["firesteel.dev/installed"]).find(Boolean);
  const record = readRecord(
    keepsRecord ? written : undefined,
    deployment && { deployment, properties: settings.properties },
  );
  return { ...before, deployment, operators: deployment ? [deployment] : [], record, hasJobs: true };
}

const deploymentOf = (container, replicas = 1, status = {}): any => ({
  metadata: { name: "other", namespace: "elsewhere" },
  spec: { replicas, template: { spec: { containers: [container] } } },
  status,
});
const STOPPED_KUBEFLOW = deploymentOf({ image: "kubeflow/spark-operator:2.1.0" }, 0);

describe("settings", () => {
  const FOR_JOBS = { jobAccount: "etl", jobNamespace: ["a", "b"], sparkImage: "own/spark:1", conf: [["spark.a", "1"]] };

  test.for([
    {},
    { image: "own:1", namespace: "ops" },
    { nodeImage: "mirror/node:22", defaultAccount: false },
    FOR_JOBS,
  ])("an upgrade without flags keeps %j, though the cluster has grown", (choices) => {
    const upgraded = chooseSettings(asking({ ownNamespace: "elsewhere" }), {
      ...after(choices, { cores: [2] }),
      cores: [8, 8],
    });
    expect(upgraded).toEqual(chooseSettings(asking(choices), { cores: [2] }));
  });

  test("an install after an uninstall gives the kept jobs what they had", () =>
    expect(chooseSettings(asking(), after(FOR_JOBS, {}, {}, { keepsOperator: false }))).toEqual(
      chooseSettings(asking(FOR_JOBS), {}),
    ));

  test.for([{}, { keepsOperator: false }, { keepsRecord: false }])("the time of a takeover lasts: %j", (kept) => {
    const takenOverAt = "2027-01-31T09:00:00.000Z";
    const { record } = after({}, { takenOverAt }, {}, kept);
    expect(after({}, { record }).deployment.spec.template.spec.containers[0].args).toContain(
      `--taken-over-at=${takenOverAt}`,
    );
  });

  test("the default account outlasts the CRD's annotation", () =>
    expect(chooseSettings(asking(), after(FOR_JOBS, {}, {}, { keepsRecord: false })).account).toMatchObject({
      name: "etl",
      isDefault: true,
    }));

  test("flags add namespaces, and change or remove properties", () => {
    const before = after({ conf: Object.entries({ "spark.a": "1", "spark.b": "1" }) });
    const conf = Object.entries({ "spark.a": "", "spark.b": "2" });
    const { account, properties } = chooseSettings(asking({ jobNamespace: ["more"], conf }), before);
    expect([account.namespaces, properties]).toEqual([["team", "more"], { "spark.b": "2" }]);
  });

  test.for([
    [{ cores: [2] }, 2, true],
    [{ cores: [3] }, 2, true],
    [{ cores: [3.92] }, 0, true],
    [{ cores: [2, 2] }, 0, true],
    [{ cores: [] }, 0, true],
    [{}, 0, true],
    [{ cores: [2], hasJobs: true }, 0, false],
    [{ cores: [2], operators: [STOPPED_KUBEFLOW] }, 0, false],
  ] as any[])(
    "a first install on %j sets %i smaller requests, and a default account: %s",
    ([before, count, isDefault]) => {
      const { properties, account } = chooseSettings(asking(), before);
      expect([Object.keys(properties).length, account.isDefault]).toEqual([count, isDefault]);
    },
  );

  test.for([
    [false, 65532],
    [true, undefined],
  ] as any[])("on OpenShift (%s) the stock image's user is %s", ([isOpenShift, user]) =>
    expect(after({}, { isOpenShift }).deployment.spec.template.spec.securityContext.runAsUser).toBe(user),
  );

  test.for([
    ["ServiceAccount", ["Role", "RoleBinding"]],
    ["Role", ["ServiceAccount"]],
  ])("beside someone else's %s, it makes %j", ([found, made]) => {
    const { forJobs } = objectsOf(chooseSettings(asking(), {}), PROGRAM);
    const foreign = forJobs.filter(({ kind }) => kind === found);
    expect(withoutForeign(forJobs, foreign).map(({ kind }) => kind)).toEqual(made);
  });
});

describe("refusals", () => {
  const byHand = { metadata: { labels: { "app.kubernetes.io/managed-by": undefined } } };
  const takenOver = { metadata: { annotations: { "meta.helm.sh/release-name": "ours" } } };

  test.for([
    ["an old cluster", {}, { kubernetesVersion: "v1.28.9-eks-1" }, /needs Kubernetes 1.29/],
    ["an install from manifests", {}, after({}, {}, byHand), /from manifests/],
    ["an install that Helm took over", {}, after({}, {}, takenOver), /helm upgrade ours/],
    ["a second namespace", { namespace: "other" }, after({}), /installed already/],
    ["the jobs' namespace", { namespace: "team" }, {}, /could take its rights/],
    ["a downgrade", {}, after({ version: "1.10.0" }), /of Firesteel 1.10.0/],
    [
      "a downgrade after an uninstall",
      {},
      after({ version: "1.10.0" }, {}, {}, { keepsOperator: false }),
      /of Firesteel 1.10.0/,
    ],
    ["an upgrade that would keep the old image", {}, after({ image: "own:1", version: "1.1.0" }), /give --image/],
  ] as any[])("%s is refused", ([, choices, before, why]) =>
    expect(whyNotInstall(asking(choices), before)).toMatch(why),
  );

  test.for([
    ["a bare cluster", {}, { kubernetesVersion: "v1.29.0" }],
    ["a stopped Kubeflow operator", {}, { operators: [STOPPED_KUBEFLOW] }],
    ["an upgrade", {}, after({ version: "1.1.9" })],
    ["an upgrade with a new image", { image: "own:2" }, after({ image: "own:1", version: "1.1.0" })],
  ] as any[])("%s is not", ([, choices, before]) => expect(whyNotInstall(asking(choices), before)).toBeUndefined());

  test("beside a Helm release, uninstall removes its own operator, and neither finalizers nor applications", () => {
    const operators = [after({}).deployment, after({ namespace: "helm" }, {}, takenOver).deployment];
    expect([whyNotUninstall(operators, false), whyNotUninstall(operators, true)]).toEqual([
      undefined,
      expect.stringContaining("needs the CRDs"),
    ]);
    const present = { operators, installed: [], jobs: { count: 0, namespaces: [] }, busy: [] };
    expect(planRemoval(present, false)).toMatchObject({ deployment: operators[0], releases: false });
  });
});

test.for([
  ["v1.28.15+k3s1", "error"],
  ["v1.9.0", "error"],
  ["v1.29.0-gke.1", "ok"],
  ["v1.100.0", "ok"],
])("Kubernetes %s: %s", ([version, level]) => expect(checkVersion(version).level).toBe(level));

test.for([
  ["kubeflow/spark-operator:2.1.0", 1, {}, true],
  ["mirror.test/kubeflow/spark-operator/controller:2.5.2", 1, {}, true],
  ["kubeflow/spark-operator:2.1.0", 0, { replicas: 1 }, true],
  ["kubeflow/spark-operator:2.1.0", 0, {}, false],
  ["apache/spark-kubernetes-operator:0.5.0", 1, {}, false],
  ["team/my-spark-operator:1", 1, {}, false],
] as any[])(
  "%s with %i replicas and the status %j is a running Kubeflow operator: %s",
  ([image, replicas, status, is]) => expect(isRunningKubeflow(deploymentOf({ image }, replicas, status))).toBe(is),
);

test.for([
  [[], true],
  [["--namespaces=a,team"], true],
  [["--namespaces", "a, team"], true],
  [["--namespaces=a,"], true],
  [["--namespaces=teams"], undefined],
  [["--namespaces=a", "--namespace-selector=b=c"], "b=c"],
  [["--namespaces=team", "--namespace-selector=b=c"], true],
] as any[])("an operator with %j serves `team`: %s", ([args, serves]) =>
  expect(servesByName(deploymentOf({ args: ["operator", ...args] }), "team")).toBe(serves),
);
