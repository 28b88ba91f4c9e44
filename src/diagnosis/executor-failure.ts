// Why an executor failed, by its own pod or by what the driver logged of its loss.
import type { Attempt, Diagnosis } from "../api/status-schema.ts";
import type { Pod } from "../kube/model/objects.ts";
import { terminationOf, titleOf } from "../kube/model/pod-state.ts";
import { explainDisruption } from "./disruption.ts";
import { inRole, type JobFacts } from "./job.ts";
import { explainEnding, onlySaysToRead, readEnding } from "./ending.ts";
import type { Entry } from "./log/entries.ts";
import { headOf } from "./log/lines.ts";
import { EXIT_CODE, explainNeverRan, IF_FOR_MEMORY, logEndOf, OOM_KILL, OUT_OF_HEAP, SIGKILL } from "./pod-failure.ts";
import { mask } from "./quote.ts";
import { diagnose, hasReason, type Reason, remedyOf } from "./reasons.ts";
import { fill } from "./rules/placeholders.ts";

const LOSS =
  /\b(?:Lost|Removing) executor (\d+) (?:on \S+: |with no recent heartbeats)|\bLost task \S+ in stage \S+ \(TID \d+\) \(\S+ executor (\d+)\): java\.lang\.OutOfMemoryError: (?:Java heap|GC over)/;
const DRIVER_HAS_GONE = /Driver \S+ disassociated|Driver commanded a shutdown|RpcEndpointNotFoundException/;
const DELETED = /was deleted by a user or the framework|was not found in the cluster/;

/** By the words of the driver's record. A group is Kubernetes' own text. */
const LOSSES: [RegExp, Reason, says: string, remedy?: string][] = [
  [/reason: OOMKilled|killed by YARN for exceeding/, "ExecutorOOMKilled", OOM_KILL],
  [/exit code:? 52\b|OutOfMemoryError: (?:Java heap|GC over)/, "ExecutorOutOfHeap", OUT_OF_HEAP],
  [/brief reason: Evicted\nThe API gave the following message: (.*)/, "Evicted", "it was evicted"],
  [/exit code:? 137\b/, "ExecutorsFailing", SIGKILL, IF_FOR_MEMORY],
  [
    /heartbeat timed out|no recent heartbeats/,
    "ExecutorsFailing",
    "it stopped sending heartbeats",
    "Long pauses for garbage collection do that: raise {executorHeap}. Otherwise check its node, or raise spark.network.timeout.",
  ],
  [
    DELETED,
    "ExecutorsFailing",
    "its pod was deleted",
    "See what removes the pods or their nodes. With spark.decommission.enabled, an executor hands its data on before it goes.",
  ],
];

/** Whether an executor only ended because its driver did. */
export function followsDriver(log: string): boolean {
  return DRIVER_HAS_GONE.test(log);
}

function exitOf(pod: Pod): string {
  const exitCode = terminationOf(pod)?.exitCode;
  return `${titleOf(pod)} ${exitCode === undefined ? "failed" : `exited with code ${exitCode}`}`;
}

/** Undefined if only its log can tell. */
export function explainExecutorStatus(pod: Pod, job: JobFacts): Diagnosis | undefined {
  const { exitCode, reason } = terminationOf(pod) ?? {};
  const { placeholders } = inRole(job, "executor");
  const exit = (cause: Reason, says: string, remedy = remedyOf(cause, placeholders)): Diagnosis =>
    diagnose(cause, `${exitOf(pod)}: ${says}`, remedy);
  if (reason === "OOMKilled") return exit("ExecutorOOMKilled", OOM_KILL);
  if (exitCode === EXIT_CODE.outOfHeap) return exit("ExecutorOutOfHeap", OUT_OF_HEAP);
  const known = explainDisruption(pod) ?? explainNeverRan(pod);
  return (
    known ??
    (exitCode === EXIT_CODE.sigkill ? exit("ExecutorsFailing", SIGKILL, fill(IF_FOR_MEMORY, placeholders)) : undefined)
  );
}

export function explainExecutorLog(pod: Pod, log: string, job: JobFacts): Diagnosis {
  const ending = readEnding(log || logEndOf(pod), inRole(job, "executor"));
  const found = explainEnding(exitOf(pod), ending);
  if (hasReason(found, "ExecutorOutOfHeap")) return found;
  const isOfNoUse = ending.match?.rule.follows || onlySaysToRead(found, ending);
  return diagnose("ExecutorsFailing", found.message, isOfNoUse ? undefined : found.remedy);
}

/** An executor's failure, with the count of all, as the diagnosis of the whole attempt. */
export function explainExecutors(
  { failedExecutors = 0, lastExecutorFailure }: Attempt,
  failure = lastExecutorFailure,
): Diagnosis | undefined {
  if (failure === undefined) return undefined;
  const count = failedExecutors <= 1 ? "1 executor has failed" : `${failedExecutors} executors have failed`;
  const reason = hasReason(failure, "ExecutorOutOfHeap", "ExecutorOOMKilled") ? failure.reason : "ExecutorsFailing";
  return { ...failure, reason, message: `${count}. ${failure.message}` };
}

/** The id of the executor whose loss the driver logs here. */
export function lostExecutor({ kind, lines }: Entry): string | undefined {
  const match = kind === "record" ? LOSS.exec(headOf(lines[0] ?? "")) : null;
  return match?.[1] ?? match?.[2];
}

export function wasRemoved({ lines }: Entry): boolean {
  return lines.some((line) => DELETED.test(headOf(line)));
}

export function isAbout(failure: Diagnosis | undefined, executorId: string | undefined): boolean {
  return executorId !== undefined && /^Executor pod \S+-exec-(\d+) /.exec(failure?.message ?? "")?.[1] === executorId;
}

export function explainLoss(entry: Entry, job: JobFacts): Diagnosis | undefined {
  const text = entry.lines.map(headOf).join("\n");
  const [pattern, reason, says, remedy] = LOSSES.find(([each]) => each.test(text)) ?? [];
  if (!pattern || !reason) return undefined;
  const words = pattern.exec(text)?.[1];
  const { placeholders } = inRole(job, "executor");
  const message = `Executor ${lostExecutor(entry)} was lost: ${says}${words ? `: ${mask(words, job.secrets)}` : ""}`;
  return diagnose(reason, message, remedy ? fill(remedy, placeholders) : remedyOf(reason, placeholders));
}
