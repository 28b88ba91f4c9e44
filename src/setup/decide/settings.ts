// What an install is to be: the flags, over what it was, over the defaults.
import { counted } from "../../report/units.ts";
import { K8S } from "../../spark/conf/conf.ts";
import { secretKeysIn, whyNotDefaults } from "../../text/secret-property.ts";
import { listed } from "./check-result.ts";
import type { Deployment } from "./model.ts";
import { JOB_ACCOUNT, NODE_IMAGE, SPARK_IMAGE } from "./names.ts";
import { isKubeflow, nameOf, versionOf, whyNotOurs } from "./operators.ts";
import type { InstallRecord } from "./record.ts";
import { type WebhookConfiguration, whyNotBesideKubeflow } from "./rivals.ts";
import { isOlder, OLDEST_KUBERNETES } from "./versions.ts";

export interface Settings extends InstallRecord {
  namespace: string;
  image: string;
  /** The image has Node.js alone, and the program travels in ConfigMaps. */
  carriesProgram: boolean;
  isOpenShift: boolean;
}

export interface Choices {
  /** This program's. */
  version: string;
  /** The context's, where `firesteel submit` will send jobs. */
  ownNamespace: string;
  namespace?: string;
  image?: string;
  nodeImage?: string;
  sparkImage?: string;
  jobAccount?: string;
  jobNamespace?: string[];
  defaultAccount?: boolean;
  /** An empty value removes. */
  conf?: [string, string][];
}

/** What the cluster has before the install. */
export interface Before {
  kubernetesVersion?: string;
  /** Of Firesteel and of kubeflow/spark-operator. */
  operators?: Deployment[];
  webhooks?: WebhookConfiguration[];
  /** The operator that an earlier `firesteel install` made. */
  deployment?: Deployment;
  record?: InstallRecord;
  /** Applications, schedules and Connect servers. */
  hasJobs?: boolean;
  /** Those of them that no operator has answered, as namespace/name. */
  unanswered?: string[];
  /** The present time, if the CRDs are another operator's. */
  takenOverAt?: string;
  /** Allocatable, by node. */
  cores?: number[];
  isOpenShift?: boolean;
}

// Kubernetes' own pods take about one core, and a default job two.
const CORES_FOR_A_JOB = 3.5;
const SMALL_REQUEST = "250m";

/** Jobs that another operator ran may count on its defaults, such as the account `default`. */
function isInUse({ hasJobs = false, operators = [] }: Before): boolean {
  return hasJobs || operators.some(isKubeflow);
}

/** More nodes than one may come from an autoscaler, which must see the true requests. */
function smallerRequests(before: Before): Record<string, string> | undefined {
  const [only = Infinity, ...others] = before.cores ?? [];
  if (before.record || isInUse(before) || others.length > 0 || only >= CORES_FOR_A_JOB) return undefined;
  return Object.fromEntries(["driver", "executor"].map((role) => [`${K8S}.${role}.request.cores`, SMALL_REQUEST]));
}

function chooseImage(
  { image, nodeImage }: Choices,
  { deployment }: Before,
): Pick<Settings, "image" | "carriesProgram"> {
  if (image ?? nodeImage) return { image: image ?? nodeImage ?? "", carriesProgram: !image };
  const pod = deployment?.spec.template.spec;
  return { image: pod?.containers[0]?.image ?? NODE_IMAGE, carriesProgram: !pod || pod.initContainers !== undefined };
}

export function chooseSettings(choices: Choices, before: Before): Settings {
  const { account, sparkImage = SPARK_IMAGE, properties = smallerRequests(before) } = before.record ?? {};
  const asked = choices.jobNamespace ?? (account ? [] : [choices.ownNamespace]);
  const merged = new Map([...Object.entries(properties ?? {}), ...(choices.conf ?? [])]);
  return {
    version: choices.version,
    namespace: choices.namespace ?? before.deployment?.metadata.namespace ?? "firesteel",
    ...chooseImage(choices, before),
    sparkImage: choices.sparkImage ?? sparkImage,
    account: {
      name: choices.jobAccount ?? account?.name ?? JOB_ACCOUNT,
      isDefault: choices.defaultAccount ?? account?.isDefault ?? !isInUse(before),
      namespaces: [...new Set([...(account?.namespaces ?? []), ...asked])],
    },
    properties: Object.fromEntries([...merged].filter(([, value]) => value !== "")),
    takenOverAt: before.takenOverAt ?? before.record?.takenOverAt,
    isOpenShift: before.isOpenShift ?? false,
  };
}

/** What the plan alone would not tell. */
export function explainSettings(choices: Choices, before: Before): string[] {
  const { cores = [], unanswered = [], record, takenOverAt } = before;
  const unless = takenOverAt ? ", unless the old one ignored them" : "";
  return [
    smallerRequests(before) &&
      `The only node has ${counted(cores[0] ?? 0, "core")}, too few for a job that asks for a core a pod. So pods ask for ${SMALL_REQUEST} unless a job sets coreRequest.`,
    !record &&
      isInUse(before) &&
      choices.defaultAccount === undefined &&
      "Spark has run here before, so jobs that name no account keep `default`. --default-account changes that.",
    unanswered.length > 0 && `No operator has started these yet, and this one will${unless}: ${listed(unanswered, 8)}`,
  ].filter((note) => typeof note === "string");
}

function whyNotProperties({ conf = [] }: Choices, { properties }: Settings): string | undefined {
  const why = whyNotDefaults(Object.entries(properties));
  const stored = secretKeysIn(Object.entries(properties)).filter((key) => !conf.some(([given]) => given === key));
  const flags = stored.map((key) => `--conf ${key}=`).join(" ");
  return flags
    ? `${why}\nAn earlier install stored it. When the jobs have it otherwise, remove it: firesteel install ${flags}`
    : why;
}

export function whyNotInstall(choices: Choices, before: Before): string | undefined {
  const { kubernetesVersion = "", operators = [], webhooks = [], deployment, record } = before;
  if (isOlder(kubernetesVersion, OLDEST_KUBERNETES))
    return `Firesteel needs Kubernetes ${OLDEST_KUBERNETES} or later, and this cluster is ${kubernetesVersion}`;
  const rival = whyNotOurs(operators, "upgrade") ?? whyNotBesideKubeflow(operators, webhooks);
  if (rival) return rival;
  const settings = chooseSettings(choices, before);
  const { version, namespace, account, image, carriesProgram } = settings;
  const leak = whyNotProperties(choices, settings);
  if (leak) return leak;
  if (account.namespaces.includes(namespace))
    return `Jobs in the operator's own namespace, ${namespace}, could take its rights; -n is the operator's, and --job-namespace the jobs'`;
  if (record && isOlder(version, record.version))
    return `The CRDs here are of Firesteel ${record.version}, and this ${version} would drop their newer fields; use the newer command`;
  if (!deployment) return undefined;
  if (namespace !== deployment.metadata.namespace)
    return `Firesteel is installed already, as ${nameOf(deployment)}; to move it, first run: firesteel uninstall`;
  const running = versionOf(deployment) ?? version;
  return running !== version && !carriesProgram && !choices.image
    ? `The operator runs ${running} from the image ${image}; give --image with one of ${version}, or --node-image ${NODE_IMAGE}`
    : undefined;
}
