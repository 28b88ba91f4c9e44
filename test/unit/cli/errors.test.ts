import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { PROGRAM } from "../../../dev/paths.ts";

test.for([
  ["--conf=fs.s3a.secret.key=hunter22", "fs.s3a.secret.key=*****' is invalid"],
  ["--password=hunter22", "unknown option '--password=*****'"],
])("the error for install %s does not quote the secret", ([option = "", message = ""]) => {
  const words = [PROGRAM, "install", "--dry-run", "--offline", option];
  expect(spawnSync(process.execPath, words, { encoding: "utf8" }).stderr).toContain(message);
});
