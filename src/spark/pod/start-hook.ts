// spark-submit sources spark-env.sh just before it starts the JVM. So that file can change the driver's directory, at no cost in time.
import { fieldsOf } from "../../text/json.ts";
import { isWithin, type PodDraft, variableOf } from "../model/pod-draft.ts";
import { CONF_DIR, CONF_VOLUME } from "./config-and-secrets.ts";

const KEY = "spark-env.sh";

function toShellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** False if the job has a conf directory of its own, or puts files into ours. */
function hasOurConfDirectory(pod: PodDraft): boolean {
  const mounts = (pod.main.volumeMounts ?? []).filter(({ mountPath }) => isWithin(mountPath, CONF_DIR));
  return variableOf(pod, "SPARK_CONF_DIR") === CONF_DIR && mounts.every(({ name }) => name === CONF_VOLUME);
}

/** `program` gets a new path and then `words`. If it succeeds, Spark works in the directory at that path. */
export function addStartHook(pod: PodDraft, program: string[], words: string[]): void {
  const items = fieldsOf(pod.spec.volumes?.find(({ name }) => name === CONF_VOLUME)?.["configMap"])["items"];
  if (!Array.isArray(items) || !hasOurConfDirectory(pod)) return;
  items.push({ key: KEY, path: KEY, mode: 0o644 });
  const command = [...program.map(toShellWord), '"$firesteel_dir"', ...words.map(toShellWord)].join(" ");
  const steps = ["firesteel_dir=$(mktemp -d)/work-dir", command, 'cd -P "$firesteel_dir"'];
  pod.files = { ...pod.files, [KEY]: `${steps.join(" &&\n")}\nunset firesteel_dir\n` };
}
