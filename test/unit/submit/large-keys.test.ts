// Standalone workers fetch files over plain HTTP, so a key is withheld at any size.
import { execFileSync } from "node:child_process";
import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { THIS_MACHINE } from "../../../src/cli/submit/submit.ts";
import { dryRunIn, makeFiles } from "../../support/dry-run.ts";

const MB = 1e6;
const padded = (hex, size) => Buffer.concat([Buffer.from(hex, "hex")], size);
const [STORE, KEYTAB] = ["feedfeed00000002", "0502000000370001000454455354000365746c"];

/** Stored, so that it is as large as its files. */
function zip(files) {
  const root = makeFiles({ ...files, filler: Buffer.alloc(MB) });
  const script =
    "import os,zipfile\nnames=os.listdir()\nwith zipfile.ZipFile('z','w') as z: [z.write(n) for n in names]";
  execFileSync("python3", ["-c", script], { cwd: root });
  return readFileSync(join(root, "z"));
}

const root = makeFiles({
  "app.jar": "",
  "small.bin": padded(STORE, 1000),
  "large.bin": padded(STORE, MB),
  "huge.bin": padded(STORE, 8),
  "named.p12": Buffer.alloc(MB),
  "huge.jks": "",
  "bundle.txt": `${"# a comment\n".repeat(100_000)}-----BEGIN PRIVATE KEY-----\n`,
  "keys.zip": zip({ store: padded(STORE, 100) }),
  "with-keytab.jar": zip({ login: padded(KEYTAB, 100) }),
  "with-account.jar": zip({ "key.json": '{"type": "service_account"}' }),
  "libraries.jar": zip({ "roots.jks": padded(STORE, 100), "Pem.class": "BEGIN PRIVATE KEY" }),
  "huge.zip": padded("504b0304", 8),
  "data.bin": Buffer.alloc(MB),
});
for (const name of ["huge.bin", "huge.jks", "huge.zip"]) truncateSync(join(root, name), 40 * MB);

function submitted(files) {
  const { spec, said } = dryRunIn(
    root,
    `--master spark://a:7077 --deploy-mode cluster --class a.B --files ${files} app.jar`,
  );
  return { isServed: spec.deps.files[0].includes("/opt/firesteel/"), said };
}

test.for([
  ["small.bin", "a key store"],
  ["large.bin", "a key store"],
  ["huge.bin", "a key store"],
  ["named.p12", "a key"],
  ["huge.jks", "a key"],
  ["data.bin#trust.jks", "a key"],
  ["bundle.txt", "a private key"],
  ["keys.zip", "a key store"],
  ["with-keytab.jar", "a keytab"],
  ["with-account.jar", "a cloud account's key"],
])("%s is withheld, as %s", ([file, kind]) =>
  expect(submitted(file)).toEqual({ isServed: false, said: expect.stringContaining(`as it seems to hold ${kind}\n`) }),
);

test.for(["data.bin", "libraries.jar", "huge.zip"])("%s is served", (file) =>
  expect(submitted(file).isServed).toBe(true),
);

test("only the start of a file that is too large to search is read", () => {
  const path = join(root, "huge.bin");
  expect([THIS_MACHINE.read(path, 8), THIS_MACHINE.read(path, 50 * MB).length]).toEqual([padded(STORE, 8), 40 * MB]);
});
