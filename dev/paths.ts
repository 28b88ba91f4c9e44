import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT_DIR = fileURLToPath(new URL("..", import.meta.url));
export const PROGRAM = join(PROJECT_DIR, "dist/firesteel.js");
/** The step for users' Dockerfiles. */
export const FAST_START_DIR = join(PROJECT_DIR, "src/fast-start");

/** npm moves to the project's root; a path means what it meant where it was typed. */
export const TYPED_IN = process.env["INIT_CWD"] ?? ".";

// Not under the home directory: the cluster's unprivileged ids must be able to read it.
export const CACHE_DIR = resolve(
  process.env["FIRESTEEL_CACHE"] || `/var/tmp/firesteel-test-bed-${process.getuid?.() ?? "user"}`,
);

/** What belongs to the cluster that is up. `down` removes it. */
export const STATE_DIR = join(CACHE_DIR, "cluster");
export const KUBECONFIG = join(STATE_DIR, "kubeconfig");
export const VERSION_FILE = join(STATE_DIR, "kubernetes-version");
export const LOG_DIR = join(CACHE_DIR, "logs");
