// kubeflow/spark-operator, and what it leaves behind.
import { GROUP } from "../../api/names.ts";
import { type CheckResult, listed, ok, problem, unknown, warning } from "./check-result.ts";
import type { Deployment, Named } from "./model.ts";
import { isRunningKubeflow, nameOf, servesByName, stopCommand } from "./operators.ts";

export interface WebhookConfiguration extends Named {
  webhooks?: { name: string }[];
}

/** Kueue's and the policy engines' webhooks have other names. */
function commandsToClear(deployments: Deployment[], configurations: WebhookConfiguration[]): string[] {
  const left = configurations
    .filter(({ webhooks }) => webhooks?.some(({ name }) => name.endsWith(`.${GROUP}`)))
    .map(({ kind, metadata }) => `${kind.toLowerCase()}/${metadata.name}`);
  const stops = deployments.filter(isRunningKubeflow).map(stopCommand);
  return left.length > 0 ? [...stops, `kubectl delete ${left.join(" ")}`] : stops;
}

const WEBHOOKS = "kubeflow/spark-operator has left webhooks, which would refuse or change jobs";

export function whyNotBesideKubeflow(
  deployments: Deployment[],
  configurations: WebhookConfiguration[],
): string | undefined {
  const commands = commandsToClear(deployments, configurations).map((command) => `\n  ${command}`);
  if (commands.length === 0) return undefined;
  const why = deployments.some(isRunningKubeflow)
    ? "kubeflow/spark-operator is running here, and both would start each job. Stop it first; its jobs go on, and Firesteel adopts them"
    : `${WEBHOOKS}. Remove them first`;
  return `${why}:${commands.join("")}`;
}

/** Undefined is what the user may not list. */
export function checkRivals(
  deployments: Deployment[] | undefined,
  configurations: WebhookConfiguration[] | undefined,
  namespace: string,
): CheckResult {
  const running = deployments?.filter(isRunningKubeflow) ?? [];
  const runs = `kubeflow/spark-operator runs as ${listed(running.map(nameOf))}`;
  const commands = commandsToClear(running, configurations ?? []);
  const remedy = `Run: ${commands.join(" && ")}`;
  if (running.some((each) => servesByName(each, namespace)))
    return problem(`${runs}, and would start jobs too`, remedy);
  if (running.length > 0)
    return warning(
      `${runs}, for other namespaces`,
      "Keep Firesteel out of those. Let only its chart upgrade the CRDs, with crds.defaultStatus=false, or that operator starts no new job.",
    );
  if (commands.length > 0) return problem(WEBHOOKS, remedy);
  return deployments && configurations
    ? ok("none is running, and none has left a webhook")
    : unknown(`you may not list ${configurations ? "Deployments" : "webhook configurations"}`);
}
