// What a default job would trip on, from the API server's answers to a dry run of its pods.
import type { V1ResourceQuota } from "@kubernetes/client-node";
import { refusalRemedy } from "../../diagnosis/submission.ts";
import { type Amounts, combine, parseQuantity, toQuantities } from "../../spark/scheduling/pod-requests.ts";
import { shorten } from "../../text/shorten.ts";
import type { TrialPod } from "./default-job.ts";
import type { Finding } from "../../input/problem.ts";
import { type CheckResult, listed, ok, problem, unknown, warning } from "./check-result.ts";
import type { Metadata } from "./model.ts";

export type Quota = V1ResourceQuota & { metadata: Metadata; spec: object };

export interface Admission {
  /** Those that were admitted are as the API server would store them, with a LimitRange's defaults. */
  pods: TrialPod[];
  refusal?: { role: "driver" | "executor"; message: string };
  /** Why there was no dry run. */
  untried?: string;
  /** Undefined where the user may not read it. */
  quotas: Quota[] | undefined;
  limitRanges: string[] | undefined;
  namespaceLabels: Record<string, string> | undefined;
}

const MAX_MESSAGE_LENGTH = 400;

/** In the order in which the API server asks them. It stops at the first that refuses. */
const STAGES = [
  ["Limit ranges", /(maximum|minimum) \S+ usage per |limit to request ratio|must be less than or equal to \S+ limit/],
  ["Pod Security", /violates PodSecurity/],
  ["Quotas", /(exceeded|failed|unknown for) quota/],
] as const;

const LIMITS_REMEDY =
  "Change the LimitRange, or bring each role's memory with its memoryOverhead, coreRequest and coreLimit within it.";

function amountsOf(quantities: Record<string, string> = {}, prefix = ""): Amounts {
  return Object.fromEntries(
    Object.entries(quantities).map(([name, each]) => [prefix + name, parseQuantity(each, name)]),
  );
}

/** By every name that a quota may give it. */
function needsOf(pods: TrialPod[]): Amounts {
  const objects = { pods: pods.length, services: 1, configmaps: 2, "sparkapplications.sparkoperator.k8s.io": 1 };
  return combine([
    ...Object.entries(objects).map(([name, count]) => ({ [name]: count, [`count/${name}`]: count })),
    ...pods
      .flatMap(({ spec }) => spec.containers)
      .flatMap(({ resources: { requests, limits } = {} }) => [
        amountsOf(requests),
        amountsOf(requests, "requests."),
        amountsOf(limits, "limits."),
      ]),
  ]);
}

function show(name: string, amount: number): string {
  const resource = name.replace(/^(requests|limits)\./, "");
  return toQuantities({ [resource]: amount })[resource] ?? "";
}

/** A dry run charges nothing, so each pod alone may fit where the two do not. Quotas with scopes are left to it. */
function checkQuotas(quotas: Quota[], pods: TrialPod[]): CheckResult {
  const needs = needsOf(pods);
  const rows = quotas
    .filter(({ spec }) => !spec.scopes && !spec.scopeSelector)
    .flatMap(({ metadata, spec, status }) =>
      Object.entries(amountsOf(spec.hard)).map(([name, hard]) => {
        const need = needs[name] ?? 0;
        const says = `a driver and one executor need ${show(name, need)} of ${name}, and the quota ${metadata.name}`;
        return { name, hard, need, says, left: hard - (amountsOf(status?.used)[name] ?? 0) };
      }),
    );
  const exceeds = (need: number, room: number): boolean => need > 0 && need - room > 1e-9;
  const never = rows.find(({ need, hard }) => exceeds(need, hard));
  if (never)
    return problem(
      `${never.says} allows ${show(never.name, never.hard)}`,
      "Raise the quota, or ask for less in each job.",
    );
  const notNow = rows.find(({ need, left }) => exceeds(need, left));
  if (notNow)
    return warning(
      `${notNow.says} has ${show(notNow.name, Math.max(notNow.left, 0))} left`,
      "A job waits until others end. Raise the quota to start it sooner.",
    );
  return ok(`a default job fits ${listed(quotas.map(({ metadata }) => metadata.name))}`);
}

function checkPassed(path: string, { pods, quotas, limitRanges, namespaceLabels }: Admission): CheckResult {
  if (path === "Quotas") return quotas ? checkQuotas(quotas, pods) : unknown("you may not list quotas");
  if (path === "Limit ranges") return ok(`a default job is within ${listed(limitRanges ?? ["them"])}`);
  const level = namespaceLabels?.["pod-security.kubernetes.io/enforce"];
  return ok(level ? `a default job meets the level ${level}` : "a default job is admitted");
}

function checkRefusal(path: string, { role, message }: NonNullable<Admission["refusal"]>): CheckResult {
  const cause = shorten(message.replace(/^pods? "[^"]*" is (forbidden|invalid): /i, ""), MAX_MESSAGE_LENGTH);
  const remedy = path === "Limit ranges" ? LIMITS_REMEDY : refusalRemedy(message, { role });
  return problem(
    `a default job's ${role} is refused: ${cause}`,
    remedy ?? "Ask whoever keeps this rule what jobs must set.",
  );
}

/** A quota that other jobs have filled refuses a pod as one that is too small does. */
function checkFullQuota({ refusal, quotas = [], pods }: Admission): CheckResult | undefined {
  const result = refusal?.message.includes("exceeded quota") ? checkQuotas(quotas, pods) : undefined;
  return result?.level === "warning" ? result : undefined;
}

export function checkAdmission(admission: Admission): Finding[] {
  const { refusal, untried } = admission;
  const failed = refusal ? STAGES.findIndex(([, pattern]) => pattern.test(refusal.message)) : STAGES.length;
  const isAbsent = { "Limit ranges": admission.limitRanges?.length === 0, Quotas: admission.quotas?.length === 0 };
  const findings = STAGES.map(([path], at): Finding => {
    if (refusal && at === failed) return { path, ...(checkFullQuota(admission) ?? checkRefusal(path, refusal)) };
    if (path !== "Pod Security" && isAbsent[path]) return { path, ...ok("none") };
    if (untried) return { path, ...unknown(untried) };
    return {
      path,
      ...(at < failed ? checkPassed(path, admission) : unknown("another rule refuses the job first")),
    };
  });
  return refusal && failed < 0 ? [...findings, { path: "Admission", ...checkRefusal("", refusal) }] : findings;
}
