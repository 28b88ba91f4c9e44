// What is done about a driver pod that is not as we made it.
import { latestAttempt } from "../../api/application.ts";
import { hasEnded, isDeleting } from "../../kube/model/pod-state.ts";
import { mendingOf } from "./altered.ts";
import { isHeld, patchPods } from "./cleanup.ts";
import type { Step } from "./facts.ts";
import { nextPollMs } from "./remote.ts";
import type { Situation } from "./situation.ts";
import { isTerminalState } from "./status.ts";

/** A pod that we watch is mended only before status has it. A webhook may undo that, and each patch bring a pass. */
export function mendDriver({ app, attempt, driver, alteration, facts }: Situation): Step | undefined {
  if (driver === undefined || alteration === undefined) return undefined;
  const isNew = latestAttempt(app)?.podUID !== driver.metadata.uid && attempt?.outcome === undefined;
  if (!facts.hasMended && (isNew || !alteration.isWatched))
    return patchPods([{ verb: "mend", pod: driver, metadata: mendingOf(driver, app, alteration, isNew) }]);
  // If its application were deleted, we would never see that pod again.
  const mustLetGo = !alteration.isWatched && !isNew && isHeld(driver) && !hasEnded(driver);
  return mustLetGo ? patchPods([{ verb: "release", pod: driver }]) : undefined;
}

/** No watch tells of that pod, so it is asked for: often at first, and then ever less often. */
export function pollUnwatched(step: Step, situation: Situation): Step {
  const { driver, alteration, attempt, progress } = situation;
  if (step.kind !== "rest" || !driver || !attempt || alteration?.isWatched !== false) return step;
  if (isTerminalState(progress.state) && hasEnded(driver) && !isDeleting(driver)) return step;
  const pollMs = nextPollMs(situation, attempt.endTime ?? attempt.startTime);
  return { ...step, untilMs: Math.min(step.untilMs ?? Infinity, pollMs) };
}
