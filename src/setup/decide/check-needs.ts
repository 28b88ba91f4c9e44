// Whether a namespace has the claims, Secrets and ConfigMaps that the operator puts into every job.
import type { Application } from "../../api/application.ts";
import type { Reference } from "../../kube/model/references.ts";
import { shorten } from "../../text/shorten.ts";
import { type CheckResult, listed, ok, problem, unknown, warning } from "./check-result.ts";

export type Need = Pick<Reference, "kind" | "name" | "keys" | "isOptional">;

export interface Lack {
  need: Need;
  /** "unseen" where the user may not read it. */
  state: "missing" | "incomplete" | "unusable" | "unbound" | "unseen";
  /** Those that it lacks. */
  keys?: string[];
}

const MAX_MESSAGE_LENGTH = 300;
const WAITS_FOR_AN_OBJECT = /^(Missing(Secret|ConfigMap|Claim|ServiceAccount)|SchedulerMissing|EventLogUnwritable)$/;

/** One for each object, with the keys of all its mentions. */
export function joinNeeds(needs: Need[]): Need[] {
  const joined = new Map<string, Need>();
  for (const { kind, name, keys, isOptional } of needs) {
    const earlier = joined.get(`${kind} ${name}`);
    const all = [...new Set([...(earlier?.keys ?? []), ...keys])];
    joined.set(`${kind} ${name}`, { kind, name, keys: all, isOptional: isOptional && (earlier?.isOptional ?? true) });
  }
  return [...joined.values()];
}

/** `remedy` is for an object that is missing. */
export function checkLack({ need, state, keys = [] }: Lack, namespace: string, remedy: string): CheckResult {
  const it = `the ${need.kind} ${need.name}`;
  const inspect = `See why: kubectl -n ${namespace} describe pvc ${need.name}`;
  if (state === "unseen") return unknown(`you may not read ${it}, which every job in ${namespace} needs`);
  if (state === "unbound") return warning(`${it} is not bound, and jobs wait until it is`, inspect);
  if (state === "unusable")
    return problem(`${it} has lost its volume or is being deleted, so jobs wait for it`, inspect);
  if (state === "incomplete")
    return problem(`${it} lacks the key ${listed(keys)}, so jobs wait for it`, `Add that key to it in ${namespace}.`);
  return need.isOptional
    ? warning(`${namespace} lacks ${it}, so a private image cannot be pulled`, remedy)
    : problem(`${namespace} lacks ${it}, so its jobs wait for it`, remedy);
}

export function worstOf(results: CheckResult[]): CheckResult | undefined {
  const order: CheckResult["level"][] = ["error", "warning", "unknown", "ok"];
  return results.toSorted((a, b) => order.indexOf(a.level) - order.indexOf(b.level))[0];
}

export function checkDefaults(needs: Need[], lacks: Lack[], namespace: string): CheckResult {
  const remedy = "Create it there, as the operator's default properties name it for every job.";
  const names = listed(needs.map(({ kind, name }) => `the ${kind} ${name}`));
  return (
    worstOf(lacks.map((lack) => checkLack(lack, namespace, remedy))) ??
    ok(`${namespace} has ${names}, which the default properties name`)
  );
}

export function waitsForAnObject({ status }: Application): boolean {
  return status?.applicationState?.state === "SUBMITTED" && WAITS_FOR_AN_OBJECT.test(status.diagnosis?.reason ?? "");
}

/** Where the operator's settings are out of sight, the jobs that wait show what they ask for. */
export function checkUnseenDefaults(waiting: Application[]): CheckResult {
  const forHistory = waiting.find(({ status }) => status?.diagnosis?.reason === "EventLogUnwritable");
  const app = forHistory ?? waiting[0];
  if (app?.status?.diagnosis === undefined)
    return unknown(
      "the operator's settings cannot be seen, so a claim or Secret that it gives every job is not checked",
    );
  const { message, remedy = "Create what it waits for." } = app.status.diagnosis;
  const says = `the job ${app.metadata.name} waits: ${shorten(message, MAX_MESSAGE_LENGTH)}`;
  // Any other object may be that job's own.
  return forHistory ? problem(says, remedy) : warning(says, remedy);
}

export function checkScheduler(scheduler: string, groups: string, isServed: boolean): CheckResult {
  return isServed
    ? ok(`jobs go to ${scheduler}, and the cluster knows its PodGroups`)
    : problem(
        `jobs go to ${scheduler} by default, and wait, as the cluster has no PodGroups of ${groups}`,
        "Install that scheduler, or clear the chart's controller.batchScheduler.default.",
      );
}
