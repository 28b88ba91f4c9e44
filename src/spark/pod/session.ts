// A driver that is spark-shell, pyspark or spark-sql, for `firesteel` to attach to.
import type { Job } from "../model/job.ts";
import { escapeExpansion, type PodDraft } from "./draft.ts";

// The image's user has no home, and spark-shell then prints a stack trace for each line that it cannot add to its history.
// Without a terminal, Python runs the script that makes `spark` and `sc` only if it is told to be interactive,
// and JLine 2 still takes a tab for completion.
const START_SCRIPT = `if [ ! -w "$HOME" ] && home=$(mktemp -d); then
  export HOME=$home SPARK_SUBMIT_OPTS="-Duser.home=$home $SPARK_SUBMIT_OPTS"
fi
if [ ! -t 0 ]; then
  export PYSPARK_DRIVER_PYTHON_OPTS="-i $PYSPARK_DRIVER_PYTHON_OPTS"
  keys=$(mktemp) && echo 'TAB: self-insert' > "$keys" && export SPARK_SUBMIT_OPTS="-Djline.inputrc=$keys $SPARK_SUBMIT_OPTS"
fi
exec "$SPARK_HOME/bin/$0" "$@"`;

/** `words` are the shell's arguments, already escaped. */
export function makeSession(pod: PodDraft, { spec }: Job, shell: string, words: string[]): void {
  const address = ["--conf", "spark.driver.bindAddress=$(SPARK_DRIVER_BIND_ADDRESS)"];
  const args = ["bash", "-c", escapeExpansion(START_SCRIPT), shell, ...address, ...words];
  // A terminal would cut a script's long lines, and lose its end.
  Object.assign(pod.main, { args, stdin: true }, spec.pipedInput ? { stdinOnce: true } : { tty: true });
}
