// Kubernetes' $(NAME), in a container's arguments and in the values of its variables.
import { LABEL } from "../../api/names.ts";
import type { EnvVar } from "../../api/pod-schema.ts";
import { K8S } from "../conf/conf.ts";
import { envPrefix } from "../conf/fields.ts";
import type { ConfiguredJob, Job } from "../model/job.ts";
import { type PodDraft, templateContainer } from "../model/pod-draft.ts";
import { escapeExpansion } from "./draft.ts";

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

export function dollarsIn(text: string): { count: number; name: string | undefined }[] {
  return Array.from(text.matchAll(DOLLARS), ([, dollars = "", name]) => ({ count: dollars.length, name }));
}

export function namesIn(text = ""): string[] {
  return dollarsIn(text).flatMap(({ count, name }) => (name !== undefined && count % 2 === 1 ? [name] : []));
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

/** Leaves $(NAME) and $$(NAME) to Kubernetes where the manifest gives the driver that variable. All else stays text. */
export function escapeUnknownVariables(words: string[], job: Job, pod: PodDraft): string[] {
  const has = driverVariables(job, pod);
  const escape = (run: string, _: string, name?: string): string => (name && has(name) ? run : escapeExpansion(run));
  return words.map((word) => word.replace(DOLLARS, escape));
}

export function secretVariables({ conf }: Job, role: PodDraft["role"]): EnvVar[] {
  const prefix = `${K8S}.${role}.secretKeyRef.`;
  return conf.under(prefix).map(([variable, reference]) => {
    const [name, key, ...rest] = reference.split(":");
    if (!name || !key || rest.length > 0) throw conf.refusal(prefix + variable, "must be <Secret>:<key>");
    return { name: variable, valueFrom: { secretKeyRef: { name, key } } };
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
    ...job.executorEnv.map(([name, value]) => ({ name, value })),
    ...secretVariables(job, "executor"),
  ].filter(({ name }) => wanted.has(name));
}
