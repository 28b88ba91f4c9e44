// Fast start on real pods, in images that the Dockerfile step was run on, and the defaults that bring executors sooner.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { diagnosed, Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { merge, QUICK_JVM, realSpark } from "../../support/specs.ts";

useOperator();
let files;
beforeAll(async () => {
  files = await serveJobFiles();
  cpSync("test/fixtures/fast_start.py", join(files.root, "fast_start.py"));
});
afterAll(() => files.close());

const RESULT = [
  [166_833, 166_167, 166_500],
  [
    [0, 1, 2, 3, 4],
    [5, 6, 7, 8, 9],
  ],
];

async function runs(version, changes) {
  const space = await Namespace.create(RESTRICTED);
  const role = { javaOptions: `${QUICK_JVM} -Xlog:class+load:file=/tmp/loaded:none:filecount=0` };
  const job = { type: "Python", mainApplicationFile: `${files.url}/fast_start.py`, driver: role, executor: role };
  await space.submit(realSpark(version, merge({ ...job, fastStart: true }, changes)));
  await space.reaches("COMPLETED");
  expect(await space.log("app-driver")).not.toMatch(/\[cds|shared archive|fast-start/i);
  return reportOf(space);
}

function expectArchived({ result, driver, executor }) {
  expect(result).toEqual(RESULT);
  // The job is not the one that the archive was trained on.
  expect(Math.min(driver, executor)).toBeGreaterThan(0.9);
}

describe.for(["4.3.0", "3.5.10"])("Spark %s", (version) => {
  const image = `apache/spark:${version}-fast`;

  test.concurrent("driver and executor get Spark's and the Kubernetes client's classes from the archive", async () => {
    expectArchived(await runs(version, { image }));
  });

  test.concurrent("the same image without the field, and the field without that image, run as ever", async () => {
    for (const changes of [{ image, fastStart: undefined }, {}])
      expect(await runs(version, changes)).toEqual({ result: RESULT, driver: 0, executor: 0 });
  });
});

test.concurrent("a user that the image does not know gets the archive, on a root that cannot be written", async () => {
  const securityContext = {
    readOnlyRootFilesystem: true,
    runAsUser: 54_321,
    runAsNonRoot: true,
    allowPrivilegeEscalation: false,
    capabilities: { drop: ["ALL"] },
    seccompProfile: { type: "RuntimeDefault" },
  };
  const image = "apache/spark:4.3.0-fast";
  expectArchived(await runs("4.3.0", { image, driver: { securityContext }, executor: { securityContext } }));
});

test.concurrent("a failure is explained as without it", async () => {
  const space = await Namespace.create(RESTRICTED);
  await space.submit(
    realSpark("4.3.0", { ...files.python("throw"), image: "apache/spark:4.3.0-fast", fastStart: true }),
  );
  expect(await space.reaches("FAILED")).toMatchObject(diagnosed("ProgramFailed", "ZeroDivisionError"));
});

test("Spark 3.5 asks for twelve executors at once", async () => {
  const space = await Namespace.create(RESTRICTED);
  const executor = { instances: 12, schedulerName: "nobody" };
  await space.submit(realSpark("3.5.10", { ...files.jvm("hold-context"), executor }));
  await eventually(async () => expect(await space.log("app-driver")).toContain("Going to request"));
  expect(await space.log("app-driver")).toContain("Going to request 12 executors");
  await space.close();
});
