// The manifest of `init`, with the references of docs/how-to/gitops.md, through the Kustomize of real kubectl.
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { parseAllDocuments, stringify } from "yaml";
import { referencesIn } from "../../src/kube/model/references.ts";
import { cli } from "../support/cli.ts";
import { kubectl } from "../support/kube.ts";
import { merge } from "../support/specs.ts";

let folder, job;
const write = (name, content) => writeFileSync(join(folder, name), stringify(content));
const objectsIn = (text) => parseAllDocuments(text).map((document) => document.toJS());

beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), "kustomize-"));
  writeFileSync(join(folder, "etl.py"), "print(1)\n");
  cpSync("examples/gitops/references.yaml", join(folder, "references.yaml"));
  await cli(["init", "etl.py"], { cwd: folder });
  [job] = objectsIn(readFileSync(join(folder, "etl.yaml"), "utf8"));
  return () => rmSync(folder, { recursive: true });
});

/** The generator takes the place of the copy that `init` has made. */
async function build(manifest, more = {}) {
  write("etl.yaml", manifest);
  write("kustomization.yaml", {
    resources: ["etl.yaml"],
    configMapGenerator: [{ name: "etl-files", files: ["etl.py"] }],
    secretGenerator: [{ name: "login", literals: ["a=b"] }],
    configurations: ["references.yaml"],
    ...more,
  });
  const text = await kubectl(["kustomize", folder]);
  writeFileSync(join(folder, "built.yaml"), text);
  const { status, stdout } = await cli(["render", "--check", "--strict", "built.yaml"], { cwd: folder });
  const objects = objectsIn(text);
  const named = objects.flatMap(({ spec }) => referencesIn(spec)).map(({ name }) => name);
  return {
    status,
    stdout,
    named,
    missing: named.filter((name) => !objects.some((each) => each.metadata.name === name)),
  };
}

const key = (name) => ({ name, key: "a" });
const ROLE = {
  configMaps: [{ name: "etl-files", path: "/a" }],
  secrets: [{ name: "login", path: "/b", secretType: "Generic" }],
  envFrom: [{ configMapRef: { name: "etl-files" } }, { secretRef: { name: "login" } }],
  env: [
    { name: "A", valueFrom: { configMapKeyRef: key("etl-files") } },
    { name: "B", valueFrom: { secretKeyRef: key("login") } },
  ],
  template: {
    spec: {
      volumes: [
        { name: "c", configMap: { name: "etl-files" } },
        { name: "d", secret: { secretName: "login" } },
      ],
    },
  },
};
const EVERYWHERE = {
  driver: ROLE,
  executor: ROLE,
  hadoopConfigMap: "etl-files",
  sparkConfigMap: "etl-files",
  propertiesFile: { configMap: "etl-files", key: "etl.py" },
  imagePullSecrets: ["login"],
  sparkConfFrom: [{ name: "spark.a", secretKeyRef: key("login") }],
  kerberos: { principal: "a", keytabSecret: key("login"), krb5ConfigMap: "etl-files" },
};

test("the job names the ConfigMap that is generated", async () => {
  expect(await build(job)).toEqual({
    status: 0,
    stdout: "",
    named: [expect.stringMatching(/^etl-files-/)],
    missing: [],
  });
});

test("so do its other fields, and those of a schedule, also under a prefix", async () => {
  const spec = merge(job.spec, EVERYWHERE);
  const schedule = { ...job, kind: "ScheduledSparkApplication", spec: { schedule: "@daily", template: spec } };
  for (const manifest of [{ ...job, spec }, schedule]) {
    const { named, missing } = await build(manifest, { namePrefix: "prod-" });
    expect([named.length, missing]).toEqual([24, []]);
  }
});

test.for([{}, { namePrefix: "prod-", nameSuffix: "-v2", generatorOptions: { disableNameSuffixHash: true } }])(
  "without the references, and with %j, render --check fails",
  async (more) => {
    expect(await build(job, { ...more, configurations: [] })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /spec.volumes\[0\].configMap.name: names the ConfigMap "etl-files", which Kustomize/,
      ),
    });
  },
);

test("for a place that the references lack, it prints the line that mends it", async () => {
  const sidecars = [{ name: "a", envFrom: [{ secretRef: { name: "login" } }] }];
  const manifest = merge(job, { spec: { driver: { sidecars } } });
  const { status, stdout } = await build(manifest);
  expect(status).toBe(1);
  appendFileSync(join(folder, "references.yaml"), `      - ${/add (\{.*\}) to .* for Secret/.exec(stdout)?.[1]}\n`);
  expect(await build(manifest)).toMatchObject({ status: 0, missing: [] });
});
