// Installs the project as its users would, outside the checkout, for the tests that then run those copies.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../package.json" with { type: "json" };
import { PROJECT_DIR } from "./paths.ts";
import { run } from "./processes.ts";
import { withProgress } from "./progress.ts";

/** By directory and file. The copy from git is of the last commit. */
const COPIES: Record<string, string[]> = {
  "pods/quick-start": ["from-pack"],
  "long/pods/quick-start-from-git": ["from-git"],
  "long/pods/package": ["from-pack", "from-git"],
};

async function sourceOf(copy: string, into: string): Promise<string> {
  if (copy === "from-git") return `git+${pathToFileURL(PROJECT_DIR).href.replace(/\/$/, "")}`;
  await run(["npm", "pack", "--pack-destination", into], { cwd: PROJECT_DIR });
  return join(into, `${manifest.name}-${manifest.version}.tgz`);
}

/** Each is a global install, with a directory of its name in `into` for a prefix. */
export async function installPackedCopies(into: string, directory: string, files: string[]): Promise<void> {
  for (const copy of new Set(files.flatMap((file) => COPIES[`${directory}/${file}`] ?? [])))
    await withProgress(`Installing the package ${copy.replace("-", " ")}`, async () => {
      const flags = ["--global", "--install-links", `--prefix=${join(into, copy)}`, "--no-audit", "--no-fund"];
      await run(["npm", "install", ...flags, await sourceOf(copy, into)], { cwd: into });
    });
}
