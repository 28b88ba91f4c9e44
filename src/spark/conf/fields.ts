// The one table of which field is which Spark property and which flag. Of two rows for a property, the later wins.
import { type Role, ROLES } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { K8S } from "./conf.ts";

type Group = Role | "deps" | "kerberos" | "dynamicAllocation";
type Path = keyof Spec | { [G in Group]: `${G}.${string & keyof NonNullable<Spec[G]>}` }[Group];

export interface Field {
  path: Path;
  /** For a map or Secrets, the prefix of their properties. */
  key: string;
  /** Text, if none. An "own" field is turned into its property by the code that reads it. */
  kind?: "list" | "count" | "boolean" | "map" | "secrets" | "own";
  option?: string;
  /** Where the property's value is not simply the field's. */
  value?(spec: Spec): unknown;
  /** It ranks below sparkConf, as under kubeflow/spark-operator. */
  isBelowConf?: true;
  /** Empty text means "none". In other fields it is what typed clients send for one that their user left out. */
  mayBeEmpty?: true;
  /** sparkConf may not set it, as under kubeflow/spark-operator, whose admission policies read the field. A file may. */
  isGuarded?: true;
  /** On the way back from a command line, the property stays a property. */
  isOneWay?: true;
}

export const KEYTAB_DIR = "/mnt/secrets/kerberos-keytab";
export const DYNAMIC = "spark.dynamicAllocation";

export function envPrefix(role: Role): string {
  return role === "driver" ? `${K8S}.driverEnv.` : "spark.executorEnv.";
}

function roleFields(role: Role): Field[] {
  const [own, pod] = [`spark.${role}`, `${K8S}.${role}`];
  const secretKeys = (spec: Spec): unknown =>
    Object.fromEntries(
      Object.entries(spec[role].envSecretKeyRefs ?? {}).map(([to, { name, key }]) => [to, `${name}:${key}`]),
    );
  return [
    // Or a file's image for this role would win over the field.
    { path: "image", key: `${pod}.container.image`, isOneWay: true },
    { path: `${role}.image`, key: `${pod}.container.image`, isGuarded: true },
    { path: `${role}.cores`, key: `${own}.cores`, kind: "count", option: `--${role}-cores` },
    { path: `${role}.coreRequest`, key: `${pod}.request.cores` },
    { path: `${role}.coreLimit`, key: `${pod}.limit.cores` },
    { path: `${role}.memory`, key: `${own}.memory`, option: `--${role}-memory` },
    { path: `${role}.memoryOverhead`, key: `${own}.memoryOverhead` },
    {
      path: `${role}.javaOptions`,
      key: `${own}.extraJavaOptions`,
      option: role === "driver" ? "--driver-java-options" : undefined,
      mayBeEmpty: true,
    },
    { path: `${role}.serviceAccount`, key: `${K8S}.authenticate.${role}.serviceAccountName`, isGuarded: true },
    { path: `${role}.schedulerName`, key: `${pod}.scheduler.name`, isOneWay: true },
    { path: `${role}.labels`, key: `${pod}.label.`, kind: "map" },
    { path: `${role}.annotations`, key: `${pod}.annotation.`, kind: "map" },
    { path: `${role}.nodeSelector`, key: `${pod}.node.selector.`, kind: "map" },
    { path: `${role}.envVars`, key: envPrefix(role), kind: "map", isOneWay: true },
    { path: `${role}.envSecretKeyRefs`, key: `${pod}.secretKeyRef.`, kind: "map", value: secretKeys, isOneWay: true },
    { path: `${role}.secrets`, key: `${pod}.secrets.`, kind: "secrets", isOneWay: true },
  ];
}

const keytab = ({ kerberos }: Spec): unknown => kerberos?.keytabSecret && `${KEYTAB_DIR}/${kerberos.keytabSecret.key}`;
const tracking = ({ dynamicAllocation }: Spec): unknown => dynamicAllocation?.shuffleTrackingEnabled ?? true;

export const FIELDS: Field[] = [
  { path: "master", key: "spark.master", kind: "own", option: "--master", isGuarded: true },
  { path: "mode", key: "spark.submit.deployMode", kind: "own", option: "--deploy-mode" },
  { path: "queue", key: "spark.yarn.queue", kind: "own", option: "--queue" },
  { path: "image", key: `${K8S}.container.image`, option: "--image", isBelowConf: true, isGuarded: true },
  { path: "imagePullPolicy", key: `${K8S}.container.image.pullPolicy`, isBelowConf: true },
  { path: "imagePullSecrets", key: `${K8S}.container.image.pullSecrets`, kind: "list", isBelowConf: true },
  { path: "pythonVersion", key: `${K8S}.pyspark.pythonVersion`, isBelowConf: true, isOneWay: true },
  { path: "memoryOverheadFactor", key: `${K8S}.memoryOverheadFactor`, isBelowConf: true },
  { path: "hadoopConf", key: "spark.hadoop.", kind: "map" },
  { path: "nodeSelector", key: `${K8S}.node.selector.`, kind: "map" },
  { path: "driver.serviceLabels", key: `${K8S}.driver.service.label.`, kind: "map", isOneWay: true },
  { path: "driver.serviceAnnotations", key: `${K8S}.driver.service.annotation.`, kind: "map", isOneWay: true },
  { path: "deps.jars", key: "spark.jars", kind: "list", option: "--jars" },
  { path: "deps.files", key: "spark.files", kind: "list", option: "--files" },
  { path: "deps.pyFiles", key: "spark.submit.pyFiles", kind: "list", option: "--py-files" },
  { path: "deps.archives", key: "spark.archives", kind: "list", option: "--archives" },
  { path: "deps.packages", key: "spark.jars.packages", kind: "list", option: "--packages" },
  { path: "deps.excludePackages", key: "spark.jars.excludes", kind: "list", option: "--exclude-packages" },
  { path: "deps.repositories", key: "spark.jars.repositories", kind: "list", option: "--repositories" },
  { path: "driver.podName", key: `${K8S}.driver.pod.name` },
  { path: "driver.kubernetesMaster", key: `${K8S}.driver.master`, isGuarded: true },
  { path: "driver.classPath", key: "spark.driver.extraClassPath", option: "--driver-class-path", mayBeEmpty: true },
  {
    path: "driver.libraryPath",
    key: "spark.driver.extraLibraryPath",
    option: "--driver-library-path",
    mayBeEmpty: true,
  },
  { path: "executor.instances", key: "spark.executor.instances", kind: "count", option: "--num-executors" },
  { path: "executor.deleteOnTermination", key: `${K8S}.executor.deleteOnTermination`, kind: "boolean" },
  { path: "totalExecutorCores", key: "spark.cores.max", kind: "count", option: "--total-executor-cores" },
  { path: "kerberos.principal", key: "spark.kerberos.principal", option: "--principal" },
  { path: "kerberos.keytabSecret", key: "spark.kerberos.keytab", option: "--keytab", value: keytab, isOneWay: true },
  { path: "kerberos.krb5ConfigMap", key: `${K8S}.kerberos.krb5.configMapName`, isOneWay: true },
  ...ROLES.flatMap(roleFields),
  { path: "dynamicAllocation.enabled", key: `${DYNAMIC}.enabled`, kind: "boolean" },
  { path: "dynamicAllocation.initialExecutors", key: `${DYNAMIC}.initialExecutors`, kind: "count" },
  { path: "dynamicAllocation.minExecutors", key: `${DYNAMIC}.minExecutors`, kind: "count" },
  { path: "dynamicAllocation.maxExecutors", key: `${DYNAMIC}.maxExecutors`, kind: "count" },
  {
    path: "dynamicAllocation.shuffleTrackingEnabled",
    key: `${DYNAMIC}.shuffleTracking.enabled`,
    kind: "boolean",
    value: tracking,
  },
  { path: "dynamicAllocation.shuffleTrackingTimeout", key: `${DYNAMIC}.shuffleTracking.timeout`, isOneWay: true },
];

/** The rows that both directions walk. Those of dynamic allocation count only while it is enabled. */
export function fieldsInForce(isDynamic: boolean | undefined): Field[] {
  return FIELDS.filter(({ kind, key }) => kind !== "own" && (isDynamic || !key.startsWith(DYNAMIC)));
}
