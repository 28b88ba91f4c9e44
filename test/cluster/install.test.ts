// What `firesteel install` would make, and what it refuses. test/long/pods/setup.test.ts runs it on pods.
import { readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, onTestFinished, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { installObjects } from "../../dev/generate/install-objects.ts";
import { parseProperties } from "../../src/spark/conf/properties.ts";
import { installed } from "../support/bare-cluster.ts";
import { cli, startCli } from "../support/cli.ts";
import { applyForTest, kubeflowDeployment, webhookConfiguration } from "../support/deployments.ts";
import { helm, renderChart } from "../support/helm.ts";
import { removeKeptRights } from "../support/install.ts";
import { access, eventually, installCrds, kubectl, removeCrds } from "../support/kube.ts";
import { writeKubeconfig } from "../support/kubeconfig-file.ts";
import { closeNamespaces, Namespace } from "../support/namespace.ts";
import { olderCrd } from "../support/older-crd.ts";
import { unscheduled } from "../support/specs.ts";

let home;
beforeEach(async () => void (home = await Namespace.create()));
afterEach(closeNamespaces);

const objectsIn = (text) => parseAllDocuments(text, { version: "1.1" }).flatMap((document) => document.toJS() ?? []);
const argsIn = (objects) => objects.find(({ kind }) => kind === "Deployment").spec.template.spec.containers[0].args;
const failsWith = (pattern) => ({ status: 1, stdout: "", stderr: expect.stringMatching(pattern) });

/** Without what differs by design: who manages it, and how the properties file is laid out. */
function comparable(objects) {
  const ignored = ["app.kubernetes.io/managed-by", "firesteel.dev/installed"];
  const plain = (key, value) => {
    if (key === "spark-defaults.conf") return parseProperties(value, "").map((line) => [line.key, line.value]);
    // The chart's CRDs have no labels, and the install's only their manager's.
    if (key === "labels" && Object.keys(value).join() === ignored[0]) return undefined;
    return ignored.includes(key) ? undefined : value;
  };
  const entries = objects.map((object) => [
    `${object.kind} ${object.metadata.namespace}/${object.metadata.name}`,
    object,
  ]);
  return JSON.parse(JSON.stringify(Object.fromEntries(entries), plain));
}

test("its copy of the chart is up to date; if not, run `npm run generate`", async () => {
  for (const [path, text] of Object.entries(await installObjects())) expect(readFileSync(path, "utf8")).toBe(text);
});

test.for([true, false])("with an image, its objects are the chart's (default account: %s)", async (isDefault) => {
  const value = 'C:\\dir "q"\nspark.injected=$& yes';
  const { stdout } = await cli([
    ...["install", "--offline", "-n", "ops", "--image=registry.test/firesteel:7", "--spark-image=team/spark:1"],
    ...["--job-account=etl", "--job-namespace=default,a", "--job-namespace=123", `--conf=spark.a=${value}`],
    isDefault ? "--default-account" : "--no-default-account",
  ]);
  const chart = await renderChart({
    image: { registry: "registry.test", tag: "7" },
    controller: { defaultImage: "team/spark:1", defaultProperties: { "spark.a": value } },
    spark: { serviceAccount: { name: "etl", default: isDefault, extraNamespaces: ["a", "123"] } },
  });
  const objects = objectsIn(stdout);
  expect(objects.splice(0, 3)).toEqual(
    ["ops", "a", "123"].map((name) => ({ apiVersion: "v1", kind: "Namespace", metadata: { name } })),
  );
  expect(comparable(objects)).toEqual(comparable(chart));
});

test("a dry run changes nothing, shows the context, and prints what a plain kubectl apply takes", async () => {
  const { status, stdout, stderr } = await cli([
    "install",
    "--dry-run",
    "-n",
    home.name,
    "--conf=spark.my.region=north",
  ]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(RegExp(`^Context +\\S+ \\(${access.server}\\)`))]);
  expect(stderr).toMatch(/Job defaults +spark.my.region=north/);
  expect(await kubectl(["apply", "--dry-run=server", "-f", "-"], stdout)).toContain(
    "deployment.apps/firesteel-controller",
  );
  expect(await installed()).toEqual([]);
});

test("without --yes it changes nothing: in a pipe, and when the answer is no", async () => {
  expect(await cli(["install"])).toMatchObject(failsWith(/no terminal to ask in; give --yes/));
  const run = startCli(["install"], { inTerminal: true });
  await run.prints("Install it? [y/N]");
  run.child.stdin.write("\n");
  expect(await run.ended).toMatchObject({ status: 1, stdout: expect.stringContaining("Nothing was changed") });
  expect(await installed()).toEqual([]);
});

test("it leaves a Helm release alone, and so does uninstall", async () => {
  onTestFinished(() => helm(["uninstall", "ours", "-n", home.name]).then(removeKeptRights));
  await helm(["install", "ours", "helm", "-n", home.name], { crds: { install: false }, controller: { replicas: 0 } });
  expect(await cli(["install", "--yes"])).toMatchObject(failsWith(`by Helm, .* helm upgrade ours -n ${home.name}`));
  expect(await cli(["uninstall", "--yes"])).toMatchObject(failsWith(`helm uninstall ours -n ${home.name}`));
  expect(await installed()).toEqual([]);
});

test("it does not start beside kubeflow/spark-operator or its webhooks, and deletes none of its applications", async () => {
  await applyForTest([kubeflowDeployment(home.name)]);
  const stop = `kubectl -n ${home.name} scale deployment spark-operator-controller --replicas=0`;
  expect(await cli(["install", "--yes"])).toMatchObject(failsWith(`spark-operator is running here.*\n  ${stop}`));
  await applyForTest([
    kubeflowDeployment(home.name, 0),
    webhookConfiguration("left", "mutate--v1-pod.sparkoperator.k8s.io"),
  ]);
  const remove = /has left webhooks.*\n  kubectl delete mutatingwebhookconfiguration\/left/;
  await eventually(async () => expect(await cli(["install", "--yes"])).toMatchObject(failsWith(remove)));
  expect(await cli(["uninstall", "--yes", "--delete-applications"])).toMatchObject(failsWith("needs the CRDs"));
  expect(await installed()).toEqual([]);
});

test("jobs that another operator ran keep their account, and so does an account that is there", async () => {
  await home.submit(unscheduled());
  const flags = ["install", "--dry-run", "--job-account=spark", `--job-namespace=${home.name}`];
  const { stdout, stderr } = await cli(flags);
  expect(argsIn(objectsIn(stdout)).join(" ")).not.toContain("--default-service-account");
  expect(objectsIn(stdout).filter(({ metadata }) => metadata.namespace === home.name)).toEqual([]);
  expect(stderr).toMatch(/Used as found +ServiceAccount .*note: Spark has run here before.*this one will: .*\/app/s);
  expect(argsIn(objectsIn((await cli([...flags, "--default-account"])).stdout))).toContain(
    "--default-service-account=spark",
  );
});

test("a user without the rights is told so, and nothing is changed", async () => {
  const token = (await kubectl(["-n", home.name, "create", "token", "spark"])).trim();
  const kubeconfig = writeKubeconfig({ server: access.server }, { token });
  expect(await cli(["install", "--yes"], { kubeconfig })).toMatchObject(
    failsWith(/rights of the cluster's administrator/),
  );
  expect(await installed()).toEqual([]);
});

test.for(["--yes", "--dry-run", "--offline"])(
  "with %s, a secret is refused with the cure, and goes nowhere",
  async (flag) => {
    const refused = await cli(["install", flag, "--conf=spark.hadoop.fs.s3a.secret.key=hunter22"]);
    expect(refused).toMatchObject(failsWith(/spark.hadoop.fs.s3a.secret.key would put a secret.*sparkConfFrom/));
    expect([refused.stderr.includes("hunter22"), await installed()]).toEqual([false, []]);
  },
);

test("a secret that an earlier release has stored on the CRD is never printed, and goes with an uninstall", async () => {
  const crd = "crd/sparkapplications.sparkoperator.k8s.io";
  const account = { name: "etl", isDefault: true, namespaces: [] };
  const properties = { "spark.my.password": "hunter22", "spark.my.region": "north" };
  const record = JSON.stringify({ version: "0.1.0", account, sparkImage: "spark:1", properties });
  onTestFinished(() => kubectl(["annotate", crd, "firesteel.dev/installed-"]).then(() => {}));
  await kubectl(["annotate", crd, `firesteel.dev/installed=${record}`]);

  const refused = await cli(["install", "--dry-run"]);
  expect(refused).toMatchObject(failsWith("firesteel install --conf spark.my.password="));
  const cured = await cli(["install", "--dry-run", "--conf", "spark.my.password="]);
  expect(cured.stdout).toContain("spark.my.region=north");
  const removed = await cli(["uninstall", "--yes"]);
  expect(removed.stderr).toContain("the secrets among the jobs' defaults: spark.my.password");
  const stored = await kubectl(["get", crd, "--output=json"]);
  expect(stored).toContain("north");
  expect(JSON.stringify([refused, cured, removed, stored])).not.toContain("hunter22");
});

test("both installers tell the operator when they replace another's CRDs, and an upgrade keeps that time", async () => {
  const takeover = (args) => args.filter((arg) => arg.startsWith("--taken-over-at="));
  const planned = async () => takeover(argsIn(objectsIn((await cli(["install", "--dry-run"])).stdout)));
  const release = ["firesteel", "-n", home.name];
  async function upgraded(workers) {
    const flags = ["--install", "--take-ownership", "--force-conflicts"];
    await helm(["upgrade", ...release, "helm", ...flags], { controller: { replicas: 0, workers } });
    return takeover(argsIn(objectsIn(await helm(["get", "manifest", ...release]))));
  }
  onTestFinished(async () => {
    await helm(["uninstall", ...release, "--ignore-not-found"]);
    await closeNamespaces().then(removeKeptRights).then(removeCrds).then(installCrds);
  });
  expect(await planned()).toEqual([]);
  await kubectl(["apply", "-f", "-"], olderCrd());
  expect(await planned()).toHaveLength(1);
  const first = await upgraded(1);
  expect([first.length, await upgraded(2)]).toEqual([1, first]);
});
