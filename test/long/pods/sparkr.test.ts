import { afterAll, beforeAll, expect, test } from "vitest";
import { R_IMAGE, R_SPARK_VERSION } from "../../../dev/cluster/r-image.ts";
import { cli } from "../../support/cli.ts";
import { reportIn, reportOf, serveJobFiles } from "../../support/job-files.ts";
import { diagnosed, Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { realSpark, smallJobFlags } from "../../support/specs.ts";

const REPORT = { total: 14, host: expect.stringMatching(/-exec-1$/) };

useOperator();
let files;
beforeAll(async () => void (files = await serveJobFiles()));
afterAll(() => files.close());

async function submit(...args) {
  const space = await Namespace.create(RESTRICTED);
  const job = { type: "R", image: R_IMAGE.name, mainApplicationFile: `${files.url}/job.R`, arguments: args };
  await space.submit(realSpark(R_SPARK_VERSION, job));
  return space;
}

test.concurrent(
  "an R job in cluster mode runs R on an executor, with the overhead of a job outside the JVM",
  async () => {
    const space = await submit("3");
    await space.reaches("COMPLETED");
    expect(await reportOf(space)).toEqual(REPORT);
    const configMap = await space.attemptConfigMap("sparkoperator.k8s.io/app-name");
    expect(configMap.data["spark.properties"]).toContain("spark.kubernetes.memoryOverheadFactor=0.4");
  },
);

test.concurrent("firesteel submit runs an R script from the user's disk in client mode", async ({ onTestFinished }) => {
  const space = await Namespace.create(RESTRICTED);
  const flags = smallJobFlags(space, `${R_SPARK_VERSION}-r`);
  const { status, stdout, stderr } = await cli(["submit", ...flags, "job.R", "3"], { cwd: files.root, onTestFinished });
  expect([status, reportIn(stdout)], stdout + stderr).toEqual([0, REPORT]);
});

test.concurrent("a failure is explained by R's own error", async () => {
  const space = await submit("-1");
  expect(await space.reaches("FAILED"), await space.log()).toMatchObject(
    diagnosed("ProgramFailed", "must be coercible to non-negative integer"),
  );
});
