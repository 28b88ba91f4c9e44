// docs/how-to/python-dependencies.md
import { cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { JOB_LIBRARIES } from "../../../dev/cluster/tools.ts";
import { run } from "../../../dev/processes.ts";
import { cli } from "../../support/cli.ts";
import { applyExample, expectAsOnPage, forExamples } from "../../support/examples.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";

const TABLE = `|(202) 555-0143|     US| +12025550143|
| 020 7946 0018|     GB|+442079460018|
|       unknown|     DE|         NULL|`;

useOperator(forExamples());

async function submit(pyFiles) {
  const [space, cwd] = [await Namespace.create(RESTRICTED), mkdtempSync(join(tmpdir(), "phones-"))];
  cpSync("examples/python-dependencies", cwd, { recursive: true });
  cpSync(JOB_LIBRARIES.directory, join(cwd, "libs"), { recursive: true });
  await run(["python3", "-m", "zipfile", "-c", "libs.zip", "libs/."], { cwd });
  return cli(["submit", "-n", space.name, "--image=apache/spark:4.3.0", "--py-files", pyFiles, "phones.py"], { cwd });
}

test("a module and a zip of libraries go with the job, to the executors", async () => {
  const { status, stdout, stderr } = await submit("cleaning.py,libs.zip");
  expect(status, stdout + stderr).toBe(0);
  expectAsOnPage(stdout, "python-dependencies", TABLE);
});

test("a library that was left out is named", async () => {
  const { status, stderr } = await submit("cleaning.py");
  expect(status).toBe(1);
  expectAsOnPage(stderr, "python-dependencies", "No module named 'phonenumbers'");
  expect(stderr).toContain("(at /opt/firesteel/files/cleaning.py, line 1)");
});

test("the job's own image has all of it, and meets the restricted level", async () => {
  const space = await Namespace.create(RESTRICTED);
  await applyExample(space, "python-dependencies/phones.yaml");
  await space.reaches("COMPLETED", "phones");
  expect(await space.log("phones-driver")).toContain(TABLE);
});
