// Files that a job wrote into its executors' own pods. The driver's log shows the write, and only an executor's its path.
import type { Container, PodSpec } from "../api/pod-schema.ts";
import type { Diagnosis } from "../api/status-schema.ts";
import type { Pod } from "../kube/model/objects.ts";
import { sparkContainerName } from "../kube/model/pod-state.ts";
import { isStockImage } from "../spark/model/images.ts";
import { holdsData, mountAt, type Mounting, outlastsPod } from "../spark/model/mounts.ts";
import { variableOf } from "../spark/model/pod-draft.ts";
import { headOf } from "./log/lines.ts";
import { type JobSecrets, mask } from "./quote.ts";
import { diagnose } from "./reasons.ts";

const FINISHED = /Finished task .* \(executor (\d+)\)/;
const COMMITTING = "Start to commit write Job ";
const SAVED =
  /Saved output of task '[^']+' to file:(?:\/\/)?(\/[^"]*?)(?:\/_temporary\/|\/\.(?:spark|hive)-staging|"|\s*$)/;
const MAY_NAME_A_STORE = /hdfs:|defaultFS|[cC]lassPath|CLASSPATH|\.volumes\./;
const MAX_PATH_CHARACTERS = 300;

/** Takes in a driver's log line by line. */
export class Writes {
  #latest: string | undefined;
  #hasStart = false;
  #namesAStore = false;

  /** Whether the log is whole, and shows no jar that could be a connector and no HDFS. */
  get showsNoStore(): boolean {
    return this.#hasStart && !this.#namesAStore;
  }

  /** At the end of a write to files, the id of an executor that had a part in it. */
  add(line: string): string | undefined {
    this.#hasStart ||= line.includes("Running Spark version ");
    this.#namesAStore ||= line.includes("Added JAR ") || line.includes("hdfs:");
    if (line.includes("Finished task ")) this.#latest = FINISHED.exec(headOf(line))?.[1];
    return line.includes(COMMITTING) ? this.#latest : undefined;
  }
}

function toMounting(pod: Pod): Mounting {
  const spec = pod.spec as PodSpec;
  const isMain = ({ name }: Partial<Container>): boolean => name === sparkContainerName(pod);
  const containers = spec.containers ?? [];
  const main = { name: "", ...(containers.find(isMain) ?? containers[0]) };
  const others = containers.filter(({ name }) => name !== main.name);
  return { main, spec: { ...spec, containers: others } };
}

/** For a line of that executor's log. The pod must be whole, as the cache's has no mounts. */
export function lostPathIn(line: string, executor: Pod): string | undefined {
  const path = line.includes("Saved output") ? SAVED.exec(headOf(line))?.[1] : undefined;
  if (path === undefined) return undefined;
  const pod = toMounting(executor);
  return outlastsPod(pod, mountAt(pod, path)) ? undefined : path;
}

/** For a job whose executors are gone. An official image has no connector but that for HDFS. */
export function hasNoPlaceForOutput(driver: Pod, spec: unknown): boolean {
  const pod = toMounting(driver);
  // The driver commits a write, so it mounts any volume that the executors write to.
  const hasVolume = pod.main.volumeMounts?.some((mount) => holdsData(pod, mount));
  const hasStore = variableOf(pod, "HADOOP_CONF_DIR") !== undefined || MAY_NAME_A_STORE.test(JSON.stringify(spec));
  return isStockImage(pod.main.image) && !hasVolume && !hasStore;
}

export const LIKELY_LOST = diagnose(
  "OutputLost",
  "Executors wrote files, and the job has no shared volume and no connector for a store. Unless it wrote to an hdfs:// URL, the data went with their pods",
);

export function explainLostOutput(path: string, secrets: JobSecrets): Diagnosis {
  const place = secrets.areAllKnown ? `${mask(path, secrets, MAX_PATH_CHARACTERS)}, which is` : "a path";
  return diagnose("OutputLost", `Executors wrote to ${place} in their own pods, so the data goes with them`);
}
