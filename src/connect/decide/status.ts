import { isDeepStrictEqual } from "node:util";
import { type Application, latestAttempt, stateOf } from "../../api/application.ts";
import { asStored, toConditions, toSeconds, toWarningCondition, warningsOf } from "../../api/conditions.ts";
import type { Connect, ConnectStatus } from "../../api/connect-schema.ts";
import type { Diagnosis } from "../../api/status-schema.ts";
import { hasReason } from "../../diagnosis/reasons.ts";
import type { Pod } from "../../kube/model/objects.ts";
import { conditionOf, isDeleting } from "../../kube/model/pod-state.ts";
import { inServerWords } from "./words.ts";

export interface ServerFacts {
  app: Application | undefined;
  /** The application has the spec as it is now. */
  isUpToDate: boolean;
  pods: Pod[];
  serviceName: string | undefined;
  /** What kept the application or the Service from being written. */
  obstacle: Diagnosis | undefined;
}

/** Undefined if the stored status is still true. */
export function nextStatus(
  { metadata, status: before }: Connect,
  facts: ServerFacts,
  nowMs: number,
): ConnectStatus | undefined {
  const { app, serviceName, obstacle } = facts;
  const state = stateOf(app);
  const pod = facts.pods.find((each) => each.metadata.uid === latestAttempt(app)?.podUID);
  const isServing =
    state === "RUNNING" && pod !== undefined && !isDeleting(pod) && conditionOf(pod, "Ready")?.status === "True";
  const isRefused = hasReason(obstacle, "InvalidSpec", "EditRefused");
  // The old server's readiness must not pass for the new one's.
  const isCurrent = facts.isUpToDate && app?.status?.observedGeneration === app?.metadata.generation;
  const isReady = isServing && (isCurrent || isRefused);
  const diagnosis = obstacle ?? app?.status?.diagnosis;

  const executors: Record<string, number> = {};
  for (const phase of Object.values(app?.status?.executorState ?? {}))
    executors[phase.toLowerCase()] = (executors[phase.toLowerCase()] ?? 0) + 1;
  const why = {
    reason: isReady ? "ServerPodReady" : "ServerPodNotReady",
    message: isReady ? "The server takes connections" : "The server does not take connections yet",
  };
  const isStalled = isRefused || state === "FAILED";
  const status = asStored<ConnectStatus>({
    state: isReady ? "Ready" : state === "FAILED" || (isRefused && !app) ? "Failed" : "NotReady",
    server: { podName: pod?.metadata.name, podIp: pod?.status.podIP, serviceName },
    executors: Object.keys(executors).length > 0 ? executors : undefined,
    diagnosis,
    startTime: before?.startTime ?? toSeconds(nowMs),
    lastUpdateTime: before?.lastUpdateTime,
    observedGeneration: metadata.generation,
    conditions: [
      ...toConditions({ ServerPodReady: isReady }, why, before?.conditions, nowMs),
      ...toConditions(
        {
          Ready: isReady && !obstacle && serviceName !== undefined,
          Reconciling: !isReady && !isStalled,
          Stalled: isStalled,
        },
        diagnosis ?? why,
        before?.conditions,
        nowMs,
      ),
      ...toWarningCondition(warningsOf(app?.status).map(inServerWords), before?.conditions, nowMs),
    ],
  });
  return isDeepStrictEqual(status, before) ? undefined : { ...status, lastUpdateTime: toSeconds(nowMs) };
}
