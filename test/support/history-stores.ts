// The two kinds of place for event logs. Each gives the chart's values, and what a namespace that runs jobs needs.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { OLD_S3_CONNECTOR, S3_CONNECTOR } from "../../dev/cluster/maven.ts";
import { CACHE_DIR } from "../../dev/paths.ts";
import { withJars } from "../corpus/parts.ts";
import { renderChart } from "./helm.ts";
import { S3_KEYS, startObjectStore } from "./object-store.ts";
import { provideVolume } from "./volumes.ts";

export function giveKeys(space, { accessKey, secretKey } = S3_KEYS) {
  const stringData = { AWS_ACCESS_KEY_ID: accessKey, AWS_SECRET_ACCESS_KEY: secretKey };
  return space.create("secrets", { metadata: { name: "event-logs" }, stringData });
}

export function s3Values(endpoint) {
  const hadoopConf = {
    "fs.s3a.endpoint": endpoint,
    "fs.s3a.endpoint.region": "us-east-1",
    "fs.s3a.path.style.access": true,
  };
  return { url: "s3a://jobs/spark/events", secret: "event-logs", hadoopConf };
}

/** The operator's flags, as the chart derives them from those values. */
export async function historyFlags(history) {
  const { spec } = (await renderChart({ history })).find(({ kind }) => kind === "Deployment");
  return spec.template.spec.containers[0].args.filter((flag) => /^--(history|event-log)-/.test(flag));
}

export async function giveClaim(space, directory?) {
  await provideVolume(space, "event-logs", directory);
  await space.create("persistentvolumeclaims", {
    metadata: { name: "event-logs" },
    spec: { accessModes: ["ReadWriteMany"], resources: { requests: { storage: "1Gi" } } },
  });
}

export async function onClaim(home) {
  return { values: { claim: "event-logs" }, prepare: (space) => giveClaim(space, home.name), spec: {} };
}

export async function onSeaweedFs(_, files) {
  const { endpoint } = await startObjectStore();
  // Stands for Maven Central, from which stock images fetch the connector.
  symlinkSync(join(CACHE_DIR, "maven"), join(files.root, "central"));
  const properties = { "spark.jars.repositories": `${files.url}/central` };
  return {
    values: { ...s3Values(endpoint), publicUrl: "https://spark.test/past", server: { properties } },
    prepare: giveKeys,
    // As in an image that has it. Only the first job fetches it.
    spec: withJars(S3_CONNECTOR),
    oldSpec: withJars(OLD_S3_CONNECTOR),
    stockSpec: { sparkConf: properties },
  };
}
