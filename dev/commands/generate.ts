import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { HELM } from "../cluster/programs.ts";
import { provision } from "../cluster/provision.ts";
import { filesFromChart, filesFromSource } from "../generate/files.ts";
import { installObjects } from "../generate/install-objects.ts";
import { watchdogJar } from "../generate/watchdog.ts";
import { PROJECT_DIR } from "../paths.ts";

function write(files: Record<string, string>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(PROJECT_DIR, path)), { recursive: true });
    writeFileSync(join(PROJECT_DIR, path), text);
  }
}

export default async function generate(): Promise<number> {
  write(await watchdogJar());
  write(filesFromSource());
  await provision([HELM]);
  write(await filesFromChart());
  write(await installObjects());
  return 0;
}
