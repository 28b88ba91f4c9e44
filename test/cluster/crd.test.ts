// The CRD on the real API server, with no operator running.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { PROGRAM } from "../../dev/paths.ts";
import { run } from "../../dev/processes.ts";
import { client, kubectl, path } from "../support/kube.ts";
import { closeNamespaces, manifest, Namespace } from "../support/namespace.ts";
import { merge, MINIMAL } from "../support/specs.ts";

let space;
beforeAll(async () => void (space = await Namespace.create()));
afterAll(closeNamespaces);

function apply(object, ...flags) {
  return kubectl(["-n", space.name, "apply", "--dry-run=server", "-f", "-", ...flags], object);
}

test("plain kubectl apply works a second time, and changes nothing", async () => {
  expect(await kubectl(["diff", "-f", "crds/"])).toBe("");
  await kubectl(["apply", "-f", "crds/"]);
});

test("kubectl explain gives the reference page's words", async () => {
  const explained = await kubectl(["explain", "sparkapp.spec.driver.memory"]);
  const words = "The Java heap. The container asks for this plus the overhead.";
  expect([explained.replace(/\s+/g, " "), readFileSync("docs/reference/fields.md", "utf8")]).toEqual([
    expect.stringContaining(words),
    expect.stringContaining(words),
  ]);
});

test.concurrent.for([
  [{ driver: { memory: "lots" } }, /spec\.driver\.memory: Invalid value: .*must be a size such as 512m/],
  [{ executor: { coreLimit: "many" } }, /spec\.executor\.coreLimit: .*must be a CPU quantity/],
  [
    { sparkConf: { "spark.sql.shuffle.partitions": 7 } },
    /spec\.sparkConf\.spark\.sql\.shuffle\.partitions: .*must be of type string/,
  ],
  [{ hadoopConf: { "fs.s3a.fast.upload": true } }, /spec\.hadoopConf\.fs\.s3a\.fast\.upload: .*must be of type string/],
  [{ mode: "remote" }, /spec\.mode: Unsupported value: "remote": supported values: "cluster"/],
  [{ executor: { instanses: 2 } }, /unknown field "spec\.executor\.instanses"/],
  [{ supervise: true, restartPolicy: { type: "Never" } }, /spec\.supervise: .*contradicts/],
  [{ supervise: true, restartPolicy: { onFailureRetries: 1 } }, /spec\.supervise: .*contradicts/],
  [{ restartPolicy: { onOutOfMemory: { factor: 2 } } }, /spec\.restartPolicy\.onOutOfMemory: .*needs a next attempt/],
  [{ kerberos: { principal: "etl" } }, /spec\.kerberos: .*together/],
  [{ imagePullPolicy: "always" }, /spec\.imagePullPolicy: .*must be Always/],
])("kubectl apply and render both refuse %j", async ([changes, message]) => {
  const object = manifest("app", merge(MINIMAL, changes));
  await expect(apply(object)).rejects.toThrow(message);
  await expect(run([process.execPath, PROGRAM, "render", "-"], { input: JSON.stringify(object) })).rejects.toThrow(
    `spec.${Object.keys(changes)[0]}`,
  );
});

test.concurrent.for([64, 200])("a name of %i characters is refused with the limit", async (length) => {
  await expect(apply(manifest("n".repeat(length), MINIMAL))).rejects.toThrow("at most 63 characters");
});

test("takes every spelling of a size, stores the mode, and prunes what a client adds", async () => {
  for (const memory of ["2g", "2G", "2gb", "2Gi", "2048", 2048, "512Mi", "1.5g"]) {
    const object = manifest(
      "app",
      merge(MINIMAL, { labels: { dag_id: "a" }, driver: { memory, memoryLimit: memory } }),
    );
    const stored: any = await client.create(path("sparkapplications", space.name), object, {
      dryRun: "All",
      fieldValidation: "Ignore",
    });
    expect([stored.spec.driver.memory, stored.spec.mode, stored.spec.labels]).toEqual([memory, "cluster", undefined]);
  }
});

test("the API server takes every example", async () => {
  const apply = (...args) => kubectl(["-n", space.name, "apply", "--dry-run=server", ...args]);
  const plain = readdirSync("examples", { recursive: true, encoding: "utf8" }).filter(
    (file) => file.endsWith(".yaml") && !file.startsWith("gitops/"),
  );
  expect(await apply(...plain.toSorted().map((file) => `--filename=examples/${file}`))).toMatch(
    /sparkconnect.*scheduledspark/s,
  );
  expect(await apply("--kustomize=examples/gitops")).toMatch(/configmap.*sparkapplication/s);
});

// Other people's manifests are not part of the project. Point PUBLIC_MANIFESTS at a directory of them.
const { PUBLIC_MANIFESTS } = process.env;
const publicFiles = PUBLIC_MANIFESTS ? readdirSync(PUBLIC_MANIFESTS).filter((file) => file.endsWith(".yaml")) : [];

const REFUSED = {
  "aliyun-tpcds-benchmark-with-alluxio.yaml": 'spec.hadoopConf["fs.oss.paging.maximum"]: 1000 must be a string',
};

describe("public manifests", () => {
  if (publicFiles.length === 0) test.skip("are skipped, because PUBLIC_MANIFESTS names none", () => {});

  async function admit(file) {
    // One vendor serves the same API under a group of its own.
    const text = readFileSync(join(PUBLIC_MANIFESTS, file), "utf8")
      .replace(/^ {2}namespace: .*$/m, "")
      .replace("sparkoperator.hpe.com", "sparkoperator.k8s.io");
    const rendered = await run([process.execPath, PROGRAM, "render", "-n", space.name, "-"], { input: text });
    await apply(text);

    const objects = parseAllDocuments(rendered).map((document) => document.toJS());
    const account = objects.find(({ kind }) => kind === "Pod").spec.serviceAccountName;
    if (account && !(await space.get("serviceaccounts", account)))
      await space.create("serviceaccounts", { metadata: { name: account } });
    await apply(rendered);
  }

  test.for(publicFiles)("%s gives objects that the API server takes, or is refused for a true reason", async (file) => {
    if (REFUSED[file]) await expect(admit(file)).rejects.toThrow(REFUSED[file]);
    else await admit(file);
  });
});
