// spark-submit sources spark-env.sh just before it starts the JVM. So that file can change the driver's directory and variables, at no cost in time.
import { fieldsOf } from "../../text/json.ts";
import { isWithin, type PodDraft, variableOf } from "../model/pod-draft.ts";
import { CONF_DIR, CONF_VOLUME } from "./config-and-secrets.ts";

const KEY = "spark-env.sh";

function toShellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Shows a key of the attempt's ConfigMap in our conf directory. False if the pod lacks that directory. */
export function addConfFile(pod: PodDraft, key: string, path: string): boolean {
  const items = fieldsOf(pod.spec.volumes?.find(({ name }) => name === CONF_VOLUME)?.["configMap"])["items"];
  const isMounted = pod.main.volumeMounts?.some(
    ({ name, mountPath }) => name === CONF_VOLUME && mountPath === CONF_DIR,
  );
  if (!Array.isArray(items) || !isMounted) return false;
  items.push({ key, path, mode: 0o644 });
  return true;
}

/** False if the job has a conf directory of its own, or puts files into ours. */
export function canHookStart(pod: PodDraft): boolean {
  const mounts = (pod.main.volumeMounts ?? []).filter(({ mountPath }) => isWithin(mountPath, CONF_DIR));
  return variableOf(pod, "SPARK_CONF_DIR") === CONF_DIR && mounts.every(({ name }) => name === CONF_VOLUME);
}

export function addStartScript(pod: PodDraft, script: string): void {
  const before = pod.files?.[KEY];
  if (canHookStart(pod) && (before !== undefined || addConfFile(pod, KEY, KEY)))
    pod.files = { ...pod.files, [KEY]: (before ?? "") + script };
}

/** `program` gets a new path and then `words`. If it succeeds, Spark works in the directory at that path. */
export function addStartHook(pod: PodDraft, program: string[], words: string[]): void {
  const command = [...program.map(toShellWord), '"$firesteel_dir"', ...words.map(toShellWord)].join(" ");
  const steps = ["firesteel_dir=$(mktemp -d)/work-dir", command, 'cd -P "$firesteel_dir"'];
  addStartScript(pod, `${steps.join(" &&\n")}\nunset firesteel_dir\n`);
}
