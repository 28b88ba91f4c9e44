import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The operator's flag for these default properties. */
export function defaultsFlag(text) {
  const file = join(mkdtempSync(join(tmpdir(), "defaults-")), "spark-defaults.conf");
  writeFileSync(file, text);
  return `--default-properties=${file}`;
}
