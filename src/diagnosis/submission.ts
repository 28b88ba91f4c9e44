// What a failed request for one of an attempt's objects means: wait for it, or give the attempt up.
import type { Diagnosis } from "../api/status-schema.ts";
import { describeProblem, type Problem } from "../input/problem.ts";
import { EXCLUDED_STEPS, NETWORK_POLICY_STEP } from "../spark/objects/network-policy.ts";
import { diagnose, type Reason } from "./reasons.ts";
import { ADMISSION } from "./rules/admission.ts";
import { type Placeholders, fill } from "./rules/placeholders.ts";

const MAX_PROBLEMS_SHOWN = 5;

export interface Obstacle {
  kind: "blocked" | "refused";
  diagnosis: Diagnosis;
}

export function blocked(reason: Reason, message: string, remedy?: string): Obstacle {
  return { kind: "blocked", diagnosis: diagnose(reason, message, remedy) };
}

const WITHOUT_POLICY = `To run without the executors' policy, set ${EXCLUDED_STEPS} to ${NETWORK_POLICY_STEP}.`;

const WORTH_WAITING_FOR: [RegExp, Reason, remedy?: string][] = [
  [/exceeded quota|status unknown for quota/, "QuotaExceeded"],
  [/serviceaccount "[^"]+" not found/, "MissingServiceAccount"],
  [
    /cannot create resource "networkpolicies"/,
    "OperatorForbidden",
    `Give the operator the chart's rights on networkpolicies. ${WITHOUT_POLICY}`,
  ],
  [/User "[^"]+" cannot|cannot set blockOwnerDeletion/, "OperatorForbidden"],
];

export function explainProblems(reason: Reason, problems: Problem[]): Diagnosis {
  const more = problems.length - MAX_PROBLEMS_SHOWN;
  const shown = problems.slice(0, MAX_PROBLEMS_SHOWN).map(describeProblem);
  return diagnose(reason, shown.join("; ") + (more > 0 ? `; and ${more} more` : ""));
}

function ruleFor(message: string): (typeof ADMISSION)[number] | undefined {
  return ADMISSION.find(({ match }) => match.test(message));
}

/** Undefined where the reason's usual remedy will do. */
export function refusalRemedy(message: string, placeholders: Placeholders = { role: "driver" }): string | undefined {
  const rule = ruleFor(message);
  const cores = placeholders[`${placeholders.role}Cores`] ?? "its coreRequest, or else its cores";
  return rule && fill(rule.remedy, { ...placeholders, ...rule.match.exec(message)?.groups, cores });
}

export function explainRefusal(message: string, remedy = refusalRemedy(message)): Diagnosis {
  return diagnose(ruleFor(message)?.reason ?? "SubmissionRefused", message, remedy);
}

/** `isTransient`: the API server was not reached, or failed in itself. */
export function explainApiError(message: string, isTransient: boolean): Obstacle {
  if (message.startsWith("object is being deleted")) return blocked("AwaitingCleanup", message);
  if (isTransient) return blocked("ApiUnavailable", message);
  const [, reason, remedy] = WORTH_WAITING_FOR.find(([pattern]) => pattern.test(message)) ?? [];
  return reason
    ? blocked(reason, message, remedy ?? refusalRemedy(message))
    : { kind: "refused", diagnosis: explainRefusal(message) };
}
