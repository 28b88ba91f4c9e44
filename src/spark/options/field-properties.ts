// The fields of a spec that are Spark properties by another name.
import { type Role, ROLES } from "../../api/names.ts";
import type { Spec } from "../../api/spec-schema.ts";
import { pathTo } from "../../input/problem.ts";
import { type Conf, K8S, type Value } from "../conf/conf.ts";

export const KEYTAB_DIR = "/mnt/secrets/kerberos-keytab";

const SECRET_VARIABLES = new Map([
  ["GCPServiceAccount", { variable: "GOOGLE_APPLICATION_CREDENTIALS", file: "key.json" }],
  ["HadoopDelegationToken", { variable: "HADOOP_TOKEN_FILE_LOCATION", file: "hadoop.token" }],
]);

/** By the field's path under `parent`: its property and its value. */
type Fields = Record<string, [key: string, value: Value]>;

function setFields(conf: Conf, parent: string, fields: Fields): void {
  for (const [field, [key, value]] of Object.entries(fields)) {
    // Typed clients send "" for a field that their user left out.
    if (value !== "") conf.set(key, value, `${parent}.${field}`);
  }
}

export function setEach(conf: Conf, prefix: string, values: Record<string, string> | undefined, path: string): void {
  for (const [name, value] of Object.entries(values ?? {})) conf.set(prefix + name, value, pathTo(path, name));
}

export function envPrefix(role: Role): string {
  return role === "driver" ? `${K8S}.driverEnv.` : "spark.executorEnv.";
}

/** The few fields that sparkConf overrides, as it does under kubeflow/spark-operator. */
export function setFieldsBelowSparkConf(conf: Conf, spec: Spec): void {
  setFields(conf, "spec", {
    image: [`${K8S}.container.image`, spec.image],
    imagePullPolicy: [`${K8S}.container.image.pullPolicy`, spec.imagePullPolicy],
    imagePullSecrets: [`${K8S}.container.image.pullSecrets`, spec.imagePullSecrets],
    pythonVersion: [`${K8S}.pyspark.pythonVersion`, spec.pythonVersion],
    memoryOverheadFactor: [`${K8S}.memoryOverheadFactor`, spec.memoryOverheadFactor],
  });
}

function setRoleFields(conf: Conf, spec: Spec, role: Role): void {
  const [fields, path] = [spec[role], `spec.${role}`];
  setFields(conf, "spec", { image: [`${K8S}.${role}.container.image`, spec.image] });
  setFields(conf, path, {
    image: [`${K8S}.${role}.container.image`, fields.image],
    cores: [`spark.${role}.cores`, fields.cores],
    coreRequest: [`${K8S}.${role}.request.cores`, fields.coreRequest],
    coreLimit: [`${K8S}.${role}.limit.cores`, fields.coreLimit],
    memory: [`spark.${role}.memory`, fields.memory],
    memoryOverhead: [`spark.${role}.memoryOverhead`, fields.memoryOverhead],
    javaOptions: [`spark.${role}.extraJavaOptions`, fields.javaOptions],
    serviceAccount: [`${K8S}.authenticate.${role}.serviceAccountName`, fields.serviceAccount],
    schedulerName: [`${K8S}.${role}.scheduler.name`, fields.schedulerName],
  });
  setEach(conf, `${K8S}.${role}.label.`, fields.labels, `${path}.labels`);
  setEach(conf, `${K8S}.${role}.annotation.`, fields.annotations, `${path}.annotations`);
  setEach(conf, `${K8S}.${role}.node.selector.`, fields.nodeSelector, `${path}.nodeSelector`);
  setEach(conf, envPrefix(role), fields.envVars, `${path}.envVars`);
  for (const [variable, { name, key }] of Object.entries(fields.envSecretKeyRefs ?? {})) {
    conf.set(`${K8S}.${role}.secretKeyRef.${variable}`, `${name}:${key}`, pathTo(`${path}.envSecretKeyRefs`, variable));
  }
  for (const [index, secret] of (fields.secrets ?? []).entries()) {
    const origin = `${path}.secrets[${index}]`;
    conf.set(`${K8S}.${role}.secrets.${secret.name}`, secret.path, origin);
    const known = SECRET_VARIABLES.get(secret.secretType);
    if (known) conf.set(envPrefix(role) + known.variable, `${secret.path.replace(/\/$/, "")}/${known.file}`, origin);
  }
}

function setDynamicAllocation(conf: Conf, { dynamicAllocation: fields }: Spec): void {
  if (!fields?.enabled) return;
  const stem = "spark.dynamicAllocation";
  setFields(conf, "spec.dynamicAllocation", {
    enabled: [`${stem}.enabled`, true],
    initialExecutors: [`${stem}.initialExecutors`, fields.initialExecutors],
    minExecutors: [`${stem}.minExecutors`, fields.minExecutors],
    maxExecutors: [`${stem}.maxExecutors`, fields.maxExecutors],
    shuffleTrackingEnabled: [`${stem}.shuffleTracking.enabled`, fields.shuffleTrackingEnabled ?? true],
    shuffleTrackingTimeout: [`${stem}.shuffleTracking.timeout`, fields.shuffleTrackingTimeout],
  });
}

export function setFieldsAboveSparkConf(conf: Conf, spec: Spec): void {
  const { deps, driver, executor, kerberos } = spec;
  setEach(conf, "spark.hadoop.", spec.hadoopConf, "spec.hadoopConf");
  setEach(conf, `${K8S}.node.selector.`, spec.nodeSelector, "spec.nodeSelector");
  setEach(conf, `${K8S}.driver.service.label.`, driver.serviceLabels, "spec.driver.serviceLabels");
  setEach(conf, `${K8S}.driver.service.annotation.`, driver.serviceAnnotations, "spec.driver.serviceAnnotations");
  setFields(conf, "spec", {
    "deps.jars": ["spark.jars", deps?.jars],
    "deps.files": ["spark.files", deps?.files],
    "deps.pyFiles": ["spark.submit.pyFiles", deps?.pyFiles],
    "deps.archives": ["spark.archives", deps?.archives],
    "deps.packages": ["spark.jars.packages", deps?.packages],
    "deps.excludePackages": ["spark.jars.excludes", deps?.excludePackages],
    "deps.repositories": ["spark.jars.repositories", deps?.repositories],
    "driver.podName": [`${K8S}.driver.pod.name`, driver.podName],
    "driver.kubernetesMaster": [`${K8S}.driver.master`, driver.kubernetesMaster],
    "driver.classPath": ["spark.driver.extraClassPath", driver.classPath],
    "driver.libraryPath": ["spark.driver.extraLibraryPath", driver.libraryPath],
    "executor.instances": ["spark.executor.instances", executor.instances],
    "executor.deleteOnTermination": [`${K8S}.executor.deleteOnTermination`, executor.deleteOnTermination],
    totalExecutorCores: ["spark.cores.max", spec.totalExecutorCores],
    "kerberos.principal": ["spark.kerberos.principal", kerberos?.principal],
    "kerberos.keytabSecret": [
      "spark.kerberos.keytab",
      kerberos?.keytabSecret && `${KEYTAB_DIR}/${kerberos.keytabSecret.key}`,
    ],
    "kerberos.krb5ConfigMap": [`${K8S}.kerberos.krb5.configMapName`, kerberos?.krb5ConfigMap],
  });
  for (const role of ROLES) setRoleFields(conf, spec, role);
  setDynamicAllocation(conf, spec);
}
