// Gets all that a command lacks, side by side.
import { existsSync } from "node:fs";
import type { Artifact } from "./artifacts.ts";
import { claimCache } from "./cache.ts";
import { CONDA } from "./conda.ts";
import { installPackages, type Packages } from "./host.ts";

function announceCompiling(compiled: Artifact[]): void {
  const minutes = Math.ceil(compiled.reduce((sum, { compileMinutes = 0 }) => sum + compileMinutes, 0));
  if (minutes === 0) return;
  const why = CONDA
    ? "conda-forge lacks some of these programs"
    : "There is no micromamba, mamba or conda on the PATH to fetch prebuilt programs with";
  console.error(`${why}, so they are compiled with Go. That takes about ${minutes} min on two cores, once.`);
}

async function ensureInTurn(artifacts: Artifact[]): Promise<void> {
  for (const artifact of artifacts) await artifact.ensure();
}

export async function provision(artifacts: Artifact[], packages: Packages = {}): Promise<void> {
  claimCache();
  const missing = [...new Set(artifacts)].filter(({ directory }) => !existsSync(directory));
  const compiled = missing.filter(({ compileMinutes }) => compileMinutes !== undefined);
  announceCompiling(compiled);
  // What the builds need goes first, because they are the longest wait.
  const tools = installPackages(Object.assign({}, ...missing.map((artifact) => artifact.packages)));
  await Promise.all([
    tools,
    installPackages(packages),
    // One Go build fills every core, and leaves its packages to the next.
    ensureInTurn(compiled),
    ...missing.filter((artifact) => !compiled.includes(artifact)).map((artifact) => artifact.ensure()),
  ]);
}
