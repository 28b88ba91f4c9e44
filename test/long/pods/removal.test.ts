// The last release is installed, upgraded and removed, under a real Spark job that still needs the API server.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { RELEASE, RELEASE_COMMIT } from "../../../dev/release.ts";
import { helm } from "../../support/helm.ts";
import { jobRightsIn, removeInstall, rightsLeft } from "../../support/install.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually, get, kubectl, list, openGate, removeCrds } from "../../support/kube.ts";
import { Namespace, RESTRICTED } from "../../support/namespace.ts";
import { realSpark, scripted, WAIT } from "../../support/specs.ts";

let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

const operatorImages = async () =>
  (await list("pods", undefined, "app.kubernetes.io/name=firesteel")).map(({ spec }) => spec.containers[0].image);

const WAYS = {
  Helm: {
    install: (home) =>
      helm(["install", "firesteel", join(RELEASE.directory, "helm"), "-n", home.name, "--wait"], {
        image: { tag: RELEASE_COMMIT },
      }),
    upgrade: (home) => helm(["upgrade", "firesteel", "helm", "-n", home.name, "--wait", "--reset-values"]),
    remove: (home) => helm(["uninstall", "firesteel", "-n", home.name]),
  },
  kubectl: {
    async install() {
      const built = await kubectl(["kustomize", join(RELEASE.directory, "deploy")]);
      await kubectl(
        ["apply", "-f", "-"],
        built.replace("image: firesteel:0.1.0", `image: firesteel:${RELEASE_COMMIT}`),
      );
    },
    async upgrade() {
      for (const folder of ["deploy/kept", "deploy"]) await kubectl(["apply", "-k", folder]);
    },
    remove: () => kubectl(["delete", "-k", "deploy"]),
  },
};

test.for(Object.keys(WAYS))("by %s: the driver finishes, and no namespace hangs", async (name, { onTestFinished }) => {
  const [way, home] = [WAYS[name], await Namespace.create(RESTRICTED)];
  onTestFinished(async () => {
    await kubectl(["delete", "-k", "deploy", "--ignore-not-found"]);
    await kubectl(["-n", "default", "delete", "sparkapp", "kept", "--ignore-not-found"]);
    await kubectl(["delete", "namespace", "firesteel", "--ignore-not-found"]);
    await removeInstall(home);
  });
  await removeCrds();
  await way.install(home);
  await eventually(() => kubectl(["get", "sparkapp"]));
  const [doomed, jobs] = [await Namespace.create(), new Namespace("default")];
  const spec = realSpark("4.3.0", { ...files.python("report-twice"), driver: { serviceAccount: "firesteel-spark" } });
  await Promise.all([jobs.submit(spec, "kept"), doomed.submit(scripted(WAIT))]);
  await jobs.logs("at the gate", "kept-driver");
  await doomed.reaches("RUNNING");
  await way.upgrade(home);
  await eventually(async () => expect(await operatorImages()).toEqual(["firesteel:0.1.0", "firesteel:0.1.0"]));

  await way.remove(home);
  await eventually(async () => expect(await operatorImages()).toEqual([]), 40_000);
  await eventually(async () => expect(await rightsLeft()).toEqual(jobRightsIn("default")), 20_000);
  await doomed.remove();
  // The driver must use its account to replace the executor.
  const [executor] = await jobs.list("pods", "spark-role=executor");
  await jobs.delete("pods", executor.metadata.name, { gracePeriodSeconds: 0 });
  await jobs.has("pods", executor.metadata.name.replace(/1$/, "2"), { status: { phase: "Running" } });
  await openGate(jobs, "kept-driver");
  await jobs.has("pods", "kept-driver", { status: { phase: "Succeeded" } });
  expect((await jobs.status("kept")).attempts).toHaveLength(1);
  await eventually(async () => expect(await get("namespaces", undefined, doomed.name)).toBeUndefined());
});

test("every object of the release's deploy/ is still in one of today's files, so that an upgrade prunes none", async () => {
  const titles = (text) =>
    parseAllDocuments(text)
      .flatMap((document) => document.toJS() ?? [])
      .map(({ kind, metadata }) => `${kind} ${metadata.namespace}/${metadata.name}`);
  const today = ["firesteel.yaml", "kept/kept.yaml", "kept/namespace.yaml"].flatMap((file) =>
    titles(readFileSync(join("deploy", file), "utf8")),
  );
  expect(today).toEqual(
    expect.arrayContaining(titles(await kubectl(["kustomize", join(RELEASE.directory, "deploy")]))),
  );
});
