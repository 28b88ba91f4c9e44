// The jobs whose start is timed, and the image that all contenders run them in.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { artifact } from "../../cluster/artifacts.ts";
import { fastStartImage } from "../../cluster/fast-start-image.ts";
import type { Image } from "../../cluster/images.ts";
import { HOST_JAVA, JAVA_HOME } from "../../cluster/layers.ts";
import { SPARK, sparkHome, type SparkVersion } from "../../cluster/spark-layers.ts";
import { run } from "../../processes.ts";

export interface Scenario {
  /** Of its measurement, and the start of its figures' names. */
  name: string;
  title: string;
  version: SparkVersion;
  image: Image;
  file: string;
  mainClass?: string;
}

const [JAVA_JOB = "", PYTHON_JOB = ""] = ["Words.java", "sales.py"].map((name) =>
  fileURLToPath(new URL(`jobs/${name}`, import.meta.url)),
);

const JOBS = artifact({
  name: "bench-jobs",
  title: "Compiling the benchmark's job",
  inputs: [JAVA_JOB, PYTHON_JOB].map((file) => readFileSync(file, "utf8")),
  async build(into) {
    await Promise.all([HOST_JAVA.ensure(), SPARK["3.5.10"].ensure()]);
    const [classes, jars] = [join(into, "classes"), join(sparkHome("3.5.10"), "jars/*")];
    await run([join(JAVA_HOME, "bin/javac"), "--release=11", "-proc:none", "-cp", jars, "-d", classes, JAVA_JOB]);
    await run([join(JAVA_HOME, "bin/jar"), "--create", "--file", join(into, "words.jar"), "-C", classes, "."]);
    rmSync(classes, { recursive: true });
    cpSync(PYTHON_JOB, join(into, "sales.py"));
  },
});

export const SCENARIOS: Scenario[] = (["3.5.10", "4.3.0"] as const).flatMap((version) => {
  const fast = fastStartImage(version);
  const image = { ...fast, needs: [JOBS], files: { "/opt/jobs": JOBS.directory } };
  const minor = version.replace(/\.\d+$/, "");
  const of = (job: string): Omit<Scenario, "file"> => ({
    name: `first-task-${minor}-${job.toLowerCase()}`,
    title: `Spark ${minor}, ${job}`,
    version,
    image,
  });
  return [
    { ...of("JVM"), file: "local:///opt/jobs/words.jar", mainClass: "Words" },
    { ...of("PySpark"), file: "local:///opt/jobs/sales.py" },
  ];
});
