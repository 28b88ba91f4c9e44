// Which logs outlive their pods. Each is kept before its failure is recorded, so a crash between the two loses none.
import type { Attempt } from "../../api/status-schema.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { isDriver, lastLinesOf, startedAtOf } from "../../kube/model/pod-state.ts";
import type { Step } from "./facts.ts";
import type { Situation } from "./situation.ts";

/** Undefined once there is nothing more to do. */
export function keepLog({ facts, settings }: Situation, attempt: Attempt, pod: Pod): Step | undefined {
  const { uid } = pod.metadata;
  const hasRun = pod.spec.nodeName !== undefined && startedAtOf(pod) !== undefined;
  if (!settings.keepsLogs || !hasRun || facts.keptLogs?.includes(uid)) return undefined;
  const read = isDriver(pod) ? facts.log : facts.executorLogs?.[uid];
  if (read === undefined) return { kind: isDriver(pod) ? "readLog" : "readExecutorLog", pod };
  // Of a pod that has gone, its status still has the last lines.
  const log = read || lastLinesOf(pod);
  return log ? { kind: "keepLog", attempt, pod, log } : undefined;
}
