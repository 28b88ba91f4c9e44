// The right to edit the install's ConfigMaps must not be enough to change what the operator, or every job, runs.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { readDefaultProperties } from "../../../src/cli/common/input.ts";
import { isDeployment, objectsOf } from "../../../src/setup/decide/objects.ts";
import { flagOf } from "../../../src/setup/decide/operators.ts";
import { readRecord, sha256Of, vouchedProperties } from "../../../src/setup/decide/record.ts";
import { chooseSettings } from "../../../src/setup/decide/settings.ts";

const pack = (text) => brotliCompressSync(JSON.stringify({ "dist/firesteel.js": text }));
const packed = pack("// ours");
const settings = chooseSettings({ version: "1.0.0", ownNamespace: "team", conf: [["spark.a", "é 1"]] }, {});
const { crds, operator } = objectsOf(settings, { digest: sha256Of(packed), packed });
const deployment = operator.find(isDeployment)!;
const written = (operator.find((each: any) => each.data) as any).data["spark-defaults.conf"];
const CHANGED = "spark.kubernetes.container.image=other:1\n";
const scratch = () => mkdtempSync(join(tmpdir(), "digests-"));

test.for([
  ["as installed", packed, 0, /^$/, ["dist"]],
  ["replaced by another", pack("// theirs"), 1, /have been changed since the install; run firesteel install/, []],
  ["cut short", packed.subarray(0, 5), 1, /have been changed/, []],
] as const)("the init container's command on a program %s", ([, part, status, says, files]) => {
  const [from, to] = ["parts", "program"].map((name) => join(scratch(), name));
  for (const folder of [from, to]) mkdirSync(folder);
  writeFileSync(join(from, "000"), part);
  const [, ...args] = deployment.spec.template.spec.initContainers![0].command!;
  const mounted = args.map((arg) => ({ "/opt/parts": from, "/opt/firesteel": to })[arg] ?? arg);
  const ended = spawnSync(process.execPath, mounted, { encoding: "utf8" });
  expect([ended.status, ended.stderr, readdirSync(to)]).toEqual([status, expect.stringMatching(says), files]);
});

test("the operator takes the default properties that were installed, and no others", async () => {
  const [file, digest] = [join(scratch(), "defaults"), flagOf(deployment, "--default-properties-sha256")];
  writeFileSync(file, written);
  expect(await readDefaultProperties(file, digest)).toMatchObject([{ lines: [{ key: "spark.a", value: "é 1" }] }]);
  writeFileSync(file, CHANGED);
  await expect(readDefaultProperties(file, digest)).rejects.toThrow("has been changed since the install");
});

test.for([
  [written, false, { "spark.a": "é 1" }],
  [CHANGED, true, { "spark.a": "é 1" }],
  [CHANGED, false, {}],
] as const)("with %j in the ConfigMap, and a record: %s, the next install has %j", ([text, hasRecord, expected]) => {
  const annotation = crds.map(({ metadata }) => metadata.annotations?.["firesteel.dev/installed"]).find(Boolean);
  const running = { deployment, properties: vouchedProperties(deployment, text) };
  expect(readRecord(hasRecord ? annotation : undefined, running)?.properties).toEqual(expected);
});
