// On real pods: the warning is there before any of them, it comes true, and its advice makes the job run.
import { afterAll, beforeAll, expect, test } from "vitest";
import { warningsOf } from "../../../src/api/conditions.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { realSpark } from "../../support/specs.ts";

useOperator();
let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

const SERVICE = "spark.shuffle.service.enabled";

test.concurrent.for<any>([
  {
    version: "3.5.10",
    bad: { driver: { memory: "256m" } },
    warning: /^spec\.driver\.memory: .* 450 MiB .* to 512m$/,
    pod: "driver",
    refusal: "must be at least 471859200",
    mended: { driver: { memory: "512m" } },
  },
  {
    version: "4.3.0",
    bad: {
      sparkConf: { [SERVICE]: "true", "spark.shuffle.registration.maxAttempts": "1" },
      executor: { deleteOnTermination: false },
    },
    warning: /^spec\.sparkConf\["spark\.shuffle\.service\.enabled"\]: .* shuffle tracking/,
    pod: "executor",
    refusal: "Unable to register with external shuffle server",
    mended: { sparkConf: { [SERVICE]: null } },
  },
])("Spark $version: $refusal", async ({ version, bad, warning, pod, refusal, mended }) => {
  const space = await Namespace.create();
  await space.submit(realSpark(version, { ...files.jvm("report"), ...bad, suspend: true }));
  expect(warningsOf(await space.reaches("SUSPENDED"))).toEqual([expect.stringMatching(warning)]);
  expect(space.drivers()).toEqual([]);

  await space.edit({ suspend: false });
  const first = await eventually(async () => {
    const [found] = await space.list("pods", `spark-role=${pod}`);
    expect(found).toBeDefined();
    return found;
  });
  await space.logs(refusal, first.metadata.name);

  await eventually(async () =>
    expect(await space.events()).toContainEqual(expect.objectContaining({ reason: "FailureForeseen" })),
  );

  await space.edit(mended);
  await space.shows({ observedGeneration: 3 });
  expect(warningsOf(await space.reaches("COMPLETED"))).toEqual([]);
});
