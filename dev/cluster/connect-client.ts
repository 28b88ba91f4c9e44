// The client that docs/reference/connect.md installs, for the Python of the Spark images.
import { join } from "node:path";
import { run } from "../processes.ts";
import { artifact } from "./artifacts.ts";
import { CONDA } from "./conda.ts";
import { PYTHON, rootOf } from "./layers.ts";

export const EXAMPLE_CLIENT_PACKAGE = "pyspark-client==4.2.1";

/** Without conda the images have Debian's Python, as the host does. */
export const IMAGE_PYTHON = CONDA ? join(rootOf(PYTHON), "opt/python/bin/python3") : "python3";

/** A directory for PYTHONPATH. */
export const EXAMPLE_CLIENT = artifact({
  name: "example-client",
  title: "Fetching the Connect example's client",
  inputs: [EXAMPLE_CLIENT_PACKAGE, PYTHON.directory],
  packages: { "python3-pip": "pip3" },
  async build(into) {
    await PYTHON.ensure();
    const flags = ["--no-cache-dir", "--no-compile", "--target", into];
    await run([IMAGE_PYTHON, "-B", "-m", "pip", "install", ...flags, EXAMPLE_CLIENT_PACKAGE]);
  },
});
