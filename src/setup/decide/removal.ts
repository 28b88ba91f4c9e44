// What `firesteel uninstall` removes, and what it leaves.
import { counted } from "../../report/units.ts";
import { listed } from "./check-result.ts";
import { type Deployment, isInstalled, type Named } from "./model.ts";
import { COMPONENT_LABEL, CONTROLLER, REMOVAL } from "./names.ts";
import { isFiresteel, isOurs, nameOf, whyNotOurs } from "./operators.ts";
import type { Row } from "./plan.ts";
import { withoutSecrets } from "./record.ts";

export interface Present {
  /** Of Firesteel and of kubeflow/spark-operator. */
  operators: Deployment[];
  installed: Named[];
  /** The rights with which an operator cleans up as it is removed. One that was not running has left them. */
  forRemoval?: Named[];
  /** Applications, schedules and Connect servers. */
  jobs: { count: number; namespaces: string[] };
  /** The namespaces in which drivers run. */
  busy: string[];
  /** The annotation of the applications' CRD. */
  record?: string;
}

export interface Removal {
  deployment: Deployment | undefined;
  /** All that is to go besides it. */
  objects: Named[];
  /** False where another install of Firesteel goes on, and needs its finalizers. */
  releases: boolean;
  /** To replace one that holds secrets. */
  record: string | undefined;
  rows: Row[];
}

export function whyNotUninstall(operators: Deployment[], deletesJobs: boolean): string | undefined {
  const refusal = operators.some(isOurs) ? undefined : whyNotOurs(operators, "uninstall");
  // Also one that is scaled to 0, as for a trial of ours.
  const other = deletesJobs && operators.find((each) => !isOurs(each));
  if (refusal || !other) return refusal;
  return `The operator ${nameOf(other)} needs the CRDs, and the applications may be its own; leave --delete-applications out, or remove it first`;
}

export function isForRemoval({ metadata }: Named): boolean {
  return metadata.labels?.[COMPONENT_LABEL] === REMOVAL;
}

export function planRemoval(present: Present, deletesJobs: boolean): Removal {
  const { operators, installed, forRemoval = [], jobs, busy } = present;
  const deployment = operators.find(isOurs);
  const releases = !operators.some((each) => isFiresteel(each) && !isOurs(each));
  // With an account would go its annotations, such as a cloud identity.
  const inUse = deletesJobs ? [] : [...jobs.namespaces, ...busy];
  const isKept = ({ kind, metadata: { name, namespace = "" } }: Named): boolean =>
    inUse.includes(namespace) && /^(ServiceAccount|Role)/.test(kind) && !name.startsWith(CONTROLLER);
  const abandoned = releases ? forRemoval.filter(({ metadata }) => !isInstalled(metadata)) : [];
  const objects = [...installed.filter((object) => object.kind !== "Deployment" && !isKept(object)), ...abandoned];
  const cleaned = deletesJobs ? undefined : withoutSecrets(present.record);
  const all = `all applications, schedules and Connect servers: ${jobs.count}, in ${listed(jobs.namespaces, 8)}`;
  const rows: (Row | false)[] = [
    deployment !== undefined && ["Delete", `the operator, ${nameOf(deployment)}`],
    objects.length > 0 && [
      "Delete",
      `${counted(objects.length, "object")} of the install: accounts, roles and settings`,
    ],
    [deletesJobs ? "Delete" : "Keep", "the CRDs"],
    cleaned !== undefined && ["Delete", `the secrets among the jobs' defaults: ${listed(cleaned.keys, 8)}`],
    jobs.count > 0 &&
      (deletesJobs ? ["Delete", `${all}, with their pods and logs`] : ["Keep", `${all}, and their account`]),
    busy.length > 0 && !deletesJobs && releases && ["Keep", `the drivers that run in ${listed(busy)}, unsupervised`],
    releases && ["Release", "every pod and application from Firesteel's finalizers"],
  ];
  return { deployment, objects, releases, record: cleaned?.annotation, rows: rows.filter((row) => row !== false) };
}
