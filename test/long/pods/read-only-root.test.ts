// Real Spark in containers whose root cannot be written.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { builtOn, sparkImage } from "../../../dev/cluster/images.ts";
import { reportOf, serveJobFiles } from "../../support/job-files.ts";
import { Namespace, RESTRICTED, useOperator } from "../../support/namespace.ts";
import { merge, realSpark } from "../../support/specs.ts";
import { addImage } from "../../support/target.ts";

const VERSIONS = ["4.3.0", "3.5.10"] as const;
const WORK_DIR = "/opt/spark/work-dir";

const READS_ITS_IMAGE = `
import os
from pyspark.sql import SparkSession

def look(_=None):
    return [open(path).read() for path in ["data.txt", "below/data.txt", "/tmp/data.txt"]] + [os.access("/opt/spark", os.W_OK)]

spark = SparkSession.builder.getOrCreate()
assert look() == spark.sparkContext.parallelize([1], 1).map(look).first() == ["from a file"] * 3 + [False]
spark.sql("CREATE DATABASE in_the_warehouse")
`;

useOperator();
let files;
beforeAll(async () => {
  files = await serveJobFiles();
  writeFileSync(join(files.root, "main.py"), READS_ITS_IMAGE);
  const places = [`${WORK_DIR}/job.jar`, `${WORK_DIR}/main.py`, `${WORK_DIR}/data.txt`, `${WORK_DIR}/below/data.txt`];
  const own = [...places, "/tmp/data.txt"].map((path) => [path, join(files.root, path.replace(/.*\//, ""))]);
  for (const version of VERSIONS) {
    await addImage(builtOn(sparkImage(version), { name: imageFor(version), files: Object.fromEntries(own) }));
  }
});
afterAll(() => files.close());

const imageFor = (version) => `firesteel.test/application:${version}`;

const readOnly = (runAsUser) => ({
  securityContext: {
    readOnlyRootFilesystem: true,
    runAsUser,
    runAsNonRoot: true,
    allowPrivilegeEscalation: false,
    capabilities: { drop: ["ALL"] },
    seccompProfile: { type: "RuntimeDefault" },
  },
});

async function completes(version, role, spec) {
  const space = await Namespace.create(RESTRICTED);
  const resolver = `<ibiblio name="test" m2compatible="true" root="${files.url}/for/${space.name}/maven"/>`;
  const settings = `<ivysettings><settings defaultResolver="test"/><resolvers>${resolver}</resolvers></ivysettings>`;
  await space.create("configmaps", { metadata: { name: "ivy" }, data: { "settings.xml": settings } });
  await space.submit(realSpark(version, merge({ driver: role, executor: role }, spec)));
  await space.reaches("COMPLETED");
  return space;
}

describe.for(VERSIONS)("Spark %s", (version) => {
  test.concurrent("Python with downloaded files and a package, under a user that the image does not know", async () => {
    const deps = {
      pyFiles: [`${files.url}/modules.zip`],
      files: [`${files.url}/data.txt`],
      packages: ["test.firesteel:transitive:1.0"],
    };
    const space = await completes(version, readOnly(54_321), {
      ...files.python("report"),
      deps,
      sparkConf: { "spark.jars.ivySettings": "/etc/ivy/settings.xml" },
      driver: { configMaps: [{ name: "ivy", path: "/etc/ivy" }] },
    });
    expect(files.requests.map(({ url }) => url)).toContainEqual(expect.stringMatching(`${space.name}/maven/.*jar$`));
    const found = { zip: "from a zip", file: "from a file" };
    expect(await reportOf(space)).toMatchObject({ driver: found, executor: found });
  });

  test.concurrent("a jar in the image's working directory, and a download that replaces a file there", async () => {
    const template = { spec: { containers: [{ name: "main", ...readOnly(185) }] } };
    const space = await completes(
      version,
      { template },
      {
        ...files.jvm("report"),
        image: imageFor(version),
        mainApplicationFile: `local://${WORK_DIR}/job.jar`,
        deps: { jars: [`${files.url}/library.jar`], files: [`${files.url}/data.txt`] },
      },
    );
    const found = { jars: ["library"] };
    expect(await reportOf(space)).toMatchObject({ driver: found, executor: found });
  });

  test.concurrent(
    "a program reads its image's files by relative paths and in /tmp, and makes a warehouse",
    async () => {
      const program = { type: "Python", image: imageFor(version), mainApplicationFile: `local://${WORK_DIR}/main.py` };
      await completes(version, readOnly(185), program);
    },
  );
});

test("a working directory that is a volume already stays the one that Spark works in", async () => {
  const space = await Namespace.create();
  const script = 'touch made && [ -e /opt/spark/work-dir/made ] && [ "$(pwd -P)" = /opt/spark/work-dir ]';
  const main = { name: "main", command: ["bash", "-c", script], ...readOnly(185) };
  const driver = { template: { spec: { containers: [main] } }, volumeMounts: [{ name: "work", mountPath: WORK_DIR }] };
  const volumes = [{ name: "work", emptyDir: {} }];
  await space.submit(realSpark("4.3.0", { ...files.jvm(), image: imageFor("4.3.0"), volumes, driver }));
  await space.reaches("COMPLETED");
});
