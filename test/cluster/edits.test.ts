// Edits, judged against the operator's defaults and a job's properties file.
import { afterEach, expect, test } from "vitest";
import { defaultsFlag } from "../support/defaults.ts";
import { markRunning, nthDriver } from "../support/kubelet.ts";
import { closeNamespaces, diagnosed, Namespace } from "../support/namespace.ts";
import { killOperators, startOperator } from "../support/operator.ts";
import { unscheduled } from "../support/specs.ts";

afterEach(() => killOperators().then(closeNamespaces));

async function restartWithDefaults(space, text) {
  await killOperators();
  await startOperator({ flags: [`--namespaces=${space.name}`, defaultsFlag(text)] });
}

async function expectNoRestart(space, edit) {
  const { generation } = (await space.edit(edit)).metadata;
  const { attempts } = await space.shows({ series: { generation } });
  expect(attempts.map(({ outcome }) => outcome)).toEqual([undefined]);
}

async function nextProperties(space) {
  const id = (await nthDriver(space, 2)).metadata.labels["sparkoperator.k8s.io/submission-id"];
  return (await space.attemptConfigMap(`sparkoperator.k8s.io/submission-id=${id}`)).data["spark.properties"];
}

test("stating 1g over a default of 8g restarts a job, and new defaults do not", async () => {
  const space = await Namespace.create();
  await restartWithDefaults(space, "spark.executor.memory 8g\nspark.executor.instances 10");
  await space.submit(unscheduled());
  await nthDriver(space, 1);
  await expectNoRestart(space, { executor: { memory: "8192m" } });
  await expectNoRestart(space, { executor: { memory: null } });

  await restartWithDefaults(space, "spark.executor.memory 4g\nspark.executor.instances 10");
  await expectNoRestart(space, { timeToLiveSeconds: 600, driver: { memory: "1g" } });
  await space.edit({ executor: { memory: "1g", instances: 1 } });
  expect(await nextProperties(space)).toMatch(/^spark\.executor\.memory=1024m$/m);
});

test("an empty list restarts a job only if it outranks a line of its properties file", async () => {
  const space = await Namespace.create();
  await restartWithDefaults(space, "");
  await space.create("configmaps", { metadata: { name: "conf" }, data: { job: "spark.files local:///a.txt" } });
  await space.submit(unscheduled({ propertiesFile: { configMap: "conf", key: "job" } }));
  await nthDriver(space, 1);
  await expectNoRestart(space, { deps: { jars: [] } });
  await space.edit({ deps: { files: [] } });
  expect(await nextProperties(space)).not.toContain("a.txt");
});

test("an edit that Spark is sure to refuse leaves a running driver alone, until it is corrected", async () => {
  const space = await Namespace.create();
  await restartWithDefaults(space, "");
  await space.submit(unscheduled({ supervise: true }));
  await markRunning(await nthDriver(space, 1));
  await space.reaches("RUNNING");
  await space.edit({ executor: { memory: "100m" } });
  await space.shows({ applicationState: { state: "RUNNING" }, ...diagnosed("EditRefused", "spec.executor.memory") });
  await expectNoRestart(space, { executor: { memory: null } });
  await space.edit({ executor: { memory: "2g" } });
  expect(await nextProperties(space)).toContain("spark.executor.memory=2048m");
});
