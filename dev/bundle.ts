import type { BuildOptions } from "esbuild";

/** For a program of ours with its libraries inside. */
export const BUNDLE_OPTIONS = {
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  loader: { ".java": "text", ".py": "text", ".scala": "text", ".sh": "text", ".zsh": "text", ".fish": "text" },
  // The CommonJS libraries in the bundle need `require`.
  banner: {
    js: '#!/usr/bin/env node\nimport { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
  },
} satisfies BuildOptions;
