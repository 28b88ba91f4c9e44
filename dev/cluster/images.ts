// The images that the tests run. Those named like a published image behave like it.
import { IMAGE_PATH, type ImageConfig } from "../node/layout.ts";
import { type Artifact, scriptPath } from "./artifacts.ts";
import { ENTRYPOINT, IMAGE_JAVA_HOME, JAVA, PYTHON, SYSTEM } from "./layers.ts";
import { SPARK, type SparkVersion } from "./spark-layers.ts";

export interface Image {
  /** In full, with its registry and tag. */
  name: string;
  /** From the bottom up. */
  layers: Artifact[];
  /** For a last layer: by its path in the image, each file or directory to copy there. */
  files?: Record<string, string>;
  /** What `files` are taken from. */
  needs?: Artifact[];
  config: ImageConfig;
  /** For one that no registry has: the published image that Docker builds it from, and a step that `layers` have had. */
  recipe?: { from: string; step?: { directory: string; script: string } };
}

const JAVA_OF: Record<SparkVersion, keyof typeof JAVA> = { "4.3.0": 21, "4.1.0": 21, "4.0.4": 17, "3.5.10": 11 };

export function sparkImage(version: SparkVersion): Image {
  return {
    name: `docker.io/apache/spark:${version}`,
    layers: [SYSTEM, JAVA[JAVA_OF[version]], PYTHON, SPARK[version], ENTRYPOINT],
    config: {
      Entrypoint: ["/opt/entrypoint.sh"],
      User: "spark",
      WorkingDir: "/opt/spark/work-dir",
      Env: [
        `PATH=${IMAGE_JAVA_HOME}/bin:${IMAGE_PATH}`,
        `JAVA_HOME=${IMAGE_JAVA_HOME}`,
        "SPARK_HOME=/opt/spark",
        "LANG=C.UTF-8",
      ],
    },
  };
}

export function imageWithoutPython(version: SparkVersion): Image {
  const image = sparkImage(version);
  return { ...image, name: `${image.name}-scala`, layers: image.layers.filter((layer) => layer !== PYTHON) };
}

/** As a Dockerfile that starts with `FROM base` makes it. */
export function builtOn(base: Image, changes: Partial<Image> & Pick<Image, "name">): Image {
  return { ...base, recipe: { from: base.name }, ...changes };
}

export const SCRIPTED_IMAGE = builtOn(sparkImage("4.3.0"), {
  name: "firesteel.test/scripted:1",
  layers: [SYSTEM],
  files: { "/opt/entrypoint.sh": scriptPath("scripted-entrypoint.sh") },
  config: { Entrypoint: ["/opt/entrypoint.sh"], User: "185", WorkingDir: "/", Env: [`PATH=${IMAGE_PATH}`] },
});
