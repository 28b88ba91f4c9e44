// Settings that Spark accepts, and does not use or resolve in the form that they have.
import { ROLES } from "../../api/names.ts";
import { type Problem, quote } from "../../input/problem.ts";
import { isStockImage } from "../model/images.ts";
import { isConnectServer, isFollower, type Job } from "../model/job.ts";
import { imageOf, type PodDraft } from "../model/pod-draft.ts";
import { namesIn } from "../pod/variables.ts";
import type { JobFile } from "./job-files.ts";

const HADOOP = "spark.hadoop.";
/** These reach a container as variables, where Kubernetes expands them. */
const BECOMES_A_VARIABLE =
  /^spark\.(kubernetes\.driverEnv\.|executorEnv\.|yarn\.appMasterEnv\.|executor\.(extra|default)|pyspark\.)/;
const SHELL_VARIABLE = /(?<!\$)\$(?:\{([A-Z_][A-Z\d_]*)\}|([A-Z_][A-Z\d_]*)\b)/g;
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

function judgeFile(job: Job, file: JobFile): string | undefined {
  const { uri, key, scheme, path } = file;
  if (/^(local|https?|ftp)$/.test(scheme) && path.includes("*")) {
    const way = scheme === "local" && key ? `, or write file: for local:, and the driver expands it` : "";
    return `${quote("", uri)} is taken for one file's name, as Spark expands no * in such a URL; name each file${way}`;
  }
  const lacksS3 = isStockImage(imageOf(job, "driver")) && !mayConfigureHadoop(job, `fs.${scheme}.impl`);
  if (/^s3n?$/.test(scheme) && lacksS3 && !isFollower(job))
    return `${quote("", uri)} has a scheme that this image's Hadoop cannot read; write s3a://`;
  return whyLoginIsUnused(file);
}

function mayConfigureHadoop({ conf, spec, hasUnreadFiles }: Job, name: string): boolean {
  const isInFiles = Boolean(hasUnreadFiles && spec.propertiesFile) || Boolean(spec.sparkConfigMap);
  const hasDirectory = Boolean(spec.hadoopConfigMap) || conf.has("spark.kubernetes.hadoop.configMapName");
  return (
    conf.has(HADOOP + name) || isInFiles || hasDirectory || JSON.stringify(spec.driver).includes("HADOOP_CONF_DIR")
  );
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
function judgeReference(key: string, value: string, isVariable: (name: string) => boolean): string | undefined {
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

function judgeKey(key: string): string | undefined {
  if (key.startsWith(HADOOP + HADOOP)) return `has no effect: it gets ${HADOOP} in front a second time; take that off`;
  const meant = key.startsWith(`${HADOOP}fs.`) ? S3_KEYS.get(key.slice(`${HADOOP}fs.`.length)) : undefined;
  return meant && `has no effect: Hadoop's name for it is fs.s3a.${meant}`;
}

function judgeClassPath(value: string): string | undefined {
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
      judgeKey(key) ??
      (classPaths.includes(key) ? judgeClassPath(value) : undefined) ??
      (isConnectServer(job) && !value.includes("${env:") ? undefined : judgeReference(key, value, isVariable));
    return message ? [{ path: origin, message }] : [];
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
  const isNamed = (name: string): boolean => main.env?.some((each) => each.name === name) ?? false;
  // A property that is nothing but the reference can hardly mean another thing.
  const isWhole = (name: string): boolean =>
    job.conf.settings().some(([, { value }]) => [`$(${name})`, `\${${name}}`, `$${name}`].includes(value));
  const mayBeVariable = (name: string): boolean =>
    isNamed(name) || (/^[A-Z][A-Z\d]*(_[A-Z\d]+)+$/.test(name) && isWhole(name));
  return [
    ...files.flatMap((file) => {
      const message = judgeFile(job, file);
      return message ? [{ path: file.origin, message }] : [];
    }),
    ...inProperties(job, mayBeVariable),
    ...inArguments(job, isNamed),
  ];
}
