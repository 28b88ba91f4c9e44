// A Spark image after the Dockerfile step for fast start.
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { FAST_START_DIR } from "../paths.ts";
import { artifact, readScript } from "./artifacts.ts";
import { type Image, sparkImage } from "./images.ts";
import { type SparkVersion, writeDigest } from "./layers.ts";
import { runUnprivileged } from "./user-namespace.ts";

export function fastStartImage(version: SparkVersion): Image {
  const image = sparkImage(version);
  const script = readScript("add-fast-start.sh");
  const step = readdirSync(FAST_START_DIR).map((name) => readFileSync(join(FAST_START_DIR, name), "utf8"));
  const archive = artifact({
    name: `fast-start-${version}`,
    title: `Adding fast start to Spark ${version}`,
    inputs: [...image.layers, script, ...step],
    packages: { iproute2: "ip" },
    async build(into, report) {
      for (const lower of image.needs) await lower.ensure();
      const [layer, mounted] = [join(into, "fast-start.tar"), join(into, "step")];
      // The mapped root may not be able to read the checkout.
      cpSync(FAST_START_DIR, mounted, { recursive: true });
      chmodSync(into, 0o1777);
      const env = Object.fromEntries((image.config.Env ?? []).map((line) => line.split("=", 2)));
      const onOutput = (text: string): void => report(text.trim());
      await runUnprivileged(["bash", "-c", script, "add", layer, mounted, ...image.layers], { env, onOutput });
      chmodSync(into, 0o755);
      rmSync(mounted, { recursive: true });
      await writeDigest(layer);
    },
  });
  return {
    ...image,
    name: `${image.name}-fast`,
    needs: [...image.needs, archive],
    // It changes with the step.
    isRebuilt: true,
    layers: [...image.layers, join(archive.directory, "fast-start.tar")],
  };
}
