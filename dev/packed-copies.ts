// Installs the project as its users would, outside the checkout, for the test that then runs those copies.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../package.json" with { type: "json" };
import { PROJECT_DIR } from "./paths.ts";
import { run } from "./processes.ts";
import { withProgress } from "./progress.ts";

/** Into from-pack and from-git. The second is of the last commit. */
export function installPackedCopies(into: string): Promise<void> {
  return withProgress("Installing the package from npm pack and from git", async () => {
    await run(["npm", "pack", "--pack-destination", into], { cwd: PROJECT_DIR });
    const sources = {
      "from-pack": join(into, `${manifest.name}-${manifest.version}.tgz`),
      "from-git": `git+${pathToFileURL(PROJECT_DIR).href.replace(/\/$/, "")}`,
    };
    for (const [name, source] of Object.entries(sources)) {
      mkdirSync(join(into, name));
      writeFileSync(join(into, name, "package.json"), "{}");
      await run(["npm", "install", "--no-audit", "--no-fund", source], { cwd: join(into, name) });
    }
  });
}
