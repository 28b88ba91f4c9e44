// What a failed request for one of an attempt's objects means: wait for it, or give the attempt up.
import type { Diagnosis } from "../api/status-schema.ts";
import { describeProblem, type Problem } from "../input/problem.ts";
import { diagnose, type Reason } from "./reasons.ts";

const MAX_PROBLEMS_SHOWN = 5;

export interface Obstacle {
  kind: "blocked" | "refused";
  diagnosis: Diagnosis;
}

export function blocked(reason: Reason, message: string): Obstacle {
  return { kind: "blocked", diagnosis: diagnose(reason, message) };
}

const WORTH_WAITING_FOR: [RegExp, Reason][] = [
  [/exceeded quota|status unknown for quota/, "QuotaExceeded"],
  [/serviceaccount "[^"]+" not found/, "MissingServiceAccount"],
  [/User "[^"]+" cannot|cannot set blockOwnerDeletion/, "OperatorForbidden"],
];

export function explainProblems(reason: Reason, problems: Problem[]): Diagnosis {
  const more = problems.length - MAX_PROBLEMS_SHOWN;
  const shown = problems.slice(0, MAX_PROBLEMS_SHOWN).map(describeProblem);
  return diagnose(reason, shown.join("; ") + (more > 0 ? `; and ${more} more` : ""));
}

const OUTSIDE_CONSTRAINTS =
  "OpenShift assigns the user and the groups: take runAsUser and fsGroup out of the manifest, or give the job's service account a security context constraint that allows what the message names.";

export function explainRefusal(message: string): Diagnosis {
  const isOfOpenShift = message.includes("security context constraint");
  return diagnose("SubmissionRefused", message, isOfOpenShift ? OUTSIDE_CONSTRAINTS : undefined);
}

/** `isTransient`: the API server was not reached, or failed in itself. */
export function explainApiError(message: string, isTransient: boolean): Obstacle {
  if (message.startsWith("object is being deleted")) return blocked("AwaitingCleanup", message);
  if (isTransient) return blocked("ApiUnavailable", message);
  const reason = WORTH_WAITING_FOR.find(([pattern]) => pattern.test(message))?.[1];
  return reason ? blocked(reason, message) : { kind: "refused", diagnosis: explainRefusal(message) };
}
