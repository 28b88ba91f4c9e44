// A driver is stopped by a patch, which keeps its pod and log. Where that is refused, the pod is deleted after all.
import { withSentence } from "../../diagnosis/reasons.ts";
import { hasEnded, isDeleting } from "../../kube/model/pod-state.ts";
import { shorten } from "../../text/shorten.ts";
import type { Step } from "./facts.ts";
import { type Situation, writeStatus } from "./situation.ts";
import { withAttempt } from "./transitions.ts";

const MAX_REFUSAL_CHARACTERS = 500;
const LOG_LOST = "The driver's pod could only be stopped by deleting it, so its log is lost";

export function describeLostLog(stopRefusal: string): string {
  return `${LOG_LOST}: ${shorten(stopRefusal, MAX_REFUSAL_CHARACTERS)}`;
}

/** After the deletion, which may be refused as well. */
export function noteLostLog(situation: Situation): Step | undefined {
  const { facts, driver, attempt } = situation;
  if (facts.stopRefusal === undefined || driver === undefined || !isDeleting(driver) || hasEnded(driver))
    return undefined;
  if (attempt?.diagnosis === undefined || attempt.diagnosis.message.includes(LOG_LOST)) return undefined;
  const diagnosis = withSentence(attempt.diagnosis, describeLostLog(facts.stopRefusal));
  return writeStatus(withAttempt(situation, { diagnosis }), { diagnosis });
}
