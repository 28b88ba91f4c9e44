// What `render` warns of, status warns of too.
import { expect, test } from "vitest";
import { warningsOf } from "../../src/api/conditions.ts";
import { eventually } from "../support/kube.ts";
import { Namespace, useOperator } from "../support/namespace.ts";
import { unscheduled } from "../support/specs.ts";

const operator = useOperator();

const IDLE = "spec.failureRetries: has no effect; use restartPolicy.onFailureRetries";

test("a warning stands from the moment a spec is accepted until an edit mends it", async () => {
  const space = await Namespace.create();
  await space.submit(unscheduled({ failureRetries: 2, suspend: true }));
  expect(warningsOf(await space.reaches("SUSPENDED"))).toEqual([IDLE]);

  await operator.restart();
  await space.edit({ suspend: false });
  expect(warningsOf(await space.shows({ executionAttempts: 1 }))).toEqual([IDLE]);
  await eventually(async () =>
    expect(await space.events()).toContainEqual(
      expect.objectContaining({ reason: "SettingNotApplied", message: IDLE }),
    ),
  );

  await space.edit({ failureRetries: null });
  const status = await space.shows({ observedGeneration: 3 });
  expect([status.conditions.map(({ type }) => type), status.attempts.length]).toEqual([
    ["Ready", "Reconciling", "StartTimed"],
    1,
  ]);
});

test("a launch adds the warnings about properties files", async () => {
  const space = await Namespace.create();
  await space.create("configmaps", { metadata: { name: "job" }, data: { "job.conf": "executor.memory 2g" } });
  await space.submit(unscheduled({ propertiesFile: { configMap: "job", key: "job.conf" } }));
  expect(warningsOf(await space.shows({ executionAttempts: 1 }))).toEqual([
    expect.stringMatching(/^job\.conf of ConfigMap job, line 1: is left out/),
  ]);
});

test("a Connect server shows its application's warnings, in its own words", async () => {
  const space = await Namespace.create();
  const server = { template: { spec: { schedulerName: "nobody" } } };
  await space.connect({ sparkVersion: "4.3.0", image: "own:1", sparkConf: { cores: "2" }, server, executor: {} });
  await eventually(async () =>
    expect(warningsOf((await space.get("sparkconnects", "sql")).status)).toEqual([
      expect.stringMatching(/^spec\.sparkConf\.cores: is left out/),
    ]),
  );
});
