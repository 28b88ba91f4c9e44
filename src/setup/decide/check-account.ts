// Whether the jobs' account may do what a driver does.
import type { V1ResourceAttributes } from "@kubernetes/client-node";
import type { With } from "../../kube/model/objects.ts";
import { type CheckResult, listed, ok, problem, unknown, warning } from "./check-result.ts";
import { type Deployment, isInstalled } from "./model.ts";
import { JOB_ACCOUNT } from "./names.ts";
import { changeOf } from "./operators.ts";

export type Right = With<Pick<V1ResourceAttributes, "group" | "resource" | "verb">, "resource" | "verb">;

function rights(resource: string, ...verbs: string[]): Right[] {
  return verbs.map((verb) => ({ resource, verb }));
}

/** Without these a driver gets no executor. */
const TO_START = [...rights("pods", "create", "get", "list", "watch"), ...rights("configmaps", "create")];

export const DRIVER_RIGHTS: Right[] = [
  ...TO_START,
  ...rights("pods", "patch", "delete", "deletecollection"),
  ...["configmaps", "services"].flatMap((resource) => rights(resource, "deletecollection")),
  ...rights("persistentvolumeclaims", "list", "create", "deletecollection"),
];

export const OPERATOR_RIGHTS: Right[] = [
  { group: "sparkoperator.k8s.io", resource: "sparkapplications", verb: "watch" },
  ...rights("pods", "watch", "create"),
];

export interface Account {
  name: string;
  /** Whether jobs that name none get it; undefined where that is unknown or beside the point. */
  isDefault: boolean | undefined;
  /** Neither the user nor a visible operator has named it. */
  isGuessed: boolean;
  /** Undefined if the user may not read it. */
  exists: boolean | undefined;
  lacks: Right[] | undefined;
}

export function describeRights(all: Right[]): string[] {
  const resources = [...new Set(all.map(({ resource }) => resource))];
  const verbsOn = (name: string): string[] => all.filter(({ resource }) => resource === name).map(({ verb }) => verb);
  return resources.map((name) => `${verbsOn(name).join("/")} ${name}`);
}

/** The accounts that jobs are likely to name, where the operator gives none. */
export function likelyAccount(accounts: { name: string; isFromChart: boolean }[]): string {
  const usual = ["spark-operator-spark", "spark"].filter((name) => accounts.some((each) => each.name === name));
  return accounts.find(({ isFromChart }) => isFromChart)?.name ?? usual[0] ?? "default";
}

function grantRemedy(name: string, namespace: string, lacks: Right[], first = ""): string {
  const join = (part: keyof Right): string => [...new Set(lacks.map((right) => right[part]))].join(",");
  const [kubectl, role] = [`kubectl -n ${namespace} create`, `${name}-as-driver`];
  return `Run: ${first}${kubectl} role ${role} --verb=${join("verb")} --resource=${join("resource")} && ${kubectl} rolebinding ${role} --role=${role} --serviceaccount=${namespace}:${name}`;
}

function createRemedy(namespace: string, operator: Deployment | undefined): string {
  const install = `--job-namespace ${namespace}`;
  if (!operator) return `This makes an account that will do: firesteel install ${install}`;
  const byHand = `copy the jobs' ServiceAccount, Role and RoleBinding into ${namespace}`;
  return changeOf(operator, { install, helm: `add ${namespace} to spark.serviceAccount.extraNamespaces`, byHand });
}

export function checkAccount(account: Account, namespace: string, operator: Deployment | undefined): CheckResult {
  const { name, isDefault, isGuessed, exists, lacks } = account;
  if (exists === false) {
    const byHand = grantRemedy(
      name,
      namespace,
      DRIVER_RIGHTS,
      `kubectl -n ${namespace} create serviceaccount ${name} && `,
    );
    return problem(`${namespace} has no account ${name}`, isDefault ? createRemedy(namespace, operator) : byHand);
  }
  if (!lacks) return unknown(`you may neither review nor impersonate ${name}`);
  const missing = `the account ${name} may not ${lacks.length === DRIVER_RIGHTS.length ? "manage pods" : listed(describeRights(lacks))}`;
  const isMadeByUs = isDefault && operator && isInstalled(operator.metadata) && name === JOB_ACCOUNT;
  const remedy =
    name === "default" || isMadeByUs ? createRemedy(namespace, operator) : grantRemedy(name, namespace, lacks);
  if (lacks.some((right) => TO_START.includes(right)))
    return problem(`${missing}, so drivers get no executors`, remedy);
  if (lacks.length > 0) return warning(`${missing}, which drivers do to clean up and to make claims`, remedy);
  if (isGuessed)
    return ok(`${name} may do what a driver does; a job may have to name it, as no operator shows its default`);
  if (isDefault !== false || !operator)
    return ok(`${name} may do what a driver does${isDefault ? ", and jobs that name none get it" : ""}`);
  const ways = {
    install: "--default-account",
    helm: "set spark.serviceAccount.default=true",
    byHand: `add --default-service-account=${name}`,
  };
  return warning(
    `${name} may do what a driver does, but a job gets it only by naming it`,
    `Set spec.driver.serviceAccount, or make it the default. ${changeOf(operator, ways)}`,
  );
}
