// Where this job would compute otherwise under kubeflow/spark-operator. docs/start/migration.md has the table.
import { type Problem, quote } from "../../input/problem.ts";
import { K8S } from "../conf/conf.ts";
import { isConnectServer, type Job } from "../model/job.ts";
import type { PodDraft } from "../model/pod-draft.ts";
import { URI_LISTS } from "../options/dependencies.ts";
import type { Pods } from "../pod/pods.ts";
import { FILES_DIR } from "../pod/upload.ts";
import { driverVariables, namesIn } from "../pod/variables.ts";
import { findServerDifferences, PEER } from "./server-differences.ts";

const SPARKS_EXECUTOR_VARIABLES =
  /^SPARK_(APPLICATION_ID|CONF_DIR|DRIVER_URL|LOCAL_DIRS|RESOURCE_PROFILE_ID|EXECUTOR_(CORES|MEMORY|ID|POD_IP|POD_NAME))$/;

/** Kubernetes leaves the name of a variable that the container lacks. */
function inArguments(job: Job, driver: PodDraft): Problem[] {
  const isGiven = driverVariables(job, driver);
  const has = (name: string): boolean => isGiven(name) || (driver.main.env ?? []).some((each) => each.name === name);
  return job.arguments.flatMap((argument, index) => {
    const unknown = namesIn(argument).find((name) => /^[A-Z_][A-Z\d_]*$/.test(name) && !has(name));
    if (unknown === undefined) return [];
    const message = `keeps ${quote("", `$(${unknown})`)} as text: the driver has no such variable; give it in spec.driver.env, or write $$( for the text`;
    return [{ path: `spec.arguments[${index}]`, message }];
  });
}

function inExecutorEnv({ spec, conf }: Job, executor: PodDraft): Problem[] {
  const has = (variable: string): boolean => executor.main.env?.some(({ name }) => name === variable) ?? false;
  const isSparks = (name: string): boolean =>
    SPARKS_EXECUTOR_VARIABLES.test(name) ||
    conf.has(`${K8S}.executor.secretKeyRef.${name}`) ||
    (name === "SPARK_CLASSPATH" && conf.has("spark.executor.extraClassPath")) ||
    (name === "HADOOP_CONF_DIR" && conf.has(`${K8S}.hadoop.configMapName`));
  return (spec.executor.env ?? []).flatMap(({ name, value, valueFrom }, index) => {
    const path = `spec.executor.env[${index}]`;
    if (isSparks(name) || (name === "SPARK_USER" && valueFrom)) {
      const remedy =
        name === "SPARK_LOCAL_DIRS"
          ? "; name the volume spark-local-dir-1 instead"
          : name === "SPARK_CONF_DIR"
            ? "; set it in spec.executor.envVars"
            : "";
      return [{ path, message: `has no effect: Spark sets ${name} after it${remedy}` }];
    }
    const late = namesIn(value).find((other) => (isSparks(other) || other === "SPARK_USER") && !has(other));
    return late ? [{ path, message: `keeps $(${late}) as text: Spark sets that variable after it` }] : [];
  });
}

function inMounts({ spec, conf }: Job, { role, main }: PodDraft): Problem[] {
  const named = [
    ...[...(spec.volumes ?? []), ...(main.volumeMounts ?? [])].map(({ name }) => name),
    ...conf.under(`${K8S}.${role}.volumes.`).map(([key]) => key.split(".")[1]),
  ];
  return (spec[role].volumeMounts ?? []).flatMap(({ name }, index) => {
    const message = `is left out: ${quote("", name)} is in neither spec.volumes nor the template's volumes`;
    return named.includes(name) ? [] : [{ path: `spec.${role}.volumeMounts[${index}]`, message }];
  });
}

/** That operator uploads such a file from its own disk, and can only do so with this property. */
function inPaths({ conf, mainFile }: Job): Problem[] {
  const key = `${K8S}.file.upload.path`;
  const file = [mainFile, ...URI_LISTS.flatMap((list) => conf.list(list))].find(
    (uri) => uri.startsWith("file:") && !uri.startsWith(`file://${FILES_DIR}/`),
  );
  if (!conf.has(key) || file === undefined) return [];
  const message = `has no effect: ${quote("", file)} is read in the driver's container, not uploaded from the operator's; if it is not there, give a URL`;
  return [{ path: conf.originOf(key), message }];
}

function inDefaultsFile({ spec, conf }: Job): Problem[] {
  const { sparkConfigMap, propertiesFile } = spec;
  const isAskedFor = propertiesFile?.configMap === sparkConfigMap && propertiesFile?.key === "spark-defaults.conf";
  const source = `spark-defaults.conf of ConfigMap ${sparkConfigMap},`;
  if (isAskedFor || !conf.settings().some(([, { origin }]) => origin.startsWith(source))) return [];
  const message = `its spark-defaults.conf is applied, which ${PEER} does not do; if that is meant, name the file in spec.propertiesFile`;
  return [{ path: "spec.sparkConfigMap", message }];
}

/** There the ConfigMap's variable comes after `env`, and Spark has set SPARK_USER before it. */
function inEnv({ spec }: Job, { role, main }: PodDraft): Problem[] {
  const configMapOf = new Map([
    ["HADOOP_CONF_DIR", spec.hadoopConfigMap && "hadoopConfigMap"],
    ["SPARK_CONF_DIR", role === "driver" && spec.sparkConfigMap && "sparkConfigMap"],
  ]);
  const valuesOf = (variable: string): unknown[] =>
    (main.env ?? []).filter(({ name }) => name === variable).map(({ value }) => value);
  return (spec[role].env ?? []).flatMap(({ name, value }, index) => {
    const [path, field] = [`spec.${role}.env[${index}]`, configMapOf.get(name)];
    if (field && valuesOf(name).some((other) => other !== value))
      return [{ path, message: `hides spec.${field}, which wins under ${PEER}; remove one of the two` }];
    if (role === "driver" && namesIn(value).includes("SPARK_USER") && valuesOf("SPARK_USER").length === 0)
      return [{ path, message: "keeps $(SPARK_USER) as text; set that variable before it" }];
    return [];
  });
}

export function findDifferences(job: Job, { driver, executor }: Pods): Problem[] {
  const mounts = [driver, ...(executor ? [executor] : [])].flatMap((pod) => inMounts(job, pod));
  // That operator has no other master.
  if (executor === undefined) return [...mounts, ...inArguments(job, driver)];
  if (isConnectServer(job)) return findServerDifferences(job, driver);
  return [
    ...mounts,
    ...inArguments(job, driver),
    ...[driver, executor].flatMap((pod) => inEnv(job, pod)),
    ...inExecutorEnv(job, executor),
    ...inPaths(job),
    ...inDefaultsFile(job),
  ];
}
