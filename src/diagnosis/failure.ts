// Why a pod failed, from its status, its exit code and its log.
import type { Attempt, Diagnosis } from "../api/status-schema.ts";
import type { Pod } from "../kube/model/objects.ts";
import { terminationOf, titleOf } from "../kube/model/pod-state.ts";
import { UPLOAD_CONTAINER, UPLOAD_PATIENCE_MINUTES } from "../spark/pod/upload.ts";
import { explainDisruption } from "./disruption.ts";
import { explainLog, type JobSecrets, lastWords, quoteOutput } from "./driver-log.ts";
import { diagnose, forPod, hasReason, REMEDIES } from "./reasons.ts";

// Spark's own exit codes.
const TOO_MANY_EXECUTOR_FAILURES = 11;
const OUT_OF_HEAP = 52;

const EXECUTOR_LOSS =
  /ExecutorLostFailure|Max number of executor failures|SparkContext was shut down|stopped SparkContext/;

export function describeExit(pod: Pod): string {
  const exitCode = terminationOf(pod)?.exitCode;
  return exitCode === undefined ? "The driver's pod failed" : `The driver exited with code ${exitCode}`;
}

function explainNeverRan(pod: Pod): Diagnosis | undefined {
  const init = pod.status.initContainerStatuses?.find(({ state }) => state?.terminated?.exitCode);
  const termination = terminationOf(pod);
  if (init?.name === UPLOAD_CONTAINER)
    return diagnose(
      "UploadMissing",
      `${titleOf(pod)} got no files from the submitter for ${UPLOAD_PATIENCE_MINUTES} minutes`,
    );
  if (init && termination?.startedAt === undefined) {
    const message = `${titleOf(pod)} failed: its init container ${init.name} exited with code ${init.state?.terminated?.exitCode}`;
    return diagnose("InitContainerFailed", message, REMEDIES.InitContainerFailed.replace("CONTAINER", init.name));
  }
  if (termination?.reason === "StartError" || termination?.reason === "ContainerCannotRun") {
    return diagnose("ContainerCannotStart", `${titleOf(pod)} could not run its command: ${termination.message}`);
  }
  if (termination === undefined && pod.status.reason) {
    return diagnose(
      "PodNotStarting",
      `${titleOf(pod)} was turned away by its node: ${pod.status.message ?? pod.status.reason}`,
    );
  }
  return undefined;
}

/** What the pod's status tells without its log. */
export function explainFromStatus(driver: Pod): Diagnosis | undefined {
  if (terminationOf(driver)?.reason === "OOMKilled") {
    return diagnose(
      "DriverOOMKilled",
      `${describeExit(driver)}: the kernel killed it for going over its container's memory limit`,
    );
  }
  const neverRan = explainNeverRan(driver);
  return neverRan && forPod(neverRan, driver.metadata.name);
}

/** The executors' failures, with their count, as the diagnosis of the whole attempt. */
export function explainExecutors({ failedExecutors = 0, lastExecutorFailure: last }: Attempt): Diagnosis | undefined {
  if (last === undefined) return undefined;
  const count = failedExecutors === 1 ? "1 executor has failed" : `${failedExecutors} executors have failed`;
  const message = `${count}. The last: ${last.message}`;
  return hasReason(last, "ExecutorOutOfHeap", "ExecutorOOMKilled")
    ? { ...last, message }
    : diagnose("ExecutorsFailing", message);
}

export function explainProgram(driver: Pod, attempt: Attempt, log: string, secrets: JobSecrets): Diagnosis {
  const ending = describeExit(driver);
  const { exitCode, message: logEnd = "" } = terminationOf(driver) ?? {};
  const output = log || logEnd;
  const fromLog = explainLog(output, ending, secrets);
  const isPlain = fromLog === undefined || hasReason(fromLog, "ProgramFailed");

  const executors = explainExecutors(attempt);
  if (
    isPlain &&
    executors &&
    (exitCode === TOO_MANY_EXECUTOR_FAILURES || EXECUTOR_LOSS.test(fromLog?.message ?? output))
  ) {
    return { ...executors, message: `${ending}: ${executors.message}` };
  }
  if (isPlain && exitCode === OUT_OF_HEAP) return diagnose("DriverOutOfHeap", `${ending}: its Java heap was exhausted`);
  const words = lastWords(output, secrets);
  const fallback = diagnose("ProgramFailed", words ? `${ending}; its last output: ${words}` : ending);
  return forPod(fromLog ?? fallback, driver.metadata.name);
}

export function explainExecutorFailure(pod: Pod, secrets: JobSecrets): Diagnosis {
  const { exitCode, reason, message: output = "" } = terminationOf(pod) ?? {};
  const ending = `${titleOf(pod)} ${exitCode === undefined ? "failed" : `exited with code ${exitCode}`}`;
  if (reason === "OOMKilled") {
    return diagnose("ExecutorOOMKilled", `${ending}: the kernel killed it for going over its container's memory limit`);
  }
  if (exitCode === OUT_OF_HEAP) return diagnose("ExecutorOutOfHeap", `${ending}: its Java heap was exhausted`);
  const known = explainDisruption(pod) ?? explainNeverRan(pod);
  if (known) return known;
  // A JVM that will not start says why in its first line, and then only that it gives up.
  const said = /^(Unrecognized .*|Invalid .*|Error(?: opening|: Could not find).*)$/m.exec(output)?.[1];
  const words = said ? quoteOutput(said, secrets) : lastWords(output, secrets);
  const fromLog = explainLog(output, ending, secrets);
  return diagnose("ExecutorsFailing", fromLog?.message ?? (words ? `${ending}: ${words}` : ending));
}
