import { type Role, SPARK_CONTAINER } from "../../api/names.ts";
import type { Container, PodSpec, PodTemplate } from "../../api/pod-schema.ts";
import { K8S } from "../conf/conf.ts";
import type { Job } from "./job.ts";

/** A pod in the making, with its Spark container held apart from the others. */
export interface PodDraft {
  role: Role;
  labels: Record<string, string>;
  annotations: Record<string, string>;
  finalizers: string[];
  spec: PodSpec;
  main: Container;
  /** What it mounts of the attempt's ConfigMap, by key, beyond what follows from the job alone. */
  files?: Record<string, string>;
  /** The same for files that are no text, in Base64. */
  binaryFiles?: Record<string, string>;
  /** An option for its JVM, which goes before the job's own. */
  javaOption?: string;
}

export function imageOf({ conf }: Job, role: Role): string | undefined {
  return conf.get(`${K8S}.${role}.container.image`) ?? conf.get(`${K8S}.container.image`);
}

export function pullPolicyOf({ conf }: Job): string {
  return conf.get(`${K8S}.container.image.pullPolicy`) ?? "IfNotPresent";
}

/** As in Spark, the container of the role's template is the one with the usual name, or else the first. */
export function templateContainer(template: PodTemplate | undefined, role: Role): Partial<Container> | undefined {
  const containers = template?.spec?.containers ?? [];
  return containers.find(({ name }) => name === SPARK_CONTAINER[role]) ?? containers[0];
}

/** The last of a name wins. Undefined also for one that is read from elsewhere. */
export function variableOf({ main }: Pick<PodDraft, "main">, variable: string): string | undefined {
  return main.env?.findLast(({ name }) => name === variable)?.value;
}

/** Whether `path` is that directory, or below it. */
export function isWithin(path: string, directory: string): boolean {
  return `${path}/`.startsWith(directory.replace(/\/?$/, "/"));
}
