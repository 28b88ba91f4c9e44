// Jars that the long tests need. The cluster reaches no repository, so they are fetched before it starts.
import { join } from "node:path";
import { CACHE_DIR } from "../paths.ts";
import { run } from "../processes.ts";
import { type Artifact, artifact } from "./artifacts.ts";
import { installPackages } from "./host.ts";

const COPY_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy";

function mavenJars(name: string, coordinates: string[]): Artifact {
  return artifact({
    name,
    title: `Fetching ${name}`,
    inputs: coordinates,
    async build(into) {
      await installPackages({ maven: "mvn" });
      const flags = ["--batch-mode", "--quiet", "--strict-checksums", `-Dmaven.repo.local=${join(CACHE_DIR, "maven")}`];
      for (const coordinate of coordinates) {
        await run(["mvn", ...flags, COPY_GOAL, `-Dartifact=${coordinate}`, `-DoutputDirectory=${into}`], { cwd: into });
      }
    },
  });
}

export const JMX_EXPORTER = mavenJars("jmx-exporter", ["io.prometheus.jmx:jmx_prometheus_javaagent:0.20.0"]);
export const JMX_EXPORTER_JAR = "jmx_prometheus_javaagent-0.20.0.jar";
