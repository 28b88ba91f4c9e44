// docs/how-to/s3.md, against a real S3 server that checks keys.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CACHE_DIR } from "../../../dev/paths.ts";
import { applyExample, expectAsOnPage, forExamples } from "../../support/examples.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { eventually } from "../../support/kube.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { S3_KEYS, startObjectStore } from "../../support/object-store.ts";

const TABLE = `|     DE| 2000|
|     FR|  500|
|     JP| 9900|`;

useOperator(forExamples());

test("a stock image fetches the connector, reads CSV from the bucket and writes Parquet to it", async () => {
  const [space, store, files] = await Promise.all([Namespace.create(RESTRICTED), startObjectStore(), serveJobFiles()]);
  onTestFinished(files.close);
  symlinkSync(join(CACHE_DIR, "maven"), join(files.root, "central"));
  await store.put("orders.csv", readFileSync("examples/s3/orders.csv"));
  await space.create("secrets", { metadata: { name: "s3" }, stringData: S3_KEYS });

  await applyExample(space, "s3/script.yaml");
  await applyExample(space, "s3/with-keys.yaml", {
    arguments: ["s3a://jobs/orders.csv", "s3a://jobs/sales"],
    hadoopConf: { "fs.s3a.endpoint": store.endpoint },
    deps: { repositories: [`${files.url}/central`] },
  });
  await eventually(() => space.reaches("COMPLETED", "sales"), 400_000);

  expectAsOnPage(await space.log("sales-driver"), "s3", TABLE);
  const listing = await fetch(store.inBucket("sales/"), { headers: { accept: "application/json" } });
  expect(await listing.text()).toMatch(/sales\/_SUCCESS.*sales\/part-[^"]*\.parquet/s);
});
