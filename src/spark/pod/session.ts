// A driver that is spark-shell, pyspark or spark-sql, for `firesteel` to attach to.
import { bash, withoutHeader } from "../../text/sources.ts";
import type { Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { escapeExpansion } from "./draft.ts";
import PYTHON_RUNNER from "./scripts/run-input.py";
import SCALA_RUNNER from "./scripts/run-input.scala";
import INPUT_SCRIPT from "./scripts/run-input.sh";
import START_SCRIPT from "./scripts/start-session.sh";

/** How many bytes the piped script has. */
export const INPUT_SIZE_VARIABLE = "FIRESTEEL_INPUT_BYTES";

/** spark-sql runs a file by itself. */
const RUNNERS: Record<string, string> = { pyspark: PYTHON_RUNNER, "spark-shell": SCALA_RUNNER };

/** `words` are the shell's arguments, as Kubernetes is to get them. */
export function makeSession(pod: PodDraft, { spec }: Job, shell: string, words: string[]): void {
  const address = ["--conf", "spark.driver.bindAddress=$(SPARK_DRIVER_BIND_ADDRESS)"];
  const command = spec.pipedInput
    ? bash(START_SCRIPT + withoutHeader(INPUT_SCRIPT), shell, withoutHeader(RUNNERS[shell] ?? ""))
    : bash(`${START_SCRIPT}exec "$SPARK_HOME/bin/$0" "$@"`, shell);
  const args = [...command.map(escapeExpansion), ...address, ...words];
  // A terminal would cut a script's long lines, and lose its end.
  Object.assign(pod.main, { args, stdin: true }, spec.pipedInput ? { stdinOnce: true } : { tty: true });
}
