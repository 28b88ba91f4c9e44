// The CRDs give an object a status before any operator has written one: Helm and Flux take one without for ready.
import { isDeepStrictEqual } from "node:util";

/** No generation is ever this, which kstatus reads as "in progress". */
const NOT_OBSERVED = -1;

export const DEFAULT_STATUS = { observedGeneration: NOT_OBSERVED };

/** Clients need the state and driverInfo. By the series, an older Firesteel knows that no other operator has submitted it. */
export const DEFAULT_APPLICATION_STATUS = {
  ...DEFAULT_STATUS,
  applicationState: { state: "SUBMITTED" },
  driverInfo: {},
  series: { generation: 0 },
};

/** For objects as they come from the API server, so that inside the program a status is always an operator's answer. */
export function withoutDefaultStatus<T extends { status?: { observedGeneration?: number } }>(object: T): T {
  const { status } = object;
  if (status?.observedGeneration !== NOT_OBSERVED) return object;
  const isUntouched = [DEFAULT_STATUS, DEFAULT_APPLICATION_STATUS].some((each) => isDeepStrictEqual(status, each));
  // A status that was restored by a merge patch keeps the default's marks, and its job must not run again.
  return {
    ...object,
    status: isUntouched ? undefined : { ...status, observedGeneration: undefined, series: undefined },
  };
}
