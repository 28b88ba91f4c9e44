// Kubernetes' $(NAME), in a container's arguments and in the values of its variables.
import { LABEL } from "../../api/names.ts";
import type { EnvVar } from "../../api/pod-schema.ts";
import { K8S } from "../conf/conf.ts";
import { envPrefix } from "../conf/fields.ts";
import type { ConfiguredJob, Job } from "../model/job.ts";
import { type PodDraft, templateContainer } from "../model/pod-draft.ts";

/** A run of dollars, with the bracket or the bracketed name that follows it. */
const DOLLARS = /(\$+)(?:\(([^()$]*)\)|\()?/g;
const SERVICE_LINK = /_(SERVICE_(HOST|PORT\w*)|PORT_\d+_(TCP|UDP)\w*)$/;
const MENTION_OF_VARIABLE = /\$[({]?(?:env[:.])?([A-Z\d_]{1,200})/g;

/** Where an executor's pod has what Spark will put into these variables. */
const FIELD_OF_EXECUTOR_VARIABLE = new Map([
  ["SPARK_APPLICATION_ID", `metadata.labels['${LABEL.sparkAppId}']`],
  ["SPARK_EXECUTOR_ID", `metadata.labels['${LABEL.executorId}']`],
  ["SPARK_RESOURCE_PROFILE_ID", `metadata.labels['${LABEL.resourceProfileId}']`],
  ["SPARK_EXECUTOR_POD_IP", "status.podIP"],
  ["SPARK_EXECUTOR_POD_NAME", "metadata.name"],
]);

/** The variables that the text refers to. */
export function namesIn(text = ""): string[] {
  return Array.from(text.matchAll(DOLLARS)).flatMap(([, dollars = "", name]) =>
    name !== undefined && dollars.length % 2 === 1 ? [name] : [],
  );
}

export function usesServiceLinks({ spec }: Job): boolean {
  const names = Array.from(JSON.stringify(spec).matchAll(MENTION_OF_VARIABLE), ([, name = ""]) => name);
  return names.some((name) => SERVICE_LINK.test(name) && !name.startsWith("KUBERNETES_"));
}

/** Tells whether the manifest gives the driver a variable. Of those from `envFrom`, only the prefix is known. */
export function driverVariables(job: Job, { main, spec }: PodDraft): (name: string) => boolean {
  const { env = [], template } = job.spec.driver;
  const names = new Set([
    ...[...env, ...(templateContainer(template, "driver")?.env ?? []), ...secretVariables(job, "driver")].map(
      ({ name }) => name,
    ),
    ...job.conf.under(envPrefix("driver")).map(([name]) => name),
  ]);
  const prefixes = (main.envFrom ?? []).map(({ prefix }) => (typeof prefix === "string" ? prefix : ""));
  return (name) =>
    names.has(name) ||
    (/^[\w.-]+$/.test(name) && name !== "SPARK_USER" && prefixes.some((prefix) => name.startsWith(prefix))) ||
    (SERVICE_LINK.test(name) && (spec["enableServiceLinks"] === true || name.startsWith("KUBERNETES_")));
}

/** Tells whether a variable of the container may hold what a Secret does, itself or by way of another. */
export function variablesFromSecrets({ main }: PodDraft): (name: string) => boolean {
  const prefixes = (main.envFrom ?? []).flatMap(({ prefix, secretRef }) =>
    secretRef ? [typeof prefix === "string" ? prefix : ""] : [],
  );
  const known = new Map<string, boolean>();
  const isSecret = (name: string): boolean =>
    known.get(name) ?? (/^[\w.-]+$/.test(name) && prefixes.some((prefix) => name.startsWith(prefix)));
  for (const { name, value, valueFrom } of main.env ?? [])
    known.set(name, valueFrom?.["secretKeyRef"] !== undefined || namesIn(value).some(isSecret));
  return isSecret;
}

export function secretVariables({ conf }: Job, role: PodDraft["role"]): EnvVar[] {
  const prefix = `${K8S}.${role}.secretKeyRef.`;
  return conf.under(prefix).map(([variable, reference]) => {
    const [name, key, ...rest] = reference.split(":");
    if (!name || !key || rest.length > 0) throw conf.refusal(prefix + variable, "must be <Secret>:<key>");
    return { name: variable, valueFrom: { secretKeyRef: { name, key } } };
  });
}

/** What Spark will put into these variables of an executor of the default resource profile. */
function executorValues({ conf }: ConfiguredJob): [string, string][] {
  const driver = `${conf.get("spark.driver.host")}:${conf.get("spark.driver.port")}`;
  return Object.entries({
    SPARK_EXECUTOR_CORES: conf.get("spark.executor.cores") ?? "1",
    SPARK_EXECUTOR_MEMORY: conf.get("spark.executor.memory") ?? "1024m",
    SPARK_DRIVER_URL: `spark://CoarseGrainedScheduler@${driver}`,
    SPARK_CONF_DIR: "/opt/spark/conf",
  });
}

/** Spark adds its variables after the template's, too late for `executor.env` to refer to. These are early copies. */
export function referencedExecutorVariables(job: ConfiguredJob): EnvVar[] {
  const wanted = new Set(job.spec.executor.env?.flatMap(({ value }) => namesIn(value)));
  return [
    ...Array.from(FIELD_OF_EXECUTOR_VARIABLE, ([name, fieldPath]) => ({
      name,
      valueFrom: { fieldRef: { fieldPath } },
    })),
    ...[...executorValues(job), ...job.executorEnv].map(([name, value]) => ({ name, value })),
    ...secretVariables(job, "executor"),
  ].filter(({ name }) => wanted.has(name));
}
