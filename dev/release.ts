// The last release, built from this repository's history, for the test of the upgrade from it.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { artifact } from "./cluster/artifacts.ts";
import type { Image } from "./cluster/images.ts";
import { operatorImage } from "./cluster/operator-image.ts";
import { PlainError } from "./command.ts";
import { PROJECT_DIR } from "./paths.ts";
import { run, succeeds } from "./processes.ts";

export const RELEASE_COMMIT = "6a642f9";

/** Its checkout, with the program in dist/. */
export const RELEASE = artifact({
  name: `release-${RELEASE_COMMIT}`,
  title: `Building release ${RELEASE_COMMIT}`,
  inputs: [],
  async build(into) {
    const archive = join(into, "source.tar");
    if (!(await succeeds(["git", "archive", `--output=${archive}`, RELEASE_COMMIT], { cwd: PROJECT_DIR })))
      throw new PlainError(`The upgrade test needs a clone that has commit ${RELEASE_COMMIT}: git fetch --unshallow`);
    await run(["tar", "-C", into, "--no-same-owner", "-xf", archive]);
    await run(["npm", "run", "build"], { cwd: into });
    for (const scratch of [archive, join(into, "node_modules")]) rmSync(scratch, { recursive: true });
  },
});

export const RELEASED_IMAGE: Image = { ...operatorImage(RELEASE.directory, RELEASE_COMMIT), needs: [RELEASE] };
