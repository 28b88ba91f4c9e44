// Whether an operator serves a namespace, and of which version.
import { type CheckResult, listed, ok, problem, unknown, warning } from "./check-result.ts";
import type { Deployment } from "./model.ts";
import { NAME_LABEL } from "./names.ts";
import { changeOf, nameOf, servesByName, versionOf } from "./operators.ts";
import { isOlder } from "./versions.ts";

export interface Operators {
  /** Every Deployment of Firesteel; undefined if the user may not list them. */
  all: Deployment[] | undefined;
  /** Those of them that are set to serve the namespace. */
  serving: Deployment[];
  /** What the first of those may not do there. */
  lacks: string[];
  /** What keeps its latest pods from being ready. */
  obstacle?: string;
  /** Whether something answered a suspended application; undefined if none was made. */
  hasAnswered?: boolean;
}

export function installRemedy(operator: Deployment | undefined): string {
  return operator
    ? changeOf(operator, { install: "", helm: "upgrade the chart", byHand: "apply those of this version" })
    : "Run: firesteel install";
}

function checkUnseen({ all, hasAnswered }: Operators, namespace: string): CheckResult {
  if (hasAnswered) return ok(`one serves ${namespace}: it answered a suspended application`);
  const [other] = all ?? [];
  if (other) {
    const selector = servesByName(other, namespace);
    const add = changeOf(other, {
      install: "",
      helm: `add ${namespace} to spark.jobNamespaces`,
      byHand: `add ${namespace} to --namespaces`,
    });
    const label = typeof selector === "string" ? `Give the namespace labels that match ${selector}.` : undefined;
    return problem(`${nameOf(other)} does not serve ${namespace}`, label ?? add);
  }
  if (all) return problem("none is installed", installRemedy(undefined));
  return hasAnswered === false
    ? problem(`none answered a suspended application in ${namespace}`, `Ask for Firesteel to serve ${namespace}.`)
    : unknown(`you may not list Deployments, and no application could be tried in ${namespace}`);
}

export function checkOperator(operators: Operators, namespace: string): CheckResult {
  const [operator, ...others] = operators.serving;
  if (!operator) return checkUnseen(operators, namespace);
  const [name, { metadata, spec, status }] = [nameOf(operator), operator];
  const kubectl = `kubectl -n ${metadata.namespace}`;
  const inspect = `Look at its pods: ${kubectl} describe pods -l ${NAME_LABEL}=firesteel`;
  if (others.some((other) => other.spec.replicas !== 0))
    return problem(`${listed(operators.serving.map(nameOf))} all serve ${namespace}`, "Leave it to one of them.");
  if (spec.replicas === 0)
    return problem(`${name} is scaled to 0`, `Run: ${kubectl} scale deployment ${metadata.name} --replicas=1`);
  if (operators.lacks.length > 0)
    return problem(`${name} may not ${listed(operators.lacks)} in ${namespace}`, installRemedy(operator));
  if (!status?.availableReplicas)
    return problem(
      `${name} has no replica that is ready${operators.obstacle ? `, as ${operators.obstacle}` : ""}`,
      inspect,
    );
  if (operators.obstacle)
    return warning(`${name} serves ${namespace}, but not with its latest pods, as ${operators.obstacle}`, inspect);
  return ok(`${name} serves ${namespace}, with ${status.availableReplicas} of ${spec.replicas} replicas ready`);
}

export function checkOperatorVersion(operator: Deployment | undefined, own: string): CheckResult {
  const version = operator && versionOf(operator);
  if (!version) return unknown(`this command is ${own}; no operator's Deployment tells its version`);
  if (version === own) return ok(`the operator and this command are both ${own}`);
  const says = `the operator is ${version}, and this command is ${own}`;
  return warning(says, isOlder(own, version) ? `Install version ${version} of this command.` : installRemedy(operator));
}
