// A driver that is spark-shell, pyspark or spark-sql, for `firesteel` to attach to.
import { bash } from "../../text/sources.ts";
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { escapeExpansion } from "./draft.ts";
import START_SCRIPT from "./scripts/start-session.sh";

/** `words` are the shell's arguments, already escaped. */
export function makeSession(pod: PodDraft, { spec }: Job, shell: string, words: string[]): void {
  const address = ["--conf", "spark.driver.bindAddress=$(SPARK_DRIVER_BIND_ADDRESS)"];
  const args = [...bash(START_SCRIPT, shell).map(escapeExpansion), ...address, ...words];
  // A terminal would cut a script's long lines, and lose its end.
  Object.assign(pod.main, { args, stdin: true }, spec.pipedInput ? { stdinOnce: true } : { tty: true });
}
