// Hadoop's real S3 connector, against a real S3 server that checks keys.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { S3_CONNECTOR } from "../../../dev/cluster/maven.ts";
import { serveJobFiles } from "../../support/job-files.ts";
import { Namespace, useOperator } from "../../support/namespace.ts";
import { S3_KEY_PROPERTIES, S3_KEYS as KEYS, s3Settings, startObjectStore } from "../../support/object-store.ts";
import { realSpark } from "../../support/specs.ts";

const DIRECTORY_BIT = 2 ** 31;

const operator = useOperator();
let store;

beforeAll(async () => {
  store = await startObjectStore();
  const files = await serveJobFiles();
  files.close();
  const objects = { "job.py": "test/fixtures/bucket_job.py", "modules.zip": `${files.root}/modules.zip` };
  for (const [name, file] of Object.entries(objects)) await store.put(name, readFileSync(file));
});
afterAll(() => store.space.close());

async function submit(keys) {
  const space = await Namespace.create();
  await space.create("secrets", { metadata: { name: "s3" }, stringData: keys });
  const role = { volumeMounts: [{ name: "connector", mountPath: "/connector" }] };
  await space.submit(
    realSpark("4.3.0", {
      type: "Python",
      mainApplicationFile: "s3a://jobs/job.py",
      arguments: [`s3a://jobs/${space.name}`],
      deps: { pyFiles: ["s3a://jobs/modules.zip"] },
      hadoopConf: s3Settings(store.endpoint),
      sparkConfFrom: S3_KEY_PROPERTIES,
      sparkConf: { "spark.executor.extraClassPath": "/connector/*" },
      volumes: [{ name: "connector", hostPath: { path: S3_CONNECTOR.directory } }],
      driver: { ...role, classPath: "/connector/*" },
      executor: { ...role, deleteOnTermination: false },
    }),
  );
  return space;
}

test.concurrent(
  "a main file and a dependency come from s3a://, and output goes there, with keys that stay in their Secret",
  async () => {
    const space = await submit(KEYS);
    await space.reaches("COMPLETED");

    const listing = await fetch(store.inBucket(`${space.name}/`), { headers: { accept: "application/json" } });
    // The server keeps a directory after its last object has gone.
    const names = ((await listing.json()) as any).Entries.filter(({ Mode }) => Mode < DIRECTORY_BIT).map(
      ({ FullPath }) => FullPath.split("/").at(-1),
    );
    expect(names).toEqual(["_SUCCESS", expect.stringMatching(/^part-00000/)]);
    expect(await (await fetch(store.inBucket(`${space.name}/${names[1]}`))).text()).toBe("from a zip\n");

    const stored = await Promise.all(
      ["pods", "configmaps", "events", "sparkapplications"].map((kind) => space.list(kind)),
    );
    const logs = await Promise.all(stored[0].map(({ metadata }) => space.log(metadata.name)));
    expect(logs).toHaveLength(2);
    expect(JSON.stringify([stored, logs, operator.current.output])).not.toContain(KEYS.secretKey);
  },
);

test.concurrent("a wrong key is explained by the file that was refused", async () => {
  const space = await submit({ ...KEYS, secretKey: "wrong-horse" });
  expect(await space.reaches("FAILED"), await space.log()).toMatchObject({
    diagnosis: {
      reason: "DependencyDownloadFailed",
      message: expect.stringMatching(/Forbidden.*403.*s3a:\/\/jobs\/modules\.zip/),
    },
  });
});
