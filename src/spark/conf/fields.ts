// The Spark properties that have a field of their own in a manifest.
import { ROLES } from "../../api/names.ts";
import { K8S } from "./conf.ts";

export interface Field {
  key: string;
  /** From the spec. */
  path: string;
  /** Text, if none. */
  kind?: "list" | "count" | "boolean";
  option?: string;
}

const DYNAMIC = "spark.dynamicAllocation";

export const FIELDS: Field[] = [
  { key: `${K8S}.container.image`, path: "image", option: "--image" },
  { key: `${K8S}.container.image.pullPolicy`, path: "imagePullPolicy" },
  { key: `${K8S}.container.image.pullSecrets`, path: "imagePullSecrets", kind: "list" },
  { key: `${K8S}.memoryOverheadFactor`, path: "memoryOverheadFactor" },
  { key: "spark.jars", path: "deps.jars", kind: "list", option: "--jars" },
  { key: "spark.files", path: "deps.files", kind: "list", option: "--files" },
  { key: "spark.submit.pyFiles", path: "deps.pyFiles", kind: "list", option: "--py-files" },
  { key: "spark.archives", path: "deps.archives", kind: "list", option: "--archives" },
  { key: "spark.jars.packages", path: "deps.packages", kind: "list", option: "--packages" },
  { key: "spark.jars.excludes", path: "deps.excludePackages", kind: "list", option: "--exclude-packages" },
  { key: "spark.jars.repositories", path: "deps.repositories", kind: "list", option: "--repositories" },
  { key: "spark.kerberos.principal", path: "kerberos.principal", option: "--principal" },
  { key: "spark.cores.max", path: "totalExecutorCores", kind: "count", option: "--total-executor-cores" },
  { key: "spark.executor.instances", path: "executor.instances", kind: "count", option: "--num-executors" },
  ...ROLES.flatMap((role): Field[] => [
    { key: `spark.${role}.cores`, path: `${role}.cores`, kind: "count", option: `--${role}-cores` },
    { key: `spark.${role}.memory`, path: `${role}.memory`, option: `--${role}-memory` },
    { key: `spark.${role}.memoryOverhead`, path: `${role}.memoryOverhead` },
    { key: `${K8S}.${role}.request.cores`, path: `${role}.coreRequest` },
    { key: `${K8S}.${role}.limit.cores`, path: `${role}.coreLimit` },
    { key: `${K8S}.${role}.container.image`, path: `${role}.image` },
    { key: `${K8S}.authenticate.${role}.serviceAccountName`, path: `${role}.serviceAccount` },
  ]),
  { key: "spark.driver.extraJavaOptions", path: "driver.javaOptions", option: "--driver-java-options" },
  { key: "spark.driver.extraClassPath", path: "driver.classPath", option: "--driver-class-path" },
  { key: "spark.driver.extraLibraryPath", path: "driver.libraryPath", option: "--driver-library-path" },
  { key: `${K8S}.driver.pod.name`, path: "driver.podName" },
  { key: `${K8S}.driver.master`, path: "driver.kubernetesMaster" },
  { key: "spark.executor.extraJavaOptions", path: "executor.javaOptions" },
  { key: `${K8S}.executor.deleteOnTermination`, path: "executor.deleteOnTermination", kind: "boolean" },
];

/** They count only while `enabled` is true. */
export const DYNAMIC_FIELDS: Field[] = [
  { key: `${DYNAMIC}.enabled`, path: "dynamicAllocation.enabled", kind: "boolean" },
  ...["initial", "min", "max"].map((bound): Field => ({
    key: `${DYNAMIC}.${bound}Executors`,
    path: `dynamicAllocation.${bound}Executors`,
    kind: "count",
  })),
  { key: `${DYNAMIC}.shuffleTracking.enabled`, path: "dynamicAllocation.shuffleTrackingEnabled", kind: "boolean" },
];

/** Maps, by the prefix of their properties. */
export const MAP_FIELDS: Field[] = [
  { key: "spark.hadoop.", path: "hadoopConf" },
  { key: `${K8S}.node.selector.`, path: "nodeSelector" },
  ...ROLES.flatMap((role) => [
    { key: `${K8S}.${role}.label.`, path: `${role}.labels` },
    { key: `${K8S}.${role}.annotation.`, path: `${role}.annotations` },
    { key: `${K8S}.${role}.node.selector.`, path: `${role}.nodeSelector` },
  ]),
];

/** Undefined for a value that the field cannot hold. It then stays a property, and is judged as one. */
export function toFieldValue({ kind, path }: Field, text: string): unknown {
  const value = text.trim();
  if (value === "") return undefined;
  if (kind === "list") return /[^\s,]/.test(value) ? value.split(",").flatMap((item) => item.trim() || []) : undefined;
  if (kind === "boolean") return /^(true|false)$/i.test(value) ? /^t/i.test(value) : undefined;
  if (kind !== "count") return text;
  const least = path.startsWith("dynamicAllocation") ? 0 : 1;
  return /^\d{1,9}$/.test(value) && Number(value) >= least ? Number(value) : undefined;
}
