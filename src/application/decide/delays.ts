// What, if anything, holds up a pod that has not started.
import type { Diagnosis } from "../../api/status-schema.ts";
import { explainMissingStore } from "../../diagnosis/missing-store.ts";
import { explainWait, isSettingUp, nextRecheckMs, SLOW_START_MS } from "../../diagnosis/waiting.ts";
import type { Pod } from "../../kube/model/objects.ts";
import type { Step } from "./facts.ts";
import type { Situation } from "./situation.ts";

/** The answer, or the step that reads what the answer needs. */
export type Delay = { kind: "known"; diagnosis?: Diagnosis; recheckMs?: number } | Step;

export function whyPending(pod: Pod, { app, facts, nowMs, settings }: Situation): Delay {
  const events = facts.events?.[pod.metadata.uid];
  const isSlow = nowMs - Date.parse(pod.metadata.creationTimestamp) >= SLOW_START_MS;
  if (events === undefined && isSlow && isSettingUp(pod)) return { kind: "readEvents", pod };
  const diagnosis = explainWait(pod, events ?? [], nowMs, app.spec);
  return {
    kind: "known",
    diagnosis: diagnosis && (explainMissingStore(diagnosis, settings.platform) ?? diagnosis),
    recheckMs: nextRecheckMs(pod, nowMs),
  };
}
