// The changes of status that may wait a moment, because another is about to follow and one write can carry both.
import type { Status } from "../../api/status-schema.ts";
import { isSameJson } from "../../text/json.ts";
import { MAX_ENDED_SHOWN } from "./executors.ts";

/** For the Spark UI's Service and route, so that RUNNING comes with their address. */
export const UI_DEBOUNCE_MS = 2000;
/** For the driver, which ends just after its executors. */
export const EXECUTOR_DEBOUNCE_MS = 3000;

function onlyEndsExecutors(before: Status, after: Status): boolean {
  const changes = Object.entries(after.executorState ?? {}).filter(
    ([name, state]) => before.executorState?.[name] !== state,
  );
  // Those that one write cannot show would go uncounted.
  if (changes.length >= MAX_ENDED_SHOWN / 2 || changes.some(([, state]) => state !== "COMPLETED")) return false;
  return isSameJson({ ...before, executorState: undefined }, { ...after, executorState: undefined });
}

/** How long the write may be debounced. No effect waits for these writes, and none of them is bad news. */
export function debounceMs(before: Status | undefined, after: Status, isUiComing: boolean | undefined): number {
  if (before === undefined || after.applicationState.state !== "RUNNING") return 0;
  if (isUiComing && after.diagnosis === undefined) return UI_DEBOUNCE_MS;
  return onlyEndsExecutors(before, after) ? EXECUTOR_DEBOUNCE_MS : 0;
}
