// The CRDs give an object a status before any operator has written one: Helm and Flux take one without for ready.
import { isDeepStrictEqual } from "node:util";

/** No generation is ever this, which kstatus reads as "in progress". */
const NOT_OBSERVED = -1;

export const DEFAULT_STATUS = { observedGeneration: NOT_OBSERVED };

/** Clients need the state and driverInfo. */
export const DEFAULT_APPLICATION_STATUS = {
  ...DEFAULT_STATUS,
  applicationState: { state: "SUBMITTED" },
  driverInfo: {},
};

/** For objects as they come from the API server, so that inside the program a status is always an operator's answer. */
export function withoutDefaultStatus<T extends { status?: { observedGeneration?: number; series?: unknown } }>(
  object: T,
): T {
  if (object.status?.observedGeneration !== NOT_OBSERVED) return object;
  // The default of crds/ has a series too, and so have objects that were stored under it.
  const { series: _, ...status } = object.status;
  const isUntouched = [DEFAULT_STATUS, DEFAULT_APPLICATION_STATUS].some((each) => isDeepStrictEqual(status, each));
  // A status that was restored by a merge patch keeps the default's marks, and its job must not run again.
  return { ...object, status: isUntouched ? undefined : { ...status, observedGeneration: undefined } };
}
