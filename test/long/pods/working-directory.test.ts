// Real Spark, with a job's files already in the driver's working directory.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { diagnosed, Namespace, useOperator } from "../../support/namespace.ts";
import { merge, realSpark } from "../../support/specs.ts";

const WORK = "/opt/spark/work-dir";
const OWN_IMAGE = "firesteel.test/built-on-spark:1";
const PROGRAM = `import json, sys, rates
from pyspark import SparkContext
def vat(_):
    import rates
    return rates.VAT
print("REPORT", json.dumps([SparkContext().range(1).map(vat).first(), open(sys.argv[1]).read(), open("near.txt").read()]))
`;
const FILL = "echo 'VAT = 0.2' > /fill/rates.py; echo near > /fill/near.txt";

useOperator();
let files;
beforeAll(async () => {
  files = await serveJobFiles();
  writeFileSync(join(files.root, "vat.py"), PROGRAM);
});
afterAll(() => files.close());

function jobWithFileIn(directory, volume, version, changes = {}) {
  const fill = { name: "fill", image: `apache/spark:${version}`, command: ["sh", "-c", FILL] };
  const spec = {
    type: "Python",
    mainApplicationFile: `${files.url}/vat.py`,
    arguments: [`${directory}/rates.py`],
    deps: { pyFiles: [`local://${directory}/rates.py`] },
    volumes: [{ name: "home", ...volume }],
    driver: {
      volumeMounts: [{ name: "home", mountPath: directory }],
      initContainers: [{ ...fill, volumeMounts: [{ name: "home", mountPath: "/fill" }] }],
    },
  };
  return realSpark(version, merge(spec, changes));
}

async function withClaim() {
  const space = await Namespace.create();
  const spec = { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Mi" } } };
  await space.create("persistentvolumeclaims", { metadata: { name: "home" }, spec });
  return { space, claim: { persistentVolumeClaim: { claimName: "home" } } };
}

test.for([
  ["4.3.0", {}],
  // Spark 3.5 would look for a local: file in the executors' own pods.
  ["3.5.10", { deps: { pyFiles: [`${WORK}/rates.py`] } }],
  ["4.3.0", { image: OWN_IMAGE, driver: { securityContext: { readOnlyRootFilesystem: true } } }],
])("on Spark %s, with %j, the job runs and keeps its file", async ([version, changes]) => {
  const space = await Namespace.create();
  await space.submit(jobWithFileIn(WORK, { emptyDir: {} }, version, changes));
  await space.reaches("COMPLETED");
  expect(await reportOf(space)).toEqual([0.2, "VAT = 0.2\n", "near\n"]);
});

test.for(["/app", "/elsewhere"])(
  "with an image whose WORKDIR is /app, a job with its file in %s runs",
  async (directory) => {
    const space = await Namespace.create();
    const spec = jobWithFileIn(directory, { emptyDir: {} }, "4.3.0", { image: "firesteel.test/with-workdir:1" });
    // The same volume by another path is in the way just as much.
    if (directory !== "/app") spec.driver.volumeMounts.push({ name: "home", mountPath: "/app" });
    spec.executor = { ...spec.executor, template: { spec: { containers: [{ name: "main", workingDir: WORK }] } } };
    await space.submit(spec);
    await space.reaches("COMPLETED");
    expect(await reportOf(space)).toEqual([0.2, "VAT = 0.2\n", "near\n"]);
    expect(space.drivers()[0].spec.initContainers.map(({ name }) => name)).toEqual(["fill"]);
  },
);

test("on a claim the job is refused before any pod exists", async () => {
  const { space, claim } = await withClaim();
  await space.submit(jobWithFileIn(WORK, claim, "4.3.0"));
  expect(await space.reaches("FAILED")).toMatchObject(diagnosed("InvalidSpec", "where Spark would delete it"));
  expect(space.drivers()).toEqual([]);
});

test("where only the image knows its working directory, the claim keeps its file, and the job runs from elsewhere", async () => {
  const { space, claim } = await withClaim();
  await space.submit(jobWithFileIn(WORK, claim, "4.3.0", { image: OWN_IMAGE }));
  expect(await space.reaches("FAILED")).toMatchObject(diagnosed("InitContainerFailed", "before Spark could delete"));
  expect(await space.log("app-driver", "working-directory")).toBe(`Spark would delete ${WORK}/rates.py\n`);

  const near = { name: "near", mountPath: WORK };
  const elsewhere = jobWithFileIn("/claim", claim, "4.3.0", { image: OWN_IMAGE });
  elsewhere.volumes.push({ name: "near", emptyDir: {} });
  elsewhere.driver.volumeMounts.push(near);
  // Nothing writes to the claim this time.
  elsewhere.driver.initContainers[0].volumeMounts = [{ ...near, mountPath: "/fill" }];
  await space.submit(elsewhere, "second");
  await space.reaches("COMPLETED", "second");
  expect(await reportOf(space, "second")).toEqual([0.2, "VAT = 0.2\n", "near\n"]);
});
