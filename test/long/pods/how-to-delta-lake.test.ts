// docs/how-to/delta-lake.md
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { DELTA_REPOSITORY } from "../../../dev/cluster/maven.ts";
import { applyExample, expectAsOnPage, forExamples } from "../../support/examples.ts";
import { provideVolume } from "../../support/volumes.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";

useOperator(forExamples());

test("a table is written and changed, and both of its versions are read back", async () => {
  const [space, files] = await Promise.all([Namespace.create(RESTRICTED), serveJobFiles()]);
  onTestFinished(files.close);
  symlinkSync(DELTA_REPOSITORY.directory, join(files.root, "central"));
  const volume = await provideVolume(space, "lake");

  await applyExample(space, "delta-lake.yaml", { deps: { repositories: [`${files.url}/central`] } });
  await eventually(() => space.reaches("COMPLETED", "stock"), 400_000);

  const log = await space.log("stock-driver");
  expectAsOnPage(log, "delta-lake", "Version 0: {'bolt': 40, 'nut': 15}");
  expectAsOnPage(log, "delta-lake", "Version 1: {'bolt': 40, 'nut': 9, 'washer': 70}");
  const commits = (await volume.list("stock/_delta_log")).filter((name) => name.endsWith(".json"));
  expect(commits.map((name) => parseInt(name))).toEqual([0, 1]);
});
