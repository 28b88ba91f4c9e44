// What a failed request for one of an attempt's objects means: wait for it, or give the attempt up.
import type { Diagnosis } from "../api/status-schema.ts";
import { describeProblem, type Problem } from "../input/problem.ts";
import { diagnose, type Reason } from "./reasons.ts";

const MAX_PROBLEMS_SHOWN = 5;

export interface Obstacle {
  kind: "blocked" | "refused";
  diagnosis: Diagnosis;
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

/** `isTransient`: the API server was not reached, or failed in itself. */
export function explainApiError(message: string, isTransient: boolean): Obstacle {
  if (message.startsWith("object is being deleted"))
    return { kind: "blocked", diagnosis: diagnose("AwaitingCleanup", message) };
  if (isTransient) return { kind: "blocked", diagnosis: diagnose("ApiUnavailable", message) };
  const reason = WORTH_WAITING_FOR.find(([pattern]) => pattern.test(message))?.[1];
  return { kind: reason ? "blocked" : "refused", diagnosis: diagnose(reason ?? "SubmissionRefused", message) };
}
