import { setTimeout as delay } from "node:timers/promises";

/** Ends early, and without a failure, at the signal. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return delay(ms, undefined, { signal }).catch(() => {});
}
