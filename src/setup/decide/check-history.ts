// Whether jobs can write their event logs, and the history server can keep them.
import type { Pod } from "../../kube/model/objects.ts";
import { conditionOf, containersOf } from "../../kube/model/pod-state.ts";
import { fieldsOf, parseJson } from "../../text/json.ts";
import { shorten } from "../../text/shorten.ts";
import { type CheckResult, ok, problem, unknown, warning } from "./check-result.ts";
import { joinNeeds, checkLack, type Lack, type Need, worstOf } from "./check-needs.ts";
import type { Deployment } from "./model.ts";
import { flagOf } from "./operators.ts";

/** As the chart's server says it, before it exits. */
const UNWRITABLE = /^The history server (cannot write to its claim: .*)\. Cure: (.*)$/m;
const MAX_CAUSE_LENGTH = 400;

export interface HistoryFacts {
  server: string;
  /** Undefined for a server outside the cluster, or if the user may not list them. */
  pods: Pod[] | undefined;
  lacks: Lack[];
}

/** What each namespace that runs jobs must have. */
export function historyNeedsOf(operator: Deployment): Need[] {
  const conf = fieldsOf(parseJson(flagOf(operator, "--event-log-conf") ?? "{}"));
  const needs = Object.entries(conf).flatMap(([key, value]): Need[] => {
    const [name = "", ...keys] = String(value).split(":");
    if (key.endsWith(".claimName")) return [{ kind: "claim", name, keys, isOptional: false }];
    return key.includes(".secretKeyRef.") ? [{ kind: "Secret", name, keys, isOptional: false }] : [];
  });
  return joinNeeds(needs);
}

function checkUnready(pod: Pod): CheckResult {
  const { name, namespace } = pod.metadata;
  const exits = containersOf(pod).flatMap(({ state, lastState }) => state?.terminated ?? lastState?.terminated ?? []);
  const [, cause, remedy] = UNWRITABLE.exec(exits.map(({ message }) => message).join("\n")) ?? [];
  if (cause && remedy)
    return problem(
      `the server ${namespace}/${name} ${shorten(cause, MAX_CAUSE_LENGTH)}`,
      shorten(remedy, MAX_CAUSE_LENGTH),
    );
  const inspect = `Look at its pod: kubectl -n ${namespace} describe pod ${name}`;
  return exits.length > 0
    ? problem(`the server ${namespace}/${name} exits with ${exits[0]?.exitCode}`, inspect)
    : warning(`the server ${namespace}/${name} is not ready`, inspect);
}

function checkServer({ server, pods }: HistoryFacts): CheckResult {
  if (pods === undefined) return unknown(`the pods of the server at ${server} cannot be seen from here`);
  if (pods.some((pod) => conditionOf(pod, "Ready")?.status === "True")) return ok(`the server at ${server} is ready`);
  const [pod] = pods;
  return pod ? checkUnready(pod) : warning(`the server at ${server} has no pod`, "Check the chart's history values.");
}

export function checkHistory(facts: HistoryFacts, namespace: string): CheckResult {
  const remedy = ({ kind }: Need): string =>
    `Create it there, as the chart's history.${kind.toLowerCase()} needs it in each namespace that runs jobs.`;
  const [ofServer, lacks] = [
    checkServer(facts),
    facts.lacks.map((lack) => checkLack(lack, namespace, remedy(lack.need))),
  ];
  return lacks.find(({ level }) => level === "error") ?? worstOf([ofServer, ...lacks]) ?? ofServer;
}
