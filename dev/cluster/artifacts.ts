import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CACHE_DIR } from "../paths.ts";
import { withProgress } from "../progress.ts";
import { withLock } from "./cache.ts";
import { installPackages, type Packages } from "./host.ts";

export interface Artifact {
  /** Where it is, once built. The name holds a hash of all that went in, so a changed pin is a new artifact. */
  directory: string;
  /** What building it takes from Debian. */
  packages: Packages;
  /** The minutes that compiling it takes on two cores, if it is compiled. */
  compileMinutes?: number;
  ensure(): Promise<string>;
}

export interface Recipe {
  name: string;
  title: string;
  inputs: string[];
  packages?: Packages;
  compileMinutes?: number;
  build(into: string, report: (detail: string) => void): Promise<void>;
}

export function scriptPath(name: string): string {
  return fileURLToPath(new URL(`scripts/${name}`, import.meta.url));
}

export function readScript(name: string): string {
  return readFileSync(scriptPath(name), "utf8");
}

/** Something built once, when first needed. It appears whole or not at all, so an interrupted run can be repeated. */
export function artifact(recipe: Recipe): Artifact {
  const hash = createHash("sha256").update(JSON.stringify(recipe.inputs)).digest("hex").slice(0, 12);
  const directory = join(CACHE_DIR, "artifacts", `${recipe.name}-${hash}`);

  const { packages = {}, compileMinutes } = recipe;

  async function build(): Promise<string> {
    if (existsSync(directory)) return directory;
    await installPackages(packages);
    const partial = `${directory}.partial`;
    rmSync(partial, { recursive: true, force: true });
    mkdirSync(partial, { recursive: true });
    await withProgress(recipe.title, (report) => recipe.build(partial, report));
    renameSync(partial, directory);
    return directory;
  }

  const ensure = async (): Promise<string> => (existsSync(directory) ? directory : withLock(recipe.name, build));
  return { directory, packages, compileMinutes, ensure };
}
