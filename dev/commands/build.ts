import { chmodSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { PROGRAM, PROJECT_DIR } from "../paths.ts";

/** One file with its libraries inside, so that installing it brings nothing else and it runs on Node 20. */
export default async function buildProgram(): Promise<number> {
  rmSync(dirname(PROGRAM), { recursive: true, force: true });
  await build({
    absWorkingDir: PROJECT_DIR,
    entryPoints: ["src/main.ts"],
    outfile: PROGRAM,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: "linked",
    // The CommonJS libraries in the bundle need `require`.
    banner: {
      js: '#!/usr/bin/env node\nimport { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
    },
  });
  chmodSync(PROGRAM, 0o755);
  return 0;
}
