// What follows from a failure, and what to say when the failure itself is nowhere to be seen.
import type { Rule } from "./rule.ts";

export const AFTERMATH: Rule[] = [
  {
    sign: "`FetchFailedException`, with no executor lost before it",
    match: /^(org\.apache\.spark\.shuffle\.\w*FetchFailed|\S+SparkException: Job aborted.*FetchFailed)/s,
    follows: "executors",
    reason: "ProgramFailed",
    says: "a FetchFailed",
    remedy:
      "An executor could not fetch shuffle data from another executor. Set spec.executor.deleteOnTermination to false, and read the executors' logs. On a busy network, raise spark.shuffle.io.maxRetries.",
  },
  {
    sign: "`ExecutorLostFailure`, or a lost checkpoint block",
    match:
      /^\S+SparkException: .*(Job aborted.*ExecutorLostFailure|Checkpoint block \S+ not found)|^ExecutorLostFailure/s,
    follows: "executors",
    reason: "ExecutorsFailing",
    says: "the loss of its tasks",
  },
  {
    sign: "A stopped SparkContext, with no error before it",
    match:
      /^\S+Exception: .{0,200}(SparkContext (was|has been) shut ?down|stopped SparkContext|Spark context stopped while waiting|RpcEnv already stopped)/,
    follows: "driver",
    reason: "ProgramFailed",
    says: "a stopped SparkContext",
    remedy:
      "See whether the program calls stop() before its last action. The log says what stopped the SparkContext: kubectl logs {pod}.",
  },
  {
    sign: "Python has lost its JVM, with no error before it",
    match:
      /^(py4j\.protocol\.Py4JNetworkError|ConnectionRefusedError|py4j\.protocol\.Py4JError: An error occurred while calling)/,
    within:
      /\.py", line \d+, in (send_command|connect_to_java_server)$|Py4JError: An error occurred while calling (?!\S+ Trace:)/m,
    follows: "driver",
    reason: "ProgramFailed",
    says: "a broken connection between Python and the JVM",
  },
];
