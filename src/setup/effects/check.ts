// Gathers what `firesteel check` checks, with whatever rights the user has.
import { LABEL } from "../../api/names.ts";
import { APPLICATION, CONNECT, SCHEDULE } from "../../api/resources.ts";
import { NETWORK_POLICY } from "../../exposure/decide/network-policy.ts";
import type { KubeClient } from "../../kube/client.ts";
import { hasStatus, SetupError, unless } from "../../kube/errors.ts";
import { listWhere } from "../../kube/list.ts";
import { pathOf, resourcePath } from "../../kube/model/paths.ts";
import { isOpenShift } from "../../kube/openshift.ts";
import { K8S } from "../../spark/conf/conf.ts";
import { type PropertiesFile, readPropertiesFile } from "../../spark/conf/properties-files.ts";
import { fieldsOf, valueAt } from "../../text/json.ts";
import type { Finding } from "../../input/problem.ts";
import { type Account, DRIVER_RIGHTS, checkAccount, likelyAccount } from "../decide/check-account.ts";
import { checkAdmission } from "../decide/check-admission.ts";
import { hasOurApplications, checkCrds, checkVersion, type Served } from "../decide/check-cluster.ts";
import { checkNetwork } from "../decide/check-network.ts";
import { installRemedy, checkOperator, checkOperatorVersion } from "../decide/check-operator.ts";
import type { Deployment, Named } from "../decide/model.ts";
import { NAME_LABEL } from "../decide/names.ts";
import { flagOf, isFiresteel, isRunningKubeflow } from "../decide/operators.ts";
import { checkRivals } from "../decide/rivals.ts";
import { gatherHistory } from "./gather-history.ts";
import { gatherDefaults, gatherScheduler, gatherUnseenDefaults } from "./gather-needs.ts";
import { findOperator } from "./find-operator.ts";
import { kubernetesVersion, listOperators, listWebhooks, propertiesOf } from "./lookup.ts";
import { lackingRights } from "./rights.ts";
import { tryDefaultJob } from "./try-job.ts";

export interface Question {
  namespace: string;
  /** This program's. */
  version: string;
  serviceAccount?: string;
  image?: string;
}

/** From the OpenAPI documents, which every user may read, unlike the CRDs themselves. */
async function servedSchemas(client: KubeClient): Promise<Served> {
  const resources = [APPLICATION, SCHEDULE, CONNECT];
  const read = async (version: string): Promise<[string, unknown]> => [
    version,
    await client.find(`/openapi/v3/apis/${version}`),
  ];
  const versions = new Set(resources.map(({ apiVersion }) => apiVersion));
  const documents = new Map(await Promise.all(Array.from(versions, read)));
  return resources.map((resource) => {
    const schemas = fieldsOf(valueAt(documents.get(resource.apiVersion), "components.schemas"));
    return [resource, Object.entries(schemas).find(([name]) => name.endsWith(`.${resource.kind}`))?.[1]];
  });
}

async function labelsOf(client: KubeClient, namespace: string): Promise<Record<string, string> | undefined> {
  try {
    return (await client.get<Named>(pathOf("v1", "namespaces", undefined, namespace))).metadata.labels;
  } catch (error) {
    if (hasStatus(error, 403)) return undefined;
    throw hasStatus(error, 404) ? new SetupError(`There is no namespace ${namespace} at ${client.server}`) : error;
  }
}

async function findAccount(
  client: KubeClient,
  { namespace, serviceAccount }: Question,
  operator: Deployment | undefined,
  defaults: PropertiesFile,
): Promise<Account> {
  const present = await unless([403], listWhere<Named>(client, pathOf("v1", "serviceaccounts", namespace)));
  const accounts = present?.map(({ metadata }) => ({
    name: metadata.name,
    isFromChart: metadata.labels?.[NAME_LABEL] === "firesteel" && !/-controller(-removal)?$/.test(metadata.name),
  }));
  const given =
    defaults.lines.findLast(({ key }) => key === `${K8S}.authenticate.driver.serviceAccountName`)?.value ??
    (operator && flagOf(operator, "--default-service-account"));
  const name = serviceAccount ?? given ?? likelyAccount(accounts ?? []);
  return {
    name,
    isDefault: operator && !serviceAccount ? name === (given ?? "default") : undefined,
    isGuessed: !operator && !serviceAccount,
    exists: accounts?.some((each) => each.name === name),
    lacks: await lackingRights(client, { namespace, name }, namespace, DRIVER_RIGHTS),
  };
}

async function guardedServers(client: KubeClient, namespace: string): Promise<string[] | undefined> {
  const policies = await unless([403], listWhere<Named>(client, resourcePath(NETWORK_POLICY, namespace)));
  return policies?.flatMap(({ metadata }) => metadata.labels?.[LABEL.exposes] ?? []);
}

export async function checkCluster(client: KubeClient, question: Question): Promise<Finding[]> {
  const { namespace, version, image } = question;
  const [kubernetes, labels, served, deployments, webhooks, openShift] = await Promise.all([
    kubernetesVersion(client),
    labelsOf(client, namespace),
    servedSchemas(client),
    unless([403], listOperators(client)),
    unless([403], listWebhooks(client)),
    isOpenShift(client),
  ]);
  const mayProbe = hasOurApplications(served) && !deployments?.some(isRunningKubeflow);
  const operators = await findOperator(client, deployments?.filter(isFiresteel), namespace, mayProbe);
  const operator = operators.serving[0] ?? operators.all?.[0];
  const text = operator && (await unless([403], propertiesOf(client, operator)));
  const defaults = readPropertiesFile(Buffer.from(text ?? ""), "the operator's default properties");
  const account = await findAccount(client, question, operator, defaults);
  const said = operator && flagOf(operator, "--openshift");
  const setting = {
    namespace,
    image,
    defaultImage: operator && flagOf(operator, "--default-image"),
    // A missing account has its own line, and would hide the other rules.
    account: account.exists === false ? "default" : account.name,
    defaults: [defaults],
    isOpenShift: said ? said === "true" : openShift,
  };
  const isUnseen = operator ? text === undefined : deployments === undefined || operators.hasAnswered === true;
  return [
    { path: "Kubernetes", ...checkVersion(kubernetes) },
    { path: "CRDs", ...checkCrds(served, installRemedy(operator)) },
    { path: "Operator", ...checkOperator(operators, namespace) },
    { path: "Version", ...checkOperatorVersion(operator, version) },
    { path: "Other operators", ...checkRivals(deployments, webhooks, namespace) },
    { path: "Job account", ...checkAccount(account, namespace, operator) },
    ...(await gatherHistory(client, operator, namespace)),
    ...(isUnseen ? await gatherUnseenDefaults(client, namespace) : await gatherDefaults(client, setting)),
    ...(await gatherScheduler(client, operator)),
    ...checkAdmission(await tryDefaultJob(client, setting, labels)),
    { path: "Network", ...checkNetwork(await guardedServers(client, namespace)) },
  ];
}
