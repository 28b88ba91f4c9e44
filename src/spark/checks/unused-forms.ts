// Settings that Spark accepts, and does not use or resolve in the form that they have.
import { ROLES } from "../../api/names.ts";
import { type Problem, problemAt, quote } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import { isStockImage } from "../model/images.ts";
import { isConnectServer, isFollower, type Job } from "../model/job.ts";
import { imageOf, type PodDraft } from "../model/pod-draft.ts";
import { namesIn } from "../pod/variables.ts";
import type { JobFile } from "./job-files.ts";

const HADOOP = "spark.hadoop.";
/** These reach a container as variables, where Kubernetes expands them. */
const BECOMES_A_VARIABLE =
  /^spark\.(kubernetes\.driverEnv\.|executorEnv\.|yarn\.appMasterEnv\.|executor\.(extra|default)|pyspark\.)/;
const SHELL_VARIABLE = /(?<!\$)\$(?:\{([A-Z_][A-Z\d_]{0,100})\}|([A-Z_][A-Z\d_]{0,100})\b)/g;
const WHOLE_REFERENCE = /^\$[({]?([A-Z][A-Z\d]{0,50}_[A-Z\d_]{1,100})[)}]?$/;
const OLD_S3 = /^s3n?$/;
const S3_KEYS = new Map([
  ...["s3a.awsAccessKeyId", "s3a.accessKey", "s3a.access.key.id"].map((name) => [name, "access.key"] as const),
  ...["s3a.awsSecretAccessKey", "s3a.secretKey", "s3a.secret.access.key"].map((name) => [name, "secret.key"] as const),
]);

function whyLoginIsUnused({ uri, scheme }: JobFile): string | undefined {
  if (!/^[^/]*\/\/[^/?#]*@/.test(uri)) return undefined;
  if (scheme === "s3a")
    return "has keys in its URL, which Hadoop does not use; set fs.s3a.access.key and fs.s3a.secret.key for Hadoop, from a Secret";
  if (scheme !== "http" && scheme !== "https") return undefined;
  return "Spark does not send a URL's user and password, so the server gets no login; give a URL that needs none, such as a signed one, or fetch the file onto a volume with an init container in spec.driver.initContainers";
}

function checkFile(file: JobFile, lacksS3: boolean): string | undefined {
  const { uri, key, scheme, path } = file;
  if (/^(local|https?|ftp)$/.test(scheme) && path.includes("*")) {
    const way = scheme === "local" && key ? `, or write file: for local:, and the driver expands it` : "";
    return `${quote("", uri)} is taken for one file's name, as Spark expands no * in such a URL; name each file${way}`;
  }
  if (OLD_S3.test(scheme) && lacksS3)
    return `${quote("", uri)} has a scheme that this image's Hadoop cannot read; write s3a://`;
  return whyLoginIsUnused(file);
}

/** Hadoop has no file system for s3://, unless an image or a setting gives it one. */
function mayReadOldS3(job: Job): boolean {
  const { conf, spec, hasUnreadFiles } = job;
  const isInFiles =
    Boolean(hasUnreadFiles && spec.propertiesFile) || Boolean(spec.sparkConfigMap ?? spec.hadoopConfigMap);
  const isSet = [`${HADOOP}fs.s3.impl`, `${HADOOP}fs.s3n.impl`, `${K8S}.hadoop.configMapName`].some((key) =>
    conf.has(key),
  );
  const hasDirectory = JSON.stringify(spec.driver).includes("HADOOP_CONF_DIR");
  return !isStockImage(imageOf(job, "driver")) || isFollower(job) || isSet || isInFiles || hasDirectory;
}

function shellVariableIn(
  text: string,
  isVariable: (name: string) => boolean,
): [written: string, name: string] | undefined {
  if (!text.includes("$")) return undefined;
  return Array.from(text.matchAll(SHELL_VARIABLE), ([written, braced, bare]): [string, string] => [
    written,
    braced ?? bare ?? "",
  ]).find(([, name]) => isVariable(name));
}

/** Only a reference is quoted, since the rest of the value may be secret. */
function checkReference(key: string, value: string, isVariable: (name: string) => boolean): string | undefined {
  if (!value.includes("$") || BECOMES_A_VARIABLE.test(key)) return undefined;
  const [ofSpark, sparksName] = (key.startsWith(HADOOP) && /\$\{env:(\w{1,100})\}/.exec(value)) || [];
  const ofKubernetes = namesIn(value).find(isVariable);
  const [written, name] = ofSpark
    ? [ofSpark, sparksName]
    : ofKubernetes
      ? [`$(${ofKubernetes})`, ofKubernetes]
      : (shellVariableIn(value, isVariable) ?? []);
  if (written === undefined) return undefined;
  if (key.startsWith(HADOOP)) return `keeps ${written} as text; Hadoop reads a variable as \${env.${name}}`;
  // A library may resolve ${NAME} itself, and a shell runs the command of a JVM's option.
  if (ofKubernetes === undefined && (written.includes("{") || key.endsWith("JavaOptions"))) return undefined;
  return `keeps ${written} as text, as nothing expands that in a property; write the value itself; for a Secret's, use spec.sparkConfFrom`;
}

function checkKey(key: string): string | undefined {
  if (key.startsWith(HADOOP + HADOOP)) return `has no effect: it gets ${HADOOP} in front a second time; take that off`;
  const meant = key.startsWith(`${HADOOP}fs.`) ? S3_KEYS.get(key.slice(`${HADOOP}fs.`.length)) : undefined;
  return meant && `has no effect: Hadoop's name for it is fs.s3a.${meant}`;
}

function checkClassPath(value: string): string | undefined {
  if (/(\.jar|\*) ?[,;]/.test(value)) return "is split at colons alone; put a colon between its entries";
  if (/\*\.jar(:|$)/.test(value)) return "has *.jar, which Java does not expand; write * alone, as in /opt/app/jars/*";
  return /\b(https?|s3a?|gs|hdfs|abfss?):\/\//.test(value)
    ? "has a URL, and Java takes only paths in the container; list the URL in spec.deps.jars"
    : undefined;
}

function inProperties(job: Job, isVariable: (name: string) => boolean): Problem[] {
  const classPaths = ROLES.map((role) => `spark.${role}.extraClassPath`);
  return job.conf.settings().flatMap(([key, { value, origin }]) => {
    // A server's properties do get the variables of its template.
    const message =
      checkKey(key) ??
      (classPaths.includes(key) ? checkClassPath(value) : undefined) ??
      (isConnectServer(job) && !value.includes("${env:") ? undefined : checkReference(key, value, isVariable));
    return problemAt(origin, message);
  });
}

function inArguments(job: Job, isVariable: (name: string) => boolean): Problem[] {
  return job.arguments.flatMap((argument, index) => {
    const [written, name] = shellVariableIn(argument, isVariable) ?? [];
    if (written === undefined) return [];
    const what = `keeps ${written} as text, as no shell in the pod reads the arguments`;
    const message = `${what}; write $(${name}) for the driver's variable`;
    return [{ path: `spec.arguments[${index}]`, message, forCommandLine: `${what}; write the value itself` }];
  });
}

export function findUnusedForms(job: Job, { main }: PodDraft, files: JobFile[]): Problem[] {
  const named = new Set(main.env?.map(({ name }) => name));
  // A property that is nothing but such a reference can hardly mean another thing.
  const whole = job.conf.settings().flatMap(([, { value }]) => WHOLE_REFERENCE.exec(value)?.[1] ?? []);
  const likely = new Set([...named, ...whole]);
  const lacksS3 = files.some(({ scheme }) => OLD_S3.test(scheme)) && !mayReadOldS3(job);
  return [
    ...files.flatMap((file) => problemAt(file.origin, checkFile(file, lacksS3))),
    ...inProperties(job, (name) => likely.has(name) && !job.conf.has(HADOOP + name)),
    ...inArguments(job, (name) => named.has(name)),
  ];
}
