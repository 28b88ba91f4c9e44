// A Spark image after the Dockerfile step for fast start.
import { chmodSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FAST_START_DIR } from "../paths.ts";
import { run } from "../processes.ts";
import { readScript } from "./artifacts.ts";
import { type Image, sparkImage } from "./images.ts";
import { layer, rootOf } from "./layers.ts";
import type { SparkVersion } from "./spark-layers.ts";
import { runUnprivileged } from "./user-namespace.ts";

export function fastStartImage(version: SparkVersion): Image {
  const image = sparkImage(version);
  const [script, lowers] = [readScript("add-fast-start.sh"), image.layers.map(rootOf)];
  const step = readdirSync(FAST_START_DIR).map((name) => readFileSync(join(FAST_START_DIR, name), "utf8"));
  const recipe = {
    name: `fast-start-${version}`,
    title: `Adding fast start to Spark ${version}`,
    inputs: [...lowers, script, ...step],
    packages: { iproute2: "ip" },
  };
  const added = layer(recipe, async (root, scratch) => {
    for (const lower of image.layers) await lower.ensure();
    const [archive, mounted] = [join(scratch, "fast-start.tar"), join(scratch, "step")];
    // The mapped root may not be able to read the checkout.
    cpSync(FAST_START_DIR, mounted, { recursive: true });
    chmodSync(scratch, 0o1777);
    const env = Object.fromEntries((image.config.Env ?? []).map((line) => line.split("=", 2)));
    await runUnprivileged(["bash", "-c", script, "add", archive, mounted, ...lowers], { env });
    await run(["tar", "-C", root, "--no-same-owner", "-xf", archive]);
  });
  return {
    ...image,
    name: `${image.name}-fast`,
    layers: [...image.layers, added],
    recipe: { from: image.name, step: { directory: FAST_START_DIR, script: "install.sh" } },
  };
}
