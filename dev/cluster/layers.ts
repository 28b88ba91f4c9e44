// The parts of the images below Spark. No registry is used: they come from Debian and conda-forge.
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { run } from "../processes.ts";
import { type Artifact, artifact, readScript, type Recipe } from "./artifacts.ts";
import { CONDA, createEnvironment } from "./conda.ts";
import { unpackPackages } from "./debian.ts";

export const IMAGE_JAVA_HOME = "/opt/java/openjdk";

const SYSTEM_PACKAGES = `base-files bash dash coreutils util-linux findutils diffutils grep sed mawk tar gzip procps
  debianutils hostname libc-bin libstdc++6 zlib1g ncurses-base netbase tzdata tini gosu libnss-wrapper`.split(/\s+/);
const SYSTEM_FILES = {
  "etc/passwd":
    "root:x:0:0::/root:/bin/bash\nnobody:x:65534:65534::/nonexistent:/bin/false\nspark:x:185:185::/nonexistent:/bin/sh\n",
  "etc/group": "root:x:0:\nnogroup:x:65534:\nspark:x:185:\n",
  "etc/nsswitch.conf": "passwd: files\ngroup: files\nhosts: files dns\nprotocols: files\nservices: files\n",
};
const SYSTEM_LINKS = { "usr/bin/awk": "mawk", "usr/bin/which": "which.debianutils", "var/run": "../run" };

/** A layer's files, as they lie in the image. */
export function rootOf({ directory }: Artifact): string {
  return join(directory, "layer");
}

export function layer(recipe: Omit<Recipe, "build">, fill: (root: string, scratch: string) => Promise<void>): Artifact {
  return artifact({
    ...recipe,
    async build(into) {
      const [root, scratch] = [join(into, "layer"), join(into, "scratch")];
      for (const directory of [root, scratch]) mkdirSync(directory);
      await fill(root, scratch);
      rmSync(scratch, { recursive: true });
    },
  });
}

/** The path, once its directory exists. */
export function place(root: string, path: string): string {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  return join(root, path);
}

export const SYSTEM = layer(
  {
    name: "system",
    title: "Fetching the images' system files from Debian",
    inputs: [...SYSTEM_PACKAGES, JSON.stringify([SYSTEM_FILES, SYSTEM_LINKS])],
  },
  async (root) => {
    await unpackPackages(SYSTEM_PACKAGES, root);
    for (const [path, text] of Object.entries(SYSTEM_FILES)) writeFileSync(place(root, path), text);
    for (const [path, target] of Object.entries(SYSTEM_LINKS)) {
      rmSync(join(root, path), { recursive: true, force: true });
      symlinkSync(target, place(root, path));
    }
  },
);

function prebuiltJava(release: string): Artifact {
  return layer({ name: `java-${release}`, title: `Fetching Java ${release}`, inputs: [] }, async (root, scratch) => {
    // What it depends on serves windows and fonts.
    await createEnvironment(join(scratch, "env"), ["--no-deps", `openjdk=${release}`]);
    renameSync(join(scratch, "env/lib/jvm"), place(root, IMAGE_JAVA_HOME));
  });
}

const DEBIAN_JDK = "/usr/lib/jvm/default-java";
const DEBIAN_JAVA = layer(
  {
    name: "java",
    title: "Copying Debian's Java",
    inputs: [],
    packages: { "default-jdk-headless": `${DEBIAN_JDK}/jmods` },
  },
  async (root) => {
    const home = place(root, IMAGE_JAVA_HOME);
    await run([`${DEBIAN_JDK}/bin/jlink`, "--add-modules=ALL-MODULE-PATH", "--no-man-pages", "--output", home]);
    // Released JDKs ship this archive of their core classes; without it every JVM starts more slowly.
    await run([join(home, "bin/java"), "-Xshare:dump"]);
  },
);

/** Without conda, Debian's one version stands for all. */
export const JAVA = CONDA
  ? { 11: prebuiltJava("11.0.30"), 17: prebuiltJava("17.0.18"), 21: prebuiltJava("21.0.10") }
  : { 11: DEBIAN_JAVA, 17: DEBIAN_JAVA, 21: DEBIAN_JAVA };

/** The one that runs every Spark, for use outside pods. */
export const HOST_JAVA = JAVA[17];
export const JAVA_HOME = join(rootOf(HOST_JAVA), IMAGE_JAVA_HOME);

const PYTHON_RELEASE = "3.10.22";

export const PYTHON = CONDA
  ? layer({ name: `python-${PYTHON_RELEASE}`, title: "Fetching Python", inputs: [] }, async (root) => {
      await createEnvironment(place(root, "opt/python"), [`python=${PYTHON_RELEASE}`]);
      // Where a virtual environment that borrows the system's Python looks.
      for (const path of ["bin/python3", "lib/python3.10"])
        symlinkSync(`../../opt/python/${path}`, place(root, `usr/${path}`));
    })
  : layer({ name: "python", title: "Fetching Debian's Python", inputs: [] }, (root) =>
      unpackPackages(["python3"], root),
    );

const SPARK_SCRIPTS = { "opt/entrypoint.sh": "spark-entrypoint.sh", "opt/decom.sh": "spark-decommission.sh" };

export const ENTRYPOINT = layer(
  {
    name: "entrypoint",
    title: "Writing the Spark images' scripts",
    inputs: Object.values(SPARK_SCRIPTS).map(readScript),
  },
  async (root) => {
    for (const [path, name] of Object.entries(SPARK_SCRIPTS))
      writeFileSync(place(root, path), readScript(name), { mode: 0o755 });
  },
);
