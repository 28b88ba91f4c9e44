// The real linter, with the project's rules, on files that break them and on files that do not.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";

const CASES = [
  ["api", 'export { a } from "../text/a.ts";', "api may not import text"],
  ["text", 'export type { A } from "../kube/model/a.ts";', "text may not import kube/model"],
  ["spark/options", 'export * from "../pod/a.ts";', "spark/options may not import spark/pod"],
  ["application/decide", 'import { a } from "../effects/a.ts"; a();', "may not import application/effects"],
  ["kube", 'await import("../cli/a.ts");', "kube may not import cli"],
  ["spark/extras", "export const a = 1;", "Give spark/extras a place"],
  ["spark/pod", 'import { readFileSync } from "node:fs"; readFileSync("a");', "may not use node:fs"],
  ["spark/pod", 'import { randomUUID } from "node:crypto"; randomUUID();', "may not use node:crypto"],
  ["diagnosis", "export const a = Date.now();", "may not use the clock"],
  ["diagnosis", "export const a = new Date();", "may not use the clock"],
  ["time", "export const a = Math.random();", "may not use chance"],
  ["input", "export const a = process.env;", "may not use process"],
  ["schedule/decide", "export async function a(): Promise<void> {}", "may not use promises"],
  [
    "spark/pod",
    'import { a } from "../conf/a.ts"; import { createHash } from "node:crypto"; a(createHash, new Date(0));',
  ],
  ["application/effects", 'import { a } from "../decide/a.ts"; await a(Date.now(), process.env);'],
];

let findings;
beforeAll(() => {
  const root = mkdtempSync(join(tmpdir(), "lint-"));
  const config = JSON.parse(readFileSync(".oxlintrc.json", "utf8"));
  const files = {
    ".oxlintrc.json": JSON.stringify({ ...config, jsPlugins: config.jsPlugins.map((path) => resolve(path)) }),
    ...Object.fromEntries(CASES.map(([folder, code], index) => [`src/${folder}/${index}.ts`, code])),
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const { stdout } = spawnSync(resolve("node_modules/.bin/oxlint"), ["--format=json"], { cwd: root, encoding: "utf8" });
  rmSync(root, { recursive: true });
  findings = JSON.parse(stdout).diagnostics;
});

test.for(CASES)("in %s: %s", (row) => {
  const found = findings.filter(({ filename }) => filename.endsWith(`/${CASES.indexOf(row)}.ts`));
  expect(found.map(({ message }) => message)).toEqual(row[2] ? [expect.stringContaining(row[2])] : []);
});
