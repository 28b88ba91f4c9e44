// Jars that the long tests need. The cluster reaches no repository, so they are fetched before it starts.
import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CACHE_DIR } from "../paths.ts";
import { run } from "../processes.ts";
import { type Artifact, artifact } from "./artifacts.ts";
import { SPARK, sparkHome, type SparkVersion } from "./spark-layers.ts";

const COPY_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies";

function mavenJars(name: string, coordinates: string[]): Artifact {
  return artifact({
    name,
    title: `Fetching ${name}`,
    inputs: coordinates,
    packages: { maven: "mvn" },
    async build(into) {
      const items = coordinates.map((coordinate) => {
        const [group, name, version] = coordinate.split(":");
        return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`;
      });
      const identity =
        "<modelVersion>4.0.0</modelVersion><groupId>a</groupId><artifactId>a</artifactId><version>1</version>";
      writeFileSync(
        join(into, "pom.xml"),
        `<project>${identity}<dependencies>${items.join("")}</dependencies></project>`,
      );
      const flags = ["--batch-mode", "--quiet", "--strict-checksums", `-Dmaven.repo.local=${join(CACHE_DIR, "maven")}`];
      await run(["mvn", ...flags, COPY_GOAL, "-DexcludeTransitive=true", `-DoutputDirectory=${into}`], { cwd: into });
    },
  });
}

/** Copies the POMs and jars of Ivy's cache to where a Maven repository has them. */
function layOutAsMaven(cache: string, into: string): void {
  for (const file of readdirSync(cache, { recursive: true, encoding: "utf8" })) {
    const pom = /^([^/]+)\/([^/]+)\/ivy-(.+)\.xml\.original$/.exec(file);
    const [, group, name, version] = pom ?? /^([^/]+)\/([^/]+)\/\w+\/\2-(.+)\.jar$/.exec(file) ?? [];
    if (group === undefined) continue;
    const stem = `${group.replaceAll(".", "/")}/${name}/${version}/${name}-${version}`;
    cpSync(join(cache, file), join(into, `${stem}.${pom ? "pom" : "jar"}`));
  }
}

/** A repository with a package and all that it needs. Spark fetches them, as Maven would pick other versions. */
function packageRepository(name: string, coordinate: string, version: SparkVersion): Artifact {
  return artifact({
    name,
    title: `Fetching ${name}`,
    inputs: [coordinate, version],
    // For its Java, which trusts what the host trusts.
    packages: { maven: "mvn" },
    async build(into) {
      await SPARK[version].ensure();
      const [ivy, nothing] = [join(into, "ivy"), join(into, "nothing.py")];
      writeFileSync(nothing, "");
      const flags = ["--packages", coordinate, "--conf", `spark.jars.ivy=${ivy}`];
      const env = { ...process.env, SPARK_HOME: sparkHome(version) };
      await run([join(env.SPARK_HOME, "bin/spark-submit"), ...flags, nothing], { cwd: into, env });
      layOutAsMaven(join(ivy, "cache"), into);
      for (const scratch of [ivy, nothing]) rmSync(scratch, { recursive: true });
    },
  });
}

export const DELTA_REPOSITORY = packageRepository("delta-lake", "io.delta:delta-spark_4.0_2.13:4.4.1", "4.0.4");

export const JMX_EXPORTER = mavenJars("jmx-exporter", ["io.prometheus.jmx:jmx_prometheus_javaagent:0.20.0"]);
export const JMX_EXPORTER_JAR = "jmx_prometheus_javaagent-0.20.0.jar";

/** YARN's servers and Apache Kerby's KDC, to go beside the Hadoop client jars of Spark 4.3. */
export const HADOOP_SERVERS = mavenJars("hadoop-servers", [
  "org.apache.hadoop:hadoop-client-minicluster:3.5.0",
  ...["bcpkix", "bcprov", "bcutil"].map((name) => `org.bouncycastle:${name}-jdk18on:1.82`),
  ...["admin", "client", "common", "core", "crypto", "identity", "server", "simplekdc", "util"].map(
    (name) => `org.apache.kerby:kerb-${name}:2.0.3`,
  ),
  ...["asn1", "config", "pkix", "util", "xdr"].map((name) => `org.apache.kerby:kerby-${name}:2.0.3`),
]);

/** Hadoop's S3 connector for Spark 4.3, with the versions of Amazon's libraries that it is built against. */
export const S3_CONNECTOR = mavenJars("s3-connector", [
  "org.apache.hadoop:hadoop-aws:3.5.0",
  "software.amazon.awssdk:bundle:2.35.4",
  "software.amazon.s3.analyticsaccelerator:analyticsaccelerator-s3:1.3.1",
]);

/** The same for Spark 3.5. */
export const OLD_S3_CONNECTOR = mavenJars("old-s3-connector", [
  "org.apache.hadoop:hadoop-aws:3.3.4",
  "com.amazonaws:aws-java-sdk-bundle:1.12.262",
]);

export const POSTGRES_DRIVER = mavenJars("postgres-driver", ["org.postgresql:postgresql:42.7.15"]);
