import { join } from "node:path";
import { type Artifact, scriptPath } from "./artifacts.ts";
import { SYSTEM_PATH } from "./host.ts";
import { BASE, SPARK, type SparkVersion } from "./layers.ts";

export interface Image {
  name: string;
  needs: Artifact[];
  /** Its content changes under the same name, so it is loaded afresh each time. */
  isRebuilt?: boolean;
  /** Tar files, each with a .sha256 file beside it. */
  layers: string[];
  /** For a last layer: by its path in the image, each file or directory to copy there. */
  files?: Record<string, string>;
  config: { Entrypoint: string[]; Cmd?: string[]; User: string; Env?: string[]; WorkingDir?: string };
}

export const SYSTEM_LAYER = join(BASE.directory, "system.tar");

export const SCRIPTED_IMAGE: Image = {
  name: "firesteel.test/scripted:1",
  needs: [BASE],
  layers: [SYSTEM_LAYER],
  files: { "/opt/entrypoint.sh": scriptPath("scripted-entrypoint.sh") },
  config: { Entrypoint: ["/opt/entrypoint.sh"], User: "185", Env: [`PATH=${SYSTEM_PATH}`] },
};

/** Named as the official image, so that the same manifest pulls that one on any other cluster. */
export function sparkImage(version: SparkVersion): Image {
  return {
    name: `docker.io/apache/spark:${version}`,
    needs: [BASE, SPARK[version]],
    layers: [SYSTEM_LAYER, join(BASE.directory, "java.tar"), join(SPARK[version].directory, "spark.tar")],
    files: {
      "/opt/entrypoint.sh": scriptPath("spark-entrypoint.sh"),
      "/opt/decom.sh": scriptPath("spark-decommission.sh"),
    },
    config: {
      Entrypoint: ["/opt/entrypoint.sh"],
      User: "spark",
      WorkingDir: "/opt/spark/work-dir",
      Env: [`PATH=/opt/java/bin:${SYSTEM_PATH}`, "JAVA_HOME=/opt/java", "SPARK_HOME=/opt/spark", "LANG=C.UTF-8"],
    },
  };
}

/** As the official images' Scala-only variant. In a layer, a file named .wh.NAME removes NAME. */
export function imageWithoutPython(version: SparkVersion): Image {
  const image = sparkImage(version);
  const files = { ...image.files, "/usr/bin/.wh.python3": scriptPath("spark-entrypoint.sh") };
  return { ...image, name: `${image.name}-scala`, files };
}
