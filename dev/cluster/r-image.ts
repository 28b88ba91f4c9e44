// Spark with R. Its PyPI package has no SparkR, so that comes from conda-forge, for the one version that is there.
import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createEnvironment } from "./conda.ts";
import { type Image, sparkImage } from "./images.ts";
import { layer, place } from "./layers.ts";

export const R_SPARK_VERSION = "4.1.0";

const SPECS = [`r-sparkr=${R_SPARK_VERSION}`, "r-base=4.5"];
// R depends on compilers, which a job does not use.
const UNUSED = ["x86_64-conda-linux-gnu", "aarch64-conda-linux-gnu", "libexec/gcc", "lib/gcc", "include", "share/doc"];
const LINKS = { "opt/spark/R/lib/SparkR": "lib/R/library/SparkR", "usr/local/bin/Rscript": "bin/Rscript" };

const SPARKR = layer(
  { name: "sparkr", title: "Fetching R and SparkR from conda-forge", inputs: [...SPECS, ...UNUSED] },
  async (root, scratch) => {
    const prefix = join(scratch, "env");
    await createEnvironment(prefix, SPECS);
    for (const path of UNUSED) rmSync(join(prefix, path), { recursive: true, force: true });
    // R knows the path that it was installed at, so it has the same one in the image.
    renameSync(prefix, place(root, prefix));
    for (const [link, target] of Object.entries(LINKS)) symlinkSync(join(prefix, target), place(root, link));
  },
);

const spark = sparkImage(R_SPARK_VERSION);

export const R_IMAGE: Image = { ...spark, name: `${spark.name}-r`, layers: [...spark.layers, SPARKR] };
