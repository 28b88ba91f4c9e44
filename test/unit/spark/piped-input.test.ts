import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFiles } from "../../support/dry-run.ts";
import { submit } from "../../support/submit.ts";

const SCRIPT = "DELETE FROM t WHERE id = 1";

/** The pod's command, with a spark-sql that prints the file of its last argument. */
function runWith(input) {
  const home = makeFiles({ "bin/spark-sql": '#!/bin/bash\ncat "${@: -1}"\n' });
  chmodSync(join(home, "bin/spark-sql"), 0o755);
  const { driver } = submit({ mainApplicationFile: "spark-sql", mode: "client", pipedInput: true });
  const [command, ...words] = driver.args.map((word) => word.replaceAll("$$", "$"));
  const variables = { SPARK_HOME: home, HOME: home, TMPDIR: home, FIRESTEEL_INPUT_BYTES: String(SCRIPT.length) };
  return spawnSync(command, words, { input, encoding: "utf8", env: { PATH: process.env["PATH"], ...variables } });
}

test("a piped script reaches the shell whole, or not at all", () => {
  expect(runWith(SCRIPT)).toMatchObject({ status: 0, stdout: SCRIPT });
  expect(runWith(SCRIPT.slice(0, 13))).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("Only 13 of the script's 26 bytes arrived"),
  });
});
