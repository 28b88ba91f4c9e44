// Spark's own files, from its PyPI package.
import { chmodSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { run } from "../processes.ts";
import type { Artifact } from "./artifacts.ts";
import { layer, rootOf } from "./layers.ts";

const PYSPARK_SHA256 = {
  "4.3.0": "e8c517948eff7088a7aa07449aa8eafa4a15a8d50319de2525a6fd26622476c6",
  "4.1.0": "09c714ada88dfac3e1213c066617c6f473c1e22fbe279855028f77e12434147d",
  "4.0.4": "7e119366364d48e3cda1b1efd1ebc6cd672949500667c9cabbeef858daba700f",
  "3.5.10": "a1c89c22bd4ed5954441aa4bfc83227ba6a483a4b216785ee90d02e2a2b57017",
};
export type SparkVersion = keyof typeof PYSPARK_SHA256;

// Where each part of the PyPI package lies in a Spark distribution.
const DISTRIBUTION_LAYOUT = {
  "deps/bin": "bin",
  "deps/sbin": "sbin",
  "deps/jars": "jars",
  "deps/data": "data",
  "deps/examples": "examples/src/main/python",
  lib: "python/lib",
  pyspark: "python/pyspark",
};

async function downloadPyspark(version: SparkVersion, into: string): Promise<string> {
  const requirements = join(into, "requirements.txt");
  writeFileSync(requirements, `pyspark==${version} --hash=sha256:${PYSPARK_SHA256[version]}\n`);
  const download = ["download", "--no-deps", "--no-cache-dir", "--dest", into, "--requirement", requirements];
  await run(["pip3", ...download], { env: { ...process.env, TMPDIR: into } });
  await run(["tar", "-C", into, "--no-same-owner", "-xzf", join(into, `pyspark-${version}.tar.gz`)]);
  return join(into, `pyspark-${version}`);
}

function sparkLayer(version: SparkVersion): Artifact {
  const inputs = [PYSPARK_SHA256[version], JSON.stringify(DISTRIBUTION_LAYOUT)];
  const recipe = {
    name: `spark-${version}`,
    title: `Fetching Spark ${version}`,
    inputs,
    packages: { "python3-pip": "pip3" },
  };
  return layer(recipe, async (root, scratch) => {
    const [source, home] = [await downloadPyspark(version, scratch), join(root, "opt/spark")];
    for (const [from, to] of Object.entries(DISTRIBUTION_LAYOUT)) {
      mkdirSync(dirname(join(home, to)), { recursive: true });
      renameSync(join(source, from), join(home, to));
    }
    for (const script of readdirSync(join(home, "bin"))) chmodSync(join(home, "bin", script), 0o755);
    // Spark's scripts look for this file to tell a distribution from a source tree.
    writeFileSync(join(home, "RELEASE"), "");
    mkdirSync(join(home, "work-dir"));
  });
}

export const SPARK: Record<SparkVersion, Artifact> = {
  "4.3.0": sparkLayer("4.3.0"),
  "4.1.0": sparkLayer("4.1.0"),
  "4.0.4": sparkLayer("4.0.4"),
  "3.5.10": sparkLayer("3.5.10"),
};

export function sparkHome(version: SparkVersion): string {
  return join(rootOf(SPARK[version]), "opt/spark");
}
