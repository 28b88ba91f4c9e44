// spec.sparkConfFrom. The values meet the other properties only inside the driver's pod, in a file held in memory.
import { escapeKey } from "../conf/properties.ts";
import { takesPropertiesAsOptions } from "../model/connect.ts";
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { scriptContainer } from "./draft.ts";
import { addVolume, mount } from "./volumes.ts";
import MERGE_SCRIPT from "./scripts/merge-properties.sh";

const SECRETS_DIR = "/mnt/secrets/spark-properties";
const MERGED_DIR = "/opt/spark/secret-conf";
export const MERGED_PROPERTIES_FILE = `${MERGED_DIR}/spark.properties`;

/**
 * Adds an init container that writes MERGED_PROPERTIES_FILE: `plainFile` and then the secret properties.
 * Where the others are options, it starts from the spark-defaults.conf that the merged file would hide.
 */
export function addSecretProperties(pod: PodDraft, job: Job, plainFile: string): void {
  const properties = job.spec.sparkConfFrom ?? [];
  if (properties.length === 0) return;
  const sources = properties.map(({ secretKeyRef: { name, key } }, index) => ({
    secret: { name, items: [{ key, path: String(index) }] },
  }));
  const [secrets, merged] = ["secret-properties", "merged-properties"];
  addVolume(pod, { name: secrets, projected: { sources } });
  mount(pod, { name: merged, emptyDir: { medium: "Memory" } }, { mountPath: MERGED_DIR, readOnly: true });

  const startsFromDefaults = takesPropertiesAsOptions(job);
  const words = [
    "merge",
    startsFromDefaults ? "" : plainFile,
    MERGED_PROPERTIES_FILE,
    SECRETS_DIR,
    ...properties.map(({ name }) => escapeKey(name)),
  ];
  const { volumeMounts = [], env, envFrom } = pod.main;
  // Only the pod knows where its conf directory is, so then the step sees all that Spark would.
  const readable = startsFromDefaults
    ? volumeMounts.filter(({ name }) => name !== merged)
    : volumeMounts.filter(({ mountPath }) => plainFile.startsWith(`${mountPath}/`)).slice(-1);
  (pod.spec.initContainers ??= []).push({
    ...scriptContainer(pod, "secret-properties", MERGE_SCRIPT, words),
    ...(startsFromDefaults && { env, envFrom }),
    volumeMounts: [
      ...readable,
      { name: secrets, mountPath: SECRETS_DIR, readOnly: true },
      { name: merged, mountPath: MERGED_DIR },
    ],
  });
}
