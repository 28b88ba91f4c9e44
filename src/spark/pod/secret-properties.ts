// spec.sparkConfFrom. The values meet the other properties only inside the driver's pod, in a file held in memory.
import { Refusal } from "../../input/problem.ts";
import { escapeKey } from "../conf/properties.ts";
import type { Job } from "../model/job.ts";
import { addVolume, escapeExpansion, mount, type PodDraft } from "./draft.ts";

const SECRETS_DIR = "/mnt/secrets/spark-properties";
const MERGED_DIR = "/opt/spark/secret-conf";
export const MERGED_PROPERTIES_FILE = `${MERGED_DIR}/spark.properties`;

// Spark copies these into executors' pods, onto command lines or into its log; or they shape the pods themselves.
const WOULD_LEAK =
  /^spark\.(kubernetes|driver|executor|executorEnv|submit|app|master|jars|files|archives|auth\w*|rpc|network|redaction|ssl\.rpc|ssl(?!.*Password))(\.|$)/;

const SPARK_REDACTION_DEFAULT = "(?i)secret|password|token|access[.]?key";

// The keys are its arguments and the values are files, so the shell parses neither.
const MERGE_SCRIPT = String.raw`set -eu
exec > "$2"
cat "$1"
directory=$3 index=0
for key in "@{@:4}"; do
  IFS= read -r -d '' value < "$directory/$index" || test -e "$directory/$index"
  value=@{value//\\/\\\\}
  value=@{value//$'\n'/\\n}
  printf '%s=%s\n' "$key" "@{value//$'\r'/\\r}"
  let index+=1
done`.replaceAll("@{", "${");

export function settleSecretProperties({ spec, conf }: Job): void {
  const names = (spec.sparkConfFrom ?? []).map(({ name }) => name);
  for (const [index, name] of names.entries()) {
    const path = `spec.sparkConfFrom[${index}].name`;
    if (!/^spark\.\S+$/.test(name)) throw new Refusal(path, `must be a property that starts with "spark."`);
    if (WOULD_LEAK.test(name)) {
      throw new Refusal(
        path,
        `Spark would show ${name} in pods or logs; use env with a secretKeyRef, or mount the Secret`,
      );
    }
    conf.delete(name);
  }
  if (names.length === 0) return;
  // Keeps the values out of Spark's UI and event log.
  const pattern = conf.get("spark.redaction.regex") ?? SPARK_REDACTION_DEFAULT;
  const literals = names.map((name) => `^${name.replace(/\W/g, "\\$&")}$`);
  conf.set("spark.redaction.regex", [pattern, ...literals].join("|"), "spec.sparkConfFrom");
}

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

  const { image, imagePullPolicy, securityContext, resources, volumeMounts = [] } = pod.main;
  const keys = properties.map(({ name }) => escapeKey(name));
  (pod.spec.initContainers ??= []).push({
    name: "secret-properties",
    image,
    imagePullPolicy,
    command: ["bash", "-c", MERGE_SCRIPT, "merge", plainFile, MERGED_PROPERTIES_FILE, SECRETS_DIR, ...keys].map(
      escapeExpansion,
    ),
    securityContext,
    // A quota may demand resources of every container. The Spark container's own add nothing to the pod's total.
    resources,
    volumeMounts: [
      ...volumeMounts.filter(({ mountPath }) => plainFile.startsWith(`${mountPath}/`)).slice(-1),
      { name: secrets, mountPath: SECRETS_DIR, readOnly: true },
      { name: merged, mountPath: MERGED_DIR },
    ],
  });
}
