// The remedies for a pod that the API server will not admit, by its words. The first that fits is given.
import type { Rule } from "./rule.ts";

/** Its group `limit` is the quota's for the first requested resource that `resource` matches. */
function overQuota(resource: string): RegExp {
  return new RegExp(
    String.raw`exceeded quota: .* requested: (?:\S*,)?(?<resource>${resource})=.* limited: (?:\S*,)?\k<resource>=(?<limit>\d+\w*)`,
  );
}

const WITHIN_THE_QUOTA = "to what is left of the quota's {limit}, raise the quota, or wait for other jobs to end.";

export const ADMISSION: Required<Pick<Rule, "sign" | "match" | "reason" | "remedy">>[] = [
  {
    sign: "A quota demands a CPU limit",
    match: /failed quota: .*must specify limits\.cpu for: .*spark-kubernetes-/,
    reason: "QuotaExceeded",
    remedy: "Set spec.{role}.coreLimit to at least {cores}: the quota demands a CPU limit of every container.",
  },
  {
    sign: "Over a quota of memory",
    match: overQuota(String.raw`(?:requests\.|limits\.)?memory`),
    reason: "QuotaExceeded",
    remedy: `Lower spec.{role}.memory with spec.{role}.memoryOverhead ${WITHIN_THE_QUOTA}`,
  },
  {
    sign: "Over a quota of CPU requests",
    match: overQuota(String.raw`(?:requests\.)?cpu`),
    reason: "QuotaExceeded",
    remedy: `Lower spec.{role}.coreRequest ${WITHIN_THE_QUOTA}`,
  },
  {
    sign: "Over a quota of CPU limits",
    match: overQuota(String.raw`limits\.cpu`),
    reason: "QuotaExceeded",
    remedy: `Lower spec.{role}.coreLimit ${WITHIN_THE_QUOTA}`,
  },
  {
    sign: "An unknown service account",
    match: /serviceaccount "(?<account>[\w.-]+)" not found/,
    reason: "MissingServiceAccount",
    remedy: "Create the service account {account}, or name another in spec.{role}.serviceAccount.",
  },
  {
    sign: "An unknown priority class",
    match: /no PriorityClass with name/,
    reason: "SubmissionRefused",
    remedy: "Set spec.{role}.priorityClassName to a PriorityClass that exists.",
  },
  {
    sign: "The pod's size is outside the namespace's LimitRange",
    match: /(maximum|minimum) (memory|cpu) usage per (Container|Pod)/,
    reason: "SubmissionRefused",
    remedy:
      "Bring spec.{role}.memory with spec.{role}.memoryOverhead, and spec.{role}.coreRequest and spec.{role}.coreLimit, within the namespace's LimitRange.",
  },
  {
    sign: "The pod violates the namespace's Pod Security level",
    match: /violates PodSecurity/,
    reason: "SubmissionRefused",
    remedy: "Set what the message names in spec.{role}.securityContext or spec.{role}.podSecurityContext.",
  },
  {
    sign: "The pod violates a security context constraint of OpenShift",
    match: /security context constraint/,
    reason: "SubmissionRefused",
    remedy:
      "OpenShift assigns the user and the groups: take runAsUser and fsGroup out of the manifest, or give the job's service account a security context constraint that allows what the message names.",
  },
];
