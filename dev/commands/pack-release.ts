// Packs the chart and the npm package for a tag. It publishes nothing; .github/workflows/release.yaml does.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parse } from "yaml";
import manifest from "../../package.json" with { type: "json" };
import { HELM } from "../cluster/programs.ts";
import { provision } from "../cluster/provision.ts";
import { PlainError } from "../command.ts";
import { PROJECT_DIR } from "../paths.ts";
import { run } from "../processes.ts";
import { planRelease, type ReleasePlan, withImage } from "../release-plan.ts";

function read(path: string): string {
  return readFileSync(join(PROJECT_DIR, path), "utf8");
}

async function packChart(plan: ReleasePlan, into: string): Promise<void> {
  await provision([HELM]);
  const copy = mkdtempSync(join(tmpdir(), "firesteel-chart-"));
  try {
    cpSync(join(PROJECT_DIR, "helm"), copy, { recursive: true });
    writeFileSync(join(copy, "values.yaml"), withImage(read("helm/values.yaml"), plan));
    await run([HELM.path("helm"), "package", copy, "--destination", into]);
  } finally {
    rmSync(copy, { recursive: true });
  }
}

/** Prints the plan as NAME=VALUE lines, which is how a workflow's step gives its outputs. */
export default async function packRelease([tag, registry, folder]: string[]): Promise<number> {
  if (tag === undefined || registry === undefined || folder === undefined)
    throw new PlainError("Usage: npm run pack:release -- TAG REGISTRY FOLDER");
  const chart = parse(read("helm/Chart.yaml"));
  const plan = planRelease(tag, registry, {
    "package.json's version": manifest.version,
    "helm/Chart.yaml's version": chart.version,
    "helm/Chart.yaml's appVersion": chart.appVersion,
  });
  // Both files have the same name.
  const [chartFolder, npmFolder] = [resolve(folder, "chart"), resolve(folder, "npm")];
  await packChart(plan, chartFolder);
  mkdirSync(npmFolder, { recursive: true });
  await run(["npm", "pack", "--pack-destination", npmFolder], { cwd: PROJECT_DIR });
  for (const [name, value] of Object.entries(plan)) console.log(`${name}=${value}`);
  return 0;
}
