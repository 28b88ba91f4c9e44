// Spark passes over a property that it does not have. Under spark.kubernetes., all that it has are known.
import { findSpelling } from "../../input/hints.ts";
import { type Problem, quote } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import { FIELDS } from "../conf/fields.ts";
import { isStockImage } from "../model/images.ts";
import { isSparkAtLeast, type Job } from "../model/job.ts";
import { imageOf } from "../model/pod-draft.ts";
import table from "./kubernetes-properties.json" with { type: "json" };

const LOGIN_FILES = ["oauthToken", "oauthTokenFile", "caCertFile", "clientKeyFile", "clientCertFile"];
/** Spark joins these from two parts. */
const LOGINS = [
  ...["", "driver.", "driver.mounted.", "submission."].flatMap((whose) => LOGIN_FILES.map((file) => whose + file)),
  ...["driver.serviceAccountName", "executor.serviceAccountName"],
].map((name) => `authenticate.${name}`);

const CONSTANTS = [...table.ofSpark3, ...table.addedInSpark4].filter((name) => !name.startsWith("authenticate"));
const PREFIXES = CONSTANTS.filter((name) => name.endsWith("."));
const NAMES = [...CONSTANTS.filter((name) => !name.endsWith(".")), ...LOGINS];
const SUBJECTS = new Set([...PREFIXES, ...NAMES].map((name) => name.split(".")[0]));

/** Amazon EMR's build of Spark has these too. */
const OF_VENDORS = /^(driver|executor)\.(podTemplateValidation\.|(pod|container)\.allowlistFile|internalPodTemplate)/;
/** The driver reads these, so Firesteel cannot honour them in an older Spark's place. */
const READ_BY_THE_DRIVER = /^(allocation\.|executor\.(?!pod\.)|jars\.)/;
/** Each names classes that may read properties of their own. */
const EXTENSIONS = ["spark.plugins", `${K8S}.driver.pod.featureSteps`, `${K8S}.executor.pod.featureSteps`];

const VOLUME = /^((?:driver|executor)\.volumes\.(\w+)\.[^.]+\.)(.*)$/s;
const MOUNT = ["path", "readOnly", "subPath", "subPathExpr"].map((name) => `mount.${name}`);
const VOLUME_OPTIONS = new Map([
  ["hostPath", ["path", "type"]],
  ["emptyDir", ["medium", "sizeLimit"]],
  ["nfs", ["path", "server"]],
  ["persistentVolumeClaim", ["claimName", "storageClass", "sizeLimit"]],
]);

const ROLE = String.raw`(driver|executor)s?\.`;
/** By what follows spark.kubernetes.: where the setting is that people look for under that name. */
const MEANT = (
  [
    [`${ROLE}((requests?|limits?)\\.memory|memory(\\.?(request|limit)s?)?)`, "spec.$1.memory"],
    [`${ROLE}(requests?\\.(cpu|core)s?|(cpu|core)s?\\.?requests?)`, "spec.$1.coreRequest"],
    [`${ROLE}(limits?\\.(cpu|core)s?|(cpu|core)s?\\.?limits?)`, "spec.$1.coreLimit"],
    [`${ROLE}(cpu|core)s?`, "spec.$1.cores"],
    [`${ROLE}memoryOverheadFactor`, "spark.$1.memoryOverheadFactor"],
    [`${ROLE}((requests?|limits?)\\.)?gpus?`, "spec.$1.gpu"],
    ["executors?(\\.(instances?|replicas|count|num))?", "spec.executor.instances"],
    [`(?:authenticate\\.)?${ROLE}serviceAccount(\\.?name)?`, "spec.$1.serviceAccount"],
    ["(authenticate\\.)?serviceAccount(\\.?name)?", "spec.driver.serviceAccount"],
    [`${ROLE}(docker\\.)?image`, "spec.$1.image"],
    ["(docker\\.)?image", "spec.image"],
    [`(${ROLE})?((container|docker)\\.)?image\\.?pullPolicy`, "spec.imagePullPolicy"],
    [`(${ROLE})?((container|docker)\\.)?image\\.?pullSecrets?`, "spec.imagePullSecrets"],
    ["executor\\.?env\\.(.+)", "spark.executorEnv.$1"],
    ["driver\\.env\\.(.+)", `${K8S}.driverEnv.$1`],
    [`${ROLE}tolerations?(\\..*)?`, "spec.$1.tolerations"],
    [`${ROLE}(node\\.?)?affinity(\\..*)?`, "spec.$1.affinity"],
    [`${ROLE}(pod\\.)?priorityClass(Name)?`, "spec.$1.priorityClassName"],
    [`${ROLE}hostNetwork`, "spec.$1.hostNetwork"],
    ["tolerations?(\\..*)?", "spec.driver.tolerations and spec.executor.tolerations"],
  ] as const
).map(([pattern, meant]) => [new RegExp(`^(?:${pattern})$`, "is"), meant] as const);

/** Each costs a search. */
const MAX_UNKNOWN = 20;
const MAX_SEARCHED_CHARACTERS = 300;

/** Undefined for what is no setting of a volume. A type that Spark lacks is refused later. */
function settingsOfVolume(name: string): string[] | undefined {
  const [, stem = "", type = ""] = VOLUME.exec(name) ?? [];
  const options = VOLUME_OPTIONS.get(type)?.map((option) => `options.${option}`);
  return options && [...MOUNT, ...options].map((setting) => stem + setting);
}

function isKnown(name: string): boolean {
  const ofVolume = settingsOfVolume(name);
  if (ofVolume) return ofVolume.includes(name) || /\.persistentVolumeClaim\.[^.]+\.(label|annotation)\./.test(name);
  return NAMES.includes(name) || PREFIXES.some((prefix) => name.startsWith(prefix)) || OF_VENDORS.test(name);
}

function findRespelling(name: string): string | undefined {
  const ofVolume = settingsOfVolume(name);
  if (ofVolume) return findSpelling(name, ofVolume);
  const parts = name.split(".");
  const withPrefix = [2, 3, 1].flatMap((count) => {
    const prefix = parts.length > count ? findSpelling(parts.slice(0, count).join("."), PREFIXES) : undefined;
    return prefix ? [prefix + parts.slice(count).join(".")] : [];
  });
  return findSpelling(name, NAMES) ?? withPrefix[0];
}

/** Its field, if it has one, since sparkConf may not set them all. */
function nameOf(key: string): string {
  const row = FIELDS.find((field) => field.key === key && !field.isOneWay);
  return row ? `spec.${row.path}` : key;
}

function findMeant(name: string): string | undefined {
  if (name.length > MAX_SEARCHED_CHARACTERS) return undefined;
  const [pattern, meant] = MEANT.find(([each]) => each.test(name)) ?? [];
  if (pattern && meant)
    return name.replace(/^(driver|executor)/i, (role) => role.toLowerCase()).replace(pattern, meant);
  const respelt = findRespelling(name);
  const shorter = FIELDS.find(({ key }) => key === `spark.${name}`)?.key;
  const key = shorter ?? (respelt && `${K8S}.${respelt}`);
  return key && nameOf(key);
}

/** A name that lacks the `kubernetes.` of a known one, or misspells it. */
function findStrayed(key: string): string | undefined {
  const [, subject = "", rest = ""] = /^spark\.([^.]{1,30})\.(.*)$/s.exec(key) ?? [];
  if (/^(k8s|kube)/i.test(subject) && (/^k8s$/i.test(subject) || findSpelling(subject, ["kubernetes"])))
    return isKnown(rest) ? nameOf(`${K8S}.${rest}`) : undefined;
  const isLacking = /^((driver|executor)\.(request|limit)\.cores$|container\.image$|driverEnv\.)/.test(key.slice(6));
  return isLacking ? nameOf(`${K8S}.${key.slice(6)}`) : undefined;
}

/** Whether all that could read such a name is a Spark that we know. */
function isSurelyUnread(job: Job, name: string): boolean {
  const { conf, spec } = job;
  const isKnownSpark = isSparkAtLeast(spec, 3, 5) && (spec.sparkVersion === "" || !isSparkAtLeast(spec, 4, 4));
  const isExtended =
    EXTENSIONS.some((key) => conf.get(key)) || conf.get(`${K8S}.allocation.pods.allocator`)?.includes(".");
  // Another build of Spark may have a subject of its own, as in spark.kubernetes.acme.queue.
  const mayBeAnothers =
    name.includes(".") && !SUBJECTS.has(name.split(".")[0]) && !isStockImage(imageOf(job, "driver"));
  return isKnownSpark && !isExtended && !mayBeAnothers;
}

function checkUnknown(job: Job, key: string): string | undefined {
  const name = key.slice(K8S.length + 1);
  if (job.conf.settings().some(([, { value }]) => value.includes(`\${${key}}`))) return undefined;
  const meant = findMeant(name);
  return meant ? `; use ${meant}` : isSurelyUnread(job, name) ? "" : undefined;
}

export function findUnknownProperties(job: Job): Problem[] {
  const isSpark3 = isSparkAtLeast(job.spec, 3, 5) && !isSparkAtLeast(job.spec, 4, 0);
  let searches = 0;
  return job.conf.settings().flatMap(([key, { origin: path }]) => {
    const name = key.startsWith(`${K8S}.`) ? key.slice(K8S.length + 1) : undefined;
    // A line of a file says nothing of its key.
    const isInSpec = path.startsWith("spec.");
    const lacks = (whose: string): string =>
      `has no effect: ${whose} has no ${isInSpec ? "such property" : `property ${quote("", key)}`}`;
    if (name === undefined) {
      const meant = findStrayed(key);
      return meant ? [{ path, message: `${lacks("Spark")}; use ${meant}` }] : [];
    }
    // A file may serve jobs of both versions.
    if (isSpark3 && isInSpec && table.addedInSpark4.includes(name) && READ_BY_THE_DRIVER.test(name))
      return [{ path, message: `${lacks("Spark 3.5")}; it came with Spark 4` }];
    const advice = isKnown(name) || searches++ >= MAX_UNKNOWN ? undefined : checkUnknown(job, key);
    return advice === undefined ? [] : [{ path, message: lacks("Spark") + advice }];
  });
}
