// spec.sparkConfFrom. The values meet the other properties only inside the driver's pod, in a file held in memory.
import { escapeKey } from "../conf/properties.ts";
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { scriptContainer } from "./draft.ts";
import { addVolume, mount } from "./volumes.ts";
import MERGE_SCRIPT from "./scripts/merge-properties.sh";

const SECRETS_DIR = "/mnt/secrets/spark-properties";
const MERGED_DIR = "/opt/spark/secret-conf";
export const MERGED_PROPERTIES_FILE = `${MERGED_DIR}/spark.properties`;

/** Adds an init container that writes MERGED_PROPERTIES_FILE: `plainFile` and then the secret properties. */
export function addSecretProperties(pod: PodDraft, { spec }: Job, plainFile: string): void {
  const properties = spec.sparkConfFrom ?? [];
  if (properties.length === 0) return;
  const sources = properties.map(({ secretKeyRef: { name, key } }, index) => ({
    secret: { name, items: [{ key, path: String(index) }] },
  }));
  const [secrets, merged] = ["secret-properties", "merged-properties"];
  addVolume(pod, { name: secrets, projected: { sources } });
  mount(pod, { name: merged, emptyDir: { medium: "Memory" } }, { mountPath: MERGED_DIR, readOnly: true });

  const words = [
    "merge",
    plainFile,
    MERGED_PROPERTIES_FILE,
    SECRETS_DIR,
    ...properties.map(({ name }) => escapeKey(name)),
  ];
  const { volumeMounts = [] } = pod.main;
  (pod.spec.initContainers ??= []).push({
    ...scriptContainer(pod, "secret-properties", MERGE_SCRIPT, words),
    volumeMounts: [
      ...volumeMounts.filter(({ mountPath }) => plainFile.startsWith(`${mountPath}/`)).slice(-1),
      { name: secrets, mountPath: SECRETS_DIR, readOnly: true },
      { name: merged, mountPath: MERGED_DIR },
    ],
  });
}
