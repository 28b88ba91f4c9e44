// A namespace that assigns its pods' user and enforces restricted Pod Security, as OpenShift's do.
import { afterEach, beforeEach, expect, onTestFinished, test as always } from "vitest";
import { imitateOpenShift, IS_OLD_SERVER } from "../support/admission.ts";
import { renderChart } from "../support/helm.ts";
import { client, eventually, kubectl, path } from "../support/kube.ts";
import { nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, diagnosed, Namespace, RESTRICTED } from "../support/namespace.ts";
import { asInstalled, killOperators, startOperator } from "../support/operator.ts";
import { unscheduled } from "../support/specs.ts";
import { submit } from "../support/submit.ts";

const test = always.skipIf(IS_OLD_SERVER);
const FIRST_ID = 1_000_680_000;
const GROUP = "security.openshift.io";

let space;
beforeEach(async () => {
  space = await Namespace.create(RESTRICTED);
  await imitateOpenShift(space, FIRST_ID);
});
afterEach(() => killOperators().then(closeNamespaces));

function listsGroup(isListed) {
  return eventually(async () => expect(JSON.stringify(await client.get("/apis")).includes(GROUP)).toBe(isListed));
}

async function addOpenShiftsApi() {
  const name = `securitycontextconstraints.${GROUP}`;
  await kubectl(["create", "-f", "-"], {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: { name },
    spec: {
      group: GROUP,
      scope: "Cluster",
      names: { plural: "securitycontextconstraints", kind: "SecurityContextConstraints" },
      versions: [{ name: "v1", served: true, storage: true, schema: { openAPIV3Schema: { type: "object" } } }],
    },
  });
  onTestFinished(() => kubectl(["delete", "crd", name]).then(() => listsGroup(false)));
  await listsGroup(true);
}

function admit({ spec }) {
  const pod = { metadata: { name: "trial" }, spec: { ...spec, serviceAccountName: "spark" } };
  return client.create<any>(path("pods", space.name), pod, { dryRun: "All" });
}

test("the operator detects OpenShift, where a manifest runs unchanged, unless it names a user or is told otherwise", async () => {
  await addOpenShiftsApi();
  const options = await asInstalled(space);
  await startOperator(options);
  // With the init containers that we add.
  const sparkConfFrom = [{ name: "spark.test.word", secretKeyRef: { name: "login", key: "word" } }];
  await space.submit(unscheduled({ sparkConfFrom, awaitUpload: true }));
  await space.shows({ executionAttempts: 1 });
  const { spec } = await nthDriver(space, 1);
  expect(spec.securityContext).toEqual({ runAsUser: FIRST_ID, fsGroup: FIRST_ID, supplementalGroups: [185] });
  expect(spec.initContainers).toHaveLength(2);

  await space.submit(unscheduled({ driver: { podSecurityContext: { runAsUser: 185 } } }), "named");
  expect((await space.reaches("FAILED", "named")).diagnosis.remedy).toContain("take runAsUser and fsGroup out");

  await killOperators();
  await startOperator({ ...options, flags: [...options.flags, "--openshift=false"] });
  await space.submit(unscheduled(), "fixed");
  await space.shows(diagnosed("SubmissionRefused", "security context constraint"), "fixed");
});

test("one setting does the same on a cluster that is not detected, for executors too", async () => {
  const { spec } = (await renderChart({ controller: { openshift: true } })).find(({ kind }) => kind === "Deployment");
  await startOperator({ flags: spec.template.spec.containers[0].args.filter((word) => word.includes("openshift")) });
  await space.submit(unscheduled());
  await space.shows({ executionAttempts: 1 });

  const executorUnder = (openshift) => {
    const { template, executor } = submit({}, { platform: { openshift } });
    return admit({ spec: { ...template.spec, containers: [{ ...executor, image: "apache/spark" }] } });
  };
  expect((await executorUnder(true)).spec.securityContext.supplementalGroups).toEqual([185]);
  await expect(executorUnder(false)).rejects.toThrow("security context constraint");
});

test("the chart's pod names no user or group, and is admitted", async () => {
  const chart = (await renderChart({})).filter(({ kind }) => kind !== "CustomResourceDefinition");
  expect(JSON.stringify(chart)).not.toMatch(/runAsUser|runAsGroup|fsGroup|--openshift/);
  const { spec } = await admit(chart.find(({ kind }) => kind === "Deployment").spec.template);
  expect(spec.securityContext.runAsUser).toBe(FIRST_ID);
});
