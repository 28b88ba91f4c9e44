import { ApiError, hasStatus } from "./errors.ts";

// A webhook may refuse with any status, and one that is down answers 500 for as long as it is.
const FROM_ADMISSION = /admission webhook "[^"]*" denied|failed calling webhook|ValidatingAdmissionPolicy '/;

/** A "no" from RBAC, a quota, a policy or a webhook, which repeating at once will not change. */
export function isRefusal(error: unknown): error is ApiError {
  return hasStatus(error, 400, 403, 422) || (error instanceof ApiError && FROM_ADMISSION.test(error.message));
}

/** Its words, which may quote a secret. Any other error is thrown on. */
export function wordsOfRefusal(error: unknown): string {
  if (isRefusal(error)) return error.message;
  throw error;
}
