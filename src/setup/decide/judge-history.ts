// Whether jobs can write their event logs, and the history server can keep them.
import type { Pod } from "../../kube/model/objects.ts";
import { conditionOf, containersOf } from "../../kube/model/pod-state.ts";
import { fieldsOf, parseJson } from "../../text/json.ts";
import { shorten } from "../../text/shorten.ts";
import { type Judgement, ok, problem, unknown, warning } from "./finding.ts";
import { joinNeeds, judgeLack, type Lack, type Need, worstOf } from "./judge-needs.ts";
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

function judgeUnready(pod: Pod): Judgement {
  const { name, namespace } = pod.metadata;
  const exits = containersOf(pod).flatMap(({ state, lastState }) => state?.terminated ?? lastState?.terminated ?? []);
  const [, cause, cure] = UNWRITABLE.exec(exits.map(({ message }) => message).join("\n")) ?? [];
  if (cause && cure)
    return problem(
      `the server ${namespace}/${name} ${shorten(cause, MAX_CAUSE_LENGTH)}`,
      shorten(cure, MAX_CAUSE_LENGTH),
    );
  const look = `Look at its pod: kubectl -n ${namespace} describe pod ${name}`;
  return exits.length > 0
    ? problem(`the server ${namespace}/${name} exits with ${exits[0]?.exitCode}`, look)
    : warning(`the server ${namespace}/${name} is not ready`, look);
}

function judgeServer({ server, pods }: HistoryFacts): Judgement {
  if (pods === undefined) return unknown(`the pods of the server at ${server} cannot be seen from here`);
  if (pods.some((pod) => conditionOf(pod, "Ready")?.status === "True")) return ok(`the server at ${server} is ready`);
  const [pod] = pods;
  return pod ? judgeUnready(pod) : warning(`the server at ${server} has no pod`, "Check the chart's history values.");
}

export function judgeHistory(facts: HistoryFacts, namespace: string): Judgement {
  const cure = ({ kind }: Need): string =>
    `Create it there, as the chart's history.${kind.toLowerCase()} needs it in each namespace that runs jobs.`;
  const [ofServer, lacks] = [
    judgeServer(facts),
    facts.lacks.map((lack) => judgeLack(lack, namespace, cure(lack.need))),
  ];
  return lacks.find(({ verdict }) => verdict === "problem") ?? worstOf([ofServer, ...lacks]) ?? ofServer;
}
